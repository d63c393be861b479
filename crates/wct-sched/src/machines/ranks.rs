//! The list by which a runner comes closest to a schedule.
//!
//! A *runner* gives each free machine the ready job that is first on its list. With the order of
//! starts as that list, it repeats any schedule in which no machine is idle beside a ready job. But it
//! cannot keep a machine free, and what it starts there may hold up the job that the machine was
//! kept for. Then the list is annealed, with what the runner would pay as its cost.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::list::{dispatcher, timing};
use crate::{Instance, JobId, Schedule, Slot};

/// The search ends once the runner loses no more than one part in this many.
const CLOSE_ENOUGH: i128 = 500;
/// The search runs over this many jobs and arcs in all, which takes about a third of a second.
const MOST_VISITS: usize = 12_000_000;
/// With fewer trials it would find nothing. What a few idle machines cost is slight at that size.
const FEWEST_TRIALS: usize = 100;
/// A small instance has few lists to try.
const TRIALS_PER_JOB: usize = 200;
/// At first a move may add about one part in this many of what the runner loses. More strays too far.
const FIRST_ALLOWANCE: i128 = 200;

impl Schedule {
    /// For each job of `instance`, its place in the list that a runner should follow, from 0. A runner
    /// that always starts the ready job of lowest rank then repeats this schedule, if that keeps no
    /// machine free beside a ready job. If it does, a short search finds ranks that lose little.
    ///
    /// A job's rank is above those of its predecessors. The same schedule has the same ranks.
    pub fn ranks(&self, instance: &Instance) -> Vec<u32> {
        let searched = self.better_list(instance);
        let mut ranks = vec![0; self.order().len()];
        for (job, rank) in searched.as_deref().unwrap_or(self.order()).iter().zip(0..) {
            ranks[job.index()] = rank;
        }
        ranks
    }

    /// A list that costs a runner less than the order of starts does.
    fn better_list(&self, instance: &Instance) -> Option<Vec<JobId>> {
        let (len, arcs) = (instance.len(), instance.dag().arc_count());
        let trials = (MOST_VISITS / (len + arcs / 4).max(1)).min(TRIALS_PER_JOB * len);
        if trials < FEWEST_TRIALS || len != self.order().len() {
            return None;
        }
        let machines = BTreeSet::from_iter(self.slots().iter().filter_map(Slot::machine)).len();
        if machines == 0 || machines == 1 && !instance.has_releases() {
            return None;
        }
        let mut current = Run::by(instance, self.order().to_vec(), machines);
        let (mut least, mut best) = (current.cost, None);
        let (loss, mut rng) = (current.cost - self.cost(), Rng::with_seed(0));
        for left in (0..trials as i128).rev() {
            if least - self.cost() <= self.cost().abs() / CLOSE_ENOUGH {
                break;
            }
            let run = Run::by(instance, current.moved(&mut rng), machines);
            if run.cost < least {
                (least, best) = (run.cost, Some(run.starts.clone()));
            }
            let heat = (loss / FIRST_ALLOWANCE).saturating_mul(left) / trials as i128;
            if run.cost - current.cost <= heat.saturating_mul(rng.u32(..).leading_zeros().into()) {
                current = run;
            }
        }
        best
    }
}

/// What a runner does.
struct Run {
    /// It need not be valid. Unlike `starts`, it still favours a job that became ready late.
    list: Vec<JobId>,
    /// A valid order, which as its list gives the same run.
    starts: Vec<JobId>,
    cost: i128,
}

impl Run {
    fn by(instance: &Instance, list: Vec<JobId>, machines: usize) -> Self {
        let starts = dispatcher::starts(instance, &instance.running_first(&list), machines);
        let ends = timing::ends(instance, &starts, machines);
        Self { cost: instance.cost(instance.jobs().zip(ends)), list, starts }
    }

    /// Its list with two jobs swapped. Most are near each other.
    fn moved(&self, rng: &mut Rng) -> Vec<JobId> {
        let (mut list, len) = (self.list.clone(), self.list.len() as u32);
        let one = rng.u32(..len);
        let reach = 2 << rng.u32(..=len.ilog2());
        let other = rng.u32(one.saturating_sub(reach)..len.min(one + reach));
        list.swap(one as usize, other as usize);
        list
    }
}
