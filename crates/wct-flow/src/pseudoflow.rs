//! The pseudoflow algorithm for a maximum closure (Hochbaum, 2008): highest label first, with the
//! gap rule.
//!
//! The nodes form a forest, and only tree arcs carry flow. Each node stores the sum of the values
//! in its subtree: for a root that is its tree's excess, for any other node the flow to its parent.
//! A tree with positive excess is *strong*, any other *weak*. When a strong node needs a node of
//! another tree, its tree is hung below that node and the excess is pushed to the new root. An arc
//! has no upper limit, but flow against it only cancels what it carries; where that runs out, the
//! tree splits. In the end no strong node needs a weak one, and the strong nodes are a maximum
//! closure.
//!
//! Invariants: a label is at most one more than that of any node it needs; a child's label is its
//! parent's or one more; a weak root has label 0. So no node above an unused label can reach a
//! deficit. Children form a ring in which those with the parent's label come first, which keeps a
//! node with a million children from being scanned over and over. O(n²·m) at worst.

mod node;
mod root_order;

use node::NONE;
pub(crate) use node::{Node, TreeArc};
pub(crate) use root_order::RootOrder;

use crate::Budget;
use crate::amount::Amount;

/// After this much work for each node, a run that took roots last in, first out changes over.
const LIFO_PATIENCE: u64 = 96;
/// Set in the label of a node that has its final number, which is the rest of the label. Such a
/// label is above all others, so no search takes an arc to that node.
const NUMBERED: u32 = 1 << 31;

/// The nodes of one label: how many there are, and a queue of the strong roots among them.
#[derive(Clone, Copy)]
pub(crate) struct Bucket {
    count: u32,
    first: u32,
    last: u32,
}

const EMPTY: Bucket = Bucket { count: 0, first: NONE, last: NONE };

/// An arc from a node of a strong tree to a node of a lower label, along which two trees merge.
struct Merger {
    strong: u32,
    needed: u32,
}

/// Where a child goes in its parent's ring.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// For a child with its parent's label.
    First,
    /// For a child with a higher label.
    Last,
}

/// One run of the algorithm, on borrowed memory.
pub(crate) struct Forest<'a, A> {
    nodes: &'a mut [Node<A>],
    arcs: &'a [u32],
    labels: &'a mut [u32],
    /// The numbered nodes, each parent before its children.
    order: &'a mut [u32],
    buckets: &'a mut Vec<Bucket>,
    root_order: RootOrder,
    numbered: u32,
    /// No strong root is queued above this label.
    highest: usize,
    /// Work that has not been charged to the budget yet.
    work: u64,
}

impl<'a, A: Amount> Forest<'a, A> {
    /// Starts from `nodes` that hold their own values, and tree arcs that lead to lower numbers.
    /// O(n).
    pub(crate) fn new(
        nodes: &'a mut [Node<A>],
        arcs: &'a [u32],
        labels: &'a mut [u32],
        order: &'a mut [u32],
        buckets: &'a mut Vec<Bucket>,
        root_order: RootOrder,
    ) -> Self {
        buckets.clear();
        buckets.extend([EMPTY; 3]);
        let work = nodes.len() as u64;
        let mut forest =
            Self { nodes, arcs, labels, order, buckets, root_order, numbered: 0, highest: 0, work };
        forest.sum_subtrees();
        forest.label_trees();
        forest
    }

    /// Adds up the values, children first. A tree arc that cannot carry its subtree's sum is
    /// dropped, and the subtree becomes a tree.
    fn sum_subtrees(&mut self) {
        for node in (0..self.nodes.len() as u32).rev() {
            let Node { flow, tree_arc, .. } = *self.node(node);
            if !tree_arc.is_root() && tree_arc.is_up() == (flow > A::ZERO) {
                self.node(tree_arc.parent()).flow += flow;
                self.attach(node, tree_arc, Place::First);
            } else {
                self.node(node).tree_arc = TreeArc::ROOT;
            }
        }
    }

    /// Gives weak trees the label 0 and strong ones the label 1, and queues the strong roots.
    fn label_trees(&mut self) {
        let len = self.nodes.len() as u32;
        let mut strong = 0;
        for node in 0..len {
            let Node { flow, tree_arc, .. } = *self.node(node);
            let label = match tree_arc.is_root() {
                true => u32::from(flow > A::ZERO),
                false => self.label(tree_arc.parent()),
            };
            self.labels[node as usize] = label;
            strong += label;
            if tree_arc.is_root() && label == 1 {
                self.enqueue(node);
            }
        }
        self.buckets[0].count = len - strong;
        self.buckets[1].count = strong;
    }

