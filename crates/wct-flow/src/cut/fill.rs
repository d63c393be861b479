//! The nodes of a run of pseudoflow, from the values and the forest of a graph.

use rayon::prelude::*;

use crate::amount::Amount;
use crate::graph::{Graph, Item};
use crate::pseudoflow::Node;
use crate::work::parallel::{MIN_PARALLEL_PASS_NODES, PARALLEL_RUN_NODES};

/// Gives each of `nodes` the value, the tree arc and the arcs of its item. O(n).
#[inline]
pub(super) fn fill_nodes<T: Sync, A: Amount>(
    graph: Graph<T>,
    value: &(impl Fn(&Item<T>) -> A + Sync),
    nodes: &mut [Node<A>],
) {
    let fill = |first: usize, nodes: &mut [Node<A>]| {
        let mut first_arc = graph.first_arc(first);
        for (node, item) in nodes.iter_mut().zip(&graph.items[first..]) {
            *node = Node::new(value(item), item.tree_arc, first_arc..item.end);
            first_arc = item.end;
        }
    };
    if nodes.len() < MIN_PARALLEL_PASS_NODES {
        return fill(0, nodes);
    }
    let runs = nodes.par_chunks_mut(PARALLEL_RUN_NODES).enumerate();
    runs.for_each(|(run, nodes)| fill(run * PARALLEL_RUN_NODES, nodes));
}
