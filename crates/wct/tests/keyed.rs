//! Keys and real numbers, against the same jobs in integers.

use std::time::Duration;

use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;
use wct::{Error, Instance, JobId, KeyedBuilder, KeyedError, KeyedInstance, Solver, Time};
use wct_benches::strategy::{config, released};

/// The jobs of `plain` under their numbers as text, last first, and after all prerequisites.
fn keyed<T: Time>(plain: &Instance, time: impl Fn(u64) -> T) -> KeyedInstance<String, T> {
    let mut builder = KeyedInstance::builder();
    for (first, second) in plain.dag().arcs() {
        builder.before(first.to_string(), second.to_string());
    }
    for job in plain.jobs().rev() {
        builder.release(job.to_string(), time(plain.release(job)));
        builder.job(job.to_string(), time(plain.duration(job)), plain.weight(job) as f64 / 10.0);
    }
    builder.build().unwrap()
}

/// Jobs of these durations and weights under their numbers, with no prerequisites.
fn unrelated(jobs: &[(f64, f64)]) -> KeyedInstance<usize> {
    let mut builder = KeyedInstance::builder();
    for (key, &(duration, weight)) in jobs.iter().enumerate() {
        builder.job(key, duration, weight);
    }
    builder.build().unwrap()
}

fn built<T: Time>(
    fill: impl FnOnce(&mut KeyedBuilder<char, T>) -> &mut KeyedBuilder<char, T>,
) -> Result<KeyedInstance<char, T>, KeyedError<char>> {
    let mut builder = KeyedInstance::builder();
    fill(&mut builder);
    builder.build()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn decimals_and_durations_give_the_optimum_of_the_integers(plain in released(6), machines in 1..3_usize) {
        prop_assume!(plain.total_duration().max(plain.total_gain()) < 1 << 20);
        let optimum = Solver::new(&plain).machines(machines).solve().unwrap().cost() as f64 / 10_000.0;

        let plan = keyed(&plain, |time| time as f64 / 1000.0).solve(|it| it.machines(machines)).unwrap();
        prop_assert_eq!((plan.cost(), plan.lower_bound()), (optimum, optimum));
        prop_assert_eq!(plan.instance().rounded().len(), 0);

        let plan = keyed(&plain, Duration::from_millis).solve(|it| it.machines(machines)).unwrap();
        prop_assert_eq!(plan.cost(), optimum);
        let entry = |slot: wct::KeyedSlot<String, Duration>| {
            let [start, end] = [slot.start(), slot.end()].map(|time| time.as_millis() as u64);
            wct::Entry::new(JobId::new(slot.key().parse().unwrap()), start, end, slot.machine())
        };
        let entries = Vec::from_iter(plan.slots().map(entry));
        prop_assert!(wct::check_schedule(&plain, &entries, machines).is_ok());
    }

    #[test]
    fn any_finite_floats_fit_and_keep_their_leading_digits(
        jobs in vec((prop_oneof![POSITIVE | NORMAL | SUBNORMAL | ZERO, 0.0..1e3], prop_oneof![POSITIVE | NORMAL | ZERO, 0.0..1e3]), 1..8),
    ) {
        let plan = unrelated(&jobs).solve(|solver| solver.fast()).unwrap();
        let longest = jobs.iter().map(|job| job.0).fold(0.0, f64::max);
        for slot in plan.slots().filter(|slot| slot.end().is_finite()) {
            let duration = jobs[*slot.key()].0;
            prop_assert_eq!(slot.machine().is_some(), duration > 0.0);
            prop_assert!((slot.end() - slot.start() - duration).abs() <= (longest * 1e-13).max(1e-322));
        }
    }

    #[test]
    fn negative_weights_leave_room_for_their_shift(jobs in vec((1e-3..1e3_f64, prop_oneof![-1e3..1e3_f64, NEGATIVE | NORMAL]), 1..8)) {
        let plan = unrelated(&jobs).solve(|solver| solver).unwrap();
        let terms = || plan.slots().map(|slot| slot.end() * jobs[*slot.key()].1);
        let size: f64 = jobs.iter().map(|job| f64::abs(job.1)).sum::<f64>() * jobs.iter().map(|job| job.0).sum::<f64>();
        prop_assume!(size.is_finite());
        prop_assert!((plan.cost() - terms().sum::<f64>()).abs() <= size * 1e-9);
    }
}

