//! Heads: times before which jobs cannot start in any schedule.
//!
//! A job waits for its longest path, and also for the sheer work of its ancestors: those that
//! cannot start before t take until t + their duration / m (Carlier, 1987). The bound on
//! their makespan is stronger still, and dearer. Each of the three builds on the one before.

use wct_graph::Reachability;

use super::makespan;
use crate::machines::list::timing::ready_time;
use crate::{Budget, Instance, JobId};

#[derive(Clone, Copy)]
struct Head {
    time: u64,
    job: JobId,
}

/// Each job's earliest end by its longest path. If running jobs hold all machines, other work waits
/// for the first of them to end. O(n + arcs).
pub(super) fn path_ends(instance: &Instance, machines: usize) -> Vec<u64> {
    let first_free = first_free(instance, machines);
    let mut ends = vec![0; instance.len()];
    for &job in instance.dag().topological_order() {
        ends[job.index()] = path_head(instance, &ends, job, first_free) + instance.duration(job);
    }
    ends
}

fn first_free(instance: &Instance, machines: usize) -> u64 {
    let ends = instance.running().iter().map(|&job| instance.now() + instance.duration(job));
    if ends.len() < machines { 0 } else { ends.min().unwrap_or(0) }
}

fn path_head(instance: &Instance, ends: &[u64], job: JobId, first_free: u64) -> u64 {
    let needs_machine = instance.duration(job) > 0 && !instance.is_running(job);
    ready_time(instance, ends, job).max(if needs_machine { first_free } else { 0 })
}

/// Each job's earliest end by the work of its ancestors. Stopping early leaves them true, only
/// lower. O(n²).
pub(super) fn loaded_ends(
    instance: &Instance,
    machines: usize,
    closure: &Reachability,
    budget: &mut Budget,
) -> Vec<u64> {
    let mut ends = vec![0; instance.len()];
    let first_free = first_free(instance, machines);
    // The heads so far, latest first.
    let mut heads: Vec<Head> = Vec::new();
    for &job in instance.dag().topological_order() {
        let mut time = path_head(instance, &ends, job, first_free);
        if budget.spend(heads.len() as u64) {
            let mut work = 0;
            for ancestor in heads.iter().filter(|other| closure.reaches(other.job, job)) {
                work += instance.duration(ancestor.job);
                time = time.max(ancestor.time + work.div_ceil(machines as u64));
            }
            heads.insert(heads.partition_point(|other| other.time > time), Head { time, job });
        }
        ends[job.index()] = time + instance.duration(job);
    }
    ends
}

/// Raises the `ends` of the `pending` jobs to the makespan of their ancestors, in topological order
/// while the budget lasts. Returns the jobs that are still pending.
pub(super) fn lift<'a>(
    instance: &Instance,
    machines: usize,
    ends: &mut [u64],
    mut pending: &'a [JobId],
    budget: &mut Budget,
) -> &'a [JobId] {
    while let [job, rest @ ..] = pending
        && budget.spend(1)
    {
        let by_path = ready_time(instance, ends, *job) + instance.duration(*job);
        ends[job.index()] = ends[job.index()].max(by_path);
        // With one predecessor, the ancestors have all been counted in that one's end.
        if instance.predecessors(*job).len() > 1 {
            ends[job.index()] = makespan::bound(instance, machines, ends, &[*job], budget);
        }
        pending = rest;
    }
    pending
}
