//! Lower bounds on the work among each job's ancestors, or among its descendants, in linear time.
//!
//! The jobs are taken in bands of 256 places of a topological order. A sweep from each band finds
//! exactly which of its jobs each later one descends from, but only as far as a *horizon*. A job that
//! comes within the horizon for the first time takes, for all earlier bands together, the most that
//! one of its predecessors has there. In a deep graph nearly all far ancestors are shared, so that
//! loses little. With a horizon of n it is exact. O((n + m) · horizon/256).

use wct_graph::bits::{self, WORD};
use wct_sched::{Budget, Instance, JobId};

use crate::declined::{Declined, spend};
use crate::piece::job_id;

const BAND_WORDS: usize = 4;
const BAND: usize = WORD * BAND_WORDS;
const BAND_BYTES: usize = BAND / 8;
/// The work of a job in a sweep, besides one unit for each of its arcs.
const JOB_WORK: usize = 3;

type Members = [u64; BAND_WORDS];

/// Which way a sweep runs. Places count from the end where it starts.
#[derive(Clone, Copy)]
pub(super) enum Towards {
    Ancestors,
    Descendants,
}

/// About the work of [`work_towards`].
pub(super) fn expected_work(instance: &Instance, horizon: usize) -> u64 {
    let size = JOB_WORK * instance.len() + instance.dag().arc_count();
    size as u64 * (1 + horizon.min(instance.len() / 2) / BAND) as u64
}

/// At least the sum, over all jobs, of the work among their ancestors. It counts an ancestor once for
/// each path, which is close in a shallow graph. O(n + m).
pub(super) fn most_work_before(instance: &Instance) -> u128 {
    let mut with_own = vec![0_u64; instance.len()];
    for job in instance.jobs() {
        let before = instance.predecessors(job).iter().map(|before| with_own[before.index()]);
        let paths = before.fold(instance.duration(job), u64::saturating_add);
        with_own[job.index()] = paths.min(instance.total_duration());
    }
    with_own.into_iter().map(u128::from).sum()
}

/// For each job, at most the duration of itself and all its ancestors, or descendants. The jobs must
/// be numbered in topological order.
pub(super) fn work_towards(
    instance: &Instance,
    towards: Towards,
    horizon: usize,
    budget: &mut Budget,
) -> Result<Vec<u64>, Declined> {
    let len = instance.len();
    // Turns a job's number into its place, and back.
    let turn = |index: usize| match towards {
        Towards::Ancestors => index,
        Towards::Descendants => len - 1 - index,
    };
    let earlier = |place: usize| {
        let neighbours = match towards {
            Towards::Ancestors => instance.predecessors(job_id(place)),
            Towards::Descendants => instance.successors(job_id(turn(place))),
        };
        neighbours.iter().map(|job: &JobId| turn(job.index()))
    };

    // By place, the work in the bands so far, for the places that have come within the horizon.
    let mut work: Vec<u64> = Vec::with_capacity(len);
    let mut reached: Vec<Members> = Vec::new();
    let mut sums = ByteSums::default();
    for start in (0..len).step_by(BAND) {
        let end = len.min((start + BAND).saturating_add(horizon));
        for place in work.len()..end {
            work.push(earlier(place).map(|other| work[other]).max().unwrap_or(0));
        }
        let band = start..len.min(start + BAND);
        sums.fill(band.clone().map(|place| instance.durations()[turn(place)]));
        reached.clear();
        let mut arcs = 0;
        for (place, work) in (start..end).zip(&mut work[start..end]) {
            let mut members = Members::default();
            if band.contains(&place) {
                bits::insert(&mut members, place - start);
            }
            arcs += earlier(place).len();
            for other in earlier(place).filter(|&other| other >= start) {
                bits::unite(&mut members, &reached[other - start]);
            }
            *work += sums.of(members);
            reached.push(members);
        }
        spend(budget, (JOB_WORK * (end - start) + arcs + 4 * BAND) as u64)?;
    }
    if let Towards::Descendants = towards {
        work.reverse();
    }
    Ok(work)
}

/// Adds up the durations of a set of a band's jobs, a byte of the set at a time.
#[derive(Default)]
struct ByteSums {
    tables: Vec<[u64; 256]>,
    /// The last set that was not empty, and its sum. Far from the band most sets are the same.
    last: (Members, u64),
}

impl ByteSums {
    fn fill(&mut self, mut durations: impl Iterator<Item = u64>) {
        self.tables.resize(BAND_BYTES, [0; 256]);
        self.last = Default::default();
        for table in &mut self.tables {
            for bit in 0..8 {
                let duration = durations.next().unwrap_or(0);
                let (without, with) = table.split_at_mut(1 << bit);
                with.iter_mut()
                    .zip(without)
                    .for_each(|(with, without)| *with = *without + duration);
            }
        }
    }

    #[inline]
    fn of(&mut self, members: Members) -> u64 {
        if members == Members::default() {
            return 0;
        }
        let (last_members, last_sum) = &mut self.last;
        if members != *last_members {
            let bytes = members.map(u64::to_le_bytes);
            let bytes = bytes.as_flattened().iter().zip(&self.tables);
            *last_sum = bytes.map(|(&byte, table)| table[usize::from(byte)]).sum();
            *last_members = members;
        }
        *last_sum
    }
}

#[test]
fn the_work_is_a_lower_bound_and_exact_without_a_horizon() {
    for family in ["pipeline", "layered", "sparse", "pit", "chain"] {
        let instance = wct_benches::generate(family, 900, 1).unwrap().instance().unwrap();
        let piece = crate::testing::sorted(&instance);
        let instance = piece.instance();
        let budget = &mut Budget::unlimited();
        let poset = piece.poset(budget).unwrap();
        for (towards, reach) in
            [(Towards::Ancestors, poset.ancestors()), (Towards::Descendants, poset.descendants())]
        {
            let with_own = |job: usize| bits::members(reach.all(job)).chain([job]);
            let sum = |job: usize| with_own(job).map(|other| instance.durations()[other]).sum();
            let exact: Vec<u64> = (0..instance.len()).map(sum).collect();
            assert_eq!(work_towards(instance, towards, usize::MAX, budget).unwrap(), exact);
            for horizon in [0, 100, 300] {
                let found = work_towards(instance, towards, horizon, budget).unwrap();
                assert!(found.iter().zip(&exact).all(|(found, exact)| found <= exact));
                assert!(family != "chain" || found == exact);
            }
        }
    }
}
