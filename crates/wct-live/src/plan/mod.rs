//! A decomposition into chunks that is repaired where it was edited, and only when it is asked for.
//!
//! Sets that are each a chunk on their own are the chunks of the whole exactly if they can be
//! listed by rank with no arc running backwards: their flows then add up to a certificate. So an
//! edit only marks the chunks that it touches. Between repairs, every arc runs with the stored
//! order unless it has a new job at one end, or an edited chunk at both.

mod marks;
mod partition;
mod region;
mod repair;
mod void;

use std::cmp::Ordering;

use crate::graph::Graph;
use crate::store::{Id, NONE};
use marks::Marks;
use partition::Seat;
pub(crate) use partition::{Partition, StoredChunk};
use repair::Repair;

/// A smaller chunk is decomposed in a few dozen microseconds.
const MIN_LARGE_CHUNK: u32 = 128;

/// Why a job leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Finished,
    Cancelled,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    partition: Partition,
    marks: Marks,
    repair: Repair,
}

impl Plan {
    /// It is exact only after [`repair_all`](Self::repair_all).
    pub(crate) fn partition(&self) -> &Partition {
        &self.partition
    }

    pub(crate) fn note_insert(&mut self, job: Id) {
        self.partition.seats.set(job, Seat { chunk: NONE, place: 0 });
        self.marks.new_jobs.insert(job);
    }

    pub(crate) fn note_update(&mut self, job: Id) {
        let chunk = self.partition.chunk_of(job);
        if chunk != NONE {
            self.marks.edited.insert(chunk);
        }
    }

    /// The arc is already in `graph`. One that runs with the order changes no chunk.
    pub(crate) fn note_arc(&mut self, graph: &Graph, first: Id, second: Id) {
        let (from, to) = (self.partition.seats[first], self.partition.seats[second]);
        let pair = [from.chunk, to.chunk];
        if pair.contains(&NONE) {
            return;
        }
        let is_in_order = match self.partition.rank_of(first).cmp(&self.partition.rank_of(second)) {
            Ordering::Less => true,
            Ordering::Equal if from.chunk == to.chunk => from.place < to.place,
            Ordering::Equal => self.partition.order_tie(graph, pair).is_ok(),
            Ordering::Greater => false,
        };
        if !is_in_order {
            self.marks.edited.extend(pair);
        }
    }

    /// `job` is still in `graph`.
    pub(crate) fn note_exit(&mut self, graph: &Graph, job: Id, exit: Exit) {
        self.marks.loose.remove(job);
        let chunk = self.partition.chunk_of(job);
        if chunk == NONE {
            return self.marks.new_jobs.remove(job);
        }
        let rank = self.partition.chunks[chunk].rank;
        void::loosen_waiters(graph, &self.partition, &mut self.marks, job, rank);
        match (self.partition.unseat(job), exit) {
            (0, _) => _ = self.marks.dissolve(&mut self.partition, chunk),
            (_, Exit::Cancelled) => _ = self.marks.edited.insert(chunk),
            (..MIN_LARGE_CHUNK, Exit::Finished) => _ = self.marks.thinned.insert(chunk),
            (_, Exit::Finished) => _ = self.marks.large_thinned.insert(chunk),
        }
    }

    /// Has the next repair take in the large chunks that finished jobs have left, and returns how
    /// many jobs they hold.
    pub(crate) fn include_large_thinned(&mut self) -> usize {
        let mut job_count = 0;
        while let Some(chunk) = self.marks.large_thinned.pop() {
            if self.marks.edited.insert(chunk) {
                job_count += self.partition.chunks[chunk].len as usize;
            }
        }
        job_count
    }

    /// Repairs what was edited, and the small chunks that finished jobs have left. Calls
    /// `on_rerank` for each ready job whose rank has changed.
    pub(crate) fn repair_edits(&mut self, graph: &Graph, on_rerank: impl FnMut(Id)) {
        self.marks.edited.extend(std::iter::from_fn(|| self.marks.thinned.pop()));
        self.repair.run(graph, &mut self.partition, &mut self.marks, on_rerank);
    }

    /// Makes the chunks those of a fresh decomposition.
    pub(crate) fn repair_all(&mut self, graph: &Graph, on_rerank: impl FnMut(Id)) {
        self.include_large_thinned();
        self.repair_edits(graph, on_rerank);
        void::settle(graph, &mut self.partition, &mut self.marks);
    }
}
