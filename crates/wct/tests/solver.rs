//! The whole solver against brute force, and its limits.

use std::time::Duration;

use proptest::prelude::*;
use wct::{
    Cancel, Engine, Entry, Error, Instance, JobId, Schedule, Solution, Solver, StopReason,
    check_schedule, decompose,
};
use wct_benches::small::{hard, optimum_on, signed_optimum};
use wct_benches::strategy::{config, instance, released, signed};
use wct_sched::{order_cost, repair_order};

fn family(name: &str, jobs: usize) -> Instance {
    wct_benches::generate(name, jobs, 1).unwrap().instance().unwrap()
}

fn cancelled() -> Cancel {
    let cancel = Cancel::new();
    cancel.cancel();
    cancel
}

fn assert_valid(instance: &Instance, solution: &Solution, machines: usize) {
    let entries: Vec<Entry> = solution.schedule().slots().iter().map(Entry::from).collect();
    assert_eq!(
        check_schedule(instance, &entries, machines).map(|checked| checked.cost()),
        Ok(solution.cost())
    );
    assert!(solution.lower_bound() <= solution.cost());
}

/// Every valid order.
fn all_orders(instance: &Instance) -> Vec<Vec<JobId>> {
    let mut orders = vec![Vec::new()];
    for _ in instance.jobs() {
        let mut longer = Vec::new();
        for order in &orders {
            let is_next = |job: &JobId| {
                !order.contains(job)
                    && instance.predecessors(*job).iter().all(|p| order.contains(p))
            };
            longer.extend(instance.jobs().filter(is_next).map(|job| [&order[..], &[job]].concat()));
        }
        orders = longer;
    }
    orders
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn every_effort_brackets_the_optimum_and_the_default_proves_it(
        instance in prop_oneof![3 => instance(12), 1 => any::<u64>().prop_map(|seed| hard(seed, 13))],
    ) {
        let (best, solver) = (signed_optimum(&instance), || Solver::new(&instance));
        for solver in [
            solver().fast(),
            solver().work_limit(9000),
            solver().time_limit(Duration::ZERO),
            solver().cancel_on(&cancelled()),
        ] {
            let solution = solver.solve().unwrap();
            assert_valid(&instance, &solution, 1);
            prop_assert!((solution.lower_bound()..=solution.cost()).contains(&best));
        }
        let (fast, full) = (solver().fast().solve().unwrap(), solver().solve().unwrap());
        let paper = order_cost(&instance, decompose(&instance).order()).cast_signed();
        prop_assert!(fast.cost() <= 2 * fast.lower_bound() && fast.cost() <= paper);
        prop_assert_eq!((full.cost(), full.lower_bound()), (best, best));
    }

    #[test]
    fn machines_and_release_dates_bracket_the_optimum(
        instance in released(7),
        machines in 1..=3_usize,
        work in prop_oneof![0..3000_u64, Just(300_000)],
    ) {
        let solution = Solver::new(&instance).machines(machines).work_limit(work).solve().unwrap();
        assert_valid(&instance, &solution, machines);
        let best = optimum_on(&instance, machines).cast_signed();
        prop_assert!((solution.lower_bound()..=solution.cost()).contains(&best));
        let unlimited = Solver::new(&instance).machines(usize::MAX).fast().solve().unwrap();
        prop_assert!(unlimited.is_optimal());
    }

    #[test]
    fn a_start_is_never_made_worse(
        instance in released(12),
        machines in 1..=2_usize,
        wished in Just(Vec::from_iter((0..12).map(JobId::new))).prop_shuffle(),
    ) {
        let order = repair_order(&instance, &wished);
        let start = Schedule::on_machines(&instance, &order, machines.try_into().unwrap()).unwrap();
        let solver = || Solver::new(&instance).machines(machines).start_from(start.order().to_vec());
        let stopped = [solver().time_limit(Duration::ZERO), solver().cancel_on(&cancelled())];
        for solver in stopped.into_iter().chain([solver().fast()]) {
            let solution = solver.solve().unwrap();
            assert_valid(&instance, &solution, machines);
            prop_assert!(solution.cost() <= start.cost());
        }
    }

    #[test]
    fn an_explanation_finds_the_cheapest_way_to_the_earliest_end(instance in prop_oneof![instance(7), signed(7)]) {
        let Some(job) = instance.jobs().last() else { return Ok(()) };
        let explanation = Solver::new(&instance).explain(job).unwrap();
        let end_and_cost = |order: Vec<JobId>| {
            let schedule = Schedule::from_order(&instance, &order).unwrap();
            (schedule.slot(job).unwrap().end(), schedule.cost())
        };
        let best = all_orders(&instance).into_iter().map(end_and_cost).min();
        prop_assert_eq!(Some((explanation.earliest_end(), explanation.earliest().cost())), best);

        let (blocks, closure) = (decompose(&instance), instance.dag().reachability().unwrap());
        let is_in_its_block = |&other: &JobId| blocks.block_of(other) == blocks.block_of(job);
        let mut unblocks = explanation.unblocks().to_vec();
        unblocks.sort();
        prop_assert!(closure.reached_from(job).filter(is_in_its_block).eq(unblocks));
    }
}

