//! `terraform graph`, and `turbo run --graph`, which has the same form: a job points to what it needs.

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::Standing;
use crate::syntax::dot::{Graph, Node};

const ROOT: &str = "[root] ";

fn is_rooted(graph: &Graph) -> bool {
    graph.all_ids(|id| id.starts_with(ROOT))
}

/// What the tasks that need nothing else point to.
fn is_turbo_root(node: &Node) -> bool {
    node.id.starts_with("[root] ___ROOT___")
}

pub(super) fn turborepo_wrote(graph: &Graph) -> bool {
    is_rooted(graph) && graph.nodes.iter().any(is_turbo_root)
}

/// Before version 1.7, and still with `-type=plan`, the graph is rooted and has providers. The
/// simpler one since then is known by its header and by ids such as `aws_instance.web`.
pub(super) fn wrote(graph: &Graph) -> bool {
    let is_own = |it: &Node| it.id.starts_with("[root] provider") || it.id.ends_with(" (expand)");
    let is_resource = |Node { id, attributes, .. }: &Node| {
        id.contains('.')
            && graph.get(attributes, "shape") == "rect"
            && graph.get(attributes, "fontname") == "sans-serif"
    };
    is_rooted(graph) && graph.nodes.iter().any(is_own)
        || graph.name == "G" && graph.rank_direction == "RL" && graph.nodes.iter().all(is_resource)
}

/// In the rooted graph, the resources are the boxes.
pub(super) fn add_resources(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    let is_box = |node: &Node| graph.get(&node.attributes, "shape") == "box";
    let has_boxes = graph.nodes.iter().any(is_box);
    nodes.add_graph(|it| if has_boxes && !is_box(it) { Standing::Dummy } else { Standing::Work });
    Ok(())
}

pub(super) fn add_tasks(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    for node in &nodes.graph.nodes {
        let standing = if is_turbo_root(node) { Standing::Junction } else { Standing::Work };
        nodes.add(node, &node.id, &node.id[ROOT.len()..], standing);
    }
    nodes.add_edges();
    Ok(())
}
