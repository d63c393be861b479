//! The greedy rule: of the jobs that are ready, run the one of lowest rank.
//!
//! Without prerequisites this is Smith's rule, and optimal. With them it has no guarantee, since it
//! cannot see value that waits behind a worthless job. O(n log n + m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::View;
use crate::{Instance, JobId};

/// The order that always runs the ready job with most weight for its duration; the lower id wins
/// a tie. Most tools use this rule, so it serves as a baseline. O(n log n + m).
pub fn greedy_order(instance: &Instance) -> Vec<JobId> {
    greedy(View::forward(instance))
}

/// The greedy rule from the other end: of the jobs that nothing left waits for, the one with least
/// weight for its duration goes last. O(n log n + m).
pub fn reverse_greedy_order(instance: &Instance) -> Vec<JobId> {
    greedy(View::backward(instance))
}

fn greedy(view: View) -> Vec<JobId> {
    let jobs = view.instance.jobs();
    let entry = |job| Reverse((view.rank(job), job));
    let mut waiting: Vec<u32> = jobs.clone().map(|job| view.predecessors(job).len() as u32).collect();
    let mut ready: BinaryHeap<_> = jobs.filter(|job| waiting[job.index()] == 0).map(entry).collect();
    let mut order = Vec::with_capacity(waiting.len());
    while let Some(Reverse((_, job))) = ready.pop() {
        order.push(job);
        for &next in view.successors(job) {
            waiting[next.index()] -= 1;
            if waiting[next.index()] == 0 {
                ready.push(entry(next));
            }
        }
    }
    view.restore(order)
}