#[test]
fn a_search_that_runs_out_of_work_at_any_stage_brackets_the_best_known() {
    for (name, jobs, machines) in [("bipartite", 120, 1), ("bipartite", 120, 3), ("sparse", 20, 2)]
    {
        let instance = family(name, jobs);
        let solve = |work| Solver::new(&instance).machines(machines).work_limit(work).solve();
        let limits = (0..14).map(|doublings| 1100 << doublings);
        let solutions: Vec<Solution> = limits.map(|work| solve(work).unwrap()).collect();
        let least_cost = solutions.iter().map(Solution::cost).min().unwrap();
        for solution in &solutions {
            assert_valid(&instance, solution, machines);
            assert!(solution.lower_bound() <= least_cost, "{name} on {machines}");
        }
        assert_eq!(solutions[0].stop_reason(), StopReason::WorkLimit);
        assert!(least_cost < solutions[0].cost() || solutions[13].gap() < solutions[0].gap());
    }
}

#[test]
fn a_solution_says_why_the_search_stopped() {
    let (open, chain) = (family("bipartite", 600), family("chain", 10));
    for machines in [1, 4] {
        let solver = || Solver::new(&open).machines(machines);
        let reason = |solver: Solver| solver.solve().unwrap().stop_reason();
        assert_eq!(reason(solver().fast()), StopReason::WorkLimit);
        assert_eq!(reason(solver().gap(10.0)), StopReason::Gap);
        assert_eq!(reason(solver().time_limit(Duration::ZERO)), StopReason::TimeLimit);
        assert_eq!(reason(solver().cancel_on(&cancelled())), StopReason::Cancelled);
        assert_eq!(reason(Solver::new(&chain).machines(machines).fast()), StopReason::Optimal);
    }
}

#[test]
fn fast_is_optimal_wherever_a_rule_fits() {
    for name in
        ["chain-shuffled", "outtree-shuffled", "intree-shuffled", "forkjoin-shuffled", "hubs"]
    {
        assert!(Solver::new(&family(name, 20_000)).fast().solve().unwrap().is_optimal(), "{name}");
    }
}

#[test]
fn the_answer_does_not_depend_on_threads_nor_the_blocks_on_the_engine() {
    for (name, jobs, machines) in
        [("pit", 30_000, 1), ("bipartite", 300, 1), ("layered", 6000, 4), ("sparse", 200, 3)]
    {
        let instance = family(name, jobs);
        let on = |threads, engine| {
            let solver =
                Solver::new(&instance).machines(machines).engine(engine).work_limit(20_000_000);
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| solver.solve().unwrap())
        };
        let (alone, other_engine) = (on(1, Engine::Pseudoflow), on(2, Engine::PushRelabel));
        assert!(alone == on(3, Engine::Pseudoflow), "{name}");
        assert!(alone.decomposition() == other_engine.decomposition(), "{name}");
        assert!(
            alone.lower_bound() <= other_engine.cost()
                && other_engine.lower_bound() <= alone.cost()
        );
    }
}

