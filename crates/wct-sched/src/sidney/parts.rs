//! Sorts an order by blocks, and splits the blocks into their connected parts.
//!
//! Moving the first block to the front of any order, and keeping the order inside it and outside
//! it, never costs more: that is the proof of Theorem 1. The parts of a block all have its rank, so
//! the same holds for each of them, and they can be ordered one at a time.

use std::ops::Range;

use wct_graph::UnionFind;

use super::decomposition::Decomposition;
use crate::model::is_permutation;
use crate::{Instance, JobId};

/// An order in which each connected part of a block runs without a break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts {
    order: Vec<JobId>,
    /// Where each part starts in `order`, and then the number of jobs.
    starts: Vec<usize>,
}

impl Parts {
    /// Every job, part by part.
    pub fn order(&self) -> &[JobId] {
        &self.order
    }

    /// The same, without a copy.
    pub fn into_order(self) -> Vec<JobId> {
        self.order
    }

    /// Where each part lies in the [`order`](Self::order), first to last.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }
}

impl Decomposition {
    /// Sorts the valid `order` of `instance` into the connected parts of its blocks, which never
    /// makes it cost more. Jobs keep their relative order within a part, and the parts of a block
    /// come by first appearance. An unfinished block is one part. Nearly linear.
    ///
    /// Returns `None` if `order` or this decomposition does not hold each job of `instance` once.
    pub fn parts(&self, instance: &Instance, order: &[JobId]) -> Option<Parts> {
        let len = instance.len();
        if self.jobs.len() != len || !is_permutation(order.iter().copied(), len) {
            return None;
        }
        let mut sets = self.connected_parts(instance);
        let leaders: Vec<JobId> = instance.jobs().map(|job| sets.leader(job)).collect();
        let mut sizes = vec![0_u32; len];
        for leader in &leaders {
            sizes[leader.index()] += 1;
        }

        let mut next_in_block: Vec<u32> = self.spans.iter().map(|span| span.first).collect();
        let mut next_in_part = vec![0_u32; len];
        let mut parts = Parts { order: vec![JobId::default(); len], starts: vec![len] };
        for &job in order {
            let part = leaders[job.index()].index();
            // A part claims its range of its block when its first job is met.
            if sizes[part] > 0 {
                let unclaimed = &mut next_in_block[self.block_of[job.index()] as usize];
                next_in_part[part] = *unclaimed;
                parts.starts.push(*unclaimed as usize);
                *unclaimed += std::mem::take(&mut sizes[part]);
            }
            parts.order[next_in_part[part] as usize] = job;
            next_in_part[part] += 1;
        }
        parts.starts.sort_unstable();
        Some(parts)
    }

    fn connected_parts(&self, instance: &Instance) -> UnionFind {
        let mut sets = UnionFind::new(instance.len());
        for job in instance.jobs() {
            let block = self.block_of[job.index()];
            let span = &self.spans[block as usize];
            // The parts of an unfinished block may differ in rank, so it has to stay whole.
            if !span.finished {
                sets.union(job, self.jobs[span.first as usize]);
                continue;
            }
            for &before in instance.predecessors(job) {
                if self.block_of[before.index()] == block {
                    sets.union(before, job);
                }
            }
        }
        sets
    }
}
