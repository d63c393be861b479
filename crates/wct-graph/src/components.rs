//! Connected components, ignoring the direction of arcs.

use crate::{Dag, NodeId};

impl Dag {
    /// The weakly connected components, ordered by their lowest id. Each lists its nodes in
    /// topological order. O(n + m).
    pub fn components(&self) -> Vec<Vec<NodeId>> {
        const UNSEEN: u32 = u32::MAX;
        let mut labels = vec![UNSEEN; self.len()];
        let mut components = Vec::new();
        let mut stack = Vec::new();
        for root in self.nodes() {
            if labels[root.index()] != UNSEEN {
                continue;
            }
            let label = components.len() as u32;
            components.push(Vec::new());
            labels[root.index()] = label;
            stack.push(root);
            while let Some(node) = stack.pop() {
                for &next in self.predecessors(node).iter().chain(self.successors(node)) {
                    if std::mem::replace(&mut labels[next.index()], label) == UNSEEN {
                        stack.push(next);
                    }
                }
            }
        }
        for &node in self.topological_order() {
            components[labels[node.index()] as usize].push(node);
        }
        components
    }
}
