//! The critical-path rule: first the job that has the longest path ahead of it (Hu, 1961).
//!
//! It knows nothing of weights, and is what most runners of builds do. O(n log n + m).

use std::cmp::Reverse;

use super::repair_order;
use crate::{Instance, JobId};

/// The jobs by the longest path that begins with each, and then by id. With
/// [`list_schedule`](crate::list_schedule) it is the critical-path rule. The order is valid.
pub fn critical_path_order(instance: &Instance) -> Vec<JobId> {
    let order = by_longest_path(instance, instance.jobs());
    // Only a milestone ties with what waits for it.
    if instance.durations().contains(&0) { repair_order(instance, &order) } else { order }
}

/// Of `jobs` with equal paths, the earlier stays first.
pub(crate) fn by_longest_path(
    instance: &Instance,
    jobs: impl Iterator<Item = JobId>,
) -> Vec<JobId> {
    let mut paths = vec![0; instance.len()];
    for &job in instance.dag().topological_order().iter().rev() {
        paths[job.index()] += instance.duration(job);
        for before in instance.predecessors(job) {
            paths[before.index()] = paths[before.index()].max(paths[job.index()]);
        }
    }
    let mut order = Vec::from_iter(jobs);
    order.sort_by_cached_key(|job| Reverse(paths[job.index()]));
    order
}
