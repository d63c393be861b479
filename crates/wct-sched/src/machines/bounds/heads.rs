//! Heads: times before which jobs cannot start in any schedule.
//!
//! A job waits for its longest path, and also for the sheer work of its ancestors: those that
//! cannot start before t take until t + their duration / m (Carlier, 1987). O(n²).

use crate::machines::list::timing::{earliest_ends, ready_time};
use crate::{Budget, Instance, JobId};

/// Above this many jobs, sets of ancestors take too much time and memory.
const MOST_JOBS: usize = 6000;

#[derive(Clone, Copy)]
struct Head {
    time: u64,
    job: JobId,
}

/// Each job's head plus its duration. Stopping early leaves them true, only lower.
pub(super) fn loaded_ends(instance: &Instance, machines: usize, budget: &mut Budget) -> Vec<u64> {
    let dag = instance.dag();
    let closure_work = dag.arc_count() * (1 + dag.len() / 256);
    if instance.len() > MOST_JOBS || !budget.spend(closure_work as u64) {
        return earliest_ends(instance);
    }
    let Ok(closure) = dag.reachability() else { return earliest_ends(instance) };

    let mut ends = vec![0; instance.len()];
    // The heads so far, latest first.
    let mut heads: Vec<Head> = Vec::new();
    for &job in dag.topological_order() {
        let mut time = ready_time(instance, &ends, job);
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
