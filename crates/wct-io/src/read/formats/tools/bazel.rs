//! `bazel query --output graph`: a target points to what it needs.
//!
//! By default Bazel factors the graph: targets with the same neighbours share one node, whose id
//! has a line for each of them.

use super::graph::{Origin, Origins};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::Draft;
use crate::syntax::dot::Graph;
use crate::text::counted;

/// Splitting factored nodes may give this many arcs, plus one for each byte of the file.
const MOST_ARCS: usize = 2_000_000;
const UNFACTORED: &str = "run bazel query again with --nograph:factored; to take each node as one job, say --input-format dot --reverse-edges";

pub(super) fn wrote(graph: &Graph) -> bool {
    graph.name == "mygraph" && graph.all_ids(|id| id.contains("//"))
}

/// Bazel gives one node to a rule and a source file of the same name.
pub(in crate::read) fn drop_loops(graph: &mut Graph, log: &mut Log) {
    if let Some(edge) = graph.edges.iter().find(|edge| edge.tail == edge.head) {
        log.notes
            .push(graph.text.warning(edge.place, "edges from a target to itself are left out"));
        graph.edges.retain(|edge| edge.tail != edge.head);
    }
}

/// Makes a job of each target, with all the edges of its node.
pub(in crate::read) fn add_targets<'t>(
    draft: &mut Draft<'t>,
    graph: &Graph<'t>,
    log: &mut Log,
) -> Result<Origins, Diagnostic> {
    let text = draft.text;
    let mut origins = Vec::new();
    let mut targets: Vec<Vec<u32>> = Vec::new();
    for (node, number) in graph.nodes.iter().zip(0..) {
        let mut jobs = Vec::new();
        for name in node.id.split("\\n").flat_map(str::lines).filter(|name| !name.is_empty()) {
            if !name.contains("//") {
                return Err(text
                    .error(node.place, "this factored node does not name all its targets")
                    .help(UNFACTORED));
            }
            jobs.push(draft.ids.find(name).unwrap_or_else(|| {
                let job = draft.push(name.to_owned().into(), node.place);
                origins.push(Origin { job, node: number });
                job
            }));
        }
        match jobs[..] {
            [job] => graph.label(node).iter().for_each(|label| draft.set_label(job, label)),
            _ => draft.aliases.extend(jobs.first().map(|&job| (node.id.to_string(), job))),
        }
        targets.push(jobs);
    }
    let mut room = MOST_ARCS + text.body.len();
    for edge in &graph.edges {
        let (tails, heads) = (&targets[edge.tail as usize], &targets[edge.head as usize]);
        let too_many = || {
            text.error(edge.place, "the factored nodes expand to too many arcs").help(UNFACTORED)
        };
        room = room.checked_sub(tails.len().saturating_mul(heads.len())).ok_or_else(too_many)?;
        for &tail in tails {
            heads
                .iter()
                .filter(|&&head| head != tail)
                .for_each(|&head| draft.link(tail, head, edge.place));
        }
    }
    let factored = targets.iter().filter(|jobs| jobs.len() > 1).count();
    if factored > 0 {
        log.notes.push(text.note(format!(
            "each target in {} is a job of its own",
            counted(factored, "factored node")
        )));
    }
    Ok(origins)
}
