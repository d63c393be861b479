//! Heads: times before which jobs cannot start in any schedule.

use std::cmp::Reverse;

use crate::machines::list::timing::ready_time;
use crate::{Budget, Instance};

/// Above this many jobs, sets of ancestors take too much time and memory.
const MOST_JOBS: usize = 6000;

/// Each job's earliest end on unlimited machines, the κ of the literature. O(n + arcs).
pub(crate) fn earliest_ends(instance: &Instance) -> Vec<u64> {
    let mut ends = vec![0; instance.len()];
    for &job in instance.dag().topological_order() {
        ends[job.index()] = ready_time(instance, &ends, job) + instance.duration(job);
    }
    ends
}

/// Later ends that also count work: the ancestors of a job that cannot start before t take until
/// t + their duration / machines. Stopping early leaves them valid. O(n² log n).
pub(crate) fn loaded_ends(instance: &Instance, machines: usize, budget: &mut Budget) -> Vec<u64> {
    let dag = instance.dag();
    let mut reach = None;
    if instance.len() <= MOST_JOBS && budget.spend((dag.arc_count() * (1 + dag.len() / 256)) as u64)
    {
        reach = dag.reachability().ok();
    }
    let mut ends = vec![0; instance.len()];
    // The jobs so far with their heads, latest first.
    let mut earlier = Vec::new();
    for &job in dag.topological_order() {
        let mut head = ready_time(instance, &ends, job);
        if let Some(reach) = reach.as_ref().filter(|_| budget.spend(earlier.len() as u64)) {
            let mut work = 0;
            for &(Reverse(from), other) in &earlier {
                if reach.reaches(other, job) {
                    work += instance.duration(other);
                    head = head.max(from + work.div_ceil(machines as u64));
                }
            }
            let entry = (Reverse(head), job);
            earlier.insert(earlier.partition_point(|other| *other < entry), entry);
        }
        ends[job.index()] = head + instance.duration(job);
    }
    ends
}
