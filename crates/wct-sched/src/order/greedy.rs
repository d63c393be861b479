//! The greedy rule: of the jobs that are ready, run the one of lowest rank.
//!
//! Without prerequisites this is Smith's rule, and optimal. With them it has no guarantee, since it
//! cannot see value that waits behind a worthless job. O(n log n + m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, JobId, Rank};

/// The order that always runs the ready job with most weight for its duration; the lower id wins
/// a tie. Most tools use this rule, so it serves as a baseline. O(n log n + m).
pub fn greedy_order(instance: &Instance) -> Vec<JobId> {
    let entry = |job| Reverse((Rank::new(instance.duration(job), instance.weight(job)), job));
    let mut waiting: Vec<u32> =
        instance.jobs().map(|job| instance.predecessors(job).len() as u32).collect();
    let mut ready: BinaryHeap<_> =
        instance.jobs().filter(|job| waiting[job.index()] == 0).map(entry).collect();
    let mut order = Vec::with_capacity(instance.len());
    while let Some(Reverse((_, job))) = ready.pop() {
        order.push(job);
        for &next in instance.successors(job) {
            waiting[next.index()] -= 1;
            if waiting[next.index()] == 0 {
                ready.push(entry(next));
            }
        }
    }
    order
}
