//! `ninja -t graph`, and the times in `.ninja_log`.
//!
//! A node is a file, labelled with its path, or a command, drawn as an ellipse and labelled with its
//! rule. A command with one input and one output is only a labelled edge. Ids are addresses in
//! memory, so they change from run to run.

use std::fmt::Write;

use hashbrown::HashMap;

use super::graph::{Origin, Origins};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Draft, Standing};
use crate::source::{Span, Text};
use crate::syntax::dot::Graph;
use crate::text::counted;

/// The rule of a target that only stands for others.
const PHONY: &str = "phony";

pub(super) fn wrote(graph: &Graph) -> bool {
    graph.name == "ninja"
}

/// Whether the ids are addresses, as they are unless the graph was written or changed by hand.
pub(in crate::read) fn has_commands(graph: &Graph) -> bool {
    graph.all_ids(|id| {
        id.starts_with("0x") || id.len() >= 8 && id.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

/// Makes a job of each command, named after its first output. Sources and phony targets become
/// junctions.
pub(in crate::read) fn add_commands<'t>(
    draft: &mut Draft<'t>,
    graph: &Graph<'t>,
    log: &mut Log,
) -> Origins {
    let label = |node: usize| {
        graph.attribute(&graph.nodes[node], "label").filter(|label| !label.is_empty())
    };
    let is_command: Vec<bool> =
        graph.nodes.iter().map(|node| graph.attribute(node, "shape") == Some("ellipse")).collect();
    // For each node, the node that stands for its job; and for such a node, the job's rule and path.
    let mut owners: Vec<usize> = (0..graph.nodes.len()).collect();
    let (mut rules, mut paths): (Vec<_>, Vec<_>) = owners
        .iter()
        .map(|&node| if is_command[node] { (label(node), None) } else { (None, label(node)) })
        .unzip();
    for edge in &graph.edges {
        let (tail, head) = (edge.tail as usize, edge.head as usize);
        if is_command[tail] && !is_command[head] {
            owners[head] = tail;
            // An output that nothing in the graph needs has no label.
            paths[tail] = paths[tail].or(label(head));
        } else if !is_command[head] {
            rules[head] = edge.label.map(|label| graph.value(label).trim()).or(Some(""));
        }
    }

    let mut jobs = vec![0; graph.nodes.len()];
    let mut commands = 0;
    for (at, node) in graph.nodes.iter().enumerate().filter(|&(at, _)| owners[at] == at) {
        jobs[at] = draft.push_unnamed(paths[at].unwrap_or(&node.id), node.place);
        match rules[at].filter(|&rule| rule != PHONY) {
            Some(rule) => {
                draft.set_label(jobs[at], rule);
                commands += 1;
            }
            None => draft.set_standing(jobs[at], Standing::Junction),
        }
    }
    let job_of = |node: usize| jobs[owners[node]];
    for edge in graph
        .edges
        .iter()
        .filter(|edge| owners[edge.head as usize] != edge.tail as usize || edge.head == edge.tail)
    {
        draft.link(job_of(edge.tail as usize), job_of(edge.head as usize), edge.place);
    }
    for at in 0..graph.nodes.len() {
        let other_output =
            label(at).filter(|&path| owners[at] != at && Some(path) != paths[owners[at]]);
        draft.aliases.extend(other_output.map(|path| (path.to_owned(), job_of(at))));
    }
    draft.opaque_ids = false;
    let commands = counted(commands, "command");
    let message = format!(
        "the jobs are its {commands}; sources and phony targets take no time (--input-format dot keeps every node)"
    );
    log.notes.push(draft.text.note(message));
    let mut origins: Origins = (0..graph.nodes.len())
        .map(|node| Origin { job: job_of(node), node: node as u32 })
        .collect();
    origins.sort_unstable();
    origins
}

pub(in crate::read) fn is_log(text: &Text) -> bool {
    text.body.starts_with("# ninja log v")
}

/// The log as a table of outputs and durations, line for line. A line of the log has the start and
/// the end in milliseconds, the output's time stamp, its path, and a hash of the command.
pub(in crate::read) fn log_as_table(text: &Text) -> Result<Text, Diagnostic> {
    let run = |line| {
        let mut fields = str::split(line, '\t');
        let [start, end] = [fields.next()?, fields.next()?].map(str::parse::<u64>);
        Some((fields.nth(1).filter(|path| !path.is_empty())?, end.ok()?.checked_sub(start.ok()?)?))
    };
    let lines: Vec<&str> = text.body.lines().skip(1).collect();
    // The log grows with each build, and the last run of a command counts.
    let last_runs: HashMap<&str, usize> =
        lines.iter().enumerate().filter_map(|(at, line)| Some((run(line)?.0, at))).collect();
    let mut table = String::from("id,duration (ms)\n");
    for (at, &line) in lines.iter().enumerate() {
        match run(line) {
            Some((path, time)) if last_runs[path] == at => {
                _ = write!(table, "\"{}\",{time}", path.replace('\\', "/").replace('"', "\"\""))
            }
            // A build that was killed may leave half a line at the end.
            None if !line.is_empty() && !line.starts_with('#') && at + 1 < lines.len() => {
                let error = text
                    .error(text.span_of(line, Span::default()), "this is no line of Ninja's log");
                return Err(error.help(
                    "each has a start, an end, a time stamp and a path, with tabs between them",
                ));
            }
            _ => {}
        }
        table.push('\n');
    }
    Ok(Text::new(text.name.clone(), table))
}
