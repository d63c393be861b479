//! Some jobs and the arcs among them, copied into flat arrays for an algorithm to work on.

use crate::Rank;

/// Its *nodes* are numbered from 0 in topological order.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    own: Vec<Rank>,
    /// Where the needs of each node end in `needs`.
    ends: Vec<u32>,
    needs: Vec<u32>,
}

#[expect(clippy::len_without_is_empty, reason = "only for the backlog")]
impl Piece {
    /// Removes every node.
    pub fn clear(&mut self) {
        self.own.clear();
        self.ends.clear();
        self.needs.clear();
    }

    /// Adds a node, which needs only earlier ones.
    #[inline]
    pub fn push(&mut self, own: Rank, needs: impl Iterator<Item = u32>) {
        self.own.push(own);
        self.needs.extend(needs);
        self.ends.push(self.needs.len() as u32);
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.own.len()
    }

    /// Nodes and arcs together.
    pub fn size(&self) -> usize {
        self.own.len() + self.needs.len()
    }

    /// Every node.
    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// The duration and weight of `node`.
    #[inline]
    pub fn own(&self, node: u32) -> Rank {
        self.own[node as usize]
    }

    /// The nodes that `node` needs.
    #[inline]
    pub fn needs(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.needs[start as usize..self.ends[node as usize] as usize]
    }

    /// The duration and weight of these nodes together.
    pub fn total(&self, nodes: impl IntoIterator<Item = u32>) -> Rank {
        nodes.into_iter().map(|node| self.own(node)).sum()
    }
}

/// A list of numbers for each of the rows `0..len`.
pub struct Groups {
    starts: Vec<u32>,
    items: Vec<u32>,
}

#[expect(clippy::len_without_is_empty, reason = "only for the backlog")]
impl Groups {
    /// Sorts `(row, item)` pairs by counting, which keeps their order within a row.
    pub fn new(len: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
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

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The numbers of `row`.
    #[inline]
    pub fn row(&self, row: u32) -> &[u32] {
        &self.items[self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize]
    }
}
