//! Schedules and bounds on several machines, with and without release dates.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use wct_benches::small::{optimum, optimum_on};
use wct_benches::strategy::{config, released};
use wct_benches::{generate, small};
use wct_sched::{
    Budget, Entry, Instance, JobId, MachineBound, MachineSearch, Schedule, Violation, check_order,
    check_schedule, decompose, delay_list, greedy_order, list_schedule, repair_order,
};

fn count(machines: usize) -> NonZeroUsize {
    NonZeroUsize::new(machines).unwrap()
}

fn assert_valid(instance: &Instance, schedule: &Schedule, machines: usize) {
    let entries: Vec<Entry> = schedule.slots().iter().map(Entry::from).collect();
    assert_eq!(
        check_schedule(instance, &entries, machines).map(|checked| checked.cost()),
        Ok(schedule.cost())
    );
    assert_eq!(check_order(instance, schedule.order()), []);
}

/// A stop function that says yes from its `calls`-th call on.
fn stop_after(calls: u32) -> impl Fn() -> bool + Sync {
    let seen = AtomicU32::new(0);
    move || seen.fetch_add(1, Relaxed) >= calls
}

/// The ends of a list, by looking at every machine for the one that is left idle least.
fn plain_ends(instance: &Instance, list: &[JobId], machines: usize) -> Vec<u64> {
    let (mut free, mut ends) = (vec![0; machines], vec![0; instance.len()]);
    for &job in list {
        let needed = instance.predecessors(job).iter().map(|before| ends[before.index()]);
        let ready = needed.fold(instance.release(job), u64::max);
        ends[job.index()] = ready;
        if instance.duration(job) > 0 {
            let start_then_idle =
                |free: &&mut u64| (ready.max(**free), ready.saturating_sub(**free));
            let machine = free.iter_mut().min_by_key(start_then_idle).unwrap();
            *machine = ready.max(*machine) + instance.duration(job);
            ends[job.index()] = *machine;
        }
    }
    ends
}

