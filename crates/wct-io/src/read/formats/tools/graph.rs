//! A graph read node for node, which is where most tools' readings start.

use crate::read::draft::Draft;
use crate::syntax::dot::Graph;

/// A job, and a node whose attributes it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) struct Origin {
    pub(in crate::read) job: u32,
    pub(in crate::read) node: u32,
}

/// In the order of the jobs.
pub(in crate::read) type Origins = Vec<Origin>;

/// Makes a job of each node, and a link of each edge.
pub(in crate::read) fn add_nodes<'t>(draft: &mut Draft<'t>, graph: &Graph<'t>) -> Origins {
    for node in &graph.nodes {
        let job = draft.push(node.id.clone(), node.place);
        if let Some(label) = graph.label(node) {
            draft.set_label(job, &label);
        }
    }
    graph.edges.iter().for_each(|edge| draft.link(edge.tail, edge.head, edge.place));
    draft.jobs().map(|job| Origin { job, node: job }).collect()
}
