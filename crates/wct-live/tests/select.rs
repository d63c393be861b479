//! Selections: against brute force, against a knapsack DP, and on large graphs.

mod common;

use common::{Key, Numbers, Trial, closed_subsets, load};
use fastrand::Rng;
use wct_live::Backlog;
use wct_sched::JobId;

#[test]
fn a_small_selection_is_the_best_there_is() {
    for (seed, numbers) in (0..36).zip(Numbers::ALL.into_iter().cycle()) {
        let mut trial = Trial::new(seed, numbers, 10);
        for _ in 0..100 {
            (0..3).for_each(|_| trial.step());
            let keys: Vec<Key> = trial.jobs.keys().copied().collect();
            let whole = trial.total(&keys).0 as u64;
            let capacity = trial.rng.u64(..=whole + 1);
            let totals = closed_subsets(&trial, &keys).into_iter().map(|set| trial.total(&set));
            let best = totals.filter(|total| total.0 <= capacity.into()).map(|total| total.1).max();

            let selection = trial.backlog.select_with_bound(capacity);
            trial.assert_valid_order(selection.jobs());
            let total = (selection.duration().into(), selection.weight().into());
            assert_eq!(trial.total(selection.jobs()), total);
            assert!(selection.duration() <= capacity);
            assert_eq!((Some(total.1), selection.bound()), (best, selection.weight()), "{seed}");
        }
    }
}

/// Each cluster is a chain, so a closed set takes one of its prefixes.
#[test]
fn in_a_pool_the_best_set_lies_between_the_selection_and_its_bound() {
    const CAPACITY: usize = 5000;
    for seed in 0..8 {
        let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(seed));
        let mut best = vec![0; CAPACITY + 1];
        for cluster in 0..300 {
            let without = best.clone();
            let (mut duration, mut weight) = (0, 0);
            for place in 0..rng.u8(1..5) {
                let own = (rng.usize(10..100), rng.i64(-100..1000));
                let need = place.checked_sub(1).map(|before| (cluster, before));
                backlog.insert((cluster, place), own.0 as u64, own.1, need).unwrap();
                duration += own.0;
                weight += own.1;
                for room in duration..=CAPACITY {
                    best[room] = best[room].max(without[room - duration] + weight);
                }
            }
        }
        let selection = backlog.select_with_bound(CAPACITY as u64);
        assert!((selection.weight()..=selection.bound()).contains(&best[CAPACITY]), "seed {seed}");
        assert!(selection.weight() >= best[CAPACITY] - best[CAPACITY] / 1000, "seed {seed}");
    }
}

#[test]
fn on_any_shape_a_selection_is_closed_fits_and_beats_the_leading_chunks() {
    for family in ["pipeline", "bipartite", "pit", "zeros", "fanin", "fanout", "geometric"] {
        let instance = wct_benches::generate(family, 2000, 1).unwrap().instance().unwrap();
        let mut backlog = load(&instance);
        let total = instance.total_duration();
        for capacity in [0, 1, total / 100, total / 3, total - 1, u64::MAX] {
            let selection = backlog.select_with_bound(capacity);
            let mut is_taken = vec![false; instance.len()];
            let (mut duration, mut weight) = (0, 0);
            for job in selection.jobs().iter().map(|&key| JobId::new(key)) {
                assert!(instance.predecessors(job).iter().all(|need| is_taken[need.index()]));
                assert!(!std::mem::replace(&mut is_taken[job.index()], true));
                duration += instance.duration(job);
                weight += instance.weight(job) as i64;
            }
            assert_eq!((selection.duration(), selection.weight()), (duration, weight));
            assert!(duration <= capacity && weight <= selection.bound());

            let mut room = Some(capacity);
            let leading = backlog.chunks().take_while(|chunk| {
                room = room.and_then(|room| room.checked_sub(chunk.duration()));
                room.is_some()
            });
            assert!(weight >= leading.map(|chunk| chunk.weight()).sum(), "{family}, {capacity}");
        }
    }
}

#[test]
fn a_parent_with_equal_children_fills_a_small_space() {
    for parent_weight in [0, 10] {
        let mut backlog = Backlog::new();
        backlog.insert(0, 10, parent_weight, []).unwrap();
        (1..=24).for_each(|child| backlog.insert(child, 10, 10, [0]).unwrap());
        assert_eq!(backlog.select(65).len(), 6);
    }
}
