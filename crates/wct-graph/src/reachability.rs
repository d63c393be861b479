//! Which nodes reach which: the transitive closure as a bit matrix.
//!
//! In reverse topological order, a node's row is the union of its successors and their rows. Rows
//! are whole words, so a union takes n/64 steps. O(n·m/64) time and n²/8 bytes.

use bitvec::prelude::BitVec;

use crate::{Dag, DagError, NodeId};

const WORD: usize = usize::BITS as usize;

/// The transitive closure of a [`Dag`].
#[derive(Clone, Debug)]
pub struct Reachability {
    len: usize,
    row_bits: usize,
    bits: BitVec,
}

impl Dag {
    /// The transitive closure. It takes n²/8 bytes, and is [`DagError::TooLarge`] if those cannot
    /// be had. O(n·m/64).
    pub fn reachability(&self) -> Result<Reachability, DagError> {
        let row_words = self.len().div_ceil(WORD);
        let size = row_words.checked_mul(self.len()).ok_or(DagError::TooLarge)?;
        let mut words: Vec<usize> = Vec::new();
        words.try_reserve_exact(size).map_err(|_| DagError::TooLarge)?;
        words.resize(size, 0);
        let mut row = vec![0; row_words];
        for &node in self.topological_order().iter().rev() {
            row.fill(0);
            for next in self.successors(node).iter().map(|next| next.index()) {
                let bit = 1 << (next % WORD);
                if row[next / WORD] & bit == 0 {
                    row[next / WORD] |= bit;
                    row.iter_mut()
                        .zip(&words[next * row_words..])
                        .for_each(|(mine, theirs)| *mine |= theirs);
                }
            }
            words[node.index() * row_words..][..row_words].copy_from_slice(&row);
        }
        let bits = BitVec::try_from_vec(words).map_err(|_| DagError::TooLarge)?;
        Ok(Reachability { len: self.len(), row_bits: row_words * WORD, bits })
    }
}

impl Reachability {
    /// Whether a path of at least one arc leads from `from` to `to`. O(1).
    #[inline]
    pub fn reaches(&self, from: NodeId, to: NodeId) -> bool {
        from.max(to).index() < self.len && self.bits[from.index() * self.row_bits + to.index()]
    }

    /// The nodes that `from` reaches, by rising id. O(n/64) plus their number.
    pub fn descendants(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        let start = from.index().saturating_mul(self.row_bits);
        let row = self.bits.get(start..start.saturating_add(self.len)).unwrap_or_default();
        row.iter_ones().map(|node| NodeId::new(node as u32))
    }
}
