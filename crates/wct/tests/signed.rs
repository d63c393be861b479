//! Negative weights, against brute force in the caller's own numbers.

use proptest::prelude::*;
use wct::{
    Backlog, Block, Cancel, Entry, Error, Instance, JobId, Progress, Rank, Schedule, Solver,
    Violation, check_certificate, check_order, chunks, decompose, delay_list, greedy_order,
    list_schedule,
};
use wct_benches::small::{hard, signed_optimum, with_weights};
use wct_benches::strategy::{config, signed};
use wct_sched::repair_order;

/// The cost of a schedule, from its slots alone.
fn cost_of(instance: &Instance, schedule: &Schedule) -> i128 {
    assert_eq!(check_order(instance, schedule.order()), []);
    let slots = schedule.slots().iter();
    slots.map(|slot| i128::from(instance.weight(slot.job())) * i128::from(slot.end())).sum()
}

fn total(instance: &Instance, jobs: &[JobId]) -> Rank {
    jobs.iter().map(|&job| instance.rank(job)).sum()
}

/// Every subset of `jobs` that holds what its members need of `jobs`.
fn closed_subsets(instance: &Instance, jobs: &[JobId]) -> Vec<Vec<JobId>> {
    let subset = |mask: u32| {
        Vec::from_iter((0..jobs.len()).filter(|at| mask >> at & 1 == 1).map(|at| jobs[at]))
    };
    let is_closed = |set: &Vec<JobId>| {
        let mut needs = set.iter().flat_map(|&job| instance.predecessors(job));
        needs.all(|need| set.contains(need) || !jobs.contains(need))
    };
    (0..1 << jobs.len()).map(subset).filter(is_closed).collect()
}

/// The ranks of the closed parts of a block that have some of its duration or weight, but not all.
/// It also checks the block's totals.
fn ranks_of_parts(instance: &Instance, block: Block) -> Vec<Rank> {
    let whole = total(instance, block.jobs());
    assert_eq!((block.duration(), block.weight()), (whole.duration, whole.weight));
    let is_proper = |part: &Rank| {
        !part.is_void() && (part.duration, part.weight) != (whole.duration, whole.weight)
    };
    let parts = closed_subsets(instance, block.jobs());
    parts.iter().map(|part| total(instance, part)).filter(is_proper).collect()
}

/// Instances whose proof has to branch, and in which the work costs money.
fn hard_and_signed(most: usize) -> impl Strategy<Value = Instance> {
    any::<u64>().prop_map(move |seed| {
        let plain = hard(seed, most);
        let weight = |job| plain.weight(job) - 2 * plain.duration(job).cast_signed();
        with_weights(&plain, weight).build().unwrap()
    })
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn every_effort_brackets_the_optimum_and_reports_true_costs(
        instance in prop_oneof![3 => signed(10), 1 => hard_and_signed(13)],
    ) {
        let (best, solver) = (signed_optimum(&instance), || Solver::new(&instance));
        let cancel = Cancel::new();
        cancel.cancel();
        for effort in 0..4 {
            let (mut reports, mut handed) = (Vec::new(), Vec::new());
            let watched = solver()
                .on_progress(|progress: Progress| reports.push(progress.lower_bound()..=progress.cost()))
                .on_schedule(|progress, schedule| handed.push([progress.cost(), schedule.cost(), cost_of(&instance, schedule)]));
            let limited = match effort {
                0 => watched.cancel_on(&cancel),
                1 => watched.fast(),
                2 => watched.work_limit(9000),
                _ => watched,
            };
            let solution = limited.solve().unwrap();
            prop_assert_eq!(solution.cost(), cost_of(&instance, solution.schedule()));
            prop_assert!((solution.lower_bound()..=solution.cost()).contains(&best));
            prop_assert!(solution.decomposition().lower_bound() <= best);
            prop_assert!(!reports.is_empty() && reports.iter().all(|range| range.contains(&best)));
            prop_assert!(!handed.is_empty() && handed.iter().all(|costs| *costs == [costs[0]; 3]));
            prop_assert!(effort < 3 || solution.is_optimal());
            prop_assert!(effort == 0 || solution.decomposition() == &decompose(&instance));
        }
    }

    #[test]
    fn a_start_is_scored_truly_and_never_made_worse(
        instance in signed(10),
        wished in Just(Vec::from_iter((0..10).map(JobId::new))).prop_shuffle(),
    ) {
        let (order, best) = (repair_order(&instance, &wished), signed_optimum(&instance));
        let start = Schedule::from_order(&instance, &order).unwrap();
        let cost = cost_of(&instance, &start);
        let quick = Solver::new(&instance).fast().start_from(order.clone()).solve().unwrap();
        prop_assert!((best..=cost).contains(&quick.cost()));

        for rule in [delay_list, list_schedule] {
            let schedule = rule(&instance, &greedy_order(&instance), 2.try_into().unwrap()).unwrap();
            prop_assert_eq!(schedule.cost(), cost_of(&instance, &schedule));
        }

        let entries = Vec::from_iter(start.slots().iter().map(Entry::from));
        let solver = || Solver::new(&instance);
        for score in [solver().score_order(&order).unwrap(), solver().score_schedule(&entries).unwrap()] {
            prop_assert_eq!((score.cost(), score.lower_bound(), score.saving()), (cost, best, cost - best));
        }
    }

    #[test]
    fn blocks_are_proven_and_chunks_cannot_be_split(instance in signed(9), now in 0..3_u64) {
        let best = signed_optimum(&instance) + i128::from(now) * i128::from(instance.total_weight());
        let instance = instance.at(now, &[]).unwrap();
        let blocks = decompose(&instance);
        let lists = Vec::from_iter(blocks.blocks().map(|block| block.jobs().to_vec()));
        let proven = check_certificate(&instance, &lists, &blocks.certificate(&instance));
        prop_assert_eq!(proven, Ok(blocks.lower_bound()));
        prop_assert!(blocks.lower_bound() <= best);
        prop_assert!(blocks.blocks().is_sorted_by(|a, b| a.rank() < b.rank()));
        for block in blocks.blocks() {
            prop_assert!(ranks_of_parts(&instance, block).iter().all(|&part| part >= block.rank()));
        }

        let chunks = chunks(&instance);
        prop_assert_eq!(check_order(&instance, chunks.order()), []);
        for chunk in chunks.iter().filter(|chunk| !chunk.rank().is_void()) {
            let block = blocks.block(blocks.block_of(chunk.jobs()[0]).unwrap()).unwrap();
            prop_assert_eq!(chunk.rank(), block.rank());
            prop_assert!(ranks_of_parts(&instance, chunk).iter().all(|&part| part > chunk.rank()));
        }
    }

    #[test]
    fn the_best_closure_is_the_shortest_of_most_weight(instance in signed(9)) {
        let closed = closed_subsets(&instance, &Vec::from_iter(instance.jobs()));
        let merit = |rank: Rank| (rank.weight, std::cmp::Reverse(rank.duration));
        let most = closed.iter().map(|set| merit(total(&instance, set))).max().unwrap();
        let blocks = decompose(&instance);
        let mut jobs = blocks.best_closure().jobs().to_vec();
        jobs.sort();
        prop_assert!(closed.contains(&jobs));
        prop_assert_eq!([blocks.best_closure().rank(), total(&instance, &jobs)].map(merit), [most; 2]);
    }
}