    /// Finds a maximum closure and numbers its nodes from 0. Returns its size, which is 0 if no
    /// closure has a positive value, or `None` if the budget ran out.
    pub(crate) fn solve(&mut self, budget: &mut Budget) -> Option<u32> {
        let patience = budget.spent().saturating_add(LIFO_PATIENCE * self.nodes.len() as u64);
        while let Some(root) = self.dequeue() {
            if budget.spent() > patience {
                self.root_order = RootOrder::Fifo;
            }
            let is_above_gap = self.highest > 0 && self.buckets[self.highest - 1].count == 0;
            if is_above_gap {
                self.number_tree::<true>(root);
            } else {
                self.advance(root);
            }
            if !budget.spend(std::mem::take(&mut self.work)) {
                return None;
            }
        }
        debug_assert!(self.labels_are_valid());
        Some(self.numbered)
    }

    /// Numbers the nodes that are not in the closure.
    pub(crate) fn number_rest(&mut self) {
        for node in 0..self.nodes.len() as u32 {
            if self.node(node).tree_arc.is_root() && self.label(node) < NUMBERED {
                self.number_tree::<false>(node);
            }
        }
    }

    /// The number that a label stands for, once its node has one.
    #[inline]
    pub(crate) fn number(label: u32) -> u32 {
        label & !NUMBERED
    }

    /// Calls `visit` with each node to which `node` can send more along a tree arc, though it does
    /// not need it.
    pub(crate) fn for_each_return(&self, node: u32, mut visit: impl FnMut(u32)) {
        let Node { flow, tree_arc, child: first, .. } = self.nodes[node as usize];
        if !tree_arc.is_root() && flow < A::ZERO {
            visit(tree_arc.parent());
        }
        let mut child = first;
        while child != NONE {
            let Node { flow, next, .. } = self.nodes[child as usize];
            if flow > A::ZERO {
                visit(child);
            }
            child = if next == first { NONE } else { next };
        }
    }

    pub(crate) fn nodes(&self) -> &[Node<A>] {
        self.nodes
    }

    #[inline(always)]
    fn node(&mut self, node: u32) -> &mut Node<A> {
        &mut self.nodes[node as usize]
    }

    #[inline(always)]
    fn label(&self, node: u32) -> u32 {
        self.labels[node as usize]
    }

