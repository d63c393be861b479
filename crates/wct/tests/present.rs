//! Planning from the present, against a brute force that knows nothing of [`Instance::at`].

use proptest::prelude::*;
use wct::{
    Entry, Error, Instance, JobId, Schedule, Solver, Violation, check_schedule, decompose,
    delay_list, greedy_order, list_schedule,
};
use wct_benches::strategy::{config, released, signed};
use wct_sched::{Budget, MachineBound};

/// An instance, and what is going on in it.
#[derive(Clone, Debug)]
struct Scene {
    instance: Instance,
    machines: usize,
    now: u64,
    running: Vec<(JobId, u64)>,
}

/// Some jobs that could be running are, with nothing, some or all of their duration and more left.
fn scene() -> impl Strategy<Value = Scene> {
    let shares = proptest::collection::vec(0..=4_u64, 0..=3);
    (released(7), 1..=3_usize, 0..=4_u64, shares).prop_map(
        |(instance, machines, eighths, shares)| {
            let now = instance.total_duration().div_ceil(8) * eighths;
            let can_run = |&job: &JobId| {
                instance.predecessors(job).is_empty() && instance.release(job) <= now
            };
            let remaining =
                |(job, thirds)| (job, instance.duration(job).div_ceil(3) * thirds + thirds / 4);
            let running =
                instance.jobs().filter(can_run).zip(shares).map(remaining).take(machines).collect();
            Scene { instance, machines, now, running }
        },
    )
}

/// Negative weights on one machine, where a job may be running with some or all of it left.
fn signed_scene() -> impl Strategy<Value = Scene> {
    let now = prop_oneof![0..50_u64, Just(1 << 61)];
    (signed(7), now, 0..=2_u64).prop_filter_map("too steep", |(instance, now, halves)| {
        let can_run = |&job: &JobId| halves > 0 && instance.predecessors(job).is_empty();
        let remaining = |job| (job, (instance.duration(job) * halves).div_ceil(2));
        let running = Vec::from_iter(instance.jobs().find(can_run).map(remaining));
        instance.at(now, &running).ok()?;
        Some(Scene { instance, machines: 1, now, running })
    })
}

impl Scene {
    fn solver(&self) -> Solver<'_> {
        let solver = Solver::new(&self.instance).machines(self.machines).now(self.now);
        self.running.iter().fold(solver, |solver, &(job, left)| solver.running(job, left))
    }

    fn present(&self) -> Instance {
        self.instance.at(self.now, &self.running).unwrap()
    }

    /// The ends of the jobs in every schedule that starts each as early as its turn allows.
    fn all_ends(&self) -> Vec<Vec<u64>> {
        let mut free = vec![self.now; self.machines];
        let mut ends = vec![None; self.instance.len()];
        for (machine, &(job, remaining)) in free.iter_mut().zip(&self.running) {
            *machine += remaining;
            ends[job.index()] = Some(*machine);
        }
        let mut found = Vec::new();
        self.extend(free, ends, &mut found);
        found
    }

    fn extend(&self, mut free: Vec<u64>, ends: Vec<Option<u64>>, found: &mut Vec<Vec<u64>>) {
        found.extend(ends.iter().copied().collect::<Option<Vec<u64>>>());
        free.sort_unstable();
        for job in self.instance.jobs().filter(|job| ends[job.index()].is_none()) {
            let mut needed = self.instance.predecessors(job).iter().map(|job| ends[job.index()]);
            let released = self.instance.release(job).max(self.now);
            let Some(mut end) = needed.try_fold(released, |time, end| Some(time.max(end?))) else {
                continue;
            };
            let (mut free, mut ends) = (free.clone(), ends.clone());
            if self.instance.duration(job) > 0 {
                end = end.max(free[0]) + self.instance.duration(job);
                free[0] = end;
            }
            ends[job.index()] = Some(end);
            self.extend(free, ends, found);
        }
    }

    fn cost(&self, ends: &[u64]) -> i128 {
        let costs = ends.iter().zip(self.instance.weights());
        costs.map(|(&end, &weight)| i128::from(end) * i128::from(weight)).sum()
    }

    fn optimum(&self) -> i128 {
        self.all_ends().iter().map(|ends| self.cost(ends)).min().unwrap()
    }

    fn assert_valid(&self, schedule: &Schedule) {
        let entries: Vec<Entry> = schedule.slots().iter().map(Entry::from).collect();
        let checked = check_schedule(&self.present(), &entries, self.machines);
        assert_eq!(checked.map(|checked| checked.cost()), Ok(schedule.cost()));
        assert!(schedule.slots().iter().all(|slot| slot.start() >= self.now));
        for &(job, remaining) in &self.running {
            assert_eq!(schedule.slot(job).unwrap().end(), self.now + remaining);
        }
    }
}

