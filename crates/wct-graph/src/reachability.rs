//! Which nodes reach which: the transitive closure, and with it the transitive reduction.
//!
//! A node's row of a bit matrix is the union of its neighbours and their rows. The neighbours are
//! met nearest first, so one that is already reached when it is met is implied by a path. One pass
//! thus gives both the closure and the reduction (Goralčíková and Koubek, 1979). O(n·m/64) time and
//! n²/8 bytes.

use smallvec::SmallVec;

use crate::bits::{self, BitMatrix};
use crate::{Dag, DagError, NodeId};

/// Few nodes have more nearest neighbours than fit in the space of an empty `Vec`.
type Nearest = SmallVec<[u32; 4]>;

/// The nodes that each node of a [`Dag`] reaches in one direction.
#[derive(Clone, Debug)]
pub struct Reachability {
    all: BitMatrix,
    nearest: Vec<Nearest>,
}

impl Dag {
    /// What each node reaches along the arcs. It takes n²/8 bytes, and is [`DagError::TooLarge`] if
    /// those cannot be had. O(n·m/64).
    pub fn reachability(&self) -> Result<Reachability, DagError> {
        let order = self.topological_order();
        let mut places = vec![0; self.len()];
        for (place, node) in order.iter().enumerate() {
            places[node.index()] = place;
        }
        let nearest_first = |node| {
            let mut successors = self.successors(node).to_vec();
            successors.sort_unstable_by_key(|next| places[next.index()]);
            successors.into_iter()
        };
        Reachability::new(order.iter().rev().copied(), nearest_first, &mut |_| true)
            .ok_or(DagError::TooLarge)
    }
}

impl Reachability {
    /// `nodes` come after all that they reach, and their `neighbours` come nearest first. It tells
    /// `spend` the work of each node. `None` if that returns false, or the memory cannot be had.
    pub(crate) fn new<N: ExactSizeIterator<Item = NodeId>>(
        nodes: impl ExactSizeIterator<Item = NodeId>,
        neighbours: impl Fn(NodeId) -> N,
        spend: &mut impl FnMut(u64) -> bool,
    ) -> Option<Self> {
        let row_words = bits::words_for(nodes.len());
        let mut all = BitMatrix::new(nodes.len())?;
        let mut nearest = vec![Nearest::new(); nodes.len()];
        for node in nodes {
            let nearest = &mut nearest[node.index()];
            let neighbours = neighbours(node);
            let arcs = neighbours.len();
            for next in neighbours {
                if all.extend_through(node.index(), next.index()) {
                    nearest.push(next.get());
                }
            }
            // A pass over four words of a row takes about as long as one arc.
            let passes = 2 + nearest.len();
            if !spend((8 + arcs + passes * row_words / 4) as u64) {
                return None;
            }
        }
        Some(Self { all, nearest })
    }

    /// Whether a path of at least one arc leads from `from` to `to`. O(1).
    #[inline]
    pub fn reaches(&self, from: NodeId, to: NodeId) -> bool {
        from.max(to).index() < self.len() && bits::contains(self.all(from.index()), to.index())
    }

    /// The nodes that `from` reaches, by rising id. O(n/64) plus their number.
    pub fn reached_from(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        let row = if from.index() < self.len() { self.all(from.index()) } else { &[] };
        bits::members(row).map(|node| NodeId::new(node as u32))
    }

    /// The set of all that `node` reaches, without itself. The node must exist.
    #[doc(hidden)]
    #[inline]
    pub fn all(&self, node: usize) -> &[u64] {
        self.all.row(node)
    }

    /// What `node` reaches by an arc that no path implies. The node must exist.
    #[doc(hidden)]
    #[inline]
    pub fn nearest(&self, node: usize) -> &[u32] {
        &self.nearest[node]
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.nearest.len()
    }
}
