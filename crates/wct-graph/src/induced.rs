//! The subgraph on some of the nodes.
//!
//! Small subgraphs of a large graph are taken often, so the cost must not depend on the whole
//! graph: a small selection is looked up in a hash table, a large one in an array.

use hashbrown::HashMap;

use crate::{Dag, DagError, NodeId};

impl Dag {
    /// The given nodes and the arcs between them. Node `i` of the result is `nodes[i]`. Paths
    /// through other nodes are not kept. Linear in the given nodes and their incoming arcs.
    pub fn induced(&self, nodes: &[NodeId]) -> Result<Dag, DagError> {
        if let Some(&node) = nodes.iter().find(|node| node.index() >= self.len()) {
            return Err(DagError::UnknownNode { node });
        }
        let numbered = nodes.iter().zip((0..).map(NodeId::new));
        if self.len() / 64 > nodes.len() {
            let mut places = HashMap::with_capacity(nodes.len());
            places.extend(numbered);
            self.renumbered(nodes, |node| places.get(&node).copied())
        } else {
            let mut places = vec![0; self.len()];
            numbered.for_each(|(node, place)| places[node.index()] = place.get() + 1);
            self.renumbered(nodes, |node| places[node.index()].checked_sub(1).map(NodeId::new))
        }
    }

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
            arcs.extend(
                self.predecessors(node).iter().filter_map(|&before| Some((place(before)?, after))),
            );
        }
        Dag::from_arcs(nodes.len(), &arcs)
    }
}
