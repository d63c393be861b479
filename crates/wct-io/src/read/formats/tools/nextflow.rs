//! `nextflow run -with-dag dag.dot`: data flows along the arrows, through channels that are points
//! and operators that are circles.

use super::tool::{Tool, is_numbered};
use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::options::Meaning;
use crate::read::table::Standing;
use crate::syntax::dot::Graph;

pub(super) const TOOL: Tool =
    Tool { name: "Nextflow", direction: Meaning::Forward, jobs: "its processes", wrote, add_jobs };

fn wrote(graph: &Graph) -> bool {
    graph.all_ids(|id| is_numbered(id, "v") || is_numbered(id, "p"))
        && graph.text.body.contains(r#",label="",fixedsize=true,width=0.1"#)
}

fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    nodes.add_graph(|node| match graph.get(&node.attributes, "shape") {
        "point" | "circle" => Standing::Junction,
        _ => Standing::Work,
    });
    Ok(())
}
