//! Seeded proptest strategies. A failing instance shrinks to few jobs, few arcs and small numbers.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use wct_sched::{Instance, JobId};

use crate::small::with_weights;

/// The same `cases` on every run, and no files of failures.
pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A job as it is drawn: its numbers, its release as a share of the total duration, and the key by
/// which it is placed in the order that all arcs follow.
#[derive(Clone, Debug)]
struct Drawn {
    duration: u64,
    weight: u64,
    release: Option<Index>,
    key: u16,
}

/// Up to `most` jobs with random arcs, in rows of random order. Their numbers are full of ties and
/// zeros, ordinary, or near the limits.
pub fn instance(most: usize) -> impl Strategy<Value = Instance> {
    drawn(most).prop_map(|(jobs, arcs)| build(&jobs, &arcs, false))
}

/// The same, with release dates for about half of the jobs in half of the instances.
pub fn released(most: usize) -> impl Strategy<Value = Instance> {
    (drawn(most), any::<bool>()).prop_map(|((jobs, arcs), dated)| build(&jobs, &arcs, dated))
}

/// Like [`instance`], with some or all of the weights negative. Their times or their weights may be
/// near the limits, which the steepest negative weight × the total duration has to keep.
pub fn signed(most: usize) -> impl Strategy<Value = Instance> {
    (instance(most), vec(0..4_u8, most), 1..=4_u8, 0..3_u8).prop_map(
        |(plain, draws, share, size)| {
            let steepest = ((1 << 62) - 1) / plain.total_duration().max(1);
            let weight = |job: JobId| {
                let most = (steepest * plain.duration(job)).cast_signed();
                match (draws[job.index()] < share && most > 0, size) {
                    (false, _) => plain.weight(job),
                    (true, 0) => -most,
                    (true, _) => -plain.weight(job).min(most),
                }
            };
            with_weights(&plain, weight).build().expect("the numbers keep within the limits")
        },
    )
}

fn drawn(most: usize) -> impl Strategy<Value = (Vec<Drawn>, Vec<(Index, Index)>)> {
    let near_the_limit = (1 << 62) / most.max(1) as u64;
    let largest = select(vec![1, 3, 10, 100, 100, near_the_limit]);
    (largest, 0..=1_u64, 0..=most / 2).prop_flat_map(move |(largest, least, arcs_per_job)| {
        let number = least.min(largest - 1)..=largest;
        let job = (number.clone(), number, any::<Option<Index>>(), any::<u16>())
            .prop_map(|(duration, weight, release, key)| Drawn { duration, weight, release, key });
        // Most instances are nearly full size, since the smallest ones show little.
        let jobs = prop_oneof![1 => vec(job.clone(), 0..=most), 3 => vec(job, most / 2..=most)];
        (jobs, vec(any::<(Index, Index)>(), 0..=most * (1 + arcs_per_job)))
    })
}

fn build(jobs: &[Drawn], arcs: &[(Index, Index)], dated: bool) -> Instance {
    let mut builder = Instance::builder();
    let total: u64 = jobs.iter().map(|job| job.duration).sum();
    for job in jobs {
        let id = builder.unnamed_job(job.duration, job.weight);
        if let Some(share) = job.release.filter(|_| dated) {
            builder.release(id, share.index(total as usize / 2 + 1) as u64);
        }
    }
    for (first, second) in arcs.iter().filter(|_| !jobs.is_empty()) {
        let mut ends = [first, second].map(|end| end.index(jobs.len()));
        ends.sort_by_key(|&job| (jobs[job].key, job));
        if ends[0] != ends[1] {
            builder.before(JobId::new(ends[0] as u32), JobId::new(ends[1] as u32));
        }
    }
    builder.build().expect("arcs follow one order, and the numbers keep within the limits")
}