#[test]
fn progress_only_improves_and_a_cancellation_keeps_it() {
    let instance = family("bipartite", 2000);
    for machines in [1, 4] {
        let (cancel, mut seen) = (Cancel::new(), Vec::new());
        let solver =
            Solver::new(&instance).machines(machines).work_limit(u64::MAX).cancel_on(&cancel);
        let watch = |progress: wct::Progress| {
            seen.push((progress.cost(), progress.lower_bound()));
            if seen.len() == 5 {
                cancel.cancel();
            }
        };
        let solution = solver.on_progress(watch).solve().unwrap();
        assert_valid(&instance, &solution, machines);
        assert!(seen.len() == 5 && seen.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1));
        assert!(solution.cost() <= seen[4].0 && seen[4].0 < seen[0].0);
    }
}

#[test]
fn progress_hands_over_each_better_schedule() {
    let instance = family("bipartite", 600).at(50, &[(JobId::new(0), 7)]).unwrap();
    for machines in [1, 4] {
        let mut costs = Vec::new();
        let watch = |progress: wct::Progress, schedule: &Schedule| {
            let entries: Vec<Entry> = schedule.slots().iter().map(Entry::from).collect();
            let checked = check_schedule(&instance, &entries, machines).unwrap();
            assert_eq!(checked.cost(), progress.cost());
            costs.push(checked.cost());
        };
        let solver = Solver::new(&instance).machines(machines).work_limit(8_000_000);
        let solution = solver.on_schedule(watch).solve().unwrap();
        assert!(costs.len() > 1 && costs.is_sorted_by(|a, b| a > b));
        assert_eq!(costs.last(), Some(&solution.cost()));
    }
}

#[test]
fn a_gap_ends_the_search_early() {
    let instance = family("bipartite", 2000);
    let solution = Solver::new(&instance).work_limit(u64::MAX).gap(0.05).solve().unwrap();
    assert!(solution.gap() <= 0.05 && !solution.is_optimal());
    assert_eq!(Solver::new(&instance).gap(-1.0).solve(), Err(Error::InvalidGap));
    assert_eq!(Solver::new(&instance).machines(0).solve(), Err(Error::NoMachines));
}

#[test]
fn a_start_is_kept_where_that_is_free() {
    let mut jobs = Instance::builder();
    let [a, b, c, new] = [(1, 1), (2, 2), (3, 3), (1, 9)].map(|(p, w)| jobs.unnamed_job(p, w));
    let instance = jobs.build().unwrap();
    assert_eq!(
        Solver::new(&instance).start_from([c, JobId::new(7), a, b]).solve().unwrap().order(),
        [new, c, a, b]
    );
}

#[test]
fn a_blocker_inherits_the_priority_of_what_it_blocks() {
    let mut jobs = Instance::builder();
    let [chore, launch, tweak, ping] =
        [(4, 0), (1, 20), (2, 3), (0, 1)].map(|(p, w)| jobs.unnamed_job(p, w));
    jobs.before(chore, launch);
    let solution = Solver::new(&jobs.build().unwrap()).solve().unwrap();
    assert_eq!(
        [chore, launch, tweak, ping].map(|job| solution.priority(job)),
        [4.0, 4.0, 1.5, f64::INFINITY]
    );
}

#[test]
fn no_family_overflows_or_breaks_a_schedule() {
    let names = wct_benches::FAMILIES.iter().map(|family| family.name);
    // A long list is annealed in windows, and its bounds first run after much more work.
    let long = ["pipeline", "bipartite", "geometric"].map(|name| (name, 1300, 13_000_000));
    for (name, jobs, work) in names.map(|name| (name, 40, 500_000)).chain(long) {
        let plain = family(name, jobs);
        // The same graph with its totals, and the latest release date, near the limits.
        let factor = |total: u64| ((1 << 62) / total.max(1)).max(1);
        let (time, weight) = (factor(plain.total_duration()), 2 * factor(plain.total_gain()) - 1);
        let (mut builder, mut rng) = (Instance::builder(), fastrand::Rng::with_seed(1));
        for job in plain.jobs() {
            builder.unnamed_job(time * plain.duration(job), weight * plain.gain(job));
            builder.release(job, if rng.u8(..8) == 0 { rng.u64(..1 << 62) } else { 0 });
        }
        plain.dag().arcs().for_each(|(first, second)| _ = builder.before(first, second));
        let huge = builder.build().unwrap();
        for (instance, machines) in [(&plain, 1), (&plain, 20), (&huge, 1), (&huge, 3)] {
            let solution =
                Solver::new(instance).machines(machines).work_limit(work).solve().unwrap();
            assert_valid(instance, &solution, machines);
        }
    }
}
