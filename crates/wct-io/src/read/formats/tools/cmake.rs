//! `cmake --graphviz`: a target points to what it links to.

use crate::syntax::dot::Graph;

/// The shapes that its legend explains, and those of older versions, which had none.
#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "egg", "octagon", "doubleoctagon", "tripleoctagon", "pentagon", "hexagon", "septagon", "box",
    "house", "diamond", "polygon", "ellipse",
];

/// The graph of the whole project has a legend. Those of single targets have only the same nodes.
pub(super) fn wrote(graph: &Graph) -> bool {
    let is_target = |node| {
        let shape = graph.attribute(node, "shape");
        shape.is_some_and(|shape| SHAPES.contains(&shape))
            && graph.attribute(node, "fontsize") == Some("12")
    };
    graph.has_legend
        || graph.all_ids(|id| {
            id.strip_prefix("node").is_some_and(|number| number.parse::<u32>().is_ok())
        }) && graph.nodes.iter().all(is_target)
}
