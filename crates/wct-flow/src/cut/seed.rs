//! Spanning forests that move flow a long way in one pass.
//!
//! Where a slight imbalance has to travel the whole graph, merging trees one at a time walks the
//! same nodes again and again. Summing a forest moves all flow along it at once, and gives the best
//! flow that uses only its arcs. So pseudoflow is started from forests that run the right way:
//!
//! - A *seed* is a breadth-first tree, without regard to the direction of arcs. On a thin graph it
//!   runs lengthwise, and a graph that is a tree is solved outright.
//! - Where excesses and deficits lie apart, the seed grows from the *border* between them, into each
//!   side. Every node then has the shortest way to the other sign, whatever the order of the arcs.
//! - *Regrowing* keeps the trees of a run, and hangs them below the few that have a deficit, or
//!   below the few that have an excess. All but slight flows fit the new forest.
//!
//! Each numbers the nodes as it meets them, which puts neighbours side by side in memory.

use super::fill::fill_nodes;
use crate::Budget;
use crate::amount::Amount;
use crate::graph::{Graph, Item};
use crate::pseudoflow::{
    Bucket, CLOSED, Node, Pseudoflow, RootOrder, Space, for_each_tree_neighbour,
};
use crate::tree_arc::{NONE, TreeArc};
use crate::work::Pause;

/// Regrowing pays if the trees of one sign outnumber those of the other this many times.
const LOPSIDED: usize = 500;
/// A tree arc is not kept if the mean flow is this many times its own. It could only pass that
/// little back, and would block all that is gathered behind it.
const SLIGHT_FLOW: f64 = 4.0;

/// Excesses and deficits lie apart if at most one arc in this many leads from the one to the other.
const THIN_BORDER: usize = 16;

/// The trees that a new forest grows from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Roots {
    /// This node, along arcs of either direction.
    Node(u32),
    /// The weak ones, to the nodes that need them.
    Deficits,
    /// The strong ones, to the nodes that they need.
    Excesses,
}

/// A copy of a graph with a new forest, numbered tree by tree. Each item has its value, and as its
/// id the node's number in the original.
pub(super) struct Renumbered<A> {
    items: Vec<Item<A>>,
    arcs: Vec<u32>,
}

impl<A: Amount> Renumbered<A> {
    /// A copy of `graph` with a breadth-first forest that starts at `first_root`. O(n + m).
    pub(super) fn new<T>(graph: Graph<T>, value: impl Fn(&Item<T>) -> A, first_root: u32) -> Self {
        let growth = Growth::over(graph, &[] as &[Node<A>], Roots::Node(first_root));
        Self::from_growth(graph, growth, |node| (value(&graph.items[node as usize]), node))
    }

    /// A copy of `graph` with a forest that grows from its border, if that is thin. O(n + m).
    pub(super) fn from_border<T>(graph: Graph<T>, value: impl Fn(&Item<T>) -> A) -> Option<Self> {
        let value = |node: u32| value(&graph.items[node as usize]);
        let growth = Growth::from_border(graph, |node| value(node) > A::ZERO)?;
        Some(Self::from_growth(graph, growth, |node| (value(node), node)))
    }

    fn from_growth<T>(
        graph: Graph<T>,
        growth: Growth,
        value_and_id: impl Fn(u32) -> (A, u32),
    ) -> Self {
        let Growth { met, numbers } = growth;
        let mut arcs = Vec::with_capacity(graph.arcs.len());
        let mut items = Vec::with_capacity(graph.len());
        for (node, tree_arc) in met {
            arcs.extend(graph.needs(node).iter().map(|&needed| numbers[needed as usize]));
            let (own, id) = value_and_id(node);
            items.push(Item { own, id, end: arcs.len() as u32, tree_arc });
        }
        Self { items, arcs }
    }

    pub(super) fn graph(&self) -> Graph<'_, A> {
        Graph::new(&self.items, &self.arcs)
    }
}

