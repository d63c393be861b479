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
//!
//! This file starts a run and gives the strong roots their turns. `steps.rs` has one such turn.

mod bands;
mod buckets;
mod steps;
mod trees;

use std::ops::Range;

pub(crate) use bands::Bands;
use buckets::Buckets;
pub(crate) use buckets::{Bucket, RootOrder};
pub(crate) use trees::{Node, for_each_tree_neighbour};
use trees::{Place, Trees};

use crate::Budget;
use crate::amount::Amount;
use crate::tree_arc::TreeArc;
use crate::unchecked::{Unchecked, Window};
use crate::work::Pause;

/// The label of a node that is known to be in the closure. It is above all others, so no search takes
/// an arc to that node.
pub(crate) const CLOSED: u32 = 1 << 31;
/// Excess that is left after this many passes over the graph has far to go.
const SETTLING_PASSES: u64 = 10;
/// Work is charged to the budget in lots of this much.
const CHARGE_INTERVAL: u64 = 256;
/// A graph of this many nodes no longer fits the second-level cache.
const MIN_PREFETCH_NODES: u32 = 30_000;

/// The memory of one run, with an entry for each node. The run leaves its result here.
pub(crate) struct Space<'a, A> {
    pub(crate) nodes: &'a mut [Node<A>],
    /// Each node's label, which in the end is [`CLOSED`] or not.
    pub(crate) labels: &'a mut [u32],
    /// Room for a list of nodes.
    pub(crate) order: &'a mut [u32],
}

impl<A> Space<'_, A> {
    #[inline]
    pub(crate) fn reborrow(&mut self) -> Space<'_, A> {
        Space { nodes: self.nodes, labels: self.labels, order: self.order }
    }

    /// The first `len` nodes, and the others.
    fn split(self, len: usize) -> [Self; 2] {
        let Self { nodes, labels, order } = self;
        let (nodes, labels, order) =
            (nodes.split_at_mut(len), labels.split_at_mut(len), order.split_at_mut(len));
        [
            Self { nodes: nodes.0, labels: labels.0, order: order.0 },
            Self { nodes: nodes.1, labels: labels.1, order: order.1 },
        ]
    }
}

/// One run of the algorithm, on borrowed memory.
pub(crate) struct Pseudoflow<'a, A> {
    trees: Trees<'a, A>,
    arcs: Unchecked<&'a [u32]>,
    labels: Window<'a, u32>,
    order: Window<'a, u32>,
    buckets: Buckets<'a>,
    /// In a band, the strong roots whose trees need a node outside it.
    parked: Vec<u32>,
    /// Work that has not been charged to the budget yet.
    work: u64,
}

impl<'a, A: Amount> Pseudoflow<'a, A> {
    /// Starts from nodes that hold their own values, and tree arcs that lead to lower numbers.
    /// `first_roots` says in which order the roots that are strong now get their first turn. O(n).
    #[inline]
    pub(crate) fn new(
        space: Space<'a, A>,
        arcs: &'a [u32],
        buckets: &'a mut Vec<Bucket>,
        first_roots: RootOrder,
    ) -> Self {
        buckets.clear();
        let mut run = Self::resume(space, arcs, buckets);
        run.start(first_roots);
        run.drop_weak_if_optimal();
        run
    }

    fn start(&mut self, first_roots: RootOrder) {
        self.work = self.trees.len().into();
        self.take_roots(first_roots);
        self.sum_subtrees();
        self.label_trees();
    }

    /// If the forest is optimal as it is, the weak nodes count as gone: then all is above a gap.
    fn drop_weak_if_optimal(&mut self) {
        if !self.nodes().any(|node| self.labels[node] == 1 && self.needs_weak_node(node)) {
            self.buckets.clear_count(0);
        }
    }

    fn nodes(&self) -> Range<u32> {
        self.labels.indices()
    }

    /// Takes up a run on the memory that it was left in.
    #[inline]
    pub(crate) fn resume(
        space: Space<'a, A>,
        arcs: &'a [u32],
        buckets: &'a mut Vec<Bucket>,
    ) -> Self {
        Self::over(space, 0, 0, arcs, buckets)
    }

    /// On the nodes from `first` on, whose arcs start at `first_arc`.
    #[inline]
    fn over(
        Space { nodes, labels, order }: Space<'a, A>,
        first: usize,
        first_arc: u32,
        arcs: &'a [u32],
        buckets: &'a mut Vec<Bucket>,
    ) -> Self {
        assert!(labels.len() == nodes.len() && order.len() == nodes.len());
        Self {
            trees: Trees { nodes: Window::new(nodes, first), first_arc },
            arcs: Unchecked(arcs),
            labels: Window::new(labels, first),
            order: Window::new(order, first),
            buckets: Buckets::over(buckets),
            parked: Vec::new(),
            work: 0,
        }
    }