    #[inline(always)]
    fn first_arc(&self, node: u32) -> u32 {
        node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].end_arc)
    }

    /// Merges a strong tree into a tree of lower label, or else raises its root.
    #[inline]
    fn advance(&mut self, root: u32) {
        let Some(Merger { strong, needed }) = self.find_merger(root) else {
            return self.enqueue(root);
        };
        let excess = self.reroot(root, strong);
        self.node(strong).flow = excess;
        self.attach(strong, TreeArc::up(needed), Place::Last);
        self.push(needed, excess);
    }

    /// Searches the part of a strong tree that has the root's label, depth first, for an arc to a
    /// lower label. A node without one is raised once its children are. The path from the root to
    /// the merger is left as the first children.
    #[inline(always)]
    fn find_merger(&mut self, root: u32) -> Option<Merger> {
        let label = self.label(root);
        let mut node = root;
        let mut raised = 0;
        let merger = 'search: loop {
            if let Some(needed) = self.lower_neighbour(node, label) {
                break Some(Merger { strong: node, needed });
            }
            // Climb until a node has a child that is still to be searched.
            loop {
                let child = self.node(node).child;
                if child != NONE && self.label(child) == label {
                    node = child;
                    break;
                }
                self.labels[node as usize] = label + 1;
                self.node(node).current_arc = self.first_arc(node);
                raised += 1;
                if node == root {
                    break 'search None;
                }
                // Turning the ring by one puts the raised child last.
                let Node { tree_arc, next, .. } = *self.node(node);
                node = tree_arc.parent();
                self.node(node).child = next;
            }
        };
        if self.buckets.len() == label as usize + 1 {
            self.buckets.push(EMPTY);
        }
        self.buckets[label as usize].count -= raised;
        self.buckets[label as usize + 1].count += raised;
        self.work += 3 * u64::from(raised) + 2;
        merger
    }

    /// A node below `label` that `node` needs.
    #[inline(always)]
    fn lower_neighbour(&mut self, node: u32, label: u32) -> Option<u32> {
        if label == 0 {
            return None;
        }
        let Node { current_arc, end_arc, .. } = *self.node(node);
        for arc in current_arc..end_arc {
            let needed = self.arcs[arc as usize];
            if self.label(needed) < label {
                self.node(node).current_arc = arc;
                return Some(needed);
            }
        }
        self.work += u64::from(end_arc - current_arc) / 4;
        self.node(node).current_arc = end_arc;
        None
    }

    /// Sends the excess of `root` down the first children to `target`, turning the path over.
    /// Returns how much arrives.
    #[inline]
    fn reroot(&mut self, root: u32, target: u32) -> A {
        let mut node = root;
        let Node { flow: mut excess, mut child, .. } = *self.node(root);
        while node != target {
            let Node { flow, tree_arc, child: grandchild, .. } = *self.node(child);
            self.detach(child, node);
            self.node(node).flow = excess - flow;
            // Going down an arc that points up only cancels its flow. What is over stays behind.
            if tree_arc.is_up() && excess > flow {
                self.make_strong_root(node);
                excess = flow;
            } else {
                self.attach(node, tree_arc.reversed(child), Place::First);
            }
            node = child;
            child = grandchild;
            self.work += 2;
        }
        excess
    }

    /// Sends `excess` from `node` towards its root, splitting the tree where it cannot all pass.
    #[inline]
    fn push(&mut self, mut node: u32, mut excess: A) {
        while excess > A::ZERO {
            let Node { flow, tree_arc, .. } = *self.node(node);
            let new_flow = flow + excess;
            self.node(node).flow = new_flow;
            if tree_arc.is_root() {
                // A root that was strong already is in its bucket.
                if flow <= A::ZERO && new_flow > A::ZERO {
                    self.enqueue(node);
                }
                return;
            }
            // Going up an arc that points down only cancels its flow. What is over stays behind.
            if !tree_arc.is_up() && new_flow > A::ZERO {
                self.detach(node, tree_arc.parent());
                self.make_strong_root(node);
                excess = -flow;
            }
            node = tree_arc.parent();
            self.work += 1;
        }
    }

    #[inline(always)]
    fn make_strong_root(&mut self, node: u32) {
        self.node(node).tree_arc = TreeArc::ROOT;
        self.enqueue(node);
    }

    /// Puts `node` in the ring of its new parent.
    #[inline(always)]
    fn attach(&mut self, node: u32, tree_arc: TreeArc, place: Place) {
        let first = self.node(tree_arc.parent()).child;
        let (next, previous) =
            if first == NONE { (node, node) } else { (first, self.node(first).previous) };
        self.node(next).previous = node;
        self.node(previous).next = node;
        let entry = self.node(node);
        entry.tree_arc = tree_arc;
        entry.next = next;
        entry.previous = previous;
        if place == Place::First || first == NONE {
            self.node(tree_arc.parent()).child = node;
        }
    }

    #[inline(always)]
    fn detach(&mut self, node: u32, parent: u32) {
        let Node { next, previous, .. } = *self.node(node);
        self.node(next).previous = previous;
        self.node(previous).next = next;
        if self.node(parent).child == node {
            self.node(parent).child = if next == node { NONE } else { next };
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, root: u32) {
        let label = self.label(root) as usize;
        let Bucket { first, last, .. } = self.buckets[label];
        if first == NONE || self.root_order == RootOrder::Lifo {
            self.node(root).next = first;
            self.buckets[label].first = root;
        } else {
            self.node(root).next = NONE;
            self.node(last).next = root;
        }
        if first == NONE || self.root_order == RootOrder::Fifo {
            self.buckets[label].last = root;
        }
        self.highest = self.highest.max(label);
    }

    /// Takes a strong root of the highest label.
    #[inline(always)]
    fn dequeue(&mut self) -> Option<u32> {
        while self.buckets[self.highest].first == NONE {
            self.highest = self.highest.checked_sub(1)?;
        }
        let root = self.buckets[self.highest].first;
        self.buckets[self.highest].first = self.node(root).next;
        Some(root)
    }

    /// Gives a tree the next numbers, in preorder. That takes it out of the search, so a strong
    /// one also leaves the counts of its labels.
    #[inline]
    fn number_tree<const IS_STRONG: bool>(&mut self, root: u32) {
        let mut node = root;
        loop {
            let label = self.label(node);
            if IS_STRONG {
                self.buckets[label as usize].count -= 1;
            }
            self.labels[node as usize] = NUMBERED | self.numbered;
            self.order[self.numbered as usize] = node;
            self.numbered += 1;
            self.work += 2;
            // Next is the first child, or else the next sibling of the nearest node that has one.
            let mut next = self.node(node).child;
            while next == NONE {
                if node == root {
                    return;
                }
                let Node { tree_arc, next: sibling, .. } = *self.node(node);
                node = tree_arc.parent();
                if sibling != self.node(node).child {
                    next = sibling;
                }
            }
            node = next;
        }
    }

    /// The invariants of the labels at the end of a run, when all strong nodes are numbered. That
    /// they need only each other is what makes them a closure.
    fn labels_are_valid(&self) -> bool {
        self.nodes.iter().zip(0..).all(|(entry, node)| {
            let level = |node: u32| self.label(node).min(NUMBERED);
            let needs = &self.arcs[self.first_arc(node) as usize..entry.end_arc as usize];
            let fits_tree = match entry.tree_arc.is_root() {
                true => level(node) == if entry.flow > A::ZERO { NUMBERED } else { 0 },
                false => level(node).wrapping_sub(level(entry.tree_arc.parent())) <= 1,
            };
            fits_tree && needs.iter().all(|&needed| level(node) <= level(needed) + 1)
        })
    }
}
