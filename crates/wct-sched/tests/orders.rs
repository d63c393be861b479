//! The exact rules and the local search, against brute force.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fastrand::Rng;
use proptest::prelude::*;
use wct_benches::generate;
use wct_benches::small::{optimum, priced, random};
use wct_benches::strategy::{config, instance};
use wct_sched::{
    Budget, Instance, InstanceBuilder, JobId, LocalSearch, check_order, decompose, greedy_order,
    optimal_order, order_cost, repair_order, reverse_greedy_order,
};

/// Wires random jobs with `wire`, and checks that a rule is found and gives the optimum.
fn is_solved_exactly(wire: impl Fn(&mut Rng, &mut InstanceBuilder, &[JobId])) {
    proptest!(config(2000), |(len in 0..12_usize, seed: u64)| {
        let rng = &mut Rng::with_seed(seed);
        let (mut builder, jobs) = priced(rng, len);
        wire(rng, &mut builder, &jobs);
        let instance = builder.build().unwrap();
        let order = optimal_order(&instance).expect("a rule fits");
        prop_assert_eq!(check_order(&instance, &order), []);
        prop_assert_eq!(order_cost(&instance, &order), optimum(&instance));
    });
}

#[test]
fn smith_solves_independent_jobs_and_chains() {
    is_solved_exactly(|_, _, _| {});
    is_solved_exactly(|rng, builder, jobs| {
        jobs.windows(2)
            .filter(|_| rng.u8(..4) > 0)
            .for_each(|pair| _ = builder.before(pair[0], pair[1]));
    });
}

#[test]
fn horn_solves_forests_in_both_directions() {
    for is_out in [true, false] {
        is_solved_exactly(|rng, builder, jobs| {
            for child in 1..jobs.len() {
                if let Some(&parent) = jobs[..child].get(rng.usize(..=child)) {
                    _ = if is_out {
                        builder.before(parent, jobs[child])
                    } else {
                        builder.before(jobs[child], parent)
                    };
                }
            }
        });
    }
}

/// Returns the first and the last jobs. A series step adds each redundant arc with this chance.
fn series_parallel(
    rng: &mut Rng,
    builder: &mut InstanceBuilder,
    jobs: &[JobId],
    percent: u8,
) -> [Vec<JobId>; 2] {
    if jobs.len() < 2 {
        return [jobs.to_vec(), jobs.to_vec()];
    }
    let (early, late) = jobs.split_at(rng.usize(1..jobs.len()));
    let [[a_first, a_last], [b_first, b_last]] =
        [early, late].map(|part| series_parallel(rng, builder, part, percent));
    if rng.bool() {
        return [[a_first, b_first].concat(), [a_last, b_last].concat()];
    }
    for (&a, &b) in early.iter().flat_map(|a| late.iter().map(move |b| (a, b))) {
        if a_last.contains(&a) && b_first.contains(&b) || rng.u8(..100) < percent {
            builder.before(a, b);
        }
    }
    [a_first, b_last]
}

#[test]
fn lawler_solves_series_parallel_graphs_with_or_without_redundant_arcs() {
    for percent in [0, 30, 100] {
        is_solved_exactly(|rng, builder, jobs| _ = series_parallel(rng, builder, jobs, percent));
    }
}

#[test]
fn deep_graphs_need_no_deep_stack() {
    for family in ["chain", "forkjoin", "outtree-shuffled", "intree", "bicliques"] {
        let instance = generate(family, 100_000, 1).unwrap().instance().unwrap();
        assert_eq!(check_order(&instance, &optimal_order(&instance).unwrap()), [], "{family}");
    }
}

fn plain_greedy(instance: &Instance) -> Vec<JobId> {
    let mut order = Vec::new();
    for _ in instance.jobs() {
        let is_ready = |job: &JobId| {
            !order.contains(job) && instance.predecessors(*job).iter().all(|p| order.contains(p))
        };
        order.push(instance.jobs().filter(is_ready).min_by_key(|&job| instance.rank(job)).unwrap());
    }
    order
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn no_rule_claims_a_wrong_optimum_on_any_graph(instance in instance(8)) {
        if let Some(order) = optimal_order(&instance) {
            prop_assert_eq!(check_order(&instance, &order), []);
            prop_assert_eq!(order_cost(&instance, &order), optimum(&instance));
        }
    }

    #[test]
    fn greedy_and_repaired_orders_are_what_they_say(
        instance in instance(14),
        wished in proptest::collection::vec((0..16_u32).prop_map(JobId::new), 0..16),
    ) {
        let greedy = greedy_order(&instance);
        prop_assert_eq!(&greedy, &plain_greedy(&instance));
        prop_assert_eq!(&repair_order(&instance, &greedy), &greedy);
        prop_assert_eq!(check_order(&instance, &repair_order(&instance, &wished)), []);
        prop_assert_eq!(check_order(&instance, &reverse_greedy_order(&instance)), []);
    }
}

#[test]
fn no_rule_fits_the_smallest_graph_that_is_not_series_parallel() {
    let mut jobs = Instance::builder();
    let [a, b, c, d] = [(3, 1), (1, 1), (1, 9), (2, 1)].map(|(p, w)| jobs.unnamed_job(p, w));
    jobs.before(a, c).before(b, c).before(b, d);
    assert_eq!(optimal_order(&jobs.build().unwrap()), None);
}

#[test]
fn local_search_that_is_stopped_inside_a_move_keeps_a_valid_order() {
    let instance = generate("bipartite", 200, 1).unwrap().instance().unwrap();
    let mut search = LocalSearch::new(&instance, greedy_order(&instance), 0).unwrap();
    let first_cost = search.cost();
    for calls in 0..60 {
        let seen = AtomicU32::new(0);
        let stop = || seen.fetch_add(1, Relaxed) >= calls;
        let before = search.cost();
        search.run(&mut Budget::unlimited().with_stop(&stop));
        assert_eq!(check_order(&instance, search.order()), []);
        assert_eq!(search.cost(), order_cost(&instance, search.order()));
        assert!(search.cost() <= before);
    }
    assert!(search.cost() < first_cost);
}

#[test]
fn local_search_never_loses_and_nearly_always_finds_a_small_optimum() {
    let mut missed = 0;
    for seed in 0..1000 {
        let instance = random(seed, 13);
        let mut search = LocalSearch::new(&instance, repair_order(&instance, &[]), seed).unwrap();
        for work in [0, 300, 40_000] {
            let before = search.cost();
            search.run(&mut Budget::unlimited().with_work(work));
            assert_eq!(check_order(&instance, search.order()), []);
            assert!(
                search.cost() <= before && search.cost() == order_cost(&instance, search.order())
            );
        }
        missed += usize::from(search.cost() > optimum(&instance));
    }
    assert!(missed < 20, "{missed}");
}

#[test]
fn local_search_closes_most_of_the_gap_in_a_giant_block() {
    let instance = generate("bipartite", 4000, 1).unwrap().instance().unwrap();
    let blocks = decompose(&instance);
    let mut search = LocalSearch::new(&instance, blocks.greedy_order(&instance), 0).unwrap();
    let bound = blocks.lower_bound().cast_unsigned();
    let gap = search.cost() - bound;
    search.run(&mut Budget::unlimited().with_work(30_000_000));
    assert!(search.cost() - bound < gap / 10);
}
