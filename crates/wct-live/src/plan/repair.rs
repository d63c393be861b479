//! Decomposes the marked chunks, then the chunks at both ends of each arc that runs against the
//! ranks, and so on until no arc does.
//!
//! That seldom takes more than three rounds. A long cascade would take a round for each chunk, so
//! from then on the region keeps its jobs and grows by a factor, which makes the total cost a
//! constant multiple of the last round's. It grows only among the ranks that the conflicts span:
//! what lies before or behind all of them already has its final chunks.

use std::ops::RangeInclusive;

use super::marks::Marks;
use super::partition::Partition;
use super::region::Region;
use crate::graph::Graph;
use crate::rank::SignedRank;
use crate::store::{Id, IdSet};

/// The rounds that decompose nothing but the chunks in conflict.
const NARROW_ROUNDS: usize = 3;

/// In each later round, the region takes in this many more jobs for each that it has.
const GROWTH: usize = 3;

/// A region is large if it has more than one in this many of all jobs.
const LARGE_SHARE: usize = 8;

/// Ordering the ties of one round may look at each job and arc this often. Beyond that, it is
/// cheaper to decompose them.
const TIE_WORK_FACTOR: u64 = 4;

/// The memory for a region of more jobs and arcs than this is given back.
const MAX_KEPT_SIZE: usize = 4096;

/// Memory that holds nothing between repairs.
#[derive(Debug, Default)]
pub(super) struct Repair {
    region: Region,
}

impl Clone for Repair {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Repair {
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        partition: &mut Partition,
        marks: &mut Marks,
        mut on_rerank: impl FnMut(Id),
    ) {
        let large = graph.len() / LARGE_SHARE;
        let mut rounds = 0;
        let mut decomposed = 0;
        let mut largest = 0;
        while !(marks.new_jobs.members().is_empty() && marks.edited.members().is_empty()) {
            self.region.gather(graph, partition, marks);
            self.region.decompose(graph, partition);
            self.region.check(graph, partition, marks, &mut on_rerank);
            rounds += 1;
            decomposed += self.region.len();
            largest = largest.max(self.region.size());

            let next = &mut marks.edited;
            next.extend(self.region.conflicts.iter().flatten().copied());
            order_ties(graph, partition, &self.region.ties, next);
            let Some(window) = rank_span(partition, next) else { break };
            add_lenders(graph, partition, next);
            let is_growing = rounds >= NARROW_ROUNDS;
            if is_growing {
                next.extend(self.region.chunks.iter().copied());
            }
            let len_of = |&chunk: &Id| partition.chunks[chunk].len as usize;
            let len: usize = next.members().iter().map(len_of).sum();
            // A second large round takes all that may change, so that there is no third.
            if len > large && (is_growing || decomposed > large) {
                grow(graph, partition, &window, usize::MAX, next);
            } else if is_growing {
                grow(graph, partition, &window, GROWTH * len, next);
            }
        }
        if largest > MAX_KEPT_SIZE {
            *self = Self::default();
        }
    }
}

/// Puts each pair in order, or else adds the chunks that must be decomposed together to `next`.
fn order_ties(graph: &Graph, partition: &mut Partition, ties: &[[Id; 2]], next: &mut IdSet) {
    let work_limit = partition.tie_work() + TIE_WORK_FACTOR * graph.size() as u64;
    for &pair in ties {
        if partition.is_tie_in_order(pair) || pair.iter().all(|&chunk| next.contains(chunk)) {
            continue;
        }
        if partition.tie_work() > work_limit {
            next.extend(pair);
        } else if let Err(cycle) = partition.order_tie(graph, pair) {
            next.extend(cycle);
        }
    }
}

/// From the lowest rank of these chunks to the highest, if there are any.
fn rank_span(partition: &Partition, chunks: &IdSet) -> Option<RangeInclusive<SignedRank>> {
    let ranks = chunks.members().iter().map(|&chunk| partition.chunks[chunk].rank);
    Some(ranks.clone().min()?..=ranks.max()?)
}

/// A conflict with a void chunk is really one with the chunks that it has its rank from.
fn add_lenders(graph: &Graph, partition: &Partition, chunks: &mut IdSet) {
    let mut next = 0;
    while let Some(&chunk) = chunks.members().get(next) {
        let chunk = &partition.chunks[chunk];
        if chunk.is_void {
            let needs = chunk.jobs().flat_map(|job| graph.needs(job));
            let lenders = needs.filter(|&need| partition.rank_of(need) == chunk.rank);
            chunks.extend(lenders.map(|need| partition.chunk_of(need)));
        }
        next += 1;
    }
}

/// Adds the nearest chunks with a rank in `window`, up to `room` jobs in all.
fn grow(
    graph: &Graph,
    partition: &Partition,
    window: &RangeInclusive<SignedRank>,
    mut room: usize,
    chunks: &mut IdSet,
) {
    let mut next = 0;
    while let Some(&chunk) = chunks.members().get(next) {
        let jobs = partition.chunks[chunk].jobs();
        for neighbour in jobs.flat_map(|job| graph.needs(job).chain(graph.waiters(job))) {
            let id = partition.chunk_of(neighbour);
            let (len, rank) = (partition.chunks[id].len as usize, partition.chunks[id].rank);
            if !chunks.contains(id) && len <= room && window.contains(&rank) {
                chunks.insert(id);
                room -= len;
            }
            if room == 0 {
                return;
            }
        }
        next += 1;
    }
}