#[test]
fn the_scale_is_the_smallest_exact_one() {
    let places = |durations: [f64; 2], weight: f64| {
        let jobs = built(|it| it.job('a', durations[0], weight).job('b', durations[1], 0)).unwrap();
        (jobs.scale().time_places, jobs.scale().weight_places, String::from_iter(jobs.rounded()))
    };
    assert_eq!(places([100.0, 2.0], 1000.0), (0, 0, "".into()));
    assert_eq!(places([0.1, 2.25], 1e-30), (2, 30, "".into()));
    assert_eq!(places([1e30, 2.5e31], 4e18), (-30, 0, "".into()));
    assert_eq!(places([0.1 + 0.2, 1.0], -0.0), (17, 0, "".into()));
    assert_eq!(places([1e10 + 0.5, 1.0 / 3.0], 1.0), (5, 0, "b".into()));
    assert_eq!(built(|it| it.job('a', 1.0, 0.1_f32)).unwrap().scale().weight_places, 1);
}

#[test]
fn tiny_weights_keep_their_order() {
    for beside in [0.0, 1.0, -1.0] {
        let jobs = unrelated(&[(1.0, 1e-12), (1.0, 4e-10), (1.0, beside)]);
        let plan = jobs.solve(|solver| solver).unwrap();
        assert_eq!(Vec::from_iter(plan.order().filter(|&&key| key < 2)), [&1, &0]);
        assert_eq!([0, 1].map(|key| plan.block(&key).unwrap().weight()), [1e-12, 4e-10]);
        assert_eq!(jobs.rounded().len(), 0);
    }
}

#[test]
fn a_tiny_duration_stays_work_and_is_listed() {
    let jobs = built(|it| it.job('a', 1e-300, 1).job('b', 1e9, 1).job('c', 0.0, 1)).unwrap();
    assert_eq!(String::from_iter(jobs.rounded()), "a");
    let plan = jobs.solve(|solver| solver).unwrap();
    let machines = ['a', 'c'].map(|key| plan.slot(&key).unwrap().machine());
    assert_eq!(machines, [Some(0), None]);
}

#[test]
fn errors_have_the_callers_keys() {
    let said = |fill: fn(&mut KeyedBuilder<char>) -> &mut KeyedBuilder<char>| {
        let error = built(|it| fill(it.job('a', 1.0, 1).job('b', 2.0, 1))).unwrap_err();
        format!("{}: {error}", String::from_iter(error.jobs()))
    };
    let not_a_time = "is negative, infinite or not a number";
    for fill in [
        (|it| it.job('c', f64::NAN, 1)) as fn(&mut KeyedBuilder<char>) -> &mut KeyedBuilder<char>,
        |it| it.job('c', f64::INFINITY, 1),
        |it| it.job('c', -1e-300, 1),
        |it| it.job('c', 1.0, 1).running('c', -1.0),
    ] {
        assert_eq!(said(fill), format!("c: the duration of job 'c' {not_a_time}"));
    }
    assert_eq!(
        said(|it| it.release('a', f64::NAN)),
        format!("a: the release date of job 'a' {not_a_time}")
    );
    assert_eq!(
        said(|it| it.job('c', 1.0, f64::NEG_INFINITY)),
        "c: the weight of job 'c' is infinite or not a number"
    );
    assert_eq!(said(|it| it.now(-1.0)), ": the present is negative, too late or not a number");
    assert_eq!(said(|it| it.job('a', 1.0, 1)), "a: job 'a' is given twice");
    assert_eq!(said(|it| it.before('x', 'a')), "ax: job 'a' needs 'x', which does not exist");
    assert_eq!(said(|it| it.before('a', 'x')), "x: job 'x' does not exist");
    assert_eq!(
        said(|it| it.before('a', 'b').before('b', 'a')),
        "ab: the prerequisites form a cycle through the jobs 'a' → 'b' → 'a'"
    );
    assert_eq!(
        said(|it| it.before('a', 'b').running('b', 1.0)),
        "ba: job 'b' cannot start before 'a' is done"
    );
    assert!(said(|it| it.job('c', 0.0, -1)).starts_with("c: job 'c' has a negative weight"));
    assert!(said(|it| it.job('c', 1e-15, -1e6)).contains("too large for its duration"));

    let too_long = built(|it| it.job('a', Duration::ZERO, 1).job('b', Duration::MAX, 1));
    assert_eq!(too_long.unwrap_err(), KeyedError::TotalDuration { job: 'b' });
    let too_long = built(|it| it.job('a', 1 << 62, 1).job('b', 1_u64 << 62, 1));
    assert_eq!(too_long.unwrap_err(), KeyedError::TotalDuration { job: 'b' });
}

