//! Negative weights, against brute force in the caller's own numbers.

use proptest::collection::vec;
use proptest::prelude::*;
use wct::{Entry, Error, Instance, JobId};
use wct_benches::strategy::{config, instance};

/// The same jobs with other weights. A milestone's weight is not negative.
fn signed(shape: &Instance, weights: &[i64]) -> Instance {
    let mut builder = Instance::builder();
    for (job, &weight) in shape.jobs().zip(weights) {
        let duration = shape.duration(job) % 1000;
        builder.unnamed_job(duration, if duration == 0 { weight.abs() } else { weight });
    }
    shape.dag().arcs().for_each(|(first, second)| _ = builder.before(first, second));
    builder.build().unwrap()
}

/// The least cost of any order, and the most weight of any closed set, by trying every subset.
fn brute_force(problem: &Instance) -> (i128, i64) {
    let shape = problem.shifted();
    let mut costs = vec![None::<i128>; 1 << shape.len()];
    let mut most_weight = 0;
    costs[0] = Some(0);
    for set in 0..costs.len() {
        let Some(cost) = costs[set] else { continue };
        let holds = |job: &JobId| set >> job.index() & 1 == 1;
        let time: u64 = shape.jobs().filter(holds).map(|job| shape.duration(job)).sum();
        most_weight = most_weight.max(shape.jobs().filter(holds).map(|j| problem.weight(j)).sum());
        for job in shape.jobs().filter(|j| !holds(j) && shape.predecessors(*j).iter().all(holds)) {
            let total =
                cost + i128::from(problem.weight(job)) * i128::from(time + shape.duration(job));
            let next = &mut costs[set | 1 << job.index()];
            *next = Some(next.map_or(total, |other| other.min(total)));
        }
    }
    (costs[costs.len() - 1].unwrap(), most_weight)
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn costs_bounds_and_closures_are_the_callers(
        shape in instance(9),
        weights in prop_oneof![vec(-2..=2_i64, 9), vec(-(1_i64 << 40)..1 << 40, 9)],
    ) {
        let problem = signed(&shape, &weights);
        let (optimum, most_weight) = brute_force(&problem);
        let solution = problem.solve(|solver| solver).unwrap();
        let cost = |slot: &wct::Slot| i128::from(problem.weight(slot.job())) * i128::from(slot.end());
        prop_assert_eq!(solution.slots().iter().map(cost).sum::<i128>(), optimum);
        prop_assert_eq!((solution.cost(), solution.lower_bound()), (optimum, optimum));

        let blocks = problem.decompose();
        let best = blocks.best_closure();
        prop_assert!(blocks.lower_bound() <= optimum);
        prop_assert_eq!(best.weight(), most_weight);
        prop_assert_eq!(best.jobs().iter().map(|&job| problem.weight(job)).sum::<i64>(), most_weight);

        let later = problem.at(1000, &[]).unwrap().solve(|solver| solver).unwrap();
        let total_weight: i64 = shape.jobs().map(|job| problem.weight(job)).sum();
        prop_assert_eq!(later.cost(), optimum + 1000 * i128::from(total_weight));
        prop_assert!(later.is_optimal());

        let rest: Vec<_> = shape.jobs().skip(2).collect();
        let subset = problem.subset(&rest).unwrap();
        prop_assert_eq!(subset.solve(|solver| solver).unwrap().cost(), brute_force(&subset).0);
        prop_assert!(subset.shifted().jobs().zip(rest).all(|(a, b)| subset.weight(a) == problem.weight(b)));
    }
}

fn pair(first: (u64, i64), second: (u64, i64), release: u64) -> Result<Instance, Error> {
    let mut builder = Instance::builder();
    builder.unnamed_job(first.0, first.1);
    let second = builder.unnamed_job(second.0, second.1);
    builder.release(second, release);
    builder.build()
}

#[test]
fn what_would_have_no_optimum_is_refused() {
    let [job, other] = [0, 1].map(JobId::new);
    assert_eq!(pair((0, -1), (1, 1), 0).unwrap_err(), Error::NoDuration { job });
    assert_eq!(pair((1, -1), (1, 1), 3).unwrap_err(), Error::Release { job, released: other });
    for (penalty, duration) in [(i64::MIN, 1), (-1 << 40, 1 << 40), (-1 << 61, 2)] {
        let error = pair((1, penalty), (duration, 1 << 62), 0).unwrap_err();
        assert_eq!(error, Error::TooLarge { job });
    }

    let problem = pair((1, -1), (1, 1), 0).unwrap();
    assert_eq!(problem.solve(|solver| solver.machines(2)), Err(Error::NegativeWeights));
    let late = [Entry::new(other, 0, 1, Some(0)), Entry::new(job, 9, 10, Some(0))];
    assert_eq!(problem.solver().score_schedule(&late), Err(Error::Idle { job, since: 1 }));
    assert!(pair((1, 0), (1, 1), 3).unwrap().solve(|solver| solver.machines(2)).is_ok());
}

#[test]
fn the_gap_is_measured_in_the_callers_costs() {
    // The shift that the last job needs makes every gap look smaller than it is.
    let shape = wct_benches::small::hard(7, 40);
    let mut builder = Instance::builder();
    for job in shape.jobs() {
        builder.unnamed_job(shape.duration(job) % 1000, (shape.weight(job) % 1000).cast_signed());
    }
    shape.dag().arcs().for_each(|(first, second)| _ = builder.before(first, second));
    builder.unnamed_job(1, -1);
    let problem = builder.build().unwrap();

    let quick = problem.solve(|solver| solver.fast()).unwrap();
    let nearer = quick.cost().abs().min(quick.lower_bound().abs());
    assert_eq!(quick.gap(), (quick.cost() - quick.lower_bound()) as f64 / nearer as f64);
    assert!(quick.gap() > 0.01);
    assert!(problem.solve(|solver| solver.gap(0.01)).unwrap().gap() <= 0.01);
}
