//! `bazel query --output graph`: a target points to what it needs.
//!
//! By default Bazel factors the graph: targets with the same neighbours share one node, whose id
//! has a line for each of them.

use hashbrown::HashMap;

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::Standing;
use crate::setting::Flag;
use crate::syntax::dot::MOST_EXPANSION;

/// Makes a job of each target, with all the edges of its node.
pub(super) fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    let refusal = |place, message| {
        (graph.text.error(place, message).help("run bazel query again with --nograph:factored"))
            .answer("take each node as one job", [Flag::InputFormat.with("dot")])
    };
    let (mut row_of, mut targets) = (HashMap::new(), Vec::new());
    for node in &graph.nodes {
        let names = node.id.split("\\n").flat_map(str::lines).filter(|name| !name.is_empty());
        if names.clone().any(|name| !name.contains("//")) {
            return Err(refusal(node.place, "this factored node does not name all its targets"));
        }
        let is_factored = names.clone().count() > 1;
        let label = Some(graph.label(node)).filter(|it| !is_factored && *it != node.id);
        let label = label.unwrap_or_default();
        let rows = Vec::from_iter(names.map(|name| {
            *row_of.entry(name).or_insert_with(|| nodes.add(node, name, &label, Standing::Work))
        }));
        if is_factored {
            nodes.table.former_ids.push((node.id.to_string(), rows[0]));
        }
        targets.push(rows);
    }
    for edge in &graph.edges {
        let (tails, heads) = (&targets[edge.tail as usize], &targets[edge.head as usize]);
        let count = tails.len().saturating_mul(heads.len());
        if count > MOST_EXPANSION + graph.text.body.len() - nodes.table.arcs.len() {
            return Err(refusal(edge.place, "the factored nodes expand to too many arcs"));
        }
        for &tail in tails {
            heads.iter().for_each(|&head| nodes.link(tail, head, edge));
        }
    }
    Ok(())
}
