//! The bounds and the exhaustive search on several machines: never above the optimum, and exact on
//! the shapes that each is for.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::collection::vec;
use proptest::prelude::*;
use wct_benches::small::{optimum, optimum_on, with_weights};
use wct_benches::strategy::{config, released};
use wct_sched::{
    Budget, Entry, Instance, InstanceBuilder, JobId, MachineBound, MachineSearch, Schedule,
    check_schedule, decompose, repair_order,
};

fn count(machines: usize) -> NonZeroUsize {
    NonZeroUsize::new(machines).unwrap()
}

/// Random instances; the same with weight only on jobs that nothing waits for; and those with two
/// levels, where the last jobs each need some of the first.
fn shapes(most: usize) -> impl Strategy<Value = Instance> {
    let only_ends = released(most).prop_map(|instance| {
        let weight =
            |job| if instance.successors(job).is_empty() { instance.weight(job) } else { 0 };
        with_weights(&instance, weight).build().unwrap()
    });
    let unit = prop_oneof![Just(1), Just(1 << 55)];
    let job = (0..=6_u64, 0..=3_u64, any::<u16>());
    let two_levels =
        (vec(job, most - 2..=most), 1..=3_usize, unit).prop_map(|(jobs, last, unit)| {
            let (mut builder, first) = (Instance::builder(), jobs.len() - last);
            for (number, (duration, weight, needs)) in jobs.into_iter().enumerate() {
                let is_last = number >= first;
                let weight = if is_last { weight } else { weight / 3 };
                let job = builder.unnamed_job(duration * unit + weight, weight * unit);
                for needed in (0..first).filter(|needed| is_last && needs >> needed & 1 == 1) {
                    builder.before(JobId::new(needed as u32), job);
                }
            }
            builder.build().unwrap()
        });
    prop_oneof![released(most), only_ends, two_levels]
}

/// A search from a poor first list.
fn search(instance: &Instance, machines: usize) -> MachineSearch<'_> {
    MachineSearch::new(instance, repair_order(instance, &[]), count(machines), 0).unwrap()
}

fn proven_cost(mut search: MachineSearch) -> u128 {
    assert!(search.prove(&mut Budget::unlimited()));
    search.cost()
}

/// The highest of all bounds, after rounds of these sizes.
fn bound_after(instance: &Instance, machines: usize, rounds: &[u64], budget: &mut Budget) -> u128 {
    let guide = search(instance, machines).schedule();
    let mut bound = MachineBound::new(instance, count(machines));
    if instance.len() <= 12 {
        bound.include_one_machine(optimum(instance));
    }
    for &work in rounds {
        bound.run(&guide, work, budget);
    }
    bound.include_busy_times(&decompose(instance), budget);
    bound.value()
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn no_bound_passes_the_optimum_wherever_it_is_stopped(
        instance in shapes(7),
        machines in 1..=3_usize,
        calls in prop_oneof![0..30_u32, Just(u32::MAX)],
    ) {
        let seen = AtomicU32::new(0);
        let stop = || seen.fetch_add(1, Relaxed) >= calls;
        let budget = &mut Budget::unlimited().with_stop(&stop);
        let bound = bound_after(&instance, machines, &[30_000, 90_000], budget);
        prop_assert!(bound <= optimum_on(&instance, machines));
    }

    #[test]
    fn the_exhaustive_search_goes_on_from_call_to_call_until_it_has_the_optimum(
        instance in shapes(7),
        machines in 1..=3_usize,
        work in 1..500_u64,
        memory in prop_oneof![0..2000_u64, Just(u64::MAX)],
    ) {
        let mut search = search(&instance, machines).memory_limit(memory);
        while !search.prove(&mut Budget::unlimited().with_work(work)) {}
        let entries: Vec<Entry> = search.schedule().slots().iter().map(Entry::from).collect();
        let checked = check_schedule(&instance, &entries, machines).map(|checked| checked.cost());
        let best = optimum_on(&instance, machines);
        prop_assert_eq!((search.cost(), checked), (best, Ok(best.cast_signed())));
    }
}

