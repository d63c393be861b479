//! Schedules and bounds on several machines, with and without release dates.

use std::num::NonZeroUsize;

use wct_benches::generate;
use wct_benches::small::{optimum, optimum_on, released};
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

#[test]
fn delay_list_ends_every_job_within_its_bound() {
    for seed in 0..20_000 {
        let (instance, machines) = (released(seed, 16), 1 + seed as usize / 2 % 5);
        let order =
            if seed % 3 == 0 { greedy_order(&instance) } else { repair_order(&instance, &[]) };
        let schedule = delay_list(&instance, &order, count(machines)).unwrap();
        assert_valid(&instance, &schedule, machines);
        let (mut earliest, mut so_far) = (vec![0_u128; instance.len()], 0);
        for &job in &order {
            let (duration, m) = (u128::from(instance.duration(job)), machines as u128);
            let ready = instance
                .predecessors(job)
                .iter()
                .map(|p| earliest[p.index()])
                .fold(instance.release(job).into(), u128::max);
            (earliest[job.index()], so_far) = (ready + duration, so_far + duration);
            let end = u128::from(schedule.slot(job).unwrap().end());
            assert!(
                m * end <= 2 * so_far + m * (2 * earliest[job.index()] - duration),
                "seed {seed}, job {job}"
            );
        }
    }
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
fn every_bound_is_below_the_optimum_and_the_search_comes_close() {
    let (mut busier, mut raised, mut missed) = (0, 0, 0);
    for seed in 0..2400 {
        let (instance, machines) = (released(seed, 7), 1 + seed as usize / 2 % 3);
        let (best, budget) = (optimum_on(&instance, machines), &mut Budget::unlimited());
        let order = decompose(&instance).order().to_vec();
        let mut search =
            MachineSearch::new(&instance, order.clone(), count(machines), seed).unwrap();
        search.convert(&order, budget).unwrap();
        assert!(search.cost() <= delay_list(&instance, &order, count(machines)).unwrap().cost());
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
        assert_eq!(search.schedule().cost(), search.cost());
        missed += usize::from(search.cost() > best);
    }
    assert!(
        busier > 200 && raised > 300 && missed < 24,
        "{busier} and {raised} raised, {missed} missed"
    );
}

#[test]
fn the_exhaustive_search_finds_the_optimum_or_says_that_it_was_cut_short() {
    let mut cut_short = 0;
    for seed in 0..6000 {
        let (instance, machines) = (released(seed, 7), 1 + seed as usize / 2 % 3);
        let best = optimum_on(&instance, machines);
        let mut search =
            MachineSearch::new(&instance, repair_order(&instance, &[]), count(machines), 0)
                .unwrap();
        let is_proven = search.prove(&mut Budget::unlimited().with_work(seed % 500));
        assert!(!is_proven || search.cost() == best, "seed {seed}");
        cut_short += usize::from(!is_proven);
        assert!(search.prove(&mut Budget::unlimited()));
        assert_valid(&instance, &search.schedule(), machines);
        assert_eq!((search.cost(), search.schedule().cost()), (best, best), "seed {seed}");
    }
    assert!(cut_short > 500);
}

#[test]
fn all_three_ways_to_book_a_machine_agree_with_the_plain_one() {
    let instance = generate("fanin", 3000, 1).unwrap().instance().unwrap();
    let order = greedy_order(&instance);
    for machines in [3, 12, 13, 200, 1500] {
        let (mut free, schedule) =
            (vec![0; machines], Schedule::on_machines(&instance, &order, count(machines)).unwrap());
        assert_valid(&instance, &schedule, machines);
        for &job in &order[..2999] {
            let first = free.iter_mut().min().unwrap();
            *first += instance.duration(job);
            assert_eq!(schedule.slot(job).unwrap().end(), *first);
        }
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
