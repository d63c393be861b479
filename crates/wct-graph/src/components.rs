//! Connected components, ignoring the direction of arcs.

use crate::{Dag, NodeId};

impl Dag {
    /// The weakly connected components, ordered by their lowest id. Each lists its nodes in
    /// topological order. O(n + m).
    pub fn components(&self) -> Vec<Vec<NodeId>> {
        const UNSEEN: u32 = u32::MAX;
        let mut component_of = vec![UNSEEN; self.len()];
        let mut components = Vec::new();
        let mut stack = Vec::new();
        for root in self.nodes() {
            if component_of[root.index()] != UNSEEN {
                continue;
            }
            let component = components.len() as u32;
            components.push(Vec::new());
            component_of[root.index()] = component;
            stack.push(root);
            while let Some(node) = stack.pop() {
                for &next in self.predecessors(node).iter().chain(self.successors(node)) {
                    if component_of[next.index()] == UNSEEN {
                        component_of[next.index()] = component;
                        stack.push(next);
                    }
                }
            }
        }
        for &node in self.topological_order() {
            components[component_of[node.index()] as usize].push(node);
        }
        components
    }
}
