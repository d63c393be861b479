//! `nextflow run -with-dag dag.dot`: data flows along the arrows, through channels that are points
//! and operators that are circles.

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::Standing;
use crate::syntax::dot::Graph;

pub(super) fn wrote(graph: &Graph) -> bool {
    graph.nodes.iter().all(|node| node.is_numbered("v") || node.is_numbered("p"))
        && graph.text.body.contains(r#",label="",fixedsize=true,width=0.1"#)
}

pub(super) fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    nodes.add_graph(|node| match graph.get(&node.attributes, "shape") {
        "point" | "circle" => Standing::Junction,
        _ => Standing::Work,
    });
    Ok(())
}
