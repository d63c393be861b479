//! One turn of a strong root: its tree is searched and raised, until it merges into a tree of lower
//! label or joins the closure. Each step keeps the invariants of the parent module.

use super::trees::Place;
use super::{CLOSED, Node, Pseudoflow};
use crate::amount::Amount;
use crate::tree_arc::{NONE, TreeArc};

/// A tree is lifted after this many searches of it in a row have found nothing.
const RAISES_BEFORE_LIFT: u32 = 2;
/// A path of more steps than this does not stay in the cache, and each further step counts more.
const CACHED_STEPS: u64 = 2000;
const UNCACHED_STEP_WORK: u64 = 3;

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

impl<A: Amount> Pseudoflow<'_, A> {
    /// Raises a strong tree until it merges into a tree of lower label, or is known to reach no
    /// deficit. No other root has a higher label, so this one keeps its turn as it rises.
    #[inline(always)]
    pub(super) fn advance<const PREFETCH: bool, const IS_BAND: bool>(&mut self, root: u32) {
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

    /// Puts a tree in the closure, which takes it out of the search and of the counts of labels.
    #[inline]
    fn close_tree(&mut self, root: u32) {
        let Self { trees, order, labels, buckets, .. } = self;
        let close = |node| buckets.remove(std::mem::replace(&mut labels[node], CLOSED), 1);
        self.work += 2 * trees.list(root, order, u64::MAX, close).len() as u64;
    }
}