/// A run of pseudoflow on a renumbered copy, in memory of its own.
pub(super) struct Seeded<A> {
    copy: Renumbered<A>,
    nodes: Vec<Node<A>>,
    labels: Vec<u32>,
    order: Vec<u32>,
    /// Empty until the run has started.
    buckets: Vec<Bucket>,
}

impl<A: Amount> Seeded<A> {
    /// A run that starts from the forest of `copy`. O(n).
    pub(super) fn new(copy: Renumbered<A>) -> Self {
        let len = copy.items.len();
        let mut nodes = vec![Node::default(); len];
        fill_nodes(copy.graph(), &|item| item.own, &mut nodes);
        let (labels, order) = (vec![0; len], vec![0; len]);
        Self { copy, nodes, labels, order, buckets: Vec::new() }
    }

    /// A run that starts from the trees of this unfinished one, regrown from `roots`. O(n + m).
    pub(super) fn regrown(&self, roots: Roots) -> Self {
        let graph = self.graph();
        let growth = Growth::over(graph, &self.nodes, roots);
        let value_and_id =
            |node: u32| (graph.items[node as usize].own, graph.items[node as usize].id);
        Self::new(Renumbered::from_growth(graph, growth, value_and_id))
    }

    pub(super) fn graph(&self) -> Graph<'_, A> {
        self.copy.graph()
    }

    /// Goes on with the run for about this many passes.
    pub(super) fn run(&mut self, passes: u64, budget: &mut Budget) -> Result<(), Pause> {
        let pass = self.graph().pass_work();
        let Self { copy: Renumbered { arcs, .. }, nodes, labels, order, buckets } = self;
        let space = Space { nodes, labels, order };
        let mut run = match buckets.is_empty() {
            true => Pseudoflow::new(space, arcs, buckets, RootOrder::Fifo),
            false => Pseudoflow::resume(space, arcs, buckets),
        };
        run.run(passes * pass, budget)
    }

    /// The side of an unfinished run that has far fewer trees, if one has.
    pub(super) fn roots_for_regrowing(&self) -> Option<Roots> {
        let (mut strong, mut weak) = (0, 0);
        for (node, &label) in self.nodes.iter().zip(&self.labels) {
            let is_open_root = node.tree_arc.is_root() && label < CLOSED;
            strong += usize::from(is_open_root && node.flow > A::ZERO);
            weak += usize::from(is_open_root && node.flow < A::ZERO);
        }
        if strong / LOPSIDED >= weak.max(1) {
            Some(Roots::Deficits)
        } else {
            (weak / LOPSIDED >= strong.max(1)).then_some(Roots::Excesses)
        }
    }

    /// Leaves the forest and the labels of a finished run in the original's `space`, as if the
    /// run had taken place there.
    pub(super) fn hand_over(&self, space: Space<A>) {
        let items = &self.copy.items;
        for ((&Node { flow, mut tree_arc, .. }, &label), item) in
            self.nodes.iter().zip(&self.labels).zip(items)
        {
            if !tree_arc.is_root() {
                tree_arc = tree_arc.with_parent(items[tree_arc.parent() as usize].id);
            }
            space.nodes[item.id as usize] = Node::new(flow, tree_arc, 0..0);
            space.labels[item.id as usize] = label;
        }
    }
}

/// A breadth-first search that takes in a whole tree wherever it meets one of its nodes.
struct Growth {
    /// The nodes by their new numbers, each with the arc to its parent's new number.
    met: Vec<(u32, TreeArc)>,
    /// Each node's new number, or [`NONE`].
    numbers: Vec<u32>,
}

