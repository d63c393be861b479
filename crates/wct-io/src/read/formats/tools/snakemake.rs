//! `snakemake --dag`: a job points to those that use its output.
//!
//! Its ids are numbers that change from run to run. The label is the rule's name, and then any
//! wildcards. A job whose output is up to date is dashed.

use super::graph::{Origins, add_nodes};
use crate::diagnostic::Log;
use crate::read::draft::{Draft, Matching, Standing};
use crate::syntax::dot::Graph;
use crate::text::counted;

pub(super) fn wrote(graph: &Graph) -> bool {
    graph.name == "snakemake_dag"
}

pub(in crate::read) fn add_jobs<'t>(
    draft: &mut Draft<'t>,
    graph: &Graph<'t>,
    log: &mut Log,
) -> Origins {
    let origins = add_nodes(draft, graph);
    draft.matching = Matching::Label;
    let mut done = 0;
    for (node, job) in graph.nodes.iter().zip(0..) {
        if graph.attribute(node, "style").is_some_and(|style| style.contains("dashed")) {
            draft.set_standing(job, Standing::Done);
            done += 1;
        }
    }
    if done > 0 {
        let message = format!(
            "left out as done: {} (--input-format dot keeps every node)",
            counted(done, "dashed job")
        );
        log.notes.push(draft.text.note(message));
    }
    origins
}
