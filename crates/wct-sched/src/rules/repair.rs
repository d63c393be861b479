//! The valid order nearest to a wished one.
//!
//! Jobs are taken as wished, and each first pulls in the predecessors that it still lacks, again in
//! the wished order. A valid order comes back unchanged. O(n + m log m).

use std::cmp::Reverse;

use crate::{Instance, JobId};

/// A valid order that follows `preferred` where it can: a job moves up only when an earlier one
/// waits for it. Unknown and repeated ids are skipped, and jobs that are not listed come last.
pub fn repair_order(instance: &Instance, preferred: &[JobId]) -> Vec<JobId> {
    // Each job's first place in `preferred`.
    let mut wished_places = vec![usize::MAX; instance.len()];
    for (place, job) in preferred.iter().enumerate().rev() {
        if let Some(wished) = wished_places.get_mut(job.index()) {
            *wished = place;
        }
    }
    let known = preferred.iter().copied().filter(|job| job.index() < instance.len());
    let mut is_placed = vec![false; instance.len()];
    let mut order = Vec::with_capacity(instance.len());
    let mut stack = Vec::new();
    for wanted in known.chain(instance.jobs()) {
        stack.push(wanted);
        while let Some(&job) = stack.last() {
            if is_placed[job.index()] {
                stack.pop();
                continue;
            }
            let height = stack.len();
            stack.extend(instance.predecessors(job).iter().filter(|job| !is_placed[job.index()]));
            let lacking = &mut stack[height..];
            if lacking.is_empty() {
                is_placed[job.index()] = true;
                order.push(job);
            }
            // The one that is wished first goes on top.
            lacking.sort_unstable_by_key(|&job| Reverse((wished_places[job.index()], job)));
        }
    }
    order
}
