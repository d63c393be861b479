//! A directed graph, with its subgraphs and its defaults expanded.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::lexer::{Kind, Token};
use crate::source::{Span, Text};

/// A label is cut to this many characters.
const LONGEST_LABEL: usize = 500;

/// The name of an attribute of nodes.
pub(crate) struct Key {
    pub(crate) name: String,
    /// Where it is first used.
    pub(crate) place: Span,
    /// Whether it is one of Graphviz's own.
    pub(crate) is_for_drawing: bool,
}

/// Its key and its value are indices, so that a default is cheap to hand on.
#[derive(Clone, Copy)]
pub(crate) struct Attribute {
    pub(crate) key: u32,
    pub(crate) value: u32,
    pub(crate) is_default: bool,
}

pub(crate) struct Node<'t> {
    pub(crate) id: Cow<'t, str>,
    /// Where it is first named.
    pub(crate) place: Span,
    /// A later one overrides an earlier one with the same key.
    pub(crate) attributes: Vec<Attribute>,
}

pub(crate) struct Edge {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) place: Span,
    /// The index of a value.
    pub(crate) label: Option<u32>,
}

struct Value<'t> {
    token: Token<'t>,
    as_label: OnceCell<String>,
}

pub(crate) struct Graph<'t> {
    pub(crate) text: &'t Text,
    pub(crate) name: String,
    /// Its `rankdir`.
    pub(crate) rank_direction: String,
    pub(crate) nodes: Vec<Node<'t>>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) keys: Vec<Key>,
    values: Vec<Value<'t>>,
    /// Whether it had the subgraph in which CMake explains its shapes. That is left out.
    pub(crate) has_legend: bool,
}

impl<'t> Graph<'t> {
    pub(super) fn new(text: &'t Text, name: String) -> Self {
        Self {
            text,
            name,
            rank_direction: String::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            keys: Vec::new(),
            values: Vec::new(),
            has_legend: false,
        }
    }

    pub(super) fn add_value(&mut self, token: Token<'t>) -> u32 {
        self.values.push(Value { token, as_label: OnceCell::new() });
        self.values.len() as u32 - 1
    }

    pub(crate) fn value(&self, value: u32) -> &str {
        &self.values[value as usize].token.value
    }

    pub(crate) fn place_of(&self, value: u32) -> Span {
        self.values[value as usize].token.span
    }

    fn find(&self, node: &Node, key: &str) -> Option<&Value<'t>> {
        let is_it = |attribute: &&Attribute| {
            self.keys[attribute.key as usize].name.eq_ignore_ascii_case(key)
        };
        node.attributes.iter().rfind(is_it).map(|attribute| &self.values[attribute.value as usize])
    }

    /// The value of an attribute as it is written, unless it is too long to be a name or a path.
    pub(crate) fn attribute(&self, node: &Node, key: &str) -> Option<&str> {
        const LONGEST_PATH: usize = 4096;
        self.find(node, key)
            .map(|value| &*value.token.value)
            .filter(|value| value.len() <= LONGEST_PATH)
    }

    /// The label of `node` as one line of text.
    pub(crate) fn label(&self, node: &Node) -> Option<String> {
        let value = self.find(node, "label")?;
        Some(value.as_label.get_or_init(|| plain_label(&value.token)).replacen("\\N", &node.id, 1))
    }

    /// Whether it has nodes, and all their ids pass `test`.
    pub(crate) fn all_ids(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.nodes.is_empty() && self.nodes.iter().all(|node| test(&node.id))
    }
}

/// A label as one line of text, without markup.
fn plain_label(token: &Token) -> String {
    let value = crate::text::shortened(&token.value, 20 * LONGEST_LABEL);
    let text = if token.kind == Kind::Html {
        let between_tags: Vec<_> =
            value.split('<').map(|part| part.rsplit('>').next().unwrap_or(part)).collect();
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        entities
            .iter()
            .fold(between_tags.join(" "), |text, (entity, plain)| text.replace(entity, plain))
    } else {
        let parts = value
            .split("\\\\")
            .map(|part| part.replace("\\n", " ").replace("\\l", " ").replace("\\r", " "));
        parts.collect::<Vec<_>>().join("\\")
    };
    crate::text::shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_LABEL)
        .into_owned()
}
