//! Hochbaum's pseudoflow algorithm for a maximum closure: highest label first, with the gap rule.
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

use crate::Budget;
use crate::amount::Amount;
use crate::turn::{PATIENCE, Turn};

/// No node.
pub(crate) const NONE: u32 = u32::MAX;
/// Set in a [`Link`] if the parent needs the child, and in a label once the node is numbered.
const FLAG: u32 = 1 << 31;

/// A node's parent, and which of the two needs the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link(u32);

impl Link {
    pub(crate) const ROOT: Self = Self(NONE);

    #[inline]
    pub(crate) fn parent(self) -> u32 {
        self.0 & !FLAG
    }

    /// Whether the child needs the parent, so that its flow is never negative. Otherwise it is
    /// never positive.
    #[inline]
    pub(crate) fn is_up(self) -> bool {
        self.0 & FLAG == 0
    }

    /// The same direction, to another parent.
    #[inline]
    pub(crate) fn to(self, parent: u32) -> Self {
        Self(self.0 & FLAG | parent)
    }
}

impl Default for Link {
    fn default() -> Self {
        Self::ROOT
    }
}

/// Half a cache line with 64-bit amounts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node<A> {
    pub(crate) flow: A,
    pub(crate) link: Link,
    child: u32,
    /// The next sibling, or for a strong root the next one in its queue.
    next: u32,
    previous: u32,
    /// Arcs before this one lead to no lower label.
    cursor: u32,
    end: u32,
}

impl<A> Node<A> {
    /// A node without children that needs the nodes at `start..end` of the arc list.
    #[inline]
    pub(crate) fn new(value: A, link: Link, start: u32, end: u32) -> Self {
        Self { flow: value, link, child: NONE, next: NONE, previous: NONE, cursor: start, end }
    }
}

/// The nodes of one label: how many there are, and a queue of the strong roots among them.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    count: u32,
    first: u32,
    last: u32,
}

const EMPTY: Level = Level { count: 0, first: NONE, last: NONE };

/// One run of the algorithm, on borrowed memory.
pub(crate) struct Forest<'a, A> {
    nodes: &'a mut [Node<A>],
    arcs: &'a [u32],
    labels: &'a mut [u32],
    /// The numbered nodes, each parent before its children.
    order: &'a mut [u32],
    levels: &'a mut Vec<Level>,
    turn: Turn,
    numbered: u32,
    highest: usize,
    work: u64,
}

impl<'a, A: Amount> Forest<'a, A> {
    /// Starts from `nodes` that hold their own values, and links that lead to lower numbers. Links
    /// that cannot carry their subtree's sum are dropped. O(n).
    pub(crate) fn new(
        nodes: &'a mut [Node<A>],
        arcs: &'a [u32],
        labels: &'a mut [u32],
        order: &'a mut [u32],
        levels: &'a mut Vec<Level>,
        turn: Turn,
    ) -> Self {
        levels.clear();
        levels.extend([EMPTY; 3]);
        let len = nodes.len() as u32;
        let mut forest = Self {
            nodes,
            arcs,
            labels,
            order,
            levels,
            turn,
            numbered: 0,
            highest: 0,
            work: len.into(),
        };
        for node in (0..len).rev() {
            let Node { flow, link, .. } = *forest.node(node);
            if link != Link::ROOT && link.is_up() == (flow > A::ZERO) {
                forest.node(link.parent()).flow += flow;
                forest.attach(node, link, true);
            } else {
                forest.node(node).link = Link::ROOT;
            }
        }
        let mut strong = 0;
        for node in 0..len {
            let Node { flow, link, .. } = *forest.node(node);
            let is_root = link == Link::ROOT;
            let label =
                if is_root { u32::from(flow > A::ZERO) } else { forest.label(link.parent()) };
            forest.labels[node as usize] = label;
            strong += label;
            if is_root && label == 1 {
                forest.enqueue(node);
            }
        }
        (forest.levels[0].count, forest.levels[1].count) = (len - strong, strong);
        forest
    }

    /// Finds a maximum closure and numbers its nodes from 0. Returns its size, which is 0 if no
    /// closure has a positive value, or `None` if the budget ran out.
    pub(crate) fn solve(&mut self, budget: &mut Budget) -> Option<u32> {
        let patience = budget.spent().saturating_add(PATIENCE * self.nodes.len() as u64);
        while let Some(root) = self.dequeue() {
            if self.turn == Turn::Newest && budget.spent() > patience {
                self.turn = Turn::Oldest;
            }
            if self.highest > 0 && self.levels[self.highest - 1].count == 0 {
                self.number_tree::<true>(root);
            } else {
                self.advance(root);
            }
            if !budget.spend(std::mem::take(&mut self.work)) {
                return None;
            }
        }
        Some(self.numbered)
    }

    /// Numbers the nodes that are not in the closure.
    pub(crate) fn number_rest(&mut self) {
        for node in 0..self.nodes.len() as u32 {
            if self.node(node).link == Link::ROOT && self.label(node) < FLAG {
                self.number_tree::<false>(node);
            }
        }
    }

    /// The number that a label stands for, once its node has one.
    #[inline]
    pub(crate) fn number(label: u32) -> u32 {
        label & !FLAG
    }

