//! The grammar of DOT. Subgraphs nest on an explicit stack.
//!
//! Every mention of a node goes into one log, so a subgraph's nodes are ranges of that log, however
//! deeply it is nested.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;

use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::{Diagnostic, Log};
use crate::index::Index;
use crate::source::{Span, Text};

const MOST_NESTING: usize = 1000;
/// Edges to and from subgraphs may expand to this many arcs, plus one for each byte of the file.
const MOST_EXPANSION: usize = 2_000_000;

/// The attributes of a node that matter here.
#[derive(Clone, Default)]
pub(crate) struct Attributes {
    /// The duration, the weight and the release date.
    pub(crate) numbers: [Option<Span>; 3],
    /// An index into the graph's labels, so that a default is cheap to hand on.
    pub(crate) label: Option<usize>,
}

impl Attributes {
    fn update(&mut self, newer: &Self) {
        self.numbers = std::array::from_fn(|at| newer.numbers[at].or(self.numbers[at]));
        self.label = newer.label.or(self.label);
    }
}

pub(crate) struct Node<'t> {
    pub(crate) id: Cow<'t, str>,
    /// Where it is first named.
    pub(crate) place: Span,
    pub(crate) attributes: Attributes,
}

/// One end of an edge: mentions of nodes.
type End = Vec<Range<usize>>;

/// The graph, or a subgraph that is open.
#[derive(Default)]
struct Scope {
    name: Option<String>,
    first_mention: usize,
    defaults: Attributes,
    /// The ends of the statement so far, each with the place of the arrow before it.
    chain: Vec<(End, Span)>,
    arrow: Span,
    is_legend: bool,
}

pub(super) struct Parser<'d, 't> {
    lexer: Lexer<'t>,
    text: &'t Text,
    index: Index,
    log: &'d mut Log,
    scope: Scope,
    outer: Vec<Scope>,
    mentions: Vec<u32>,
    subgraphs: HashMap<String, (End, Attributes)>,
    room: usize,
    pub(super) labels: Vec<Token<'t>>,
    pub(super) nodes: Vec<Node<'t>>,
    pub(super) edges: Vec<(u32, u32, Span)>,
    pub(super) has_legend: bool,
}

impl<'d, 't> Parser<'d, 't> {
    pub(super) fn new(text: &'t Text, lexer: Lexer<'t>, log: &'d mut Log) -> Self {
        Self {
            lexer,
            text,
            index: Index::default(),
            log,
            scope: Scope::default(),
            outer: Vec::new(),
            mentions: Vec::new(),
            subgraphs: HashMap::new(),
            room: MOST_EXPANSION + text.body.len(),
            labels: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            has_legend: false,
        }
    }

    /// Reads from the graph's opening brace to the end of the file.
    pub(super) fn body(&mut self) -> Result<(), Diagnostic> {
        self.lexer.need(b'{')?;
        loop {
            if self.lexer.skip(b';')? {
                continue;
            }
            let mut end = if self.lexer.skip(b'}')? {
                let Some(end) = self.close() else { break };
                Some(end)
            } else {
                self.statement()?
            };
            while let Some(done) = end {
                end = self.extend_chain(done)?;
            }
        }
        self.lexer.skip(b';')?;
        if self.lexer.next.kind != Kind::End {
            return Err(self
                .text
                .error(self.lexer.next.span, "there is more after the graph")
                .help("keep one graph in a file"));
        }
        Ok(())
    }

    /// Starts a statement. Returns its first end if that is a list of nodes.
    fn statement(&mut self) -> Result<Option<End>, Diagnostic> {
        if ["graph", "node", "edge"].iter().any(|word| self.lexer.next.is(word)) {
            let keyword = self.lexer.take()?;
            if self.lexer.next.kind != Kind::Mark(b'[') {
                return Err(self.lexer.expected("`[`"));
            }
            let attributes = self.attributes(keyword.is("edge"))?;
            if keyword.is("node") {
                self.scope.defaults.update(&attributes);
            }
            return Ok(None);
        }
        if self.open()? {
            return Ok(None);
        }
        let first = self.lexer.id("a statement")?;
        if self.lexer.skip(b'=')? {
            return self.lexer.id("a value").map(|_| None);
        }
        self.nodes(first).map(Some)
    }

    /// Opens a subgraph, if one starts here.
    fn open(&mut self) -> Result<bool, Diagnostic> {
        let (place, mut name) = (self.lexer.next.span, None);
        if self.lexer.next.is("subgraph") {
            self.lexer.take()?;
            name = self
                .lexer
                .next
                .is_id()
                .then(|| self.lexer.take())
                .transpose()?
                .map(|name| name.value.into_owned());
        } else if self.lexer.next.kind != Kind::Mark(b'{') {
            return Ok(false);
        }
        self.lexer.need(b'{')?;
        if self.outer.len() == MOST_NESTING {
            return Err(self
                .text
                .error(place, format!("subgraphs are nested more than {MOST_NESTING} deep")));
        }
        // CMake draws a key to its shapes with nodes and edges.
        let is_legend = self.scope.is_legend || name.as_deref() == Some("clusterLegend");
        self.has_legend |= is_legend;
        let earlier = name.as_ref().and_then(|name| self.subgraphs.get(name));
        let defaults = earlier.map_or(&self.scope.defaults, |earlier| &earlier.1).clone();
        let inner = Scope {
            name,
            first_mention: self.mentions.len(),
            defaults,
            is_legend,
            ..Scope::default()
        };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(true)
    }

