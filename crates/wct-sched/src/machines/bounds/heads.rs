//! Heads: times before which jobs cannot start in any schedule.
//!
//! A job waits for its longest path, and also for the sheer work of its ancestors: it cannot start
//! before a bound on their makespan (Carlier, 1987).

use super::makespan;
use crate::machines::list::timing::ready_time;
use crate::{Budget, Instance, JobId};

/// Each job's earliest end by its longest path. If running jobs hold all machines, other work waits
/// for the first of them to end. O(n + arcs).
pub(super) fn path_ends(instance: &Instance, machines: usize) -> Vec<u64> {
    let held = instance.running().iter().map(|&job| instance.now() + instance.duration(job));
    let first_free = if held.len() < machines { 0 } else { held.min().unwrap_or(0) };
    let mut ends = vec![0; instance.len()];
    for &job in instance.dag().topological_order() {
        let needs_machine = instance.duration(job) > 0 && !instance.is_running(job);
        let head = ready_time(instance, &ends, job).max(if needs_machine { first_free } else { 0 });
        ends[job.index()] = head + instance.duration(job);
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