    /// Calls `visit` with each node to which `node` can send more along a tree arc, though it does
    /// not need it.
    pub(crate) fn for_each_return(&self, node: u32, mut visit: impl FnMut(u32)) {
        let Node { flow, link, child: first, .. } = self.nodes[node as usize];
        if link != Link::ROOT && flow < A::ZERO {
            visit(link.parent());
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

    /// Searches the part of a strong tree that has the root's label for an arc to a lower one, and
    /// merges along it. Nodes without such an arc are relabelled, children first.
    #[inline]
    fn advance(&mut self, root: u32) {
        let label = self.label(root);
        let (mut node, mut raised) = (root, 0);
        let merger = 'search: loop {
            if let Some(needed) = self.lower_neighbour(node, label) {
                break Some(needed);
            }
            loop {
                let child = self.node(node).child;
                if child != NONE && self.label(child) == label {
                    node = child;
                    break;
                }
                self.labels[node as usize] = label + 1;
                self.node(node).cursor = if node == 0 { 0 } else { self.node(node - 1).end };
                raised += 1;
                if node == root {
                    break 'search None;
                }
                let Node { link, next, .. } = *self.node(node);
                node = link.parent();
                self.node(node).child = next;
            }
        };
        if self.levels.len() == label as usize + 1 {
            self.levels.push(EMPTY);
        }
        self.levels[label as usize].count -= raised;
        self.levels[label as usize + 1].count += raised;
        self.work += 3 * u64::from(raised) + 2;
        match merger {
            Some(needed) => {
                let excess = self.reroot(root, node);
                self.node(node).flow = excess;
                self.attach(node, Link(needed), false);
                self.push(needed, excess);
            }
            None => self.enqueue(root),
        }
    }

    #[inline(always)]
    fn lower_neighbour(&mut self, node: u32, label: u32) -> Option<u32> {
        if label == 0 {
            return None;
        }
        let Node { cursor, end, .. } = *self.node(node);
        for arc in cursor..end {
            let needed = self.arcs[arc as usize];
            if self.label(needed) < label {
                self.node(node).cursor = arc;
                return Some(needed);
            }
        }
        self.work += u64::from(end - cursor) / 4;
        self.node(node).cursor = end;
        None
    }

    /// Sends the excess of `root` down the first children to `target`, turning the path over.
    /// Returns how much arrives.
    #[inline]
    fn reroot(&mut self, root: u32, target: u32) -> A {
        let (mut node, mut excess) = (root, self.node(root).flow);
        let mut child = self.node(root).child;
        while node != target {
            let Node { flow, link, child: grandchild, .. } = *self.node(child);
            self.detach(child, node);
            self.node(node).flow = excess - flow;
            if link.is_up() && excess > flow {
                self.node(node).link = Link::ROOT;
                self.enqueue(node);
                excess = flow;
            } else {
                self.attach(node, Link(link.to(child).0 ^ FLAG), true);
            }
            (node, child) = (child, grandchild);
            self.work += 2;
        }
        excess
    }

    /// Sends `excess` from `node` towards its root, splitting the tree where it cannot all pass.
    #[inline]
    fn push(&mut self, mut node: u32, mut excess: A) {
        while excess > A::ZERO {
            let Node { flow, link, .. } = *self.node(node);
            self.node(node).flow = flow + excess;
            if !link.is_up() && flow + excess > A::ZERO {
                if link == Link::ROOT {
                    if flow <= A::ZERO {
                        self.enqueue(node);
                    }
                    return;
                }
                self.detach(node, link.parent());
                self.node(node).link = Link::ROOT;
                self.enqueue(node);
                excess = -flow;
            } else if link == Link::ROOT {
                return;
            }
            node = link.parent();
            self.work += 1;
        }
    }

    /// Puts `node` first or last in the ring of its new parent.
    #[inline(always)]
    fn attach(&mut self, node: u32, link: Link, first: bool) {
        let head = self.node(link.parent()).child;
        let (next, previous) =
            if head == NONE { (node, node) } else { (head, self.node(head).previous) };
        self.node(next).previous = node;
        self.node(previous).next = node;
        let entry = self.node(node);
        (entry.link, entry.next, entry.previous) = (link, next, previous);
        if first || head == NONE {
            self.node(link.parent()).child = node;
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
        let Level { first, last, .. } = self.levels[label];
        if first == NONE || self.turn == Turn::Newest {
            self.node(root).next = first;
            self.levels[label].first = root;
        } else {
            self.node(root).next = NONE;
            self.node(last).next = root;
        }
        if first == NONE || self.turn == Turn::Oldest {
            self.levels[label].last = root;
        }
        self.highest = self.highest.max(label);
    }

    #[inline(always)]
    fn dequeue(&mut self) -> Option<u32> {
        while self.levels[self.highest].first == NONE {
            self.highest = self.highest.checked_sub(1)?;
        }
        let root = self.levels[self.highest].first;
        self.levels[self.highest].first = self.node(root).next;
        Some(root)
    }

    /// Gives a tree the next numbers, in preorder. That takes it out of the search.
    #[inline]
    fn number_tree<const COUNT: bool>(&mut self, root: u32) {
        let mut node = root;
        loop {
            let label = std::mem::replace(&mut self.labels[node as usize], FLAG | self.numbered);
            if COUNT {
                self.levels[label as usize].count -= 1;
            }
            self.order[self.numbered as usize] = node;
            self.numbered += 1;
            self.work += 2;
            let mut next = self.node(node).child;
            while next == NONE {
                if node == root {
                    return;
                }
                let Node { link, next: sibling, .. } = *self.node(node);
                node = link.parent();
                if sibling != self.node(node).child {
                    next = sibling;
                }
            }
            node = next;
        }
    }
}
