//! Branch and bound alone, against the DP.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use proptest::sample::select;
use wct_benches::strategy::config;
use wct_benches::{generate, small};
use wct_sched::{Budget, Instance, JobId, check_order, greedy_order, order_cost};

use super::BranchAndBound;
use crate::memory::Memory;
use crate::testing::{hard, mixed, optimum_by_ideals as optimum};

const AMPLE: Memory = Memory { step_bytes: u64::MAX, spare_bytes: u64::MAX };

/// Starts from a poor order and without the DP, so that the search has to find the optimum as well
/// as prove it.
fn search(instance: &Instance) -> BranchAndBound {
    let search = BranchAndBound::new(instance, instance.dag().topological_order()).unwrap();
    BranchAndBound { max_states: 0, ..search }
}

fn assert_sound(instance: &Instance, search: &BranchAndBound, best: u128) {
    assert_eq!(check_order(instance, search.order()), []);
    assert_eq!(order_cost(instance, search.order()), search.cost());
    assert!(search.lower_bound() <= best);
}

fn assert_proves(instance: &Instance, best: u128) {
    let mut search = search(instance);
    search.run(u64::MAX, AMPLE, &mut Budget::unlimited());
    assert_sound(instance, &search, best);
    assert!(search.is_finished());
    assert_eq!((search.lower_bound(), search.cost()), (best, best));
}

/// A hard instance in which each job is a chain of this many equal `links`.
fn stretched(seed: u64, links: u64) -> Instance {
    let core = small::hard(seed, 12);
    let mut builder = Instance::builder();
    let mut chains: Vec<Vec<JobId>> = Vec::new();
    for job in core.jobs() {
        let link = |_| builder.unnamed_job(core.duration(job) % 1000, core.weight(job) % 1000);
        chains.push((0..links).map(link).collect());
    }
    for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
        builder.before(pair[0], pair[1]);
    }
    for (before, after) in core.dag().arcs() {
        builder.before(chains[before.index()][links as usize - 1], chains[after.index()][0]);
    }
    builder.build().unwrap()
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn the_search_proves_the_optimum_without_the_dp(instance in mixed(17)) {
        assert_proves(&instance, optimum(&instance));
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_bound_is_true_wherever_the_search_is_broken_off(instance in hard(20)) {
        let best = optimum(&instance);
        let mut search = search(&instance);
        let mut work = 0;
        while !search.is_finished() {
            let bound_before = search.lower_bound();
            work += 150;
            search.run(u64::MAX, AMPLE, &mut Budget::unlimited().with_work(work));
            assert_sound(&instance, &search, best);
            prop_assert!(bound_before <= search.lower_bound());
        }
        prop_assert_eq!((search.lower_bound(), search.cost()), (best, best));
    }

    #[test]
    fn the_bound_is_true_after_a_cancellation(instance in hard(18), polls in 0..30_u32) {
        let calls = AtomicU32::new(0);
        let stop = || calls.fetch_add(1, Relaxed) >= polls;
        let mut search = search(&instance);
        search.run(u64::MAX, AMPLE, &mut Budget::unlimited().with_stop(&stop));
        assert_sound(&instance, &search, optimum(&instance));
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_search_proves_narrow_graphs_of_several_words(
        family in select(vec!["narrow", "grid", "ladder"]),
        jobs in 65..80_usize,
        seed: u64,
    ) {
        let instance = generate(family, jobs, seed).unwrap().instance()?;
        assert_proves(&instance, optimum(&instance));
    }

    /// Both branches of a choice have over 64 jobs here, so they are expanded in parallel. A chain
    /// of equal jobs runs without a break in some optimal order, so the optimum is that of the
    /// instance with each chain as one job, less what the earlier links of a chain save.
    #[test]
    fn the_search_proves_hard_graphs_of_several_words(seed: u64, links in 7..=9_u64) {
        let instance = stretched(seed, links);
        let core = stretched(seed, 1);
        let own_cost = |job| u128::from(core.duration(job) * core.gain(job));
        let saving = u128::from(links * (links - 1) / 2) * core.jobs().map(own_cost).sum::<u128>();
        let best = u128::from(links * links) * small::optimum(&core) - saving;
        assert_proves(&instance, best);
    }
}

#[test]
fn a_tree_that_is_short_of_memory_goes_depth_first_and_stays_smaller() {
    let instance = small::hard(16, 56);
    let prove = |spare_bytes: fn(u64) -> u64| {
        let search = BranchAndBound::new(&instance, &greedy_order(&instance)).unwrap();
        let mut search = BranchAndBound { max_states: 0, ..search };
        let mut peak = 0;
        for _ in 0..20_000 {
            let memory = Memory { spare_bytes: spare_bytes(search.bytes()), ..AMPLE };
            search.run(10_000, memory, &mut Budget::unlimited());
            peak = peak.max(search.bytes());
        }
        assert_eq!(search.lower_bound(), search.cost());
        (search.cost(), peak)
    };
    let (best, free_peak) = prove(|_| u64::MAX / 2);
    let (cost, cramped_peak) = prove(|bytes| bytes / 4);
    assert_eq!(cost, best);
    assert!(cramped_peak < free_peak, "{cramped_peak} against {free_peak}");
}
