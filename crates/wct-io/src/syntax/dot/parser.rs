//! The grammar of DOT. Subgraphs nest on an explicit stack.
//!
//! Every mention of a node goes into one log, so a subgraph's nodes are ranges of that log, however
//! deeply it is nested.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;
use wct::Keys;

use super::graph::{Attribute, Edge, Graph, Node};
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const MOST_NESTING: usize = 1000;
/// Edges to and from subgraphs may expand to this many arcs, plus one for each byte of the file.
pub(crate) const MOST_EXPANSION: usize = 2_000_000;
/// This many bytes of attributes may be handed on for each arc that there is room for.
const BYTES_PER_ARC: usize = 16;
/// What an attribute counts for, beside its value.
const ATTRIBUTE_BYTES: usize = 4;

/// Graphviz's attributes that only say how to draw, and those that its layouts add.
const DRAWING: &str = "area arrowhead arrowsize arrowtail class color colorscheme comment decorate \
    distortion edgehref edgetarget edgetooltip edgeurl fillcolor fixedsize fontcolor gradientangle \
    group head_lp headclip headport height href id image imagepos imagescale labelangle \
    labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelloc labeltooltip \
    layer len lp margin minlen nojustify ordering orientation penwidth peripheries pin pos rects \
    regular root samehead sametail samplepoints shapefile showboxes sides skew sortv tail_lp \
    tailclip tailport target tooltip url vertices width xlp z _draw_ _ldraw_ _hdraw_ _tdraw_ \
    _hldraw_ _tldraw_";

/// One end of an edge: mentions of nodes.
type End = Vec<Range<usize>>;
/// The default attributes of nodes, and those of edges.
type Defaults = [Vec<Attribute>; 2];
const NODES: usize = 0;
const EDGES: usize = 1;

/// A subgraph with a name, which can be opened again.
#[derive(Default)]
struct Named {
    /// Tells it from subgraphs of the same name in other parents.
    id: usize,
    mentions: End,
    own_defaults: Defaults,
}

/// The graph, or a subgraph that is open.
#[derive(Default)]
struct Scope {
    id: usize,
    name: Option<String>,
    first_mention: usize,
    /// The defaults that it has set itself. The others are those that its parent has now.
    own_defaults: Defaults,
    defaults: Defaults,
    /// The ends of the statement so far, each with the place of the arrow before it.
    chain: Vec<(End, Span)>,
    arrow: Span,
}

/// Lets `newer` override `defaults`.
fn update(defaults: &mut Vec<Attribute>, newer: &[Attribute]) {
    defaults.extend(newer.iter().map(|&attribute| Attribute { is_default: true, ..attribute }));
    // The sort is stable, so the newest of each key comes first, and is the one that is kept.
    defaults.reverse();
    defaults.sort_by_key(|attribute| attribute.key);
    defaults.dedup_by_key(|attribute| attribute.key);
}

pub(super) struct Parser<'t> {
    lexer: Lexer<'t>,
    graph: Graph<'t>,
    ids: Keys<Cow<'t, str>>,
    /// By their names in lower case. Those that only say how to draw have none.
    keys: HashMap<Cow<'t, str>, Option<u32>>,
    scope: Scope,
    outer: Vec<Scope>,
    scopes_opened: usize,
    mentions: Vec<u32>,
    /// By the id of the parent, and the name: as in Graphviz, a name only counts within its parent.
    subgraphs: HashMap<(usize, String), Named>,
    room_for_arcs: usize,
    room_for_attributes: usize,
}

impl<'t> Parser<'t> {
    pub(super) fn new(graph: Graph<'t>, lexer: Lexer<'t>) -> Self {
        let room = MOST_EXPANSION + graph.text.body.len();
        Self {
            lexer,
            graph,
            ids: Keys::default(),
            keys: DRAWING.split(' ').map(|key| (key.into(), None)).collect(),
            scope: Scope::default(),
            outer: Vec::new(),
            scopes_opened: 0,
            mentions: Vec::new(),
            subgraphs: HashMap::new(),
            room_for_arcs: room,
            room_for_attributes: room.saturating_mul(BYTES_PER_ARC),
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
            let error = self.error(self.lexer.next.span, "there is more after the graph");
            return Err(error.help("keep one graph in a file"));
        }
        self.link_clusters()?;
        Ok(self.graph)
    }

    fn error(&self, place: Span, message: impl Into<String>) -> Diagnostic {
        self.graph.text.error(place, message)
    }

