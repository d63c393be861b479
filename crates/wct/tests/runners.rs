//! What is handed to those who carry a plan out, against plain simulations: ranks, the makespan,
//! machines that are kept, and why each job waits.

use std::cmp::Reverse;

use proptest::prelude::*;
use wct::{
    Cancel, Entry, Instance, JobId, Schedule, Slot, Solver, Wait, Waits, check_order,
    check_schedule, repair_order,
};
use wct_benches::small::optimum_on;
use wct_benches::strategy::{config, released};

/// The ends, if each free machine takes the ready job of least key. A milestone needs no machine.
fn run<K: Ord>(instance: &Instance, machines: usize, key: impl Fn(JobId) -> K) -> Vec<u64> {
    let (mut ends, mut now) = (vec![u64::MAX; instance.len()], instance.now());
    while ends.contains(&u64::MAX) {
        let busy = ends.iter().filter(|&&end| end > now && end < u64::MAX).count();
        let can_start = |&job: &JobId| {
            ends[job.index()] == u64::MAX
                && instance.release(job) <= now
                && instance.predecessors(job).iter().all(|need| ends[need.index()] <= now)
                && (busy < machines || instance.duration(job) == 0)
        };
        let turn = |&job: &JobId| {
            (!instance.running().contains(&job), instance.duration(job) > 0, key(job))
        };
        if let Some(job) = instance.jobs().filter(can_start).min_by_key(turn) {
            ends[job.index()] = now + instance.duration(job);
        } else {
            let releases = instance.jobs().map(|job| instance.release(job));
            now = releases.chain(ends.iter().copied()).filter(|&time| time > now).min().unwrap();
        }
    }
    ends
}

fn cost(instance: &Instance, ends: &[u64]) -> i128 {
    let weighted =
        ends.iter().zip(instance.weights()).map(|(&end, &it)| i128::from(end) * i128::from(it));
    if instance.is_for_makespan() {
        ends.iter().copied().max().unwrap_or(0).into()
    } else {
        weighted.sum()
    }
}

fn longest_path(instance: &Instance, job: JobId) -> u64 {
    let ahead = instance.successors(job).iter().map(|&next| longest_path(instance, next));
    instance.duration(job) + ahead.max().unwrap_or(0)
}

fn checked(instance: &Instance, schedule: &Schedule, machines: usize) -> i128 {
    let entries = Vec::from_iter(schedule.slots().iter().map(Entry::from));
    assert_eq!(check_order(instance, schedule.order()), []);
    check_schedule(instance, &entries, machines).unwrap().cost()
}

/// Instances with their machines. Half are at a later time, at which some jobs are running.
fn present(most: usize) -> impl Strategy<Value = (Instance, usize)> {
    (released(most), 1..=3_usize, any::<Option<u8>>()).prop_map(|(instance, machines, now)| {
        let Some(now) = now.map(|now| u64::from(now % 8)) else { return (instance, machines) };
        let may_run =
            |&job: &JobId| instance.predecessors(job).is_empty() && instance.release(job) <= now;
        let running = instance.jobs().filter(may_run).take(now as usize % (machines + 1));
        let running = Vec::from_iter(running.map(|job| (job, instance.duration(job) / 2)));
        (instance.at(now, &running).unwrap(), machines)
    })
}

fn either_objective(most: usize) -> impl Strategy<Value = (Instance, usize)> {
    (present(most), any::<bool>()).prop_map(|((instance, machines), is_for_makespan)| {
        (if is_for_makespan { instance.for_makespan() } else { instance }, machines)
    })
}

fn shuffled(most: u32) -> impl Strategy<Value = Vec<JobId>> {
    Just(Vec::from_iter((0..most).map(JobId::new))).prop_shuffle()
}

