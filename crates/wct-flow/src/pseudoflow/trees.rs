//! The forest that pseudoflow works on: each node with its parent and its ring of children.

use std::ops::{Index, IndexMut, Range};

use crate::amount::Amount;
use crate::tree_arc::{NONE, TreeArc};
use crate::unchecked::Window;

/// Half a cache line with 64-bit amounts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node<A> {
    /// The sum of the values in the subtree: a root's excess, or else the flow to the parent.
    pub(crate) flow: A,
    pub(crate) tree_arc: TreeArc,
    /// The first of the ring of children.
    pub(super) child: u32,
    /// The next sibling, or for a strong root the next one in its bucket.
    pub(super) next: u32,
    pub(super) previous: u32,
    /// The node's arcs before this one lead to no lower label.
    pub(super) current_arc: u32,
    /// Where its arcs end, and those of the next node start.
    pub(super) end_arc: u32,
}

impl<A> Node<A> {
    /// A node without children that needs the nodes at `arcs` of the arc list.
    #[inline]
    pub(crate) fn new(value: A, tree_arc: TreeArc, arcs: Range<u32>) -> Self {
        Self {
            flow: value,
            tree_arc,
            child: NONE,
            next: NONE,
            previous: NONE,
            current_arc: arcs.start,
            end_arc: arcs.end,
        }
    }
}

/// Calls `visit` with each node that shares with `node` a tree arc of more than `slight` flow, and
/// with that arc as it would be if the other were the child.
pub(crate) fn for_each_tree_neighbour<A: Amount>(
    nodes: &[Node<A>],
    node: u32,
    slight: A,
    mut visit: impl FnMut(u32, TreeArc),
) {
    let Node { flow, tree_arc, child: first, .. } = nodes[node as usize];
    if !tree_arc.is_root() && flow.max(-flow) > slight {
        visit(tree_arc.parent(), tree_arc.reversed(node));
    }
    let mut child = first;
    while child != NONE {
        let Node { flow, tree_arc, next, .. } = nodes[child as usize];
        if flow.max(-flow) > slight {
            visit(child, tree_arc);
        }
        child = if next == first { NONE } else { next };
    }
}

/// Where a child goes in its parent's ring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// For a child with its parent's label.
    First,
    /// For a child with a higher label.
    Last,
}

pub(super) struct Trees<'a, A> {
    pub(super) nodes: Window<'a, Node<A>>,
    /// Where the arcs of the first node start.
    pub(super) first_arc: u32,
}

impl<A> Index<u32> for Trees<'_, A> {
    type Output = Node<A>;

    #[inline(always)]
    fn index(&self, node: u32) -> &Node<A> {
        &self.nodes[node]
    }
}

impl<A> IndexMut<u32> for Trees<'_, A> {
    #[inline(always)]
    fn index_mut(&mut self, node: u32) -> &mut Node<A> {
        &mut self.nodes[node]
    }
}

impl<A> Trees<'_, A> {
    #[inline(always)]
    pub(super) fn len(&self) -> u32 {
        self.nodes.indices().len() as u32
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, node: u32) {
        self.nodes.prefetch(node);
    }

    #[inline(always)]
    pub(super) fn first_arc(&self, node: u32) -> u32 {
        if node == self.nodes.indices().start { self.first_arc } else { self[node - 1].end_arc }
    }

    /// Puts `node` in the ring of its new parent.
    #[inline(always)]
    pub(super) fn attach(&mut self, node: u32, tree_arc: TreeArc, place: Place) {
        let first = self[tree_arc.parent()].child;
        let (next, previous) =
            if first == NONE { (node, node) } else { (first, self[first].previous) };
        self[next].previous = node;
        self[previous].next = node;
        let entry = &mut self[node];
        entry.tree_arc = tree_arc;
        entry.next = next;
        entry.previous = previous;
        if place == Place::First || first == NONE {
            self[tree_arc.parent()].child = node;
        }
    }

    /// Takes `node` out of the ring of `parent`.
    #[inline(always)]
    pub(super) fn detach(&mut self, node: u32, parent: u32) {
        let (next, previous) = (self[node].next, self[node].previous);
        self[next].previous = previous;
        self[previous].next = next;
        if self[parent].child == node {
            self[parent].child = if next == node { NONE } else { next };
        }
    }

    /// Writes the tree of `root` into `order` from its start, and says where. It calls
    /// `visit` with each node, and gives up past `most` nodes.
    ///
    /// The list is its own queue: each node adds its next sibling and its first child. Unlike a
    /// walk in depth, that knows several nodes ahead, so it seldom waits for memory.
    #[inline(always)]
    pub(super) fn list(
        &self,
        root: u32,
        order: &mut Window<u32>,
        most: u64,
        mut visit: impl FnMut(u32),
    ) -> Range<u32> {
        let start = order.indices().start;
        order[start] = root;
        visit(root);
        let mut place = start + 1;
        if self[root].child == NONE {
            return start..place;
        }
        order[place] = self[root].child;
        let mut end = place + 1;
        while place < end && u64::from(end - start) <= most {
            let node = order[place];
            visit(node);
            place += 1;
            let Node { child, next, tree_arc, .. } = self[node];
            let is_last_sibling = next == self[tree_arc.parent()].child;
            // Each is written first and kept by counting it: a branch would be a coin toss.
            for (other, is_new) in [(next, !is_last_sibling), (child, child != NONE)] {
                self.prefetch(other);
                if order.contains(end) {
                    order[end] = other;
                }
                end += u32::from(is_new);
            }
        }
        start..end
    }
}