proptest! {
    #![proptest_config(config(300))]

    /// Beyond brute force, the search with and without its memory and the bounds check each other.
    #[test]
    fn larger_proofs_agree_with_each_other(instance in shapes(11), machines in 1..=4_usize) {
        let best = proven_cost(search(&instance, machines));
        prop_assert_eq!(proven_cost(search(&instance, machines).memory_limit(0)), best);
        prop_assert!(bound_after(&instance, machines, &[300_000], &mut Budget::unlimited()) <= best);
    }

    #[test]
    fn independent_jobs_of_one_weight_or_one_duration_need_no_search(
        values in vec(0..50_u64, 1..200),
        varied in 0..3,
        machines in 1..20_usize,
    ) {
        let mut jobs = Instance::builder();
        for value in values {
            let [duration, weight, release] = [0, 1, 2].map(|part| if part == varied { value } else { 7 });
            let job = jobs.unnamed_job(duration, weight);
            jobs.release(job, release);
        }
        let instance = jobs.build().unwrap();
        let mut order: Vec<JobId> = instance.jobs().collect();
        order.sort_by_key(|&job| (instance.release(job), instance.rank(job)));
        let schedule = Schedule::on_machines(&instance, &order, count(machines)).unwrap();
        prop_assert_eq!(MachineBound::new(&instance, count(machines)).value().cast_signed(), schedule.cost());
    }
}

/// Adds `inputs` weightless jobs of this duration and a job of 1 that needs them, and returns that one.
fn gather(jobs: &mut InstanceBuilder, inputs: usize, duration: u64, weight: u64) -> JobId {
    let join = jobs.unnamed_job(1, weight);
    for _ in 0..inputs {
        let input = jobs.unnamed_job(duration, 0);
        jobs.before(input, join);
    }
    join
}

fn searched_bound(jobs: InstanceBuilder, machines: usize) -> u128 {
    bound_after(&jobs.build().unwrap(), machines, &[3_000_000], &mut Budget::unlimited())
}

#[test]
fn a_head_counts_whole_rounds_of_its_ancestors() {
    let mut jobs = Instance::builder();
    gather(&mut jobs, 17, 10, 1);
    assert_eq!(searched_bound(jobs, 16), 21);
}

#[test]
fn joins_that_compete_for_the_machines_end_one_after_the_other() {
    // Each takes two rounds, and three of them take four. Milestones keep the weight spread out.
    let mut jobs = Instance::builder();
    for _ in 0..3 {
        let join = gather(&mut jobs, 5, 10, 0);
        for _ in 0..4 {
            let milestone = jobs.unnamed_job(0, 1);
            jobs.before(join, milestone);
        }
    }
    let optimum = 4 * (21 + 31 + 41);
    assert!((optimum - 4..=optimum).contains(&searched_bound(jobs, 4)));
}

#[test]
fn deadlines_count_how_one_deliverable_delays_the_path_of_another() {
    let mut jobs = Instance::builder();
    gather(&mut jobs, 40, 1, 1);
    let steps = [0, 0, 1].map(|weight| jobs.unnamed_job(9, weight));
    jobs.before(steps[0], steps[1]).before(steps[1], steps[2]);
    let best = proven_cost(search(&jobs.clone().build().unwrap(), 2));
    assert_eq!(searched_bound(jobs, 2), best);
}

#[test]
fn eighteen_jobs_are_proven_in_small_steps() {
    let instance = wct_benches::generate("sparse", 18, 1).unwrap().instance().unwrap();
    let mut search = search(&instance, 3);
    let mut calls = 0..2000;
    assert!(calls.any(|_| search.prove(&mut Budget::unlimited().with_work(1000))));
    assert!(calls.start > 1);
}
