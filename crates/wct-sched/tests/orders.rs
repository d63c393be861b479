//! The exact rules and the local search, against brute force.

use fastrand::Rng;
use wct_benches::generate;
use wct_benches::small::{optimum, priced, random};
use wct_sched::{
    Budget, Instance, InstanceBuilder, JobId, LocalSearch, check_order, decompose, greedy_order,
    optimal_order, order_cost, repair_order, reverse_greedy_order,
};

/// Wires random jobs with `wire`, and checks that a rule is found and gives the optimum.
fn is_solved_exactly(wire: impl Fn(&mut Rng, &mut InstanceBuilder, &[JobId])) {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let (mut builder, jobs) = priced(rng, seed as usize % 12);
        wire(rng, &mut builder, &jobs);
        let instance = builder.build().unwrap();
        let order =
            optimal_order(&instance).unwrap_or_else(|| panic!("seed {seed} is not recognised"));
        assert_eq!(check_order(&instance, &order), [], "seed {seed}");
        assert_eq!(order_cost(&instance, &order), optimum(&instance), "seed {seed}");
    }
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
fn no_rule_claims_a_wrong_optimum_on_any_graph() {
    let mut refused = 0;
    for seed in 0..20_000 {
        let instance = random(seed, 8);
        match optimal_order(&instance) {
            Some(order) => assert_eq!(
                (check_order(&instance, &order), order_cost(&instance, &order)),
                (vec![], optimum(&instance)),
                "seed {seed}"
            ),
            None => refused += 1,
        }
    }
    assert!(refused > 2000);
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

#[test]
fn greedy_and_repaired_orders_are_what_they_say() {
    for seed in 0..2000 {
        let instance = random(seed, 14);
        let (greedy, mut wished) =
            (greedy_order(&instance), Vec::from_iter((0..16).map(JobId::new)));
        Rng::with_seed(seed).shuffle(&mut wished);
        assert_eq!(greedy, plain_greedy(&instance));
        assert_eq!(repair_order(&instance, &greedy), greedy);
        assert_eq!(check_order(&instance, &repair_order(&instance, &wished[..9])), []);
        assert_eq!(check_order(&instance, &reverse_greedy_order(&instance)), []);
    }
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
    let gap = search.cost() - blocks.lower_bound();
    search.run(&mut Budget::unlimited().with_work(30_000_000));
    assert!(search.cost() - blocks.lower_bound() < gap / 10);
}
