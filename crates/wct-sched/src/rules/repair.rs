//! The valid order nearest to a wished one.
//!
//! Jobs are taken as wished, and each first pulls in the predecessors that it still lacks, again in
//! the wished order. A valid order comes back unchanged. O(n + m log m).

use std::cmp::Reverse;

use crate::{Instance, JobId};

/// A valid order that follows `preferred` where it can: a job moves up only when an earlier one
/// waits for it. Unknown and repeated ids are skipped, and jobs that are not listed come last.
pub fn repair_order(instance: &Instance, preferred: &[JobId]) -> Vec<JobId> {
    let mut wishes = vec![usize::MAX; instance.len()];
    for (place, job) in preferred.iter().enumerate().rev() {
        if let Some(wish) = wishes.get_mut(job.index()) {
            *wish = place;
        }
    }
    let mut placed = vec![false; instance.len()];
    let mut order = Vec::with_capacity(instance.len());
    let mut stack = Vec::new();
    for root in
        preferred.iter().copied().filter(|job| job.index() < instance.len()).chain(instance.jobs())
    {
        stack.push(root);
        while let Some(&job) = stack.last() {
            let height = stack.len();
            if !placed[job.index()] {
                stack.extend(
                    instance.predecessors(job).iter().filter(|before| !placed[before.index()]),
                );
                stack[height..]
                    .sort_unstable_by_key(|&before| Reverse((wishes[before.index()], before)));
            }
            if stack.len() == height {
                stack.pop();
                if !std::mem::replace(&mut placed[job.index()], true) {
                    order.push(job);
                }
            }
        }
    }
    order
}
