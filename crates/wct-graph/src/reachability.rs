//! Which nodes reach which: the transitive closure as a bit matrix (Purdom, 1970).
//!
//! In reverse topological order, a node's row is the union of its successors and their rows. Rows
//! are whole words, so a union takes n/64 steps. O(n·m/64) time and n²/8 bytes.

use crate::bits::{self, BitMatrix};
use crate::{Dag, DagError, NodeId};

/// The transitive closure of a [`Dag`].
#[derive(Clone, Debug)]
pub struct Reachability {
    len: usize,
    descendants: BitMatrix,
}

impl Dag {
    /// The transitive closure. It takes n²/8 bytes, and is [`DagError::TooLarge`] if those cannot
    /// be had. O(n·m/64).
    pub fn reachability(&self) -> Result<Reachability, DagError> {
        let mut descendants = BitMatrix::new(self.len()).ok_or(DagError::TooLarge)?;
        for &node in self.topological_order().iter().rev() {
            for next in self.successors(node) {
                descendants.extend_through(node.index(), next.index());
            }
        }
        Ok(Reachability { len: self.len(), descendants })
    }
}

impl Reachability {
    /// Whether a path of at least one arc leads from `from` to `to`. O(1).
    #[inline]
    pub fn reaches(&self, from: NodeId, to: NodeId) -> bool {
        from.max(to).index() < self.len
            && bits::contains(self.descendants.row(from.index()), to.index())
    }

    /// The nodes that `from` reaches, by rising id. O(n/64) plus their number.
    pub fn descendants(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        let row = if from.index() < self.len { self.descendants.row(from.index()) } else { &[] };
        bits::members(row).map(|node| NodeId::new(node as u32))
    }
}
