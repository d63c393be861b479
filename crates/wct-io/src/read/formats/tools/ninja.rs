//! `ninja -t graph`, and the times in `.ninja_log`.
//!
//! A node is a file, labelled with its path, or a command, drawn as an ellipse and labelled with its
//! rule. A command with one input and one output is only a labelled edge. Ids are addresses in
//! memory, so they change from run to run.

use wct::Decimal;

use crate::diagnostic::Diagnostic;
use crate::read::formats::nodes::Nodes;
use crate::read::table::{Shape, Standing, Table, Value};
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::syntax::dot::Graph;

pub(super) fn wrote(graph: &Graph) -> bool {
    // On Windows an address has no prefix.
    let is_bare = |id: &str| id.len() >= 8 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    graph.name == "ninja" && graph.all_ids(|id| id.starts_with("0x") || is_bare(id))
}

/// Makes a job of each command, named after its first output.
pub(super) fn add_jobs(nodes: &mut Nodes) -> Result<(), Diagnostic> {
    let graph = nodes.graph;
    let get = |node: usize, key| graph.get(&graph.nodes[node].attributes, key);
    let all = || 0..graph.nodes.len();
    let is_command = Vec::from_iter(all().map(|node| get(node, "shape") == "ellipse"));
    // For each node, the node that stands for its job; and for such a node, the job's rule and path.
    let mut owners = Vec::from_iter(all());
    let mut rules = Vec::from_iter(all().map(|node| is_command[node].then(|| get(node, "label"))));
    let mut paths =
        Vec::from_iter(all().map(|node| if is_command[node] { "" } else { get(node, "label") }));
    for edge in graph.edges.iter().filter(|edge| !is_command[edge.head as usize]) {
        let (tail, head) = (edge.tail as usize, edge.head as usize);
        if !is_command[tail] {
            rules[head] = Some(graph.get(graph.attributes_of(edge), "label").trim());
            continue;
        }
        owners[head] = tail;
        // An output that nothing in the graph needs has no label.
        if paths[tail].is_empty() {
            paths[tail] = paths[head];
        }
    }

    let mut rows = vec![0; graph.nodes.len()];
    for (at, node) in graph.nodes.iter().enumerate().filter(|&(at, _)| owners[at] == at) {
        let id = if paths[at].is_empty() { &node.id } else { paths[at] };
        rows[at] = match rules[at] {
            None | Some("phony") => nodes.add(node, id, "", Standing::Junction),
            Some(rule) => nodes.add(node, id, rule, Standing::Work),
        };
    }
    for output in all().filter(|&node| owners[node] != node) {
        rows[output] = rows[owners[output]];
        nodes.add_attributes(rows[output], &graph.nodes[output]);
        if !["", paths[owners[output]]].contains(&paths[output]) {
            nodes.table.aliases.push((paths[output].into(), rows[output]));
        }
    }
    for edge in graph.edges.iter().filter(|it| owners[it.head as usize] != it.tail as usize) {
        nodes.link(rows[edge.tail as usize], rows[edge.head as usize], edge);
    }
    (nodes.table.has_opaque_ids, nodes.table.has_rules_as_labels) = (false, true);
    Ok(())
}

pub(crate) fn is_log(text: &Text) -> bool {
    text.body.starts_with("# ninja log v")
}

/// A line of the log has the start and the end in milliseconds, the output's time stamp, its path,
/// and a hash of the command. It is of use only if it `is_beside` a graph.
pub(crate) fn read_log(text: &Text, is_beside: bool) -> Result<Table, Diagnostic> {
    let mut table = Table::new(&text.name, Shape::Records);
    if !is_beside {
        let error = table.error("this is Ninja's log, which has times but no prerequisites");
        return Err(error.help("run ninja -t graph | wct solve - --jobs .ninja_log"));
    }
    table.is_log = true;
    let [ids, durations] = ["id", "duration"].map(|header| table.add_column(header));
    for (line, number) in text.body.split_inclusive('\n').zip(1..) {
        if let Some((path, time)) = run(line.trim_end()) {
            let row = table.add_row_on(number);
            table.push(row, ids, Value::Item(&path.replace('\\', "/")));
            table.push(row, durations, Value::Number(time, Some(Unit::Millisecond)));
            continue;
        }
        // A build that was killed may leave half a line at the end.
        let place = text.span_of(line, Span::default());
        let is_last = place.end as usize == text.body.len();
        if !is_last && !line.trim().is_empty() && !line.starts_with('#') {
            let help = "each has a start, an end, a time stamp and a path, with tabs between them";
            return Err(text.error(place, "this is no line of Ninja's log").help(help));
        }
    }
    Ok(table)
}

/// The output of a command, and how long that took.
fn run(line: &str) -> Option<(&str, Decimal)> {
    let mut fields = line.split('\t');
    let [start, end] = [fields.next()?, fields.next()?].map(str::parse::<u64>);
    Some((fields.nth(1)?, Decimal::new(end.ok()?.checked_sub(start.ok()?)?, 0)))
}
