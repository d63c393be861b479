//! The bound of positions: how early the first, second, third job can end, whichever job it is.
//!
//! No k jobs have a smaller sum of ends than the k shortest, run shortest first (Conway, Maxwell
//! and Miller, 1967). Nor than the k with the earliest heads, if each were as short as the shortest.
//! Either list of ends, with the largest weight on the earliest, therefore bounds the cost. It is
//! the optimum for independent jobs of one weight or of one duration, and for identical jobs with
//! release dates. O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, JobId};

/// Whether the jobs that count here all have one weight, or all one duration.
pub(super) fn is_uniform(instance: &Instance) -> bool {
    let is_constant = |values: &[u64]| {
        let mut counted = instance.jobs().filter(|&job| competes(instance, job));
        let first = counted.next().map(|job| values[job.index()]);
        counted.all(|job| Some(values[job.index()]) == first)
    };
    is_constant(instance.gains()) || is_constant(instance.durations())
}

/// The bound when no job ends before its time in `ends`.
pub(super) fn bound(instance: &Instance, machines: usize, ends: &[u64]) -> u128 {
    let (mut weights, mut durations, mut heads) = (Vec::new(), Vec::new(), Vec::new());
    let mut cost_of_others = 0;
    for job in instance.jobs() {
        let (weight, end) = (instance.gain(job), ends[job.index()]);
        if competes(instance, job) {
            weights.push(weight);
            durations.push(instance.duration(job));
            heads.push(end - instance.duration(job));
        } else {
            cost_of_others += u128::from(weight) * u128::from(end);
        }
    }
    if weights.is_empty() {
        return cost_of_others;
    }
    weights.sort_unstable_by_key(|&weight| Reverse(weight));
    durations.sort_unstable();
    heads.sort_unstable();
    let shortest_first =
        cost_in_turn(instance, machines, &weights, |_| heads[0], |place| durations[place]);
    let earliest_first =
        cost_in_turn(instance, machines, &weights, |place| heads[place], |_| durations[0]);
    cost_of_others + shortest_first.max(earliest_first)
}

/// Whether `job` has weight, and has yet to get a machine.
fn competes(instance: &Instance, job: JobId) -> bool {
    instance.gain(job) > 0 && instance.duration(job) > 0 && !instance.is_running(job)
}

/// What jobs with these weights cost when each in turn takes the machine that is free first.
fn cost_in_turn(
    instance: &Instance,
    machines: usize,
    weights: &[u64],
    head: impl Fn(usize) -> u64,
    duration: impl Fn(usize) -> u64,
) -> u128 {
    let held = instance.running().iter().map(|&job| instance.now() + instance.duration(job));
    let mut free: BinaryHeap<_> =
        held.chain(std::iter::repeat(0)).take(machines).map(Reverse).collect();
    let mut cost = 0;
    for (place, &weight) in weights.iter().enumerate() {
        let Some(mut first) = free.peek_mut() else { break };
        let end = first.0.max(head(place)) + duration(place);
        *first = Reverse(end);
        cost += u128::from(weight) * u128::from(end);
    }
    cost
}
