//! Some jobs and the arcs among them, copied into flat arrays for an algorithm to work on.

use crate::rank::SignedRank;

/// Its *nodes* are numbered from 0 in topological order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Piece {
    own: Vec<SignedRank>,
    /// Where the needs of each node end in `needs`.
    ends: Vec<u32>,
    needs: Vec<u32>,
}

impl Piece {
    pub(crate) fn clear(&mut self) {
        self.own.clear();
        self.ends.clear();
        self.needs.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, own: SignedRank, needs: impl Iterator<Item = u32>) {
        self.own.push(own);
        self.needs.extend(needs);
        self.ends.push(self.needs.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.own.len()
    }

    /// Nodes and arcs together.
    pub(crate) fn size(&self) -> usize {
        self.own.len() + self.needs.len()
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// The duration and weight of `node`.
    #[inline]
    pub(crate) fn own(&self, node: u32) -> SignedRank {
        self.own[node as usize]
    }

    #[inline]
    pub(crate) fn needs(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.needs[start as usize..self.ends[node as usize] as usize]
    }

    pub(crate) fn total(&self, nodes: impl IntoIterator<Item = u32>) -> SignedRank {
        nodes.into_iter().map(|node| self.own(node)).sum()
    }
}

/// A list of numbers for each of the rows `0..len`.
pub(crate) struct Groups {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Groups {
    /// Sorts `(row, item)` pairs by counting, which keeps their order within a row.
    pub(crate) fn new(len: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; len + 1];
        pairs.clone().for_each(|(row, _)| starts[row as usize + 1] += 1);
        (0..len).for_each(|row| starts[row + 1] += starts[row]);
        let mut unfilled = starts.clone();
        let mut items = vec![0; starts[len] as usize];
        pairs.for_each(|(row, item)| {
            items[unfilled[row as usize] as usize] = item;
            unfilled[row as usize] += 1;
        });
        Self { starts, items }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[u32] {
        &self.items[self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize]
    }
}