    /// Starts a statement. Returns its first end if that is a list of nodes.
    fn statement(&mut self) -> Result<Option<End>, Diagnostic> {
        let keywords = ["node", "edge", "graph"];
        if let Some(owner) = keywords.iter().position(|word| self.lexer.next.is(word)) {
            let place = self.lexer.take()?.span;
            if self.lexer.next.kind != Kind::Mark(b'[') {
                return Err(self.lexer.expected("`[`"));
            }
            let attributes = self.attributes()?;
            if matches!(owner, NODES | EDGES) {
                self.hand_on(self.size(&self.scope.defaults[owner]), place)?;
                update(&mut self.scope.own_defaults[owner], &attributes);
                update(&mut self.scope.defaults[owner], &attributes);
            } else if self.outer.is_empty() && !self.graph.get(&attributes, "rankdir").is_empty() {
                self.graph.rank_direction = self.graph.get(&attributes, "rankdir").into();
            }
            return Ok(None);
        }
        if self.open()? {
            return Ok(None);
        }
        let first = self.lexer.id("a statement")?;
        if !self.lexer.skip(b'=')? {
            return self.nodes(first).map(Some);
        }
        let value = self.lexer.id("a value")?.value;
        if self.outer.is_empty() && first.value == "rankdir" {
            self.graph.rank_direction = value.into();
        }
        Ok(None)
    }

    /// Opens a subgraph, if one starts here.
    fn open(&mut self) -> Result<bool, Diagnostic> {
        let (place, mut name) = (self.lexer.next.span, None);
        if self.lexer.next.is("subgraph") {
            self.lexer.take()?;
            name = self.lexer.name()?;
        } else if self.lexer.next.kind != Kind::Mark(b'{') {
            return Ok(false);
        }
        self.lexer.need(b'{')?;
        if self.outer.len() == MOST_NESTING {
            let message = format!("subgraphs are nested more than {MOST_NESTING} deep");
            return Err(self.error(place, message));
        }
        self.scopes_opened += 1;
        let earlier = name.clone().and_then(|name| self.subgraphs.get(&(self.scope.id, name)));
        let id = earlier.map_or(self.scopes_opened, |earlier| earlier.id);
        let own_defaults = earlier.map(|earlier| earlier.own_defaults.clone()).unwrap_or_default();
        let mut defaults = self.scope.defaults.clone();
        for owner in [NODES, EDGES] {
            update(&mut defaults[owner], &own_defaults[owner]);
            self.hand_on(self.size(&defaults[owner]), place)?;
        }
        let first_mention = self.mentions.len();
        let inner = Scope { id, name, first_mention, own_defaults, defaults, ..Scope::default() };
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
        let is_an_end = !self.scope.chain.is_empty() || self.lexer.next.kind == Kind::Edge;
        Some(if is_an_end { named.mentions.clone() } else { Vec::new() })
    }

