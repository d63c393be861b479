//! `cmake --graphviz`: a target points to what it links to, and its shape says what it is.

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::Standing;
use crate::syntax::dot::{Graph, Node};

/// The shapes that a person would hardly choose. A house is an executable before version 3.17.
const RARE_SHAPES: &[&str] = &[
    "egg",
    "house",
    "pentagon",
    "hexagon",
    "septagon",
    "octagon",
    "doubleoctagon",
    "tripleoctagon",
];
/// An interface library, and a library from elsewhere since that version and before it.
const UNBUILT_SHAPES: &[&str] = &["pentagon", "septagon", "ellipse"];

/// Whether it is part of the key to the shapes.
pub(crate) fn is_legend(node: &Node) -> bool {
    node.is_numbered("legendNode")
}

/// The graph of the whole project has a legend. Those of single targets have only the same nodes.
pub(super) fn wrote(graph: &Graph) -> bool {
    let is_like_a_target =
        |node: &Node| node.is_numbered("node") && graph.get(&node.attributes, "fontsize") == "12";
    let is_rare = |node: &Node| RARE_SHAPES.contains(&graph.get(&node.attributes, "shape"));
    graph.nodes.iter().any(|node| is_legend(node) && graph.label(node) == "Static Library")
        || graph.nodes.iter().all(is_like_a_target) && graph.nodes.iter().any(is_rare)
}

pub(super) fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    nodes.add_graph(|node| {
        // Only an imported target can have `::` in its own name. Its aliases follow that.
        let is_imported = graph.label(node).split(' ').next().is_some_and(|it| it.contains("::"));
        let is_unbuilt = UNBUILT_SHAPES.contains(&graph.get(&node.attributes, "shape"));
        if is_imported || is_unbuilt { Standing::Dummy } else { Standing::Work }
    });
    Ok(())
}