proptest! {
    #![proptest_config(config(1800))]

    #[test]
    fn the_solver_brackets_the_optimum_and_then_proves_it(scene in prop_oneof![2 => scene(), 1 => signed_scene()]) {
        let best = scene.optimum();
        let reversed = scene.instance.jobs().rev();
        for solver in [scene.solver().fast(), scene.solver().work_limit(1500).start_from(reversed)] {
            let solution = solver.solve().unwrap();
            scene.assert_valid(solution.schedule());
            prop_assert!((solution.lower_bound()..=solution.cost()).contains(&best));
        }
        let solution = scene.solver().solve().unwrap();
        scene.assert_valid(solution.schedule());
        prop_assert_eq!((solution.cost(), solution.lower_bound()), (best, best));
        prop_assert_eq!(solution.decomposition(), &decompose(&scene.present()));
        prop_assert!(scene.machines > 1 || solution.decomposition().lower_bound() <= best);
    }

    #[test]
    fn each_rule_and_bound_heeds_the_present(scene in scene()) {
        let (present, machines) = (scene.present(), scene.machines.try_into().unwrap());
        let mut bound = MachineBound::new(&present, machines);
        bound.include_busy_times(&decompose(&present), &mut Budget::unlimited());
        for rule in [delay_list, list_schedule, Schedule::on_machines] {
            let schedule = rule(&present, &greedy_order(&present), machines).unwrap();
            scene.assert_valid(&schedule);
            bound.run(&schedule, 40_000, &mut Budget::unlimited());
        }
        prop_assert!(bound.value().cast_signed() <= scene.optimum());
    }

    #[test]
    fn hurrying_a_job_leaves_the_running_ones_alone(scene in prop_oneof![2 => scene(), 1 => signed_scene()]) {
        let Some(job) = scene.instance.jobs().last() else { return Ok(()) };
        let explanation = scene.solver().explain(job).unwrap();
        scene.assert_valid(explanation.solution().schedule());
        scene.assert_valid(explanation.earliest());
        if scene.machines == 1 && scene.instance.last_release() <= scene.now {
            let best = scene.all_ends().iter().map(|ends| (ends[job.index()], scene.cost(ends))).min();
            prop_assert_eq!(Some((explanation.earliest_end(), explanation.earliest().cost())), best);
        }
    }
}

#[test]
fn a_release_during_the_running_job_costs_no_exact_rule() {
    let mut jobs = Instance::builder();
    let [design, build, audit] = [(3, 0), (5, 9), (6, 1)].map(|(p, w)| jobs.unnamed_job(p, w));
    jobs.before(design, build).release(audit, 20);
    let instance = jobs.build().unwrap();
    let solution = Solver::new(&instance).now(4).running(design, 100).fast().solve().unwrap();
    assert_eq!(solution.order(), [design, build, audit]);
    assert_eq!((solution.cost(), solution.lower_bound()), (9 * 109 + 115, 9 * 109 + 115));
}

#[test]
fn annealing_never_postpones_a_running_job() {
    for (jobs, machines) in [(60, 3), (1500, 4)] {
        let instance = wct_benches::generate("sparse", jobs, 1).unwrap().instance().unwrap();
        let sources = instance.jobs().filter(|&job| instance.predecessors(job).is_empty());
        let running = sources.take(3).map(|job| (job, 5000)).collect();
        let scene = Scene { instance, machines, now: 1 << 40, running };
        let first = scene.solver().fast().solve().unwrap();
        let searched = scene.solver().work_limit(10_000_000).solve().unwrap();
        scene.assert_valid(searched.schedule());
        assert!(first.lower_bound() <= searched.lower_bound() && searched.cost() < first.cost());
    }
}

#[test]
fn an_impossible_present_is_refused_and_a_postponed_job_is_a_violation() {
    let mut jobs = Instance::builder();
    let [a, b, waiting, late] = [4, 4, 1, 1].map(|duration| jobs.unnamed_job(duration, 1));
    jobs.before(a, waiting).release(late, 9);
    let (instance, stranger) = (jobs.build().unwrap(), JobId::new(4));
    for (now, running, error) in [
        (5, vec![(stranger, 1)], Error::UnknownJob { job: stranger }),
        (5, vec![(a, 1), (b, 1), (a, 2)], Error::RepeatedJob { job: a }),
        (5, vec![(waiting, 1)], Error::NotReady { job: waiting, need: a }),
        (8, vec![(late, 1)], Error::NotReleased { job: late }),
        (u64::MAX, vec![], Error::InvalidPresent),
        (0, vec![(a, u64::MAX), (b, u64::MAX)], Error::InvalidPresent),
    ] {
        let scene = Scene { instance: instance.clone(), machines: 3, now, running };
        assert_eq!(scene.solver().solve(), Err(error));
    }

    let present = instance.at(5, &[(a, 1), (b, 2)]).unwrap();
    let too_many = Error::TooManyRunning { running: 2, machines: 1 };
    assert_eq!(Solver::new(&present).solve(), Err(too_many.clone()));
    assert_eq!(Schedule::from_order(&present, &[a, b, waiting, late]), Err(too_many));

    let rows = [(a, 4, 5), (b, 6, 8), (waiting, 8, 9), (late, 9, 10)];
    let entries = rows.map(|(job, start, end)| Entry::new(job, start, end, Some(0)));
    assert_eq!(
        check_schedule(&present, &entries, 2).unwrap_err(),
        [Violation::BeforeRelease { job: a, start: 4 }, Violation::Postponed { job: b, start: 6 }]
    );
}
