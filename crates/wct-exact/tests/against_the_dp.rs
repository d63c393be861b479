//! The DP against brute force, and everything else against the DP.

mod common;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use common::{assert_proves, assert_sound, hard, mixed, optimum, search};
use proptest::prelude::*;
use proptest::sample::select;
use wct_benches::strategy::{config, instance};
use wct_benches::{generate, small};
use wct_exact::{BranchAndBound, Declined, order_by_ideals, pair_bound};
use wct_sched::{Budget, Instance, JobId, decompose};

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
    fn the_dp_finds_the_optimum(instance in instance(11)) {
        prop_assert_eq!(optimum(&instance), small::optimum(&instance));
    }

    #[test]
    fn the_pair_bound_lies_between_the_sidney_bound_and_the_optimum(instance in mixed(14)) {
        let bound = pair_bound(&instance, usize::MAX, &mut Budget::unlimited())?;
        prop_assert!((decompose(&instance).lower_bound().cast_unsigned()..=optimum(&instance)).contains(&bound));
    }

    #[test]
    fn the_search_proves_the_optimum_without_the_dp(instance in mixed(17)) {
        assert_proves(&instance, search(&instance), optimum(&instance));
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
            search.run(u64::MAX, &mut Budget::unlimited().with_work(work));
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
        search.run(u64::MAX, &mut Budget::unlimited().with_stop(&stop));
        assert_sound(&instance, &search, optimum(&instance));
    }

    #[test]
    fn the_bound_is_true_without_memory(instance in hard(18), bytes in 0..120_000_usize) {
        let mut search = search(&instance).max_bytes(bytes);
        search.run(u64::MAX, &mut Budget::unlimited());
        assert_sound(&instance, &search, optimum(&instance));
        prop_assert!(search.is_finished());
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
        assert_proves(&instance, search(&instance), optimum(&instance));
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
        assert_proves(&instance, search(&instance), best);
    }
}

#[test]
fn the_hard_instances_need_a_branch() {
    let is_short = |instance: &Instance| {
        pair_bound(instance, usize::MAX, &mut Budget::unlimited()).unwrap() < optimum(instance)
    };
    let short = (0..400).map(|seed| small::hard(seed, 14)).filter(is_short).count();
    assert!(short > 20, "only {short} instances would need a branch");
}

#[test]
fn wide_graphs_are_declined_and_long_narrow_ones_are_not() {
    let [wide, narrow] =
        ["fanin", "ladder"].map(|family| generate(family, 200, 1).unwrap().instance().unwrap());
    let budget = &mut Budget::unlimited();
    assert_eq!(order_by_ideals(&wide, usize::MAX, budget), Err(Declined::TooLarge));
    assert_eq!(order_by_ideals(&narrow, 1000, budget), Err(Declined::TooLarge));
    assert_eq!(order_by_ideals(&narrow, 10_000, &mut budget.fork(50)), Err(Declined::Stopped));
    assert_eq!(pair_bound(&wide, 1 << 20, budget), Err(Declined::TooLarge));
    // A ladder has two dimensions, where the relaxation is known to be exact.
    assert_eq!(pair_bound(&narrow, 1 << 30, budget), Ok(optimum(&narrow)));
}

#[test]
fn arguments_at_the_ends_of_their_ranges_are_no_fault() {
    let empty = Instance::builder().build().unwrap();
    let mut spent = Budget::unlimited();
    spent.spend(u64::MAX);
    for instance in [empty, small::hard(3, 12)] {
        let best = optimum(&instance);
        for limit in [0, usize::MAX] {
            for budget in [Budget::unlimited(), Budget::unlimited().with_work(0), spent.clone()] {
                let bound = pair_bound(&instance, limit, &mut budget.clone());
                assert!(bound.unwrap_or(0) <= best);
                let order = order_by_ideals(&instance, limit, &mut budget.clone());
                assert!(order.ok().is_none_or(|order| order.len() == instance.len()));
                let mut search = search(&instance).max_bytes(limit).max_states(limit);
                search.offer(&instance, &[JobId::new(u32::MAX)]);
                for work in [0, u64::MAX, u64::MAX] {
                    search.run(work, &mut budget.clone());
                }
                assert_sound(&instance, &search, best);
            }
        }
        assert!(BranchAndBound::new(&instance, &[JobId::new(u32::MAX)]).is_err());
    }
}
