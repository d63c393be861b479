//! Numbers a forest tree by tree, each in preorder, which keeps every subtree together in memory.
//!
//! A walk in depth would wait for memory at each step. So the leaves are peeled off through a queue,
//! which gives each subtree its size and its place among its siblings, and the queue is then read
//! backwards. Every pass knows its next nodes well ahead. O(n).

use std::hint::select_unpredictable;

use crate::tree_arc::TreeArc;
use crate::unchecked::Unchecked;

/// How many nodes ahead a pass asks for memory.
const LOOKAHEAD: u32 = 12;

#[derive(Clone, Copy)]
struct Subtree {
    /// For a root, one more node, which spares a branch.
    parent: u32,
    size: u32,
    /// At first how many children are left to peel, then how far its number is from its parent's,
    /// and at last that number.
    count: u32,
}

/// Memory that is used for one forest after another.
#[derive(Default)]
pub(super) struct Numbering {
    subtrees: Vec<Subtree>,
}

impl Numbering {
    pub(super) fn reserve(&mut self, nodes: usize) {
        super::problem::grow(&mut self.subtrees, nodes + 1);
    }

    /// Replaces each label by the node's number, and lists the nodes by those in `order`. The
    /// `closed` nodes, whose labels pass `is_closed`, come first. Trees keep the order of their roots.
    #[inline]
    pub(super) fn number(
        &mut self,
        tree_arcs: impl Iterator<Item = TreeArc>,
        closed: u32,
        is_closed: impl Fn(u32) -> bool,
        labels: &mut [u32],
        order: &mut [u32],
    ) {
        let len = labels.len() as u32;
        let leaf = |arc: TreeArc| Subtree { parent: arc.parent().min(len), size: 1, count: 0 };
        self.subtrees.clear();
        self.subtrees.reserve(len as usize + 1);
        self.subtrees.extend(tree_arcs.map(leaf));
        self.subtrees.push(leaf(TreeArc::ROOT));
        let peeled = self.peel(len, order);

        let mut next = [closed, 0];
        for (subtree, &label) in self.subtrees.iter_mut().zip(&*labels) {
            let is_closed = is_closed(label);
            let (own, is_root) =
                (select_unpredictable(is_closed, next[1], next[0]), subtree.parent == len);
            subtree.count = select_unpredictable(is_root, own, subtree.count);
            let size = u32::from(is_root) * subtree.size;
            next = [next[0] + u32::from(!is_closed) * size, next[1] + u32::from(is_closed) * size];
        }
        let mut subtrees = Unchecked(&mut self.subtrees[..]);
        for &node in order[..peeled].iter().rev() {
            subtrees[node].count += subtrees[subtrees[node].parent].count;
        }
        let mut order = Unchecked(order);
        for (node, label) in (0..len).zip(labels) {
            *label = subtrees[node].count;
            order[*label] = node;
        }
    }

    /// Queues all nodes but the roots, each after its children, and returns how many they are. A
    /// forest has a root, so the place after the last is still inside the `queue`.
    fn peel(&mut self, len: u32, queue: &mut [u32]) -> usize {
        let (mut subtrees, mut queue) =
            (Unchecked(&mut self.subtrees[..]), Unchecked(&mut queue[..len as usize]));
        for node in 0..len {
            let parent = subtrees[node].parent;
            subtrees[parent].count += 1;
        }
        // A node is written first and kept by counting it: a branch would be a coin toss.
        let is_due = |subtree: Subtree| u32::from((subtree.count == 0) & (subtree.parent != len));
        let (mut place, mut end) = (0, 0);
        for node in 0..len {
            queue[end] = node;
            end += is_due(subtrees[node]);
        }
        while place < end {
            if place + LOOKAHEAD < end {
                subtrees.prefetch(subtrees[queue[place + LOOKAHEAD]].parent);
            }
            let node = queue[place];
            let Subtree { parent, size, .. } = subtrees[node];
            subtrees[node].count = subtrees[parent].size;
            subtrees[parent].size += size;
            subtrees[parent].count -= 1;
            queue[end] = parent;
            end += is_due(subtrees[parent]);
            place += 1;
        }
        end as usize
    }
}
