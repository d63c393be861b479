//! Places the jobs that have neither duration nor weight.
//!
//! Unless such a job lies on a path within a chunk, it is a chunk of its own, and any rank between
//! those of its needs and its waiters would do. It borrows the highest rank of its needs, which
//! puts it in the first block that they allow, as a fresh decomposition does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use wct_sched::Rank;

use super::marks::Marks;
use super::partition::{Partition, StoredChunk};
use crate::graph::Graph;
use crate::store::{Id, NONE};

/// The rank for the void `job`. All its needs must have chunks.
pub(super) fn borrowed_rank(graph: &Graph, partition: &Partition, job: Id) -> Rank {
    graph.needs(job).map(|need| partition.rank_of(need)).max().unwrap_or(Rank::FIRST)
}

/// Marks the void chunks that may have borrowed `old_rank` from `job`, which no longer has it.
pub(super) fn loosen_waiters(
    graph: &Graph,
    partition: &Partition,
    marks: &mut Marks,
    job: Id,
    old_rank: Rank,
) {
    if graph.has_void_jobs() {
        marks.loose.extend(graph.waiters(job).filter(|&waiter| {
            let chunk = partition.chunk_of(waiter);
            chunk != NONE
                && partition.chunks[chunk].is_void
                && partition.chunks[chunk].rank == old_rank
        }));
    }
}

/// The same for all jobs of a large chunk of this rank. Returns how many chunks it looked at.
pub(super) fn loosen_block(
    graph: &Graph,
    partition: &Partition,
    marks: &mut Marks,
    rank: Rank,
) -> usize {
    let chunks =
        partition.block(rank).take_while(|_| graph.has_void_jobs()).map(|it| &partition.chunks[it]);
    marks.loose.extend(chunks.clone().filter(|chunk| chunk.is_void).flat_map(StoredChunk::jobs));
    chunks.count()
}

/// Moves each loose job as far ahead as it can go. All else must have been repaired.
pub(super) fn settle(graph: &Graph, partition: &mut Partition, marks: &mut Marks) {
    // In topological order, no job moves twice.
    let mut queue = BinaryHeap::new();
    loop {
        while let Some(job) = marks.loose.pop() {
            queue.push(Reverse((graph.position(job), job)));
        }
        let Some(Reverse((_, job))) = queue.pop() else { return };
        if queue.peek().is_some_and(|&Reverse((_, next))| next == job) {
            continue;
        }
        let chunk = partition.chunk_of(job);
        let old_rank = partition.chunks[chunk].rank;
        let is_held = || {
            old_rank == Rank::FIRST
                || graph.needs(job).any(|need| partition.rank_of(need) == old_rank)
        };
        if partition.chunks[chunk].is_void && !is_held() {
            partition.remove(chunk);
            partition.push([job].into_iter(), borrowed_rank(graph, partition, job), true);
            loosen_waiters(graph, partition, marks, job, old_rank);
        }
    }
}