fn launch() -> KeyedInstance<char> {
    built(|it| it.job('p', 4.5, 0).job('l', 0.5, 20).job('t', 3.0, 2.5).before('p', 'l')).unwrap()
}

#[test]
fn blocks_explanations_and_scores_are_in_the_callers_terms() {
    let jobs = launch();
    let pits = jobs.decompose();
    let block =
        |it: wct::KeyedBlock<char>| (String::from_iter(it.jobs()), it.duration(), it.weight());
    assert_eq!(
        Vec::from_iter(pits.blocks().map(block)),
        [("pl".into(), 5.0, 20.0), ("t".into(), 3.0, 2.5)]
    );
    assert_eq!(block(pits.best_closure()), ("plt".into(), 8.0, 22.5));
    assert_eq!(
        (pits.block_of(&'t'), pits.block_of(&'x'), pits.lower_bound()),
        (Some(1), None, 75.0)
    );

    let why = jobs.explain('p', |solver| solver).unwrap();
    assert_eq!((String::from_iter(why.unblocks()), why.slot().end()), ("l".into(), 4.5));
    assert_eq!(why.solution().block(&'p').map(|block| block.priority()), Some(4.0));
    let why = jobs.explain('t', |solver| solver).unwrap();
    assert_eq!((why.waits_for().len(), why.earliest_end(), why.earliest_cost()), (0, 3.0, 167.5));
    assert_eq!(jobs.explain('x', |it| it).unwrap_err(), KeyedError::UnknownJob { job: 'x' });

    let score = jobs.score_order("tpl".chars(), |solver| solver).unwrap();
    assert_eq!((score.cost(), score.best().cost(), score.saving()), (167.5, 120.0, 47.5));
    let fault = |order: &str| jobs.score_order(order.chars(), |solver| solver).unwrap_err();
    assert_eq!(fault("lpt"), KeyedError::NotReady { job: 'l', need: 'p' });
    assert_eq!(fault("pl"), KeyedError::MissingJob { job: 't' });
    assert_eq!(fault("ppl"), KeyedError::RepeatedJob { job: 'p' });
    assert_eq!(jobs.solve(|it| it.machines(0)).unwrap_err(), Error::NoMachines);
}

#[test]
fn the_present_and_progress_are_in_the_callers_units() {
    let jobs = built(|it| {
        it.job('a', 60.0, -1).job('b', 5.0, 10).release('b', 2.0).now(40.25).running('a', 0.125)
    })
    .unwrap();
    let mut seen = Vec::new();
    let watch = |progress: wct::Progress, schedule: &wct::Schedule| {
        let ends = Vec::from_iter(jobs.slots(schedule).map(|slot| (*slot.key(), slot.end())));
        seen.push((jobs.cost(progress.cost()), ends));
    };
    assert_eq!(jobs.solve(|solver| solver.on_schedule(watch)).unwrap().cost(), 413.375);
    assert_eq!(seen, [(413.375, vec![('a', 40.375), ('b', 45.375)])]);
}