    /// Closes a subgraph and returns its nodes, or `None` at the end of the graph.
    fn close(&mut self) -> Option<End> {
        let inner = std::mem::replace(&mut self.scope, self.outer.pop()?);
        let own = inner.first_mention..self.mentions.len();
        let Some(name) = inner.name else { return Some(vec![own]) };
        let all = self.subgraphs.entry(name).or_default();
        all.0.push(own);
        all.1 = inner.defaults;
        let is_an_end = !self.scope.chain.is_empty() || self.lexer.next.kind == Kind::Arrow;
        self.room = self.room.saturating_sub(if is_an_end { all.0.len() } else { 0 });
        Some(if is_an_end { all.0.clone() } else { Vec::new() })
    }

    /// Reads `a:port, b` from its first id on.
    fn nodes(&mut self, mut token: Token<'t>) -> Result<End, Diagnostic> {
        let first = self.mentions.len();
        loop {
            if token.value.is_empty() {
                return Err(self.text.error(token.span, "this node has an empty id"));
            }
            if !self.scope.is_legend {
                let node = self.node(token);
                self.mentions.push(node);
            }
            while self.lexer.skip(b':')? {
                self.lexer.id("a port")?;
            }
            if !self.lexer.skip(b',')? {
                let own = first..self.mentions.len();
                return Ok(vec![own]);
            }
            token = self.lexer.id("a node")?;
        }
    }

    /// Adds an end to the statement. Returns the next end if it is a list of nodes.
    fn extend_chain(&mut self, end: End) -> Result<Option<End>, Diagnostic> {
        self.scope.chain.push((end, self.scope.arrow));
        match self.lexer.next.kind {
            Kind::Dashes => {
                return Err(self
                    .text
                    .error(self.lexer.next.span, "this edge has no direction")
                    .help("write `->`"));
            }
            Kind::Arrow => {
                self.scope.arrow = self.lexer.take()?.span;
                if self.open()? {
                    return Ok(None);
                }
                let first = self.lexer.id("a node or a subgraph")?;
                return self.nodes(first).map(Some);
            }
            _ => {}
        }
        let chain = std::mem::take(&mut self.scope.chain);
        let has_attributes = self.lexer.next.kind == Kind::Mark(b'[');
        let attributes = self.attributes(chain.len() > 1)?;
        if let ([(end, _)], true) = (&chain[..], has_attributes) {
            self.members(end, self.lexer.next.span)?
                .into_iter()
                .for_each(|node| self.nodes[node as usize].attributes.update(&attributes));
        }
        for pair in chain.windows(2) {
            let arrow = pair[1].1;
            let (tails, heads) =
                (self.members(&pair[0].0, arrow)?, self.members(&pair[1].0, arrow)?);
            self.spend(tails.len().saturating_mul(heads.len()), arrow)?;
            self.edges.extend(
                tails.iter().flat_map(|&tail| heads.iter().map(move |&head| (tail, head, arrow))),
            );
        }
        Ok(None)
    }

    fn members(&mut self, end: &End, place: Span) -> Result<Vec<u32>, Diagnostic> {
        self.spend(end.iter().map(Range::len).sum(), place)?;
        let mut jobs: Vec<u32> =
            end.iter().flat_map(|range| &self.mentions[range.clone()]).copied().collect();
        jobs.sort_unstable();
        jobs.dedup();
        Ok(jobs)
    }

    fn spend(&mut self, amount: usize, place: Span) -> Result<(), Diagnostic> {
        let error = || {
            self.text
                .error(place, "edges between subgraphs expand to too many arcs")
                .help("put a job of zero duration between the two groups")
        };
        self.room = self.room.checked_sub(amount).ok_or_else(error)?;
        Ok(())
    }

    /// The node that `token` names. A new one gets the defaults that hold here.
    fn node(&mut self, token: Token<'t>) -> u32 {
        if let Some(node) = self.index.get(&token.value, |node| &self.nodes[node as usize].id) {
            return node;
        }
        let node = self.nodes.len() as u32;
        let attributes = self.scope.defaults.clone();
        self.nodes.push(Node { id: token.value, place: token.span, attributes });
        self.index.insert(node, |node| &self.nodes[node as usize].id);
        node
    }

    /// Reads any number of bracketed lists.
    fn attributes(&mut self, of_edges: bool) -> Result<Attributes, Diagnostic> {
        let (mut attributes, text) = (Attributes::default(), self.text);
        while self.lexer.skip(b'[')? {
            while !self.lexer.skip(b']')? {
                let key = self.lexer.id("an attribute or `]`")?;
                self.lexer.need(b'=')?;
                let value = self.lexer.id("a value")?;
                _ = self.lexer.skip(b',')? || self.lexer.skip(b';')?;
                let warn = |message: &str| text.warning(key.span, message);
                match (of_edges, &*key.value.to_ascii_lowercase()) {
                    (false, "duration" | "time" | "runtime") => {
                        attributes.numbers[0] = Some(value.span)
                    }
                    (false, "weight") => attributes.numbers[1] = Some(value.span),
                    (false, "release") => attributes.numbers[2] = Some(value.span),
                    (false, "label") => {
                        attributes.label = Some(self.labels.len());
                        self.labels.push(value);
                    }
                    (true, "lag" | "duration") if value.value != "0" => {
                        return Err(text
                            .error(key.span, "an edge cannot take time")
                            .help("make the wait a job of its own"));
                    }
                    (true, "dir") if value.value == "back" => self.log.once("dir", || {
                        warn(
                            "`dir=back` only turns the arrowhead: the edge counts as it is written",
                        )
                    }),
                    (true, "style") if value.value.contains("invis") && !self.scope.is_legend => {
                        self.log.once("invis", || warn("invisible edges count as prerequisites"))
                    }
                    _ => {}
                }
            }
        }
        Ok(attributes)
    }
}