fn assert_booked_plainly(instance: &Instance, list: &[JobId], machines: usize) {
    let schedule = Schedule::on_machines(instance, list, count(machines)).unwrap();
    assert_valid(instance, &schedule, machines);
    let ends: Vec<u64> = instance.jobs().map(|job| schedule.slot(job).unwrap().end()).collect();
    assert_eq!(ends, plain_ends(instance, list, machines));
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn delay_list_ends_every_job_within_its_bound(
        instance in released(16),
        machines in 1..=5_usize,
        is_greedy: bool,
    ) {
        let order = if is_greedy { greedy_order(&instance) } else { repair_order(&instance, &[]) };
        let schedule = delay_list(&instance, &order, count(machines)).unwrap();
        assert_valid(&instance, &schedule, machines);
        let earliest_ends = plain_ends(&instance, &order, instance.len());
        let (m, mut work_so_far) = (machines as u128, 0);
        for &job in &order {
            let duration = u128::from(instance.duration(job));
            let earliest = u128::from(earliest_ends[job.index()]);
            let end = u128::from(schedule.slot(job).unwrap().end());
            work_so_far += duration;
            prop_assert!(m * end <= 2 * work_so_far + m * (2 * earliest - duration), "job {job}");
        }
    }

    #[test]
    fn jobs_that_are_not_ready_at_once_take_the_machine_that_idles_least(
        instance in released(40),
        machines in 1..=16_usize,
    ) {
        assert_booked_plainly(&instance, &greedy_order(&instance), machines);
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn endless_work_ends_at_a_stop_with_a_valid_schedule(
        instance in released(12),
        machines in prop_oneof![1..=3_usize, Just(usize::MAX)],
        calls in 0..6_u32,
    ) {
        let order = greedy_order(&instance);
        let mut search = MachineSearch::new(&instance, order, count(machines), 0).unwrap();
        let before = search.cost();
        search.run(u64::MAX, &mut Budget::unlimited().with_stop(&stop_after(calls)));
        assert_valid(&instance, &search.schedule(), machines);
        prop_assert!(search.cost() <= before);

        let mut bound = MachineBound::new(&instance, count(machines));
        for _ in 0..2 {
            let stop = stop_after(calls);
            bound.run(&search.schedule(), u64::MAX, &mut Budget::unlimited().with_stop(&stop));
        }
        prop_assert!(bound.value() <= search.cost());
    }
}

#[test]
fn a_guide_that_ends_at_the_last_possible_time_gives_a_true_bound() {
    let mut jobs = Instance::builder();
    let [early, late] = [(2, 5), (3, 1_i64 << 62)].map(|(p, w)| jobs.unnamed_job(p, w));
    let instance = jobs.build().unwrap();
    let entries =
        [Entry::new(early, 0, 2, Some(0)), Entry::new(late, u64::MAX - 3, u64::MAX, Some(0))];
    let guide = check_schedule(&instance, &entries, 1).unwrap();
    let mut bound = MachineBound::new(&instance, count(1));
    bound.run(&guide, 1_000_000, &mut Budget::unlimited());
    assert!(bound.value() <= optimum(&instance));
}

#[test]
fn delay_list_waits_where_list_scheduling_starts_a_long_job_and_jumps_where_a_strict_list_idles() {
    let cost = |long: u64, release: u64, urgent_weight: u64| {
        let mut jobs = Instance::builder();
        let order = [jobs.unnamed_job(1, urgent_weight), jobs.unnamed_job(long, 1)];
        jobs.release(order[0], release);
        let instance = jobs.build().unwrap();
        [delay_list, list_schedule, Schedule::on_machines]
            .map(|convert| convert(&instance, &order, count(1)).unwrap().cost())
    };
    assert_eq!(cost(100, 1, 100), [302, 10_200, 302]);
    assert_eq!(cost(1, 100, 0), [1, 1, 102]);
}

#[test]
fn each_bound_often_adds_something_and_the_search_comes_close() {
    let (mut busier, mut raised, mut missed) = (0, 0, 0);
    for seed in 0..600 {
        let (instance, machines) = (small::released(seed, 7), 1 + seed as usize / 2 % 3);
        let (best, budget) = (optimum_on(&instance, machines), &mut Budget::unlimited());
        let order = decompose(&instance).order().to_vec();
        let mut search =
            MachineSearch::new(&instance, order.clone(), count(machines), seed).unwrap();
        search.convert(&order, budget).unwrap();
        assert!(
            search.cost().cast_signed()
                <= delay_list(&instance, &order, count(machines)).unwrap().cost()
        );
        assert!(search.cost() / 6 <= best);

        let mut bound = MachineBound::new(&instance, count(machines));
        bound.include_one_machine(optimum(&instance));
        let simple = bound.value();
        bound.include_busy_times(&decompose(&instance), budget);
        busier += usize::from(bound.value() > simple);
        let simple = bound.value();
        bound.run(&search.schedule(), 150_000, budget);
        assert!(bound.value() <= best, "seed {seed}: {} > {best}", bound.value());
        raised += usize::from(bound.value() > simple);

        search.run(40_000, budget);
        assert_valid(&instance, &search.schedule(), machines);
        assert_eq!(search.schedule().cost(), search.cost().cast_signed());
        missed += usize::from(search.cost() > best);
    }
    assert!(
        busier > 30 && raised > 60 && missed < 8,
        "{busier} and {raised} raised, {missed} missed"
    );
}

#[test]
fn all_three_ways_to_book_a_machine_agree_with_the_plain_one() {
    let (mut jobs, mut rng) = (Instance::builder(), fastrand::Rng::with_seed(1));
    for number in 0..4000 {
        let job = jobs.unnamed_job(rng.u64(..60), 1);
        jobs.release(job, rng.u64(..50));
        if number > 0 && rng.u8(..8) == 0 {
            jobs.before(JobId::new(rng.u32(..number)), job);
        }
    }
    let instance = jobs.build().unwrap();
    for machines in [3, 12, 13, 200, 1024, 1025, 1500] {
        assert_booked_plainly(&instance, instance.dag().topological_order(), machines);
    }
}

#[test]
fn a_long_list_is_annealed_window_by_window() {
    let instance = generate("narrow", 3000, 1).unwrap().instance().unwrap();
    let mut search = MachineSearch::new(&instance, greedy_order(&instance), count(2), 0).unwrap();
    let before = search.cost();
    search.run(8_000_000, &mut Budget::unlimited());
    assert_valid(&instance, &search.schedule(), 2);
    assert!(search.cost() < before);
}

#[test]
fn the_checker_names_each_fault_of_a_schedule() {
    let mut jobs = Instance::builder();
    let [a, b, c, d] = [2, 3, 1, 1].map(|duration| jobs.unnamed_job(duration, 1));
    jobs.before(a, b).release(c, 5);
    let (instance, stranger) = (jobs.build().unwrap(), JobId::new(9));
    let entries = [(a, 0, 2, 0), (b, 1, 4, 0), (c, 4, 6, 1), (a, 7, 9, 0), (stranger, 0, 1, 0)];
    let entries =
        entries.map(|(job, start, end, machine)| Entry::new(job, start, end, Some(machine)));
    let expected = [
        Violation::Repeated { job: a },
        Violation::UnknownJob { job: stranger },
        Violation::Missing { job: d },
        Violation::WrongDuration { job: c, start: 4, end: 6 },
        Violation::BeforeRelease { job: c, start: 4 },
        Violation::UnknownMachine { job: c, machine: 1 },
        Violation::Precedence { job: b, predecessor: a },
        Violation::Overlap { job: b, other: a, machine: 0 },
    ];
    assert_eq!(check_schedule(&instance, &entries, 1).unwrap_err(), expected);
}