/// Whether `wait` is true of the job of `slot`, by a look at every other slot.
fn holds(wait: Wait, instance: &Instance, schedule: &Schedule, slot: Slot) -> bool {
    let (job, start, at) = (slot.job(), slot.start(), |job| schedule.slot(job).unwrap());
    let needs = instance.predecessors(job);
    let ready = needs.iter().map(|&need| at(need).end()).fold(instance.release(job), u64::max);
    let work = |from: u64, to: u64| {
        let own = schedule.slots().iter().filter(|other| other.machine() == slot.machine());
        own.map(|other| other.end().min(to).saturating_sub(other.start().max(from))).sum::<u64>()
    };
    let is_idle = |since: u64, until: u64| {
        (ready..until).contains(&since)
            && work(since, until) == 0
            && (since == ready || work(since - 1, since) == 1)
    };
    match wait {
        Wait::Running => instance.running().contains(&job),
        Wait::Nothing => start == instance.now() && !instance.running().contains(&job),
        Wait::Release => start == instance.release(job) && start > instance.now(),
        Wait::Prerequisite { need } => needs.contains(&need) && at(need).end() == start,
        Wait::Busy { ready: said, last } => {
            let is_last = (at(last).machine(), at(last).end()) == (slot.machine(), start);
            said == ready && ready < start && work(ready, start) == start - ready && is_last
        }
        Wait::KeptFree { ready: said, since, job: next } => {
            let until = at(next).start();
            let is_before = at(next).machine() == slot.machine() && until < start;
            said == ready
                && is_before
                && is_idle(since, until)
                && work(until, start) == start - until
        }
        Wait::Turn { since } => is_idle(since, start),
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn each_reason_for_waiting_is_true((instance, machines) in present(12), wished in shuffled(12)) {
        let order = repair_order(&instance, &wished);
        let any_plan = Schedule::on_machines(&instance, &order, machines.try_into().unwrap()).unwrap();
        let solved = Solver::new(&instance).machines(machines).fast().solve().unwrap();
        for schedule in [&any_plan, solved.schedule()] {
            let waits = Waits::new(&instance, schedule);
            for &slot in schedule.slots() {
                let wait = waits.of(slot.job()).unwrap();
                prop_assert!(holds(wait, &instance, schedule, slot), "{:?} of {:?}", wait, slot);
            }
        }
    }

    #[test]
    fn no_answer_loses_to_the_critical_path_rule((instance, machines) in either_objective(12)) {
        let ends = run(&instance, machines, |job| (Reverse(longest_path(&instance, job)), job));
        let solution = Solver::new(&instance).machines(machines).fast().solve().unwrap();
        prop_assert_eq!(checked(&instance, solution.schedule(), machines), solution.cost());
        prop_assert!(solution.cost() <= cost(&instance, &ends));
    }

    #[test]
    fn the_makespan_is_the_cost_of_a_last_milestone(plain in released(6), machines in 1..=3_usize) {
        let mut by_hand = Instance::builder();
        plain.jobs().for_each(|job| _ = by_hand.unnamed_job(plain.duration(job), 0));
        let last = by_hand.unnamed_job(0, 1);
        plain.jobs().for_each(|job| _ = by_hand.release(job, plain.release(job)).before(job, last));
        by_hand.arcs(plain.dag().arcs().collect());
        let best = optimum_on(&by_hand.build().unwrap(), machines).cast_signed();

        let instance = plain.for_makespan();
        let solver = || Solver::new(&instance).machines(machines);
        let (fast, full) = (solver().fast().solve().unwrap(), solver().solve().unwrap());
        prop_assert!((fast.lower_bound()..=fast.cost()).contains(&best));
        prop_assert_eq!((full.cost(), full.lower_bound()), (best, best));
        prop_assert_eq!(full.schedule().slots().iter().map(Slot::end).max().unwrap_or(0), best as u64);
    }

    #[test]
    fn the_makespan_counts_from_the_present((instance, machines) in present(7), wished in shuffled(7)) {
        let instance = instance.for_makespan();
        let solver = || Solver::new(&instance).machines(machines);
        let solution = solver().solve().unwrap();
        prop_assert_eq!(checked(&instance, solution.schedule(), machines), solution.lower_bound());
        prop_assert!(solution.cost() <= cost(&instance, &run(&instance, machines, |job| wished[job.index()])));
        if let Some(job) = instance.jobs().last() {
            let hurried = solver().explain(job).unwrap();
            prop_assert!(checked(&instance, hurried.earliest(), machines) >= solution.cost());
        }
    }

    #[test]
    fn jobs_stay_on_their_machines((instance, machines) in present(12), turn in 0..3_usize) {
        let solver = || Solver::new(&instance).machines(machines).fast();
        let first = solver().solve().unwrap();
        let turned = |slot: &Slot| Some((slot.job(), (slot.machine()? + turn) % machines));
        let kept = Vec::from_iter(first.schedule().slots().iter().filter_map(turned));
        let again = solver().keep_machines(kept.clone()).solve().unwrap();
        prop_assert!(kept.iter().all(|&(job, at)| again.schedule().slot(job).unwrap().machine() == Some(at)));

        // Wishes that clash or are for no machine, and only after them those of the running jobs.
        let is_running = |job: &JobId| instance.running().contains(job);
        let others = instance.jobs().filter(|job| !is_running(job)).map(|job| (job, job.index() % 4));
        let running = Vec::from_iter(instance.running().iter().copied().zip((0..machines).rev()));
        let crowded = solver().keep_machines(others).keep_machines(running.clone()).solve().unwrap();
        prop_assert_eq!(checked(&instance, crowded.schedule(), machines), first.cost());
        prop_assert!(running.iter().all(|&(job, at)| crowded.schedule().slot(job).unwrap().machine() == Some(at)));
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_runner_by_rank_follows_the_plan((instance, machines) in either_objective(10)) {
        let plan = Solver::new(&instance).machines(machines).work_limit(100_000).solve().unwrap();
        let (schedule, ranks) = (plan.schedule(), plan.schedule().ranks(&instance));
        let mut list = plan.order().to_vec();
        list.sort_by_key(|job| ranks[job.index()]);
        prop_assert!(list.iter().map(|job| ranks[job.index()]).eq(0..list.len() as u32));
        prop_assert_eq!(check_order(&instance, &list), []);

        let used = schedule.slots().iter().filter_map(Slot::machine).max().map_or(1, |last| last + 1);
        let by_rank = run(&instance, used, |job| ranks[job.index()]);
        let by_start = run(&instance, used, |job| plan.order().iter().position(|&it| it == job));
        prop_assert!(cost(&instance, &by_rank) <= cost(&instance, &by_start));
        // A plan that such a runner has made keeps no machine free.
        let eager = wct::list_schedule(&instance, &list, machines.try_into().unwrap()).unwrap();
        let ranks = eager.ranks(&instance);
        let ends = run(&instance, machines, |job| ranks[job.index()]);
        prop_assert!(eager.slots().iter().all(|slot| slot.end() == ends[slot.job().index()]));
    }
}

#[test]
fn ranks_spare_a_runner_what_an_idle_machine_would_cost() {
    let mut jobs = Instance::builder();
    let [long, short, urgent] = [(10, 3), (5, 1), (1, 100)].map(|(p, w)| jobs.unnamed_job(p, w));
    jobs.release(urgent, 5);
    let instance = jobs.build().unwrap();
    // This keeps the machine free for `urgent`, where a runner would start `long`.
    let plan = Schedule::from_order(&instance, &[urgent, long, short]).unwrap();
    assert_eq!(plan.ranks(&instance), [2, 0, 1]);
    let kept_free = Wait::KeptFree { ready: 0, since: 0, job: urgent };
    assert_eq!(Waits::new(&instance, &plan).of(long), Some(kept_free));
}

#[test]
fn on_one_machine_the_makespan_needs_no_search() {
    let instance =
        wct_benches::generate("sparse", 20_000, 1).unwrap().instance().unwrap().for_makespan();
    let solution = Solver::new(&instance).fast().solve().unwrap();
    assert_eq!(solution.lower_bound(), instance.total_duration().into());
    assert!(solution.is_optimal());
}

#[test]
fn an_explanation_that_is_cut_short_knows_no_block() {
    let instance = wct_benches::generate("sparse", 20_000, 1).unwrap().instance().unwrap();
    let (cancel, job) = (Cancel::new(), JobId::new(3));
    cancel.cancel();
    let stopped = Solver::new(&instance).cancel_on(&cancel).explain(job).unwrap();
    assert!(stopped.known_block().is_none() && stopped.unblocks().is_empty());
    let whole = Solver::new(&instance).fast().explain(job).unwrap();
    assert!(whole.known_block().is_some_and(|block| block.jobs().contains(&job)));
    assert_eq!(stopped.earliest_end(), whole.earliest_end());
}
