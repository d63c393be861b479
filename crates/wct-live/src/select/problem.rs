//! The knapsack problem with prerequisites that a selection solves, and its linear bound.
//!
//! No closed set has more weight for its duration than the leading chunks, with a fraction of the
//! next one. The same holds for what a closed set takes from any chunk onwards. So the chunks
//! without positive weight, which come last, can be left out.

use wct_sched::{Piece, Rank};

use std::ops::Range;

/// The jobs chunk by chunk, and the room for them.
pub(super) struct Problem {
    pub(super) piece: Piece,
    pub(super) capacity: u64,
    /// The first node of each chunk, and then the number of nodes.
    starts: Vec<u32>,
    /// The total of the nodes before each of `starts`.
    totals: Vec<Rank>,
}

impl Problem {
    pub(super) fn new(capacity: u64) -> Self {
        let totals = vec![Rank::default()];
        Self { piece: Piece::default(), capacity, starts: vec![0], totals }
    }

    /// Makes a chunk of the nodes that were added to the piece since the last call.
    pub(super) fn end_chunk(&mut self, total: Rank) {
        self.totals.push([self.totals[self.chunk_count()], total].into_iter().sum());
        self.starts.push(self.piece.len() as u32);
    }

    pub(super) fn chunk_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn nodes_of(&self, chunk: usize) -> Range<u32> {
        self.starts[chunk]..self.starts[chunk + 1]
    }

    /// The chunk of the first node that does not fit, if all before it are taken.
    pub(super) fn critical_chunk(&self) -> Option<usize> {
        Some(self.end_of_run(0, self.capacity)).filter(|&chunk| chunk < self.chunk_count())
    }

    /// The most weight that the chunks from `first` on can put into `room`. O(log n).
    pub(super) fn bound(&self, first: usize, room: u64) -> i64 {
        let end = self.end_of_run(first, room);
        let (before, taken) = (self.totals[first], self.totals[end]);
        let fraction = self.totals.get(end + 1).map_or(0, |next| {
            let left = room - (taken.duration - before.duration);
            i128::from(next.weight - taken.weight) * i128::from(left)
                / i128::from(next.duration - taken.duration)
        });
        taken.weight - before.weight + fraction as i64
    }

    /// The chunk after the longest run from `first` that fits into `room`.
    fn end_of_run(&self, first: usize, room: u64) -> usize {
        let limit = self.totals[first].duration.saturating_add(room);
        first + self.totals[first + 1..].partition_point(|total| total.duration <= limit)
    }
}
