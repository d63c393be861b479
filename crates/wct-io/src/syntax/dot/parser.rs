//! The grammar of DOT. Subgraphs nest on an explicit stack.
//!
//! Every mention of a node goes into one log, so a subgraph's nodes are ranges of that log, however
//! deeply it is nested.

use std::ops::Range;

use std::borrow::Cow;

use hashbrown::HashMap;
use wct::{JobId, Keys};

use super::graph::{Attribute, Edge, Graph, Key, Node};
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::{Span, Text};

const MOST_NESTING: usize = 1000;
/// Edges to and from subgraphs may expand to this many arcs, plus one for each byte of the file.
const MOST_EXPANSION: usize = 2_000_000;
/// Attributes may be handed on this many times for each arc that there is room for.
const ATTRIBUTES_PER_ARC: usize = 4;

/// Graphviz's attributes of nodes by which tools are known.
const KEPT: &[&str] = &["label", "shape", "style", "fontname", "fontsize"];
/// Its other attributes of nodes, and those that its layouts add.
#[rustfmt::skip]
const DROPPED: &[&str] = &[
    "area", "class", "color", "colorscheme", "comment", "distortion", "fillcolor", "fixedsize",
    "fontcolor", "gradientangle", "group", "height", "href", "id", "image", "imagepos", "imagescale",
    "labelloc", "layer", "margin", "nojustify", "ordering", "orientation", "penwidth", "peripheries",
    "pin", "pos", "rects", "regular", "root", "samplepoints", "shapefile", "showboxes", "sides", "size",
    "skew", "sortv", "target", "tooltip", "url", "vertices", "width", "xlabel", "xlp", "z", "_draw_",
    "_ldraw_",
];

/// One end of an edge: mentions of nodes.
type End = Vec<Range<usize>>;

/// A subgraph with a name, which can be opened again.
#[derive(Default)]
struct Named {
    /// Tells it from subgraphs of the same name in other parents.
    id: usize,
    mentions: End,
    own_defaults: Vec<Attribute>,
}

/// The graph, or a subgraph that is open.
#[derive(Default)]
struct Scope {
    id: usize,
    name: Option<String>,
    first_mention: usize,
    /// The defaults that it has set itself. The others are those that its parent has now.
    own_defaults: Vec<Attribute>,
    defaults: Vec<Attribute>,
    /// The ends of the statement so far, each with the place of the arrow before it.
    chain: Vec<(End, Span)>,
    arrow: Span,
    is_legend: bool,
}

/// What a list of attributes belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Graph,
    Nodes,
    Edges,
}

/// What counts in a list of attributes.
#[derive(Default)]
struct Attributes {
    of_nodes: Vec<Attribute>,
    edge_label: Option<u32>,
}

/// Lets `newer` override `defaults`.
fn update(defaults: &mut Vec<Attribute>, newer: &[Attribute]) {
    defaults.extend(newer.iter().map(|&attribute| Attribute { is_default: true, ..attribute }));
    // The sort is stable, so the newest of each key comes first, and is the one that is kept.
    defaults.reverse();
    defaults.sort_by_key(|attribute| attribute.key);
    defaults.dedup_by_key(|attribute| attribute.key);
}

pub(super) struct Parser<'l, 't> {
    lexer: Lexer<'t>,
    text: &'t Text,
    graph: Graph<'t>,
    log: &'l mut Log,
    ids: Keys<Cow<'t, str>>,
    keys: HashMap<String, u32>,
    scope: Scope,
    outer: Vec<Scope>,
    scopes_opened: usize,
    mentions: Vec<u32>,
    /// By the id of the parent, and the name: as in Graphviz, a name only counts within its parent.
    subgraphs: HashMap<(usize, String), Named>,
    room_for_arcs: usize,
    room_for_attributes: usize,
}

impl<'l, 't> Parser<'l, 't> {
    pub(super) fn new(graph: Graph<'t>, lexer: Lexer<'t>, log: &'l mut Log) -> Self {
        let room = MOST_EXPANSION + graph.text.body.len();
        Self {
            lexer,
            text: graph.text,
            graph,
            log,
            ids: Keys::default(),
            keys: HashMap::new(),
            scope: Scope::default(),
            outer: Vec::new(),
            scopes_opened: 0,
            mentions: Vec::new(),
            subgraphs: HashMap::new(),
            room_for_arcs: room,
            room_for_attributes: room.saturating_mul(ATTRIBUTES_PER_ARC),
        }
    }

