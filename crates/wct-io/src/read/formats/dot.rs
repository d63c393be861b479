//! Graphviz DOT: a table of the nodes, and one of the edges that say more than their direction.

use super::nodes::{Columns, Nodes};
use super::tools::{Tool, cmake};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::{InputFormat, Meaning, Reader};
use crate::read::role::Role;
use crate::read::table::{Arrows, Shape, Standing, Table, Value};
use crate::setting::Flag;
use crate::source::Text;
use crate::syntax::dot::{self, Edge, Graph};

/// The attributes of an edge that only say how to draw it, or that [`kinds`] reads.
const DRAWING: &[&str] = &[
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "style",
    "dir",
    "constraint",
    "ltail",
    "lhead",
    "weight",
    "fontname",
    "fontsize",
];

pub(super) fn read(text: &Text, reader: &Reader, log: &mut Log) -> Result<Vec<Table>, Diagnostic> {
    let graph = dot::parse(text)?;
    match Tool::of(&graph) {
        Some(tool) => of_tool(&graph, &tool, reader, log).map(|table| vec![table]),
        None => Ok(of_anyone(&graph)),
    }
}

/// A tool's labels and styles say nothing about the order.
fn of_tool(
    graph: &Graph,
    tool: &Tool,
    reader: &Reader,
    log: &mut Log,
) -> Result<Table, Diagnostic> {
    let (mut nodes, direction) = (Nodes::new(graph), reader.direction.unwrap_or(tool.direction));
    let meaning = if tool.direction == Meaning::Reverse { "a needs b" } else { "a comes first" };
    let fact = format!("{} wrote this graph, so a -> b means that {meaning}", tool.name);
    if reader.format == Some(InputFormat::Dot) {
        nodes.add_graph(|_| Standing::Work);
        if reader.direction.is_none() {
            log.note(graph.text.note(fact));
        }
    } else if direction == tool.direction {
        (tool.add_jobs)(&mut nodes)?;
        let note = graph.text.note(format!("{fact}. The jobs are {}", tool.jobs));
        log.note(note.answer("to make each node a job", [Flag::InputFormat.with("dot")]));
    } else {
        let error = nodes.table.error(format!("{fact}, but an option says the opposite"));
        let error = error.help("leave out that option");
        return Err(error.answer("the option is right", [Flag::InputFormat.with("dot")]));
    }
    for (row, node) in nodes.table.rows.iter_mut().zip(&graph.nodes) {
        row.standing = if cmake::is_legend(node) { Standing::Blank } else { row.standing };
    }
    // A loop is no prerequisite: Bazel, for one, gives a rule and its namesake file one node.
    nodes.table.arcs.retain(|arc| arc.before != arc.after);
    if direction == Meaning::Reverse {
        nodes.table.arcs.iter_mut().for_each(|it| std::mem::swap(&mut it.before, &mut it.after));
    }
    nodes.table.arrows = Arrows::Settled;
    Ok(nodes.table)
}

fn of_anyone(graph: &Graph) -> Vec<Table> {
    let mut nodes = Nodes::new(graph);
    nodes.table.arrows = Arrows::Doubtful;
    graph.nodes.iter().for_each(|node| _ = nodes.add_node(node, Standing::Work));

    let mut links = Table::new(&graph.text.name, Shape::Links);
    links.tag = "edges".into();
    let [from, to, style, label, kind] =
        ["from", "to", "style", "label", "kind"].map(|name| add_edge_column(&mut links, name));
    [links.columns[from].role, links.columns[to].role] = [Some(Role::From), Some(Role::To)];
    let mut others = Columns::new(graph, DRAWING, add_edge_column);
    for alike in graph.edges.chunk_by(|a, b| graph.are_alike(a, b)) {
        let (attributes, said) = (graph.attributes_of(&alike[0]), kinds(graph, &alike[0]));
        if said.iter().all(String::is_empty) && !attributes.iter().any(|it| others.holds(it)) {
            alike.iter().for_each(|edge| nodes.link(edge.tail, edge.head, edge));
            continue;
        }
        for edge in alike {
            let row = links.add_row_on(nodes.line(edge.place));
            for (column, node) in [(from, edge.tail), (to, edge.head)] {
                links.push(row, column, Value::Item(&graph.nodes[node as usize].id));
            }
            for (column, text) in [style, label, kind].into_iter().zip(&said) {
                links.push(row, column, Value::Text(text));
            }
            attributes.iter().for_each(|it| others.set(&mut links, row, it, graph.value(it)));
        }
    }
    // What a kind means includes its direction.
    if links.columns[kind].cells.len() < links.rows.len() {
        links.arrows = Arrows::Doubtful;
    }
    if links.rows.is_empty() { vec![nodes.table] } else { vec![nodes.table, links] }
}

/// Its header is no node's, so that an option can tell them apart.
fn add_edge_column(links: &mut Table, name: &str) -> usize {
    let at = links.add_column(&format!("edge.{name}"));
    links.columns[at].name = Some(name.into());
    at
}

/// What `edge` says beside its direction: how it is set apart from plain arrows, what is written
/// at it, and why it is no arrow from its tail to its head.
fn kinds(graph: &Graph, edge: &Edge) -> [String; 3] {
    let attributes = graph.attributes_of(edge);
    let saying = |marks: &[&str]| {
        let says = |mark: &&str| {
            mark.split_once('=').is_some_and(|(key, it)| graph.get(attributes, key).contains(it))
        };
        Vec::from_iter(marks.iter().copied().filter(says)).join(" ")
    };
    let labels =
        ["label", "xlabel", "headlabel", "taillabel"].map(|it| graph.plain(attributes, it));
    let label = labels.into_iter().find(|label| !label.is_empty()).unwrap_or_default();
    let mut kind = saying(&["style=invis", "dir=back", "dir=both", "dir=none"]);
    if kind.is_empty() && graph.text.at(edge.place) == "--" {
        kind = "undirected".into();
    }
    [saying(&["style=dashed", "style=dotted", "constraint=false"]), label.into(), kind]
}
