//! A graph, with its subgraphs and its defaults expanded.

use std::borrow::Cow;

use super::lexer::{Kind, Token};
use crate::source::{Span, Text};
use crate::text::shortened;

/// A label is cut to this many characters.
const LONGEST_LABEL: usize = 500;

/// Its key and its value are indices, so that a default is cheap to hand on.
#[derive(Clone, Copy)]
pub(crate) struct Attribute {
    pub(crate) key: u32,
    pub(super) value: u32,
    pub(crate) is_default: bool,
}

pub(crate) struct Node<'t> {
    pub(crate) id: Cow<'t, str>,
    /// Where it is first named.
    pub(crate) place: Span,
    /// A later one overrides an earlier one with the same key.
    pub(crate) attributes: Vec<Attribute>,
    /// Whether it is only the name of a cluster, whose nodes have its edges.
    pub(crate) is_cluster: bool,
}

impl Node<'_> {
    /// Whether its id is `prefix` and a number.
    pub(crate) fn is_numbered(&self, prefix: &str) -> bool {
        self.id.strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    /// Its `->` or `--`.
    pub(crate) place: Span,
    /// The range of its attributes among those of all edges.
    pub(super) attributes: (u32, u32),
}

pub(crate) struct Graph<'t> {
    pub(crate) text: &'t Text,
    pub(crate) name: String,
    /// Its `rankdir`.
    pub(crate) rank_direction: String,
    pub(crate) nodes: Vec<Node<'t>>,
    pub(crate) edges: Vec<Edge>,
    /// The names of the attributes, as they are first written.
    pub(crate) keys: Vec<String>,
    pub(super) values: Vec<Token<'t>>,
    pub(super) edge_attributes: Vec<Attribute>,
}

impl<'t> Graph<'t> {
    pub(super) fn new(text: &'t Text, name: String) -> Self {
        let (rank_direction, nodes, edges, keys, values, edge_attributes) = Default::default();
        Self { text, name, rank_direction, nodes, edges, keys, values, edge_attributes }
    }

    pub(crate) fn value(&self, attribute: &Attribute) -> &str {
        &self.values[attribute.value as usize].value
    }

    /// Whether two edges have the same attributes, and the same `->` or `--`.
    pub(crate) fn are_alike(&self, a: &Edge, b: &Edge) -> bool {
        let said = |edge| self.attributes_of(edge).iter().map(|it| (it.key, self.value(it)));
        said(a).eq(said(b)) && self.text.at(a.place) == self.text.at(b.place)
    }

    pub(crate) fn attributes_of(&self, edge: &Edge) -> &[Attribute] {
        &self.edge_attributes[edge.attributes.0 as usize..edge.attributes.1 as usize]
    }

    fn find(&self, attributes: &[Attribute], key: &str) -> Option<&Token<'t>> {
        let is_it = |it: &&Attribute| self.keys[it.key as usize].eq_ignore_ascii_case(key);
        attributes.iter().rfind(is_it).map(|it| &self.values[it.value as usize])
    }

    /// The value of an attribute as it is written, or nothing.
    pub(crate) fn get(&self, attributes: &[Attribute], key: &str) -> &str {
        self.find(attributes, key).map_or("", |token| &token.value)
    }

    /// The value of an attribute as one line of text without markup, or nothing.
    pub(crate) fn plain(&self, attributes: &[Attribute], key: &str) -> Cow<'_, str> {
        self.find(attributes, key).map_or("".into(), plain)
    }

    /// The label of `node` as one line of text, or nothing.
    pub(crate) fn label(&self, node: &Node) -> Cow<'_, str> {
        let label = self.plain(&node.attributes, "label");
        if label.contains("\\N") { label.replacen("\\N", &node.id, 1).into() } else { label }
    }

    /// Whether it has nodes, and all their ids pass `test`.
    pub(crate) fn all_ids(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.nodes.is_empty() && self.nodes.iter().all(|node| test(&node.id))
    }
}

fn plain<'a>(token: &'a Token) -> Cow<'a, str> {
    let value = shortened(&token.value, 20 * LONGEST_LABEL);
    let is_plain_word =
        |it: &str| !it.is_empty() && it.bytes().all(|it| it.is_ascii_graphic() && it != b'\\');
    let text = if token.kind == Kind::Html {
        let between_tags = value.split('<').map(|part| part.rsplit('>').next().unwrap_or(part));
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        let text = Vec::from_iter(between_tags).join(" ");
        entities.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain))
    } else if !value.split(' ').all(is_plain_word) {
        let unbroken = |it: &str| it.replace("\\n", " ").replace("\\l", " ").replace("\\r", " ");
        Vec::from_iter(value.split("\\\\").map(unbroken)).join("\\")
    } else {
        return shortened(&token.value, LONGEST_LABEL);
    };
    shortened(&Vec::from_iter(text.split_whitespace()).join(" "), LONGEST_LABEL).into_owned().into()
}