#[test]
fn a_snapshot_is_solved_at_its_true_cost() {
    let mut backlog = Backlog::new();
    backlog.insert("waste", 2, -5, []).unwrap();
    backlog.insert("ore", 1, 9, ["waste"]).unwrap();
    let snapshot = backlog.snapshot().unwrap();
    let solver = || Solver::new(snapshot.instance());
    assert_eq!(solver().solve().map(|plan| (plan.cost(), plan.lower_bound())), Ok((17, 17)));
    assert_eq!(solver().machines(2).solve(), Err(Error::NegativeWeights));
}

fn pair(first: (u64, i64), second: (u64, i64), release: u64) -> Result<Instance, Error> {
    let mut builder = Instance::builder();
    builder.unnamed_job(first.0, first.1);
    let second = builder.unnamed_job(second.0, second.1);
    builder.release(second, release);
    builder.build()
}

#[test]
fn only_a_release_date_in_the_future_is_refused() {
    let instance = pair((1, -1), (1, 1), 3).unwrap();
    let cost = |now| Solver::new(&instance).now(now).solve().map(|plan| plan.cost());
    assert_eq!([3, 50].map(cost), [Ok(-1), Ok(-1)]);
    assert_eq!([0, 2].map(cost), [Err(Error::NegativeWeights), Err(Error::NegativeWeights)]);
}

#[test]
fn the_largest_weights_that_are_allowed_are_solved() {
    let (long, heavy) = ((1 << 62) - 1, i64::MAX);
    for (first, second) in
        [((1, -heavy), (0, heavy)), ((long, -1), (long, 1)), ((1, -1), (1, heavy - 1))]
    {
        let instance = pair(first, second, 0).unwrap();
        let (solution, best) = (Solver::new(&instance).solve().unwrap(), signed_optimum(&instance));
        assert_eq!((solution.cost(), solution.lower_bound()), (best, best));
    }
}

#[test]
fn what_would_have_no_optimum_or_not_fit_is_refused() {
    let [job, other] = [0, 1].map(JobId::new);
    assert_eq!(pair((0, -1), (1, 1), 0).unwrap_err(), Error::NegativeWithoutDuration { job });
    assert_eq!(pair((1, i64::MIN), (1, 1), 0).unwrap_err(), Error::TotalWeight { job });
    for (penalty, duration) in [(-1 << 40, 1 << 40), (-1 << 61, 2)] {
        let error = pair((1, penalty), (duration, 1 << 62), 0).unwrap_err();
        assert_eq!(error, Error::NegativeTooLarge { job });
    }

    let instance = pair((1, -1), (1, 1), 0).unwrap();
    let late = [Entry::new(other, 0, 1, Some(0)), Entry::new(job, 9, 10, Some(0))];
    let idle = Error::Invalid(vec![Violation::Idle { job, since: 1 }]);
    assert_eq!(Solver::new(&instance).score_schedule(&late), Err(idle));
}

#[test]
fn the_gap_is_measured_in_the_callers_costs() {
    // The shift that the last job needs makes every gap look smaller than it is.
    let shape = hard(7, 40);
    let mut builder = Instance::builder();
    for job in shape.jobs() {
        builder.unnamed_job(shape.duration(job) % 1000, shape.weight(job) % 1000);
    }
    shape.dag().arcs().for_each(|(first, second)| _ = builder.before(first, second));
    builder.unnamed_job(1, -1);
    let problem = builder.build().unwrap();

    let quick = Solver::new(&problem).fast().solve().unwrap();
    let nearer = quick.cost().abs().min(quick.lower_bound().abs());
    assert_eq!(quick.gap(), (quick.cost() - quick.lower_bound()) as f64 / nearer as f64);
    assert!(quick.gap() > 0.01);
    assert!(Solver::new(&problem).gap(0.01).solve().unwrap().gap() <= 0.01);
}
