//! The DP against brute force, and everything else against the DP.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use wct_benches::generate;
use wct_benches::small::{hard, optimum, random};
use wct_exact::{BranchAndBound, Declined, order_by_ideals, pair_bound};
use wct_sched::{Budget, Instance, check_order, decompose, order_cost};

fn dp(instance: &Instance) -> u128 {
    let order = order_by_ideals(instance, usize::MAX, &mut Budget::unlimited()).unwrap();
    assert_eq!(check_order(instance, &order), []);
    order_cost(instance, &order)
}

/// Starts from a poor order, so that the search has to find the optimum as well as prove it.
fn search(instance: &Instance) -> BranchAndBound {
    BranchAndBound::new(instance, instance.dag().topological_order()).unwrap().max_states(0)
}

fn assert_sound(instance: &Instance, search: &BranchAndBound, best: u128) {
    assert_eq!(check_order(instance, search.order()), []);
    assert_eq!(order_cost(instance, search.order()), search.cost());
    assert!(search.lower_bound() <= best);
}

#[test]
fn the_dp_finds_the_optimum() {
    for instance in (0..5000).map(|seed| random(seed, 11)) {
        assert_eq!(dp(&instance), optimum(&instance));
    }
}

#[test]
fn wide_graphs_are_declined_and_long_narrow_ones_are_not() {
    let [wide, narrow] =
        ["fanin", "ladder"].map(|family| generate(family, 200, 1).unwrap().instance().unwrap());
    let budget = &mut Budget::unlimited();
    assert_eq!(order_by_ideals(&wide, 1 << 20, budget), Err(Declined::TooLarge));
    assert_eq!(order_by_ideals(&narrow, 1000, budget), Err(Declined::TooLarge));
    assert_eq!(order_by_ideals(&narrow, 10_000, &mut budget.fork(50)), Err(Declined::Stopped));
    assert_eq!(pair_bound(&wide, 1 << 20, budget), Err(Declined::TooLarge));
    // A ladder has two dimensions, where the relaxation is known to be exact.
    assert_eq!(pair_bound(&narrow, 1 << 30, budget), Ok(dp(&narrow)));
}

#[test]
fn the_pair_bound_lies_between_the_sidney_bound_and_the_optimum() {
    let mut short = 0;
    for instance in
        (0..6000).map(|seed| random(seed, 14)).chain((0..2000).map(|seed| hard(seed, 14)))
    {
        let (bound, best) =
            (pair_bound(&instance, 1 << 30, &mut Budget::unlimited()).unwrap(), dp(&instance));
        assert!((decompose(&instance).lower_bound()..=best).contains(&bound));
        short += usize::from(bound < best);
    }
    assert!(short > 100, "only {short} instances would need a branch");
}

#[test]
fn the_search_proves_the_optimum_without_the_dp() {
    let families = ["narrow", "grid", "ladder", "cube"].into_iter().flat_map(|family| {
        (0..30).map(move |seed| generate(family, 40, seed).unwrap().instance().unwrap())
    });
    for instance in (0..8000)
        .map(|seed| random(seed, 18))
        .chain((0..4000).map(|seed| hard(seed, 18)))
        .chain(families)
    {
        let (mut search, best) = (search(&instance), dp(&instance));
        search.run(u64::MAX, &mut Budget::unlimited());
        assert_sound(&instance, &search, best);
        assert!(search.is_finished() && search.cost() == best && search.lower_bound() == best);
    }
}

#[test]
fn the_bound_is_true_wherever_the_search_is_broken_off() {
    let mut stops = 0;
    for seed in 0..400 {
        let instance = hard(seed, 20);
        let (mut search, best, mut bound) = (search(&instance), dp(&instance), 0);
        for work in (1..).map(|round| 150 * round) {
            search.run(u64::MAX / 1024, &mut Budget::unlimited().with_work(work));
            assert_sound(&instance, &search, best);
            assert!(std::mem::replace(&mut bound, search.lower_bound()) <= bound);
            stops += 1;
            if search.is_finished() {
                break;
            }
        }
        assert_eq!((search.cost(), bound), (best, best));
    }
    assert!(stops > 10_000, "{stops}");
}

#[test]
fn the_bound_is_true_after_a_cancellation_or_without_memory() {
    for seed in 0..300 {
        let instance = hard(seed, 18);
        let (best, calls) = (dp(&instance), AtomicU32::new(0));
        let stop = || calls.fetch_add(1, Relaxed) >= seed as u32 % 30;
        let (mut cancelled, mut cramped) =
            (search(&instance), search(&instance).max_bytes(400 * seed as usize));
        cancelled.run(u64::MAX, &mut Budget::unlimited().with_stop(&stop));
        cramped.run(u64::MAX, &mut Budget::unlimited());
        assert_sound(&instance, &cancelled, best);
        assert_sound(&instance, &cramped, best);
        assert!(cramped.is_finished());
    }
}
