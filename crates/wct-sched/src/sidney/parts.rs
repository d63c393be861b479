//! Regroups an order by blocks, and splits the blocks into their connected parts.
//!
//! Moving the first block to the front of any order, and keeping the order inside it and outside
//! it, never costs more: that is the proof of Theorem 1. The parts of a block all have its rank, so
//! the same holds for each of them, and they can be ordered one at a time.

use super::Decomposition;
use crate::order::leader;
use crate::{Instance, JobId};

impl Decomposition {
    /// Regroups the valid `order` of `instance` into the connected parts of its blocks, which never
    /// makes it cost more. Returns the new order and where each part ends in it. Jobs keep their
    /// relative order within a part, and the parts of a block come by first appearance. An
    /// unfinished block is one part. Nearly linear.
    ///
    /// Returns `None` if `order` or this decomposition does not hold each job of `instance` once.
    #[doc(hidden)]
    pub fn regroup(
        &self,
        instance: &Instance,
        order: &[JobId],
    ) -> Option<(Vec<JobId>, Vec<usize>)> {
        let len = instance.len();
        let mut seen = vec![false; len];
        let is_new =
            |job: &JobId| seen.get_mut(job.index()).is_some_and(|s| !std::mem::replace(s, true));
        if order.len() != len || self.jobs.len() != len || !order.iter().all(is_new) {
            return None;
        }
        let mut leaders: Vec<JobId> = instance.jobs().collect();
        for job in instance.jobs() {
            let span = &self.spans[self.block_of[job.index()] as usize];
            if !span.finished {
                leaders[job.index()] = self.jobs[span.first as usize];
                continue;
            }
            for &before in instance.predecessors(job) {
                if self.block_of[before.index()] == self.block_of[job.index()] {
                    let (a, b) = (leader(&mut leaders, before), leader(&mut leaders, job));
                    leaders[a.max(b).index()] = a.min(b);
                }
            }
        }
        let mut sizes = vec![0_u32; len];
        for job in instance.jobs() {
            leaders[job.index()] = leader(&mut leaders, job);
            sizes[leaders[job.index()].index()] += 1;
        }

        // A part claims its range of its block when its first job is met.
        let mut free: Vec<u32> = self.spans.iter().map(|span| span.first).collect();
        let (mut cursors, mut ends) = (vec![0_u32; len], Vec::new());
        let mut regrouped = vec![JobId::default(); len];
        for &job in order {
            let part = leaders[job.index()].index();
            if sizes[part] > 0 {
                let free = &mut free[self.block_of[job.index()] as usize];
                cursors[part] = *free;
                *free += std::mem::take(&mut sizes[part]);
                ends.push(*free as usize);
            }
            regrouped[cursors[part] as usize] = job;
            cursors[part] += 1;
        }
        ends.sort_unstable();
        Some((regrouped, ends))
    }
}