    /// Adds up the values, children first. A tree arc that cannot carry its subtree's sum is
    /// dropped, and the subtree becomes a tree. If the graph has no other arcs, that solves it.
    fn sum_subtrees(&mut self) {
        for node in self.nodes().rev() {
            let Node { flow, tree_arc, .. } = self.trees[node];
            if !tree_arc.is_root() && tree_arc.is_up() == (flow > A::ZERO) {
                self.trees[tree_arc.parent()].flow += flow;
                self.trees.attach(node, tree_arc, Place::First);
            } else {
                self.trees[node].tree_arc = TreeArc::ROOT;
            }
        }
    }

    /// Gives weak trees the label 0 and strong ones the label 1, and queues the strong roots.
    fn label_trees(&mut self) {
        let mut strong = 0;
        for node in self.nodes() {
            let Node { flow, tree_arc, .. } = self.trees[node];
            let label = match tree_arc.is_root() {
                true => u32::from(flow > A::ZERO),
                false => self.labels[tree_arc.parent()],
            };
            self.labels[node] = label;
            strong += label;
            if tree_arc.is_root() && label == 1 {
                self.enqueue(node);
            }
        }
        self.buckets.add(1, strong);
        self.buckets.add(0, self.trees.len() - strong);
    }

    fn needs_weak_node(&self, node: u32) -> bool {
        let mut arcs = self.trees.first_arc(node)..self.trees[node].end_arc;
        arcs.any(|arc| self.labels[self.arcs[arc]] == 0)
    }

    /// Goes on for about `work`. At the end the nodes of a maximum closure are [`CLOSED`]: none if
    /// no closure has a positive value.
    #[inline]
    pub(crate) fn run(&mut self, work: u64, budget: &mut Budget) -> Result<(), Pause> {
        if self.trees.len() < MIN_PREFETCH_NODES {
            self.run_with::<false, false>(work, budget)
        } else {
            self.run_with::<true, false>(work, budget)
        }
    }

    /// [`run`](Self::run)s for about [`SETTLING_PASSES`], settling one region after another. Then it
    /// lets excess gather, for about `work`.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        pass_work: u64,
        work: u64,
        budget: &mut Budget,
    ) -> Result<(), Pause> {
        self.in_two_stages(pass_work, work, |run, work| run.run(work, budget))
    }

    #[inline]
    fn in_two_stages(
        &mut self,
        pass_work: u64,
        work: u64,
        mut run: impl FnMut(&mut Self, u64) -> Result<(), Pause>,
    ) -> Result<(), Pause> {
        self.take_roots(RootOrder::Lifo);
        let outcome = run(self, SETTLING_PASSES * pass_work);
        self.take_roots(RootOrder::Fifo);
        if outcome == Err(Pause::SliceOver) { run(self, work) } else { outcome }
    }

    fn run_with<const PREFETCH: bool, const IS_BAND: bool>(
        &mut self,
        mut work: u64,
        budget: &mut Budget,
    ) -> Result<(), Pause> {
        while let Some(root) = self.buckets.dequeue(&self.trees) {
            self.advance::<PREFETCH, IS_BAND>(root);
            if self.work >= CHARGE_INTERVAL {
                let done = std::mem::take(&mut self.work);
                budget.spend(done).then_some(()).ok_or(Pause::Stopped)?;
                work = work.checked_sub(done).ok_or(Pause::SliceOver)?;
            }
        }
        budget.spend(std::mem::take(&mut self.work)).then_some(()).ok_or(Pause::Stopped)?;
        debug_assert!(IS_BAND || self.labels_are_valid());
        Ok(())
    }

    /// Sets the order for roots that become strong from now on.
    fn take_roots(&mut self, order: RootOrder) {
        self.buckets.root_order = order;
    }

    #[inline(always)]
    fn enqueue(&mut self, root: u32) {
        self.buckets.enqueue(&mut self.trees, root, self.labels[root]);
    }

    /// The invariants of the labels at the end of a run, when all strong nodes are closed. That
    /// they need only each other is what makes them a closure.
    fn labels_are_valid(&self) -> bool {
        let level = |node: u32| self.labels[node];
        (0..self.trees.len()).all(|node| {
            let Node { flow, tree_arc, end_arc, .. } = self.trees[node];
            let fits_tree = match tree_arc.is_root() {
                true => level(node) == if flow > A::ZERO { CLOSED } else { 0 },
                false => level(node).wrapping_sub(level(tree_arc.parent())) <= 1,
            };
            let mut arcs = self.trees.first_arc(node)..end_arc;
            fits_tree && arcs.all(|arc| level(node) <= level(self.arcs[arc]) + 1)
        })
    }
}
