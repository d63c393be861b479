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

mod bands;
mod buckets;
mod trees;

use std::ops::Range;

pub(crate) use bands::Bands;
use buckets::Buckets;
pub(crate) use buckets::{Bucket, RootOrder};
pub(crate) use trees::{Node, for_each_tree_neighbour};
use trees::{Place, Trees};

use crate::Budget;
use crate::amount::Amount;
use crate::tree_arc::{NONE, TreeArc};
use crate::unchecked::{Unchecked, Window};
use crate::work::Pause;

/// The label of a node that is known to be in the closure. It is above all others, so no search takes
/// an arc to that node.
pub(crate) const CLOSED: u32 = 1 << 31;
/// A tree is lifted after this many searches of it in a row have found nothing.
const RAISES_BEFORE_LIFT: u32 = 2;
/// A path of more steps than this does not stay in the cache, and each further step counts more.
const CACHED_STEPS: u64 = 2000;
const UNCACHED_STEP_WORK: u64 = 3;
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

/// An arc from a node of a strong tree to a node of a lower label, along which two trees merge.
struct Merger {
    strong: u32,
    needed: u32,
}

/// What a search of a strong tree ends with.
enum Search {
    Found(Merger),
    /// All nodes that had the root's label were raised.
    Raised {
        count: u32,
    },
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

    /// Raises a strong tree until it merges into a tree of lower label, or is known to reach no
    /// deficit. No other root has a higher label, so this one keeps its turn as it rises.
    #[inline(always)]
    fn advance<const PREFETCH: bool, const IS_BAND: bool>(&mut self, root: u32) {
        let mut fruitless = 0;
        let mut raised = 0;
        let Merger { strong, needed } = loop {
            let label = self.labels[root];
            if self.buckets.is_above_gap(label) {
                return self.close_tree(root);
            }
            if fruitless == RAISES_BEFORE_LIFT {
                // Only a tree that the searches have paid for is walked in full.
                if self.lift(root, raised) {
                    return;
                }
                fruitless = 0;
                continue;
            }
            match self.find_merger::<PREFETCH, IS_BAND>(root, label) {
                Search::Found(merger) => break merger,
                Search::Raised { count } => raised += 2 * u64::from(count),
            }
            // Nothing is below the label 0, so that search says nothing about the tree.
            fruitless += u32::from(label > 0);
        };
        if IS_BAND && !self.labels.contains(needed) {
            return self.parked.push(root);
        }
        let excess = self.reroot(root, strong);
        self.trees[strong].flow = excess;
        // The ring is fetched while the excess goes up.
        self.trees.prefetch(self.trees[needed].child);
        self.push(needed, excess);
        self.trees.attach(strong, TreeArc::up(needed), Place::Last);
    }

