//! Compressed sparse rows: the neighbours of every node in one array.

use crate::NodeId;

/// Row `v` is `items[offsets[v]..offsets[v + 1]]`, sorted and without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows {
    offsets: Vec<u32>,
    items: Vec<NodeId>,
}

impl Rows {
    /// Sorts `(row, item)` pairs into `len` rows by counting. O(n + m log d) for rows of length d.
    pub(crate) fn from_pairs(
        len: usize,
        pairs: impl Iterator<Item = (NodeId, NodeId)> + Clone,
    ) -> Self {
        let mut rows = Self::scatter(len, pairs.clone().map(|(row, _)| row), pairs.clone());
        // Mostly they come row by row, and are in order already.
        if !pairs
            .map(|(row, item)| u64::from(row.get()) << 32 | u64::from(item.get()))
            .is_sorted_by(|a, b| a < b)
        {
            rows.sort_and_dedup();
        }
        rows
    }

    /// The same arcs, turned round. Visiting the rows in order leaves the new ones sorted. O(n + m).
    pub(crate) fn transposed(&self) -> Self {
        let pairs = (0..self.len() as u32)
            .map(NodeId::new)
            .flat_map(|row| self.row(row).iter().map(move |&item| (item, row)));
        Self::scatter(self.len(), self.items.iter().copied(), pairs)
    }

    /// A counting sort of `pairs`, whose first halves are `rows`.
    fn scatter(
        len: usize,
        rows: impl Iterator<Item = NodeId>,
        pairs: impl Iterator<Item = (NodeId, NodeId)>,
    ) -> Self {
        // Counts sit two places on, so that filling row v leaves its end in `offsets[v + 1]`.
        let mut offsets = vec![0u32; len + 2];
        rows.for_each(|row| offsets[row.index() + 2] += 1);
        for v in 2..offsets.len() {
            offsets[v] += offsets[v - 1];
        }
        let mut items = vec![NodeId::default(); offsets[len + 1] as usize];
        pairs.for_each(|(row, item)| {
            let next = &mut offsets[row.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        offsets.pop();
        Self { offsets, items }
    }

    /// Sorts each row, and moves its distinct items down to where the row before it now ends.
    fn sort_and_dedup(&mut self) {
        let mut start = 0;
        let mut kept = 0;
        for offset in &mut self.offsets[1..] {
            let end = *offset as usize;
            let new_start = kept;
            if !self.items[start..end].is_sorted() {
                self.items[start..end].sort_unstable();
            }
            for at in start..end {
                if kept == new_start || self.items[kept - 1] != self.items[at] {
                    self.items[kept] = self.items[at];
                    kept += 1;
                }
            }
            *offset = kept as u32;
            start = end;
        }
        self.items.truncate(kept);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn item_count(&self) -> usize {
        self.items.len()
    }

    /// Empty for a node that does not exist.
    #[inline]
    pub(crate) fn row(&self, node: NodeId) -> &[NodeId] {
        match self.offsets.get(node.index()..node.index().saturating_add(2)) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}
