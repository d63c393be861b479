//! The subgraph on some of the nodes.
//!
//! Small subgraphs of a large graph are taken often, so the cost must not depend on the whole
//! graph: a small selection is looked up in a hash table, a large one in an array.

use hashbrown::HashMap;

use crate::{Dag, DagError, NodeId};

/// Clearing an array of all nodes is cheaper than hashing one node in this many.
const SPARSE_SELECTION: usize = 64;

impl Dag {
    /// The given nodes and the arcs between them. Node `i` of the result is `nodes[i]`. Paths
    /// through other nodes are not kept. Linear in the given nodes and their incoming arcs.
    pub fn induced(&self, nodes: &[NodeId]) -> Result<Dag, DagError> {
        if let Some(&node) = nodes.iter().find(|node| node.index() >= self.len()) {
            return Err(DagError::UnknownNode { node });
        }
        let numbered = nodes.iter().zip((0..).map(NodeId::new));
        if nodes.len() < self.len() / SPARSE_SELECTION {
            let mut places = HashMap::with_capacity(nodes.len());
            places.extend(numbered);
            self.renumbered(nodes, |node| places.get(&node).copied())
        } else {
            // Places count from 1 here, so that the array can come zeroed from the allocator.
            let mut places = vec![0; self.len()];
            for (node, place) in numbered {
                places[node.index()] = place.get() + 1;
            }
            self.renumbered(nodes, |node| places[node.index()].checked_sub(1).map(NodeId::new))
        }
    }

    /// The graph on `nodes`, each under its last `place` among them.
    fn renumbered(
        &self,
        nodes: &[NodeId],
        place: impl Fn(NodeId) -> Option<NodeId>,
    ) -> Result<Dag, DagError> {
        let mut arcs = Vec::with_capacity(2 * nodes.len());
        for (&node, after) in nodes.iter().zip((0..).map(NodeId::new)) {
            if place(node) != Some(after) {
                return Err(DagError::RepeatedNode { node });
            }
            let inside = self.predecessors(node).iter().filter_map(|&before| place(before));
            arcs.extend(inside.map(|before| (before, after)));
        }
        Dag::from_arcs(nodes.len(), &arcs)
    }
}
