//! `terraform graph`: a resource points to what it needs.

use crate::syntax::dot::Graph;

/// Before version 1.7, and still with `-type=plan`, each id starts with `[root]`. The simpler graph
/// since then is known by its header and by ids such as `aws_instance.web`.
pub(super) fn wrote(graph: &Graph) -> bool {
    let is_resource = |node| {
        graph.attribute(node, "shape") == Some("rect")
            && graph.attribute(node, "fontname") == Some("sans-serif")
    };
    graph.all_ids(|id| id.starts_with("[root] "))
        || graph.name == "G"
            && graph.rank_direction == "RL"
            && graph.all_ids(|id| id.contains('.'))
            && graph.nodes.iter().all(is_resource)
}
