//! The graph type and its errors.

use std::sync::OnceLock;

use crate::NodeId;
use crate::rows::Rows;
use crate::topological::topological_order;

/// Why a [`Dag`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DagError {
    /// The arcs form a loop.
    #[error("the arcs form a cycle through the nodes {nodes:?}")]
    Cycle {
        /// The whole loop from its lowest id: each node has an arc to the next, the last to the first.
        nodes: Vec<NodeId>,
    },
    /// An id is not below the number of nodes.
    #[error("node {node} does not exist")]
    UnknownNode {
        /// The id.
        node: NodeId,
    },
    /// A list of nodes holds one twice.
    #[error("node {node} is listed twice")]
    RepeatedNode {
        /// The node.
        node: NodeId,
    },
    /// There are more than [`Dag::MAX_SIZE`] nodes or arcs, or a closure does not fit in memory.
    #[error("the graph is too large")]
    TooLarge,
}

/// A directed acyclic graph. It takes 12 bytes for each node and 8 for each arc.
///
/// An id that is not in the graph has no neighbours and reaches nothing.
#[derive(Clone, Debug)]
pub struct Dag {
    predecessors: Rows,
    /// Made when they are first needed: a decomposition does without.
    successors: OnceLock<Rows>,
    order: Vec<NodeId>,
}

impl PartialEq for Dag {
    fn eq(&self, other: &Self) -> bool {
        self.predecessors == other.predecessors
    }
}

impl Eq for Dag {}

impl Dag {
    /// The most nodes, and the most arcs, that a graph can have.
    pub const MAX_SIZE: usize = (1 << 31) - 1;

    /// Builds a graph of `len` nodes from `(before, after)` arcs. Repeated arcs count once.
    /// O(n + m), plus sorting each node's predecessors.
    pub fn from_arcs(len: usize, arcs: &[(NodeId, NodeId)]) -> Result<Self, DagError> {
        if len.max(arcs.len()) > Self::MAX_SIZE {
            return Err(DagError::TooLarge);
        }
        if let Some(node) = arcs.iter().map(|&(a, b)| a.max(b)).find(|node| node.index() >= len) {
            return Err(DagError::UnknownNode { node });
        }
        let predecessors =
            Rows::from_pairs(len, arcs.iter().map(|&(before, after)| (after, before)));
        let order = topological_order(&predecessors).map_err(|nodes| DagError::Cycle { nodes })?;
        Ok(Self { successors: OnceLock::new(), predecessors, order })
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// Whether there are no nodes.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    /// The number of distinct arcs.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.predecessors.item_count()
    }

    /// Every node, by rising id.
    #[inline]
    pub fn nodes(
        &self,
    ) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + Clone + use<> {
        (0..self.len() as u32).map(NodeId::new)
    }

    /// Every arc as `(before, after)`, sorted by `after` and then by `before`.
    pub fn arcs(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone {
        self.nodes()
            .flat_map(|after| self.predecessors(after).iter().map(move |&before| (before, after)))
    }

    /// The nodes with an arc to `node`, by rising id.
    #[inline]
    pub fn predecessors(&self, node: NodeId) -> &[NodeId] {
        self.predecessors.row(node)
    }

    /// The nodes with an arc from `node`, by rising id. The first call takes O(n + m).
    #[inline]
    pub fn successors(&self, node: NodeId) -> &[NodeId] {
        self.successors.get_or_init(|| self.predecessors.transposed()).row(node)
    }

    /// Every node, after all its predecessors. If every arc runs to a higher id, this is the order
    /// of the ids. O(1).
    #[inline]
    pub fn topological_order(&self) -> &[NodeId] {
        &self.order
    }
}