impl Growth {
    /// `trees` has the old forest, or is empty if there is none.
    fn over<T, A: Amount>(graph: Graph<T>, trees: &[Node<A>], roots: Roots) -> Self {
        let len = graph.len();
        let needing = (roots != Roots::Excesses).then(|| Needing::new(graph));
        let total: f64 = trees.iter().map(|node| node.flow.to_f64().abs()).sum();
        let slight = A::narrow((total / len as f64 / SLIGHT_FLOW) as i128);
        let mut growth = Self { met: Vec::with_capacity(len), numbers: vec![NONE; len] };
        if let Roots::Node(node) = roots {
            growth.take(node, TreeArc::ROOT);
        }
        for (tree, node) in trees.iter().zip(0..) {
            let has_sign =
                if roots == Roots::Deficits { tree.flow < A::ZERO } else { tree.flow > A::ZERO };
            if tree.tree_arc.is_root() && has_sign {
                growth.take_tree(trees, slight, node, TreeArc::ROOT);
            }
        }
        let mut searched = 0;
        for unreached in 0..len as u32 {
            while let Some(&(node, _)) = growth.met.get(searched) {
                let number = searched as u32;
                searched += 1;
                if roots != Roots::Deficits {
                    for &needed in graph.needs(node) {
                        growth.take_tree(trees, slight, needed, TreeArc::down(number));
                    }
                }
                for &other in needing.as_ref().map_or(&[][..], |needing| needing.of(node)) {
                    growth.take_tree(trees, slight, other, TreeArc::up(number));
                }
            }
            growth.take_tree(trees, slight, unreached, TreeArc::ROOT);
        }
        growth
    }

    fn from_border<T>(graph: Graph<T>, is_strong: impl Fn(u32) -> bool) -> Option<Self> {
        let (len, crosses) = (graph.len(), |&[a, b]: &[u32; 2]| is_strong(a) && !is_strong(b));
        if THIN_BORDER * graph.sampled_arcs().filter(crosses).count() > graph.sampled_arcs().count()
        {
            return None;
        }
        let mut growth = Self { met: Vec::with_capacity(len), numbers: vec![NONE; len] };
        graph.arc_pairs().filter(crosses).flatten().for_each(|end| growth.take(end, TreeArc::ROOT));
        let (needing, mut number) = (Needing::new(graph), 0);
        while let Some(&(node, _)) = growth.met.get(number as usize) {
            let (others, tree_arc) = match is_strong(node) {
                true => (needing.of(node), TreeArc::up(number)),
                false => (graph.needs(node), TreeArc::down(number)),
            };
            for &other in others.iter().filter(|&&other| is_strong(other) == is_strong(node)) {
                growth.take(other, tree_arc);
            }
            number += 1;
        }
        (0..len as u32).for_each(|node| growth.take(node, TreeArc::ROOT));
        Some(growth)
    }

    /// Numbers the tree of `entry`, unless it has been met, and hangs it from that node. The tree
    /// ends at arcs whose flow is `slight` or less.
    #[inline]
    fn take_tree<A: Amount>(
        &mut self,
        trees: &[Node<A>],
        slight: A,
        entry: u32,
        tree_arc: TreeArc,
    ) {
        let mut walked = self.met.len();
        self.take(entry, tree_arc);
        while let Some(&(node, _)) = self.met.get(walked).filter(|_| !trees.is_empty()) {
            let number = walked as u32;
            walked += 1;
            for_each_tree_neighbour(trees, node, slight, |other, arc| {
                self.take(other, arc.with_parent(number))
            });
        }
    }

    #[inline]
    fn take(&mut self, node: u32, tree_arc: TreeArc) {
        if self.numbers[node as usize] == NONE {
            self.numbers[node as usize] = self.met.len() as u32;
            self.met.push((node, tree_arc));
        }
    }
}

/// For each node, the nodes that need it.
struct Needing {
    ends: Vec<u32>,
    nodes: Vec<u32>,
}

impl Needing {
    fn new<T>(graph: Graph<T>) -> Self {
        let (mut ends, mut nodes) = (vec![0; graph.len()], vec![0; graph.arcs.len()]);
        graph.count_in_degrees(&mut ends);
        graph.transpose(&mut ends, &mut nodes);
        Self { ends, nodes }
    }

    fn of(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.nodes[start as usize..self.ends[node as usize] as usize]
    }
}