    /// Reads `a:port, b` from its first id on.
    fn nodes(&mut self, mut token: Token<'t>) -> Result<End, Diagnostic> {
        let first = self.mentions.len();
        loop {
            let node = self.node(token)?;
            self.mentions.push(node);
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

    /// The node that `token` names. A new one gets the defaults that hold here.
    fn node(&mut self, Token { value: id, span: place, .. }: Token<'t>) -> Result<u32, Diagnostic> {
        if let Some(node) = self.ids.find(&*id) {
            return Ok(node.get());
        } else if id.trim().is_empty() {
            return Err(self.error(place, "this node has an empty id"));
        }
        let attributes = self.scope.defaults[NODES].clone();
        self.hand_on(self.size(&attributes), place)?;
        self.graph.nodes.push(Node { id: id.clone(), place, attributes, is_cluster: false });
        Ok(self.ids.push(id).get())
    }

    /// Adds an end to the statement. Returns the next end if it is a list of nodes.
    fn extend_chain(&mut self, end: End) -> Result<Option<End>, Diagnostic> {
        self.scope.chain.push((end, self.scope.arrow));
        if self.lexer.next.kind == Kind::Edge {
            self.scope.arrow = self.lexer.take()?.span;
            if self.open()? {
                return Ok(None);
            }
            let first = self.lexer.id("a node or a subgraph")?;
            return self.nodes(first).map(Some);
        }
        let (chain, place) = (std::mem::take(&mut self.scope.chain), self.lexer.next.span);
        let own = self.attributes()?;
        if let [(end, _)] = &chain[..] {
            for node in if own.is_empty() { Vec::new() } else { self.members(end, place)? } {
                self.hand_on(self.size(&own), place)?;
                self.graph.nodes[node as usize].attributes.extend(&own);
            }
            return Ok(None);
        }
        let first = self.graph.edge_attributes.len() as u32;
        self.graph.edge_attributes.extend(self.scope.defaults[EDGES].iter().chain(&own));
        let attributes = (first, self.graph.edge_attributes.len() as u32);
        for ((tails, _), &(ref heads, place)) in chain.iter().zip(&chain[1..]) {
            let (tails, heads) = (self.members(tails, place)?, self.members(heads, place)?);
            self.link(&tails, &heads, Edge { tail: 0, head: 0, place, attributes })?;
        }
        Ok(None)
    }

    /// Adds an edge like `edge` from each of `tails` to each of `heads`.
    fn link(&mut self, tails: &[u32], heads: &[u32], edge: Edge) -> Result<(), Diagnostic> {
        let count = tails.len().saturating_mul(heads.len());
        self.spend(count, edge.place)?;
        let size = self.size(self.graph.attributes_of(&edge));
        self.hand_on(count.max(1).saturating_mul(size), edge.place)?;
        for &tail in tails {
            self.graph.edges.extend(heads.iter().map(|&head| Edge { tail, head, ..edge }));
        }
        Ok(())
    }

    /// An edge that is drawn from or to a cluster binds all its nodes. It names the cluster in
    /// `ltail` or `lhead`, or in place of a node.
    fn link_clusters(&mut self) -> Result<(), Diagnostic> {
        let mut clusters: HashMap<String, End> = HashMap::new();
        for ((_, name), named) in self.subgraphs.drain() {
            if name.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("cluster")) {
                clusters.entry(name).or_default().extend(named.mentions);
            }
        }
        if clusters.is_empty() {
            return Ok(());
        }
        for edge in std::mem::take(&mut self.graph.edges) {
            let tails = self.drawn_end(&edge, "ltail", [edge.tail, edge.head], &clusters)?;
            let heads = self.drawn_end(&edge, "lhead", [edge.head, edge.tail], &clusters)?;
            self.link(&tails, &heads, edge)?;
        }
        Ok(())
    }

    /// The nodes at the `own` end of `edge`. Graphviz clips an edge only if it crosses the border.
    fn drawn_end(
        &mut self,
        edge: &Edge,
        key: &str,
        [own, other]: [u32; 2],
        clusters: &HashMap<String, End>,
    ) -> Result<Vec<u32>, Diagnostic> {
        let node = &self.graph.nodes[own as usize];
        let is_bare = || node.attributes.iter().all(|attribute| attribute.is_default);
        let by_id = clusters.get(&*node.id).filter(|_| is_bare());
        let by_attribute = clusters.get(self.graph.get(self.graph.attributes_of(edge), key));
        let Some(cluster) = by_attribute.or(by_id) else { return Ok(vec![own]) };
        let members = self.members(cluster, edge.place)?;
        if members.contains(&other) || members.contains(&own) != by_attribute.is_some() {
            return Ok(vec![own]);
        }
        self.graph.nodes[own as usize].is_cluster |= by_attribute.is_none();
        Ok(members)
    }

    fn members(&mut self, end: &End, place: Span) -> Result<Vec<u32>, Diagnostic> {
        self.spend(end.iter().map(|range| range.len().max(1)).sum::<usize>().max(1) - 1, place)?;
        let mentions = end.iter().flat_map(|range| &self.mentions[range.clone()]);
        let mut nodes = Vec::from_iter(mentions.copied());
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn spend(&mut self, arcs: usize, place: Span) -> Result<(), Diagnostic> {
        let error = || {
            (self.error(place, "edges between subgraphs expand to too many arcs"))
                .help("put a job of zero duration between the two groups")
        };
        self.room_for_arcs = self.room_for_arcs.checked_sub(arcs).ok_or_else(error)?;
        Ok(())
    }

    fn size(&self, attributes: &[Attribute]) -> usize {
        attributes.iter().map(|it| ATTRIBUTE_BYTES + self.graph.value(it).len()).sum()
    }

    /// Accounts for attributes of this size that are copied.
    fn hand_on(&mut self, size: usize, place: Span) -> Result<(), Diagnostic> {
        let error = || {
            (self.error(place, "too many attributes are handed on to too many nodes or edges"))
                .help("remove the defaults that are not needed")
        };
        self.room_for_attributes = self.room_for_attributes.checked_sub(size).ok_or_else(error)?;
        Ok(())
    }

    /// Reads any number of bracketed lists.
    fn attributes(&mut self) -> Result<Vec<Attribute>, Diagnostic> {
        let mut attributes = Vec::new();
        while self.lexer.skip(b'[')? {
            while !self.lexer.skip(b']')? {
                let name = self.lexer.id("an attribute or `]`")?.value;
                self.lexer.need(b'=')?;
                let token = self.lexer.id("a value")?;
                _ = self.lexer.skip(b',')? || self.lexer.skip(b';')?;
                if let Some(key) = self.key(name) {
                    let value = self.graph.values.len() as u32;
                    self.graph.values.push(token);
                    attributes.push(Attribute { key, value, is_default: false });
                }
            }
        }
        Ok(attributes)
    }

    fn key(&mut self, name: Cow<'t, str>) -> Option<u32> {
        let has_capitals = name.contains(|c: char| c.is_ascii_uppercase());
        let lower = if has_capitals { name.to_ascii_lowercase().into() } else { name.clone() };
        *self.keys.entry(lower).or_insert_with(|| {
            self.graph.keys.push(name.into());
            Some(self.graph.keys.len() as u32 - 1)
        })
    }
}
