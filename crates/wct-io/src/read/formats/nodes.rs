//! Fills the table of a DOT graph's jobs.

use crate::read::role::Role;
use crate::read::table::{Link, Shape, Standing, Table, Value};
use crate::source::{Lines, Span};
use crate::syntax::dot::{Attribute, Edge, Graph, Node};

/// The attributes of a node that are no columns.
const DRAWING: &[&str] = &["label", "xlabel", "shape", "style", "fontname", "fontsize"];
/// These are all the duration, so a node's own overrides a default of another.
const DURATIONS: &[&str] = &["duration", "time", "runtime"];
const ID: usize = 0;
const LABEL: usize = 1;

fn is_among(key: &str, keys: &[&str]) -> bool {
    keys.iter().any(|it| it.eq_ignore_ascii_case(key))
}

/// A column for each attribute, made when it is first needed.
pub(super) struct Columns<'g> {
    keys: &'g [String],
    is_held: Vec<bool>,
    places: Vec<Option<usize>>,
    add: fn(&mut Table, &str) -> usize,
}

impl<'g> Columns<'g> {
    pub(super) fn new(graph: &'g Graph, but: &[&str], add: fn(&mut Table, &str) -> usize) -> Self {
        let is_held = graph.keys.iter().map(|key| !is_among(key, but)).collect();
        Self { keys: &graph.keys, is_held, places: vec![None; graph.keys.len()], add }
    }

    pub(super) fn holds(&self, attribute: &Attribute) -> bool {
        self.is_held[attribute.key as usize]
    }

    /// A later value overrides an earlier one, and an empty one removes it.
    pub(super) fn set(&mut self, table: &mut Table, row: u32, attribute: &Attribute, value: &str) {
        let key = attribute.key as usize;
        if self.holds(attribute) {
            let at = *self.places[key].get_or_insert_with(|| (self.add)(table, &self.keys[key]));
            table.columns[at].cells.pop_if(|cell| cell.row == row);
            table.push(row, at, Value::Text(value));
        }
    }
}

pub(super) struct Nodes<'g> {
    pub(super) graph: &'g Graph<'g>,
    pub(super) table: Table,
    columns: Columns<'g>,
    lines: Lines<'g>,
}

impl<'g> Nodes<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        let mut table = Table::new(&graph.text.name, Shape::Nodes);
        table.has_opaque_ids = true;
        for role in [Role::Id, Role::Label] {
            let at = table.add_column(&role.to_string());
            table.columns[at].role = Some(role);
        }
        let columns = Columns::new(graph, DRAWING, add_column);
        Self { graph, table, columns, lines: graph.text.lines() }
    }

    pub(super) fn line(&mut self, place: Span) -> u32 {
        self.lines.at(place.start)
    }

    /// Adds a row with the attributes of `node`.
    pub(super) fn add(&mut self, node: &Node, id: &str, label: &str, standing: Standing) -> u32 {
        let line = self.line(node.place);
        let row = self.table.add_row_on(line);
        self.table.rows[row as usize].standing = standing;
        self.table.push(row, ID, Value::Item(id));
        self.table.push(row, LABEL, Value::Item(label));
        self.add_attributes(row, node);
        row
    }

    pub(super) fn add_attributes(&mut self, row: u32, node: &Node) {
        let graph = self.graph;
        let is_duration = |it: &Attribute| is_among(&graph.keys[it.key as usize], DURATIONS);
        let has_own = node.attributes.iter().any(|it| !it.is_default && is_duration(it));
        let counts = |it: &&Attribute| !(has_own && it.is_default && is_duration(it));
        for attribute in node.attributes.iter().filter(counts) {
            self.columns.set(&mut self.table, row, attribute, graph.value(attribute));
        }
    }

    /// Adds `node` under its own id and label.
    pub(super) fn add_node(&mut self, node: &Node, standing: Standing) -> u32 {
        let standing = if node.is_cluster { Standing::Junction } else { standing };
        let label = self.graph.label(node);
        let row = self.add(node, &node.id, if label == node.id { "" } else { &label }, standing);
        let is_invisible = self.graph.get(&node.attributes, "style").contains("invis");
        self.table.rows[row as usize].is_hidden = is_invisible && standing == Standing::Work;
        row
    }

    /// Adds an arrow between two rows.
    pub(super) fn link(&mut self, before: u32, after: u32, edge: &Edge) {
        let line = self.line(edge.place);
        self.table.arcs.push(Link { before, after, line });
    }

    /// Adds an arrow for each edge, where each node has the row of its place.
    pub(super) fn add_edges(&mut self) {
        self.graph.edges.iter().for_each(|edge| self.link(edge.tail, edge.head, edge));
    }

    /// Adds the graph node for node.
    pub(super) fn add_graph(&mut self, standing: impl Fn(&Node) -> Standing) {
        self.graph.nodes.iter().for_each(|node| _ = self.add_node(node, standing(node)));
        self.add_edges();
    }
}

/// A node's `size` may be that of its picture, so it has no role unless it is given one.
fn add_column(table: &mut Table, key: &str) -> usize {
    let at = table.add_column(key);
    table.columns[at].name = key.eq_ignore_ascii_case("size").then(|| "node's size".into());
    at
}