    /// Reads from the graph's opening brace to the end of the file.
    pub(super) fn body(mut self) -> Result<Graph<'t>, Diagnostic> {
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
        self.warn_of_edges_to_subgraphs();
        Ok(self.graph)
    }

    /// Graphviz makes a node of such an end, and does not link the subgraph's nodes.
    fn warn_of_edges_to_subgraphs(&mut self) {
        let node_of = |(_, name): &(usize, String)| self.ids.find(name.as_str()).map(JobId::get);
        let clusters = self.subgraphs.keys().filter(|(_, name)| name.starts_with("cluster"));
        if let Some(node) = clusters.filter_map(node_of).min() {
            let message = "this is a node of its own, though a subgraph has the same name";
            let warning = self.text.error(self.graph.nodes[node as usize].place, message);
            self.log.ask(warning.help(
                "to link all nodes of a subgraph, write `subgraph NAME {}` as the end of the edge",
            ));
        }
    }

    /// Starts a statement. Returns its first end if that is a list of nodes.
    fn statement(&mut self) -> Result<Option<End>, Diagnostic> {
        if ["graph", "node", "edge"].iter().any(|word| self.lexer.next.is(word)) {
            let keyword = self.lexer.take()?;
            if self.lexer.next.kind != Kind::Mark(b'[') {
                return Err(self.lexer.expected("`[`"));
            }
            let owner = [("node", Owner::Nodes), ("edge", Owner::Edges)]
                .into_iter()
                .find(|(word, _)| keyword.is(word));
            let attributes =
                self.attributes(owner.map_or(Owner::Graph, |(_, owner)| owner))?.of_nodes;
            self.hand_on(self.scope.defaults.len(), keyword.span)?;
            update(&mut self.scope.own_defaults, &attributes);
            update(&mut self.scope.defaults, &attributes);
            return Ok(None);
        }
        if self.open()? {
            return Ok(None);
        }
        let first = self.lexer.id("a statement")?;
        if self.lexer.skip(b'=')? {
            let value = self.lexer.id("a value")?;
            self.graph_attribute(&first, &value);
            return Ok(None);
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
        self.graph.has_legend |= is_legend;
        self.scopes_opened += 1;
        let earlier = name.clone().and_then(|name| self.subgraphs.get(&(self.scope.id, name)));
        let id = earlier.map_or(self.scopes_opened, |earlier| earlier.id);
        let own_defaults = earlier.map_or(Vec::new(), |earlier| earlier.own_defaults.clone());
        let mut defaults = self.scope.defaults.clone();
        update(&mut defaults, &own_defaults);
        self.hand_on(defaults.len(), place)?;
        let first_mention = self.mentions.len();
        let inner = Scope {
            id,
            name,
            first_mention,
            own_defaults,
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
        let named = self.subgraphs.entry((self.scope.id, name)).or_default();
        named.id = inner.id;
        named.mentions.push(own);
        named.own_defaults = inner.own_defaults;
        let is_an_end = !self.scope.chain.is_empty() || self.lexer.next.kind == Kind::Arrow;
        let end = if is_an_end { named.mentions.clone() } else { Vec::new() };
        self.room_for_arcs = self.room_for_arcs.saturating_sub(end.len());
        Some(end)
    }

    /// Reads `a:port, b` from its first id on.
    fn nodes(&mut self, mut token: Token<'t>) -> Result<End, Diagnostic> {
        let first = self.mentions.len();
        loop {
            if token.value.is_empty() {
                return Err(self.text.error(token.span, "this node has an empty id"));
            }
            if !self.scope.is_legend {
                let node = self.node(token)?;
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
        let attributes =
            self.attributes(if chain.len() > 1 { Owner::Edges } else { Owner::Nodes })?;
        if let [(end, _)] = &chain[..]
            && !attributes.of_nodes.is_empty()
        {
            let place = self.lexer.next.span;
            for node in self.members(end, place)? {
                self.hand_on(attributes.of_nodes.len(), place)?;
                self.graph.nodes[node as usize].attributes.extend(&attributes.of_nodes);
            }
        }
        for pair in chain.windows(2) {
            let arrow = pair[1].1;
            let (tails, heads) =
                (self.members(&pair[0].0, arrow)?, self.members(&pair[1].0, arrow)?);
            self.spend(tails.len().saturating_mul(heads.len()), arrow)?;
            for &tail in &tails {
                let label = attributes.edge_label;
                self.graph.edges.extend(heads.iter().map(|&head| Edge {
                    tail,
                    head,
                    place: arrow,
                    label,
                }));
            }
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
        self.room_for_arcs = self.room_for_arcs.checked_sub(amount).ok_or_else(error)?;
        Ok(())
    }

    /// Accounts for `count` attributes that are copied.
    fn hand_on(&mut self, count: usize, place: Span) -> Result<(), Diagnostic> {
        let error = || {
            self.text
                .error(place, "too many attributes are handed on to too many nodes")
                .help("remove those that are not needed")
        };
        self.room_for_attributes = self.room_for_attributes.checked_sub(count).ok_or_else(error)?;
        Ok(())
    }

    /// The node that `token` names. A new one gets the defaults that hold here.
    fn node(&mut self, token: Token<'t>) -> Result<u32, Diagnostic> {
        if let Some(node) = self.ids.find(&*token.value).map(JobId::get) {
            return Ok(node);
        }
        self.hand_on(self.scope.defaults.len(), token.span)?;
        let nodes = &mut self.graph.nodes;
        nodes.push(Node {
            id: token.value,
            place: token.span,
            attributes: self.scope.defaults.clone(),
        });
        let node = nodes.len() as u32 - 1;
        self.ids.push(nodes[node as usize].id.clone());
        Ok(node)
    }

    /// Reads any number of bracketed lists.
    fn attributes(&mut self, owner: Owner) -> Result<Attributes, Diagnostic> {
        let mut attributes = Attributes::default();
        while self.lexer.skip(b'[')? {
            while !self.lexer.skip(b']')? {
                let key = self.lexer.id("an attribute or `]`")?;
                self.lexer.need(b'=')?;
                let value = self.lexer.id("a value")?;
                _ = self.lexer.skip(b',')? || self.lexer.skip(b';')?;
                match owner {
                    Owner::Graph => self.graph_attribute(&key, &value),
                    Owner::Nodes => attributes.of_nodes.extend(self.node_attribute(&key, value)),
                    Owner::Edges if key.value == "label" => {
                        attributes.edge_label = Some(self.graph.add_value(value))
                    }
                    Owner::Edges => self.check_edge_attribute(&key, &value)?,
                }
            }
        }
        Ok(attributes)
    }

    fn graph_attribute(&mut self, key: &Token, value: &Token) {
        if key.value == "rankdir" && self.outer.is_empty() {
            self.graph.rank_direction = value.value.to_string();
        }
    }

    fn node_attribute(&mut self, key: &Token, value: Token<'t>) -> Option<Attribute> {
        let lower = key.value.to_ascii_lowercase();
        if DROPPED.contains(&&*lower) {
            return None;
        }
        let (keys, is_for_drawing) = (&mut self.graph.keys, KEPT.contains(&&*lower));
        let key = *self.keys.entry(lower).or_insert_with(|| {
            keys.push(Key { name: key.value.to_string(), place: key.span, is_for_drawing });
            keys.len() as u32 - 1
        });
        Some(Attribute { key, value: self.graph.add_value(value), is_default: false })
    }

    /// An edge only says that one node comes before another, so anything more must be said aloud.
    fn check_edge_attribute(&mut self, key: &Token, value: &Token) -> Result<(), Diagnostic> {
        let warning = match (&*key.value.to_ascii_lowercase(), &*value.value) {
            ("lag" | "delay" | "duration", time) if time != "0" => {
                return Err(self
                    .text
                    .error(key.span, "an edge cannot take time")
                    .help("make the wait a job of its own"));
            }
            ("type", "SS" | "FF" | "SF") => {
                return Err(self
                    .text
                    .error(value.span, "only finish-to-start links can be scheduled"));
            }
            ("dir", "back") => {
                "`dir=back` only turns the arrowhead: the edge counts as it is written"
            }
            ("dir", "none" | "both") => {
                "`dir` only changes the arrowheads: the edge counts as it is written"
            }
            ("lhead" | "ltail", _) => {
                "an edge that is drawn to a cluster only links the two nodes that it names"
            }
            ("style", style) if style.contains("invis") && !self.scope.is_legend => {
                "invisible edges count as prerequisites"
            }
            _ => return Ok(()),
        };
        self.log.ask(self.text.error(key.span, warning));
        Ok(())
    }
}