    /// Searches the part of a strong tree that has the root's label, depth first, for an arc to a
    /// lower label. A node without one is raised once its children are. The path from the root to
    /// the merger is left as the first children.
    #[inline(always)]
    fn find_merger<const PREFETCH: bool, const IS_BAND: bool>(
        &mut self,
        root: u32,
        label: u32,
    ) -> Search {
        let mut node = root;
        let mut count = 0;
        let outcome = 'search: loop {
            if let Some(needed) = self.lower_neighbour::<PREFETCH, IS_BAND>(node, label) {
                break Search::Found(Merger { strong: node, needed });
            }
            // Climb until a node has a child that is still to be searched.
            loop {
                let Node { child, tree_arc, next, .. } = self.trees[node];
                if child != NONE && self.labels[child] == label {
                    node = child;
                    break;
                }
                self.labels[node] = label + 1;
                self.trees[node].current_arc = self.trees.first_arc(node);
                count += 1;
                if node == root {
                    break 'search Search::Raised { count };
                }
                // Turning the ring by one puts the raised child last.
                node = tree_arc.parent();
                self.trees[node].child = next;
            }
        };
        self.buckets.remove(label, count);
        self.buckets.add(label + 1, count);
        self.work += 4 * u64::from(count) + 2;
        outcome
    }

    /// A node below `label` that `node` needs.
    #[inline(always)]
    fn lower_neighbour<const PREFETCH: bool, const IS_BAND: bool>(
        &mut self,
        node: u32,
        label: u32,
    ) -> Option<u32> {
        if label == 0 {
            return None;
        }
        let Node { current_arc, end_arc, child, next, .. } = self.trees[node];
        if PREFETCH {
            self.trees.prefetch(child);
            self.trees.prefetch(next);
        }
        for arc in current_arc..end_arc {
            let needed = self.arcs[arc];
            if IS_BAND && !self.labels.contains(needed) || self.labels[needed] < label {
                self.trees[node].current_arc = arc;
                return Some(needed);
            }
        }
        self.work += u64::from(end_arc - current_arc) / 8;
        self.trees[node].current_arc = end_arc;
        None
    }

    /// Lifts a whole tree to just above the lowest node that it needs in another tree, which skips
    /// searches that must fail. If it needs only finished trees it is finished too, and the result
    /// is true. A tree of more than `most` nodes is left as it is.
    fn lift(&mut self, root: u32, most: u64) -> bool {
        let root_label = self.labels[root];
        let places = self.trees.list(root, &mut self.order, most, |_| {});
        self.work += 2 * places.len() as u64;
        if places.len() as u64 > most {
            return false;
        }
        // Closing the tree hides its own nodes from the scan. Each label waits in `current_arc`.
        for place in places.clone() {
            let node = self.order[place];
            let label = std::mem::replace(&mut self.labels[node], CLOSED);
            self.trees[node].current_arc = label;
            self.buckets.remove(label, 1);
        }
        let mut lowest = CLOSED;
        for place in places.clone() {
            let node = self.order[place];
            let arcs = self.trees.first_arc(node)..self.trees[node].end_arc;
            self.work += 3 + arcs.len() as u64 / 8;
            lowest = arcs.map(|arc| self.label_or_zero(self.arcs[arc])).fold(lowest, u32::min);
            if lowest < root_label {
                break;
            }
        }
        if lowest == CLOSED {
            return true;
        }
        for place in places {
            let node = self.order[place];
            let label = self.trees[node].current_arc.max(lowest + 1);
            self.labels[node] = label;
            self.buckets.add(label, 1);
            self.trees[node].current_arc = self.trees.first_arc(node);
        }
        false
    }

    /// A node of another band counts as label 0.
    #[inline(always)]
    fn label_or_zero(&self, node: u32) -> u32 {
        if self.labels.contains(node) { self.labels[node] } else { 0 }
    }

    /// Sends the excess of `root` down the first children to `target`, turning the path over.
    /// Returns how much arrives.
    #[inline]
    fn reroot(&mut self, root: u32, target: u32) -> A {
        let mut node = root;
        let Node { flow: mut excess, mut child, .. } = self.trees[root];
        while node != target {
            let Node { flow, tree_arc, child: grandchild, .. } = self.trees[child];
            self.trees.detach(child, node);
            self.trees[node].flow = excess - flow;
            // Going down an arc that points up only cancels its flow. What is over stays behind.
            if tree_arc.is_up() && excess > flow {
                self.make_strong_root(node);
                excess = flow;
            } else {
                self.trees.attach(node, tree_arc.reversed(child), Place::First);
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
        let mut steps = 0_u64;
        while excess > A::ZERO {
            let Node { flow, tree_arc, .. } = self.trees[node];
            let new_flow = flow + excess;
            self.trees[node].flow = new_flow;
            if tree_arc.is_root() {
                // A root that was strong already is in its bucket.
                if flow <= A::ZERO && new_flow > A::ZERO {
                    self.enqueue(node);
                }
                break;
            }
            // Going up an arc that points down only cancels its flow. What is over stays behind.
            if !tree_arc.is_up() && new_flow > A::ZERO {
                self.trees.detach(node, tree_arc.parent());
                self.make_strong_root(node);
                excess = -flow;
            }
            node = tree_arc.parent();
            steps += 1;
        }
        self.work += steps + UNCACHED_STEP_WORK * steps.saturating_sub(CACHED_STEPS);
    }

    #[inline(always)]
    fn make_strong_root(&mut self, node: u32) {
        self.trees[node].tree_arc = TreeArc::ROOT;
        self.enqueue(node);
    }

    #[inline(always)]
    fn enqueue(&mut self, root: u32) {
        self.buckets.enqueue(&mut self.trees, root, self.labels[root]);
    }

    /// Puts a tree in the closure, which takes it out of the search and of the counts of labels.
    #[inline]
    fn close_tree(&mut self, root: u32) {
        let Self { trees, order, labels, buckets, .. } = self;
        let close = |node| buckets.remove(std::mem::replace(&mut labels[node], CLOSED), 1);
        self.work += 2 * trees.list(root, order, u64::MAX, close).len() as u64;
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
