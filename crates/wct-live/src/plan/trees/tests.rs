//! The trees against the batch decomposition, after every edit.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::WORK_PER_JOB;
use crate::Backlog;

/// Ties, zeros and negative weights: the largest duration, and the range of the weights.
const NUMBERS: [(u64, i64, i64); 5] = [(1, 0, 1), (2, -1, 3), (3, 1, 3), (9, -9, 9), (100, 0, 10)];

fn edit(
    backlog: &mut Backlog<u32>,
    rng: &mut Rng,
    new_key: u32,
    numbers: (u64, i64, i64),
    most: usize,
) {
    let keys = Vec::from_iter(backlog.jobs().map(|job| *job.key()));
    let [key, other, third] = [(); 3].map(|()| rng.choice(&keys).copied().unwrap_or(0));
    let (duration, weight) = (rng.u64(0..=numbers.0), rng.i64(numbers.1..=numbers.2));
    let first = |is_it: fn(crate::BacklogJob<u32>) -> bool| {
        keys.iter()
            .copied()
            .cycle()
            .skip(key as usize % keys.len().max(1))
            .take(keys.len())
            .find(|it| backlog.get(it).is_some_and(is_it))
    };
    // Some calls fail, and change nothing.
    match rng.u8(..10) {
        0..5 if keys.len() < most => {
            let needs = [key, other, third].into_iter().take(rng.usize(..4).min(keys.len()));
            _ = backlog.insert(new_key, duration, weight, needs);
        }
        0 => _ = first(|job| job.is_ready()).map(|key| backlog.finish(&key)),
        1 => _ = first(|job| job.waiters().len() <= 1).map(|key| backlog.cancel(&key)),
        2..6 => _ = backlog.before(&key, &other),
        _ => _ = backlog.update(&key, duration, weight),
    }
}

fn assert_fresh(backlog: &mut Backlog<u32>, seed: u64) {
    let snapshot = backlog.snapshot().unwrap();
    let keys =
        |jobs: &[wct_sched::JobId]| jobs.iter().map(|job| snapshot.keys()[job.index()]).collect();
    let fresh = wct_sched::chunks(snapshot.instance());
    let fresh: BTreeSet<BTreeSet<u32>> = fresh.iter().map(|chunk| keys(chunk.jobs())).collect();
    let live = Vec::from_iter(backlog.chunks().map(|chunk| Vec::from_iter(chunk.jobs().copied())));
    assert_eq!(
        BTreeSet::from_iter(live.iter().cloned().map(BTreeSet::from_iter)),
        fresh,
        "seed {seed}"
    );
    let order = Vec::from_iter(live.concat().iter().filter_map(|key| snapshot.job(key)));
    assert!(wct_sched::check_order(snapshot.instance(), &order).is_empty(), "seed {seed}");
    let blocks = wct_sched::decompose(snapshot.instance());
    assert!(order.iter().map(|&job| blocks.block_of(job)).is_sorted(), "seed {seed}");
}

/// Returns how many edits were followed by a slide, and how many by one that gave up.
fn run(work_per_job: u64) -> (usize, usize) {
    let (mut slid, mut failed) = (0, 0);
    for seed in 0..60 {
        let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(seed));
        let (numbers, most) = (NUMBERS[seed as usize % 5], [12, 30, 80][seed as usize % 3]);
        backlog.plan.partition.min_large.0 = [2, 3, 5, 8][seed as usize % 4];
        backlog.plan.trees.work_per_job = work_per_job;
        for step in 1..400 {
            edit(&mut backlog, &mut rng, step, numbers, most);
            if seed % 2 == 0 || rng.bool() {
                let trees = &mut backlog.plan.trees;
                slid += usize::from(trees.has_slid);
                failed += usize::from(trees.has_failed);
                assert_fresh(&mut backlog, seed);
                backlog.plan.trees.pause = 0;
            }
        }
    }
    (slid, failed)
}

#[test]
fn slides_that_may_take_any_work_keep_the_chunks_of_a_fresh_decomposition() {
    let (slid, failed) = run(u64::MAX);
    assert!(slid > 5000 && failed * 20 < slid, "{failed} of {slid}");
}

#[test]
fn so_do_slides_that_give_up_at_any_point() {
    for work_per_job in [0, 2, 5] {
        let (slid, failed) = run(work_per_job);
        assert!(failed * 20 > slid, "{failed} of {slid}");
    }
    run(WORK_PER_JOB);
}
