//! Decomposes the marked chunks, then the chunks at both ends of each arc that runs against the
//! ranks, and so on until no arc does.
//!
//! That seldom takes more than three rounds. A long cascade would take a round for each chunk, so
//! from then on the region keeps its jobs and grows by a factor, which makes the total cost a
//! constant multiple of the last round's. It grows only among the ranks that the conflicts span:
//! what lies before or behind all of them already has its final chunks.
//!
//! A round that would take the total past a fixed share of the backlog takes the whole instead,
//! and so is the last. A large part would save little, could need another round, and at times
//! takes the flow longer than the whole does.

use std::ops::RangeInclusive;

use wct_sched::Rank;

use super::marks::Marks;
use super::partition::Partition;
use super::region::Region;
use crate::graph::Graph;
use crate::store::{Id, IdSet};

/// The rounds that decompose nothing but the chunks in conflict.
const NARROW_ROUNDS: usize = 3;

/// In each later round, the region takes in this many more jobs for each that it has.
const GROWTH: usize = 3;

/// The rounds before the last may together decompose one in this many of all jobs.
const TRIAL_SHARE: usize = 4;

/// Ordering the ties of one repair may look at one in this many of all jobs and arcs. Beyond that,
/// it is cheaper to decompose them.
const TIE_WORK_SHARE: usize = 2;

/// The memory for a region of more jobs and arcs than this is given back.
const MAX_KEPT_SIZE: usize = 256;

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

/// Which way the conflicts of a repair have led so far. A job that gains weight only pulls its
/// ancestors ahead, and the region has no reason to grow into their other descendants.
#[derive(Clone, Copy, Default)]
struct Spread {
    to_needs: bool,
    to_waiters: bool,
}

impl Spread {
    fn neighbours(self, graph: &Graph, job: Id) -> impl Iterator<Item = Id> {
        let needs = self.to_needs.then(|| graph.needs(job));
        let waiters = self.to_waiters.then(|| graph.waiters(job));
        needs.into_iter().flatten().chain(waiters.into_iter().flatten())
    }
}

impl Repair {
    /// Returns how many jobs it has decomposed, and the counted work of that.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        partition: &mut Partition,
        marks: &mut Marks,
        on_move: &mut dyn FnMut(Id),
    ) -> (usize, u64) {
        if marks.new_jobs.members().is_empty() && marks.edited.members().is_empty() {
            return (0, 0);
        }
        let tie_limit = partition.tie_work() + (graph.size() / TIE_WORK_SHARE) as u64;
        let mut jobs_left = graph.len() / TRIAL_SHARE;
        let mut spread = Spread::default();
        let (mut largest, mut total, mut work) = (0, 0, 0);
        for round in 1.. {
            if marks.new_jobs.members().len() + job_count(partition, &marks.edited) > jobs_left {
                marks.edited.extend(partition.iter());
            }
            self.region.gather(graph, partition, marks);
            self.region.decompose(graph, partition);
            self.region.check(graph, partition, marks, on_move);
            jobs_left = jobs_left.saturating_sub(self.region.len());
            largest = largest.max(self.region.size());
            total += self.region.len();
            work += self.region.work();

            let next = &mut marks.edited;
            let Region { late_needs, early_waiters, ties, .. } = &self.region;
            next.extend(late_needs.iter().chain(early_waiters).flatten().copied());
            let conflict_count = next.members().len();
            order_ties(graph, partition, ties, tie_limit, next);
            let has_ties_left = next.members().len() > conflict_count;
            spread.to_needs |= has_ties_left || !late_needs.is_empty();
            spread.to_waiters |= has_ties_left || !early_waiters.is_empty();
            let Some(window) = rank_span(partition, next) else { break };
            add_lenders(graph, partition, next);
            if round >= NARROW_ROUNDS {
                next.extend(self.region.chunks.iter().copied());
                let room = GROWTH * job_count(partition, next);
                grow(graph, partition, spread, &window, room.min(jobs_left), next);
            }
        }
        if largest > MAX_KEPT_SIZE {
            *self = Self::default();
        }
        (total, work)
    }
}

fn job_count(partition: &Partition, chunks: &IdSet) -> usize {
    chunks.members().iter().map(|&chunk| partition.chunks[chunk].len as usize).sum()
}

/// Puts each pair in order, or else adds the chunks that must be decomposed together to `next`.
fn order_ties(
    graph: &Graph,
    partition: &mut Partition,
    ties: &[[Id; 2]],
    work_limit: u64,
    next: &mut IdSet,
) {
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
fn rank_span(partition: &Partition, chunks: &IdSet) -> Option<RangeInclusive<Rank>> {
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
    spread: Spread,
    window: &RangeInclusive<Rank>,
    mut room: usize,
    chunks: &mut IdSet,
) {
    let mut next = 0;
    while let Some(&chunk) = chunks.members().get(next) {
        let jobs = partition.chunks[chunk].jobs();
        for neighbour in jobs.flat_map(|job| spread.neighbours(graph, job)) {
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
