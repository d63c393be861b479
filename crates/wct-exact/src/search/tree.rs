//! The search tree, an AND/OR tree (Nilsson, 1971). A node is a *leaf* still to be solved, a
//! *series* of independent pieces whose costs add up, or a *choice* between two ways to run a pair.
//!
//! Invariant: each node's cost is that of the valid order it holds, and its bound is at most the
//! optimum of its subproblem. So the root's are true whenever the search stops.

use std::cmp::Reverse;
use std::ops::{Index, IndexMut};

use smallvec::SmallVec;
use wct_sched::JobId;

use crate::piece::Piece;

/// About the memory of a node and of a leaf's piece, and what each job or arc of a piece adds.
const NODE_BYTES: u64 = 200;
const PIECE_BYTES: u64 = 500;
const PIECE_ITEM_BYTES: u64 = 32;

/// A series mostly has one or two pieces, and a choice has two.
type Children = SmallVec<[usize; 2]>;

/// The nodes from the root down to a leaf.
pub(super) type Path = Vec<usize>;

pub(super) struct Leaf {
    pub(super) piece: Piece,
    /// The work that its next step is expected to take; 0 until that is known.
    pub(super) expected_work: u64,
    /// The pairs of the relaxation that it came out of, if it did.
    pub(super) relaxed_pairs: Option<u64>,
}

pub(super) enum Shape {
    Leaf(Box<Leaf>),
    Series {
        children: Children,
        /// What the children cost each other by waiting.
        waiting: u128,
        has_leaves: bool,
    },
    Choice([usize; 2]),
    /// Too large for the relaxation, and left to another method.
    Parked,
    /// Solved, or given up.
    Closed,
}

pub(super) struct Node {
    pub(super) bound: u128,
    pub(super) cost: u128,
    /// Under the ids of the whole instance.
    pub(super) order: Vec<JobId>,
    pub(super) shape: Shape,
}

/// One piece of a series, with the totals that say how it delays the later ones.
pub(super) struct Stage {
    pub(super) node: Node,
    pub(super) duration: u64,
    pub(super) weight: u64,
}

impl Node {
    /// Records an optimal order. The order in hand stays if it is as good.
    pub(super) fn set_optimum(&mut self, order: Vec<JobId>, cost: u128) {
        debug_assert!((self.bound..=self.cost).contains(&cost), "the optimum lies in the gap");
        self.bound = cost;
        if cost < self.cost {
            self.cost = cost;
            self.order = order;
        }
    }

    pub(super) fn is_open(&self) -> bool {
        !matches!(self.shape, Shape::Closed)
    }

    /// Whether it is a leaf, or has one below it.
    pub(super) fn has_leaves(&self) -> bool {
        match self.shape {
            Shape::Leaf(_) | Shape::Choice(_) => true,
            Shape::Series { has_leaves, .. } => has_leaves,
            Shape::Parked | Shape::Closed => false,
        }
    }

    pub(super) fn gap(&self) -> u128 {
        self.cost - self.bound
    }

    fn bytes(&self) -> u64 {
        let piece = match &self.shape {
            Shape::Leaf(leaf) => PIECE_BYTES + PIECE_ITEM_BYTES * leaf.piece.size(),
            _ => 0,
        };
        NODE_BYTES + size_of_val(&self.order[..]) as u64 + piece
    }

    pub(super) fn children(&self) -> &[usize] {
        match &self.shape {
            Shape::Series { children, .. } => children,
            Shape::Choice(children) => children,
            Shape::Leaf(_) | Shape::Parked | Shape::Closed => &[],
        }
    }
}

/// Where a second path may leave the best one. The least is taken: the smallest lead, and then the
/// deepest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    /// How far the best path's bound must rise before this side matters.
    lead: u128,
    depth: Reverse<usize>,
    child: usize,
}

/// Nodes refer to each other by index, so that a deep tree needs no recursion.
#[derive(Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    vacant: Vec<usize>,
    bytes: u64,
}

impl Tree {
    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> u64 {
        self.bytes
    }

    pub(super) fn insert(&mut self, node: Node) -> usize {
        debug_assert!(node.bound <= node.cost);
        self.bytes += node.bytes();
        if let Some(index) = self.vacant.pop() {
            self.nodes[index] = node;
            return index;
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Inserts the stages, and returns the shape of a node that runs them in turn.
    pub(super) fn series(&mut self, stages: Vec<Stage>) -> Shape {
        let mut children = Children::new();
        let mut waiting = 0;
        let mut time = 0;
        for Stage { node, duration, weight } in stages {
            children.push(self.insert(node));
            waiting += u128::from(time) * u128::from(weight);
            time += duration;
        }
        if children.is_empty() {
            Shape::Closed
        } else {
            Shape::Series { children, waiting, has_leaves: true }
        }
    }

    /// Inserts both branches, and returns the shape of a choice between them for the node `parent`.
    pub(super) fn choice(&mut self, parent: usize, branches: [Vec<Stage>; 2]) -> Shape {
        Shape::Choice(branches.map(|stages| {
            // A branch only narrows its parent, so it inherits the bound. The parent's order may not
            // be valid in it: the update replaces that, since any cost is lower.
            let bound = self[parent].bound;
            let order = self[parent].order.clone();
            let shape = self.series(stages);
            let branch = self.insert(Node { bound, cost: u128::MAX, order, shape });
            self.update(branch);
            branch
        }))
    }

    /// Gives a node a new shape, and returns its old one.
    pub(super) fn reshape(&mut self, index: usize, shape: Shape) -> Shape {
        let node = &mut self.nodes[index];
        self.bytes -= node.bytes();
        let old = std::mem::replace(&mut node.shape, shape);
        self.bytes += node.bytes();
        old
    }

    /// Ends the search below a node. Its bound, cost and order stay.
    pub(super) fn close(&mut self, index: usize) {
        let mut below = self[index].children().to_vec();
        self.reshape(index, Shape::Closed);
        while let Some(index) = below.pop() {
            let empty = Node { bound: 0, cost: 0, order: Vec::new(), shape: Shape::Closed };
            let node = std::mem::replace(&mut self[index], empty);
            below.extend(node.children());
            self.bytes -= node.bytes();
            self.vacant.push(index);
        }
    }

    /// The path from `root` to the leaf to work on, and to a second one if another could matter.
    /// That one leaves the first path where the bounds differ least.
    pub(super) fn best_paths(&self, root: usize) -> Vec<Path> {
        let best = self.descend(Path::new(), root);
        let detours = best.windows(2).enumerate().filter_map(|(depth, step)| {
            let (parent, taken) = (step[0], step[1]);
            let child = self.best_child(parent, Some(taken))?;
            let lead = match self[parent].shape {
                Shape::Choice(_) => self[child].bound.saturating_sub(self[taken].bound),
                _ => 0,
            };
            Some(Detour { lead, depth: Reverse(depth), child })
        });
        match detours.min() {
            Some(Detour { lead, depth: Reverse(depth), child }) if lead < self[root].gap() => {
                let second = self.descend(best[..=depth].to_vec(), child);
                vec![best, second]
            }
            _ => vec![best],
        }
    }

    /// The path to a leaf that follows the `last` one as far as it can. Leaves taken like this are
    /// searched depth first, so the tree hardly grows.
    pub(super) fn path_near(&self, root: usize, last: &[usize]) -> Path {
        let mut path = Path::new();
        let mut node = root;
        // An index may have been given to another node since, so each step is checked.
        for &next in last.iter().skip(1) {
            if !self[node].children().contains(&next) || !self[next].has_leaves() {
                break;
            }
            path.push(node);
            node = next;
        }
        self.descend(path, node)
    }

    /// For each node of `path`, its *cutoff*: an order of it that costs this much or more is part of
    /// no order that would beat a node above it. A node whose bound has reached that can be closed.
    pub(super) fn cutoffs(&self, path: &[usize]) -> Vec<u128> {
        let mut cutoff = self[path[0]].cost;
        let mut cutoffs = vec![cutoff];
        for step in path.windows(2) {
            if let Shape::Series { children, waiting, .. } = &self[step[0]].shape {
                let siblings = children.iter().filter(|&&child| child != step[1]);
                let least_beside: u128 = siblings.map(|&child| self[child].bound).sum();
                cutoff = cutoff.saturating_sub(waiting + least_beside);
            }
            cutoff = cutoff.min(self[step[1]].cost);
            cutoffs.push(cutoff);
        }
        cutoffs
    }

    /// Whether no choice lies above the end of `path`.
    pub(super) fn is_above_choices(&self, path: &[usize]) -> bool {
        path.iter().rev().skip(1).all(|&node| matches!(self[node].shape, Shape::Series { .. }))
    }

    /// Whether some leaf has no choice above it.
    pub(super) fn has_leaves_above_choices(&self, root: usize) -> bool {
        let mut stack = vec![root];
        while let Some(index) = stack.pop() {
            match &self[index].shape {
                Shape::Leaf(_) => return true,
                Shape::Series { children, .. } => stack.extend(children),
                _ => {}
            }
        }
        false
    }

    /// Continues `path` with the node `from` and the best children below it.
    fn descend(&self, mut path: Path, from: usize) -> Path {
        path.extend(std::iter::successors(Some(from), |&index| self.best_child(index, None)));
        path
    }

    /// At a choice the lower bound. In a series a piece that was not looked at yet, or else the
    /// widest gap.
    fn best_child(&self, index: usize, except: Option<usize>) -> Option<usize> {
        let children = self[index].children().iter().copied();
        let open = children.filter(|&child| Some(child) != except && self[child].has_leaves());
        if let Shape::Choice(_) = self[index].shape {
            open.min_by_key(|&child| (self[child].bound, self[child].cost))
        } else {
            let is_leaf = |child: usize| matches!(self[child].shape, Shape::Leaf(_));
            open.max_by_key(|&child| (is_leaf(child), self[child].gap()))
        }
    }

    /// Brings a node up to date with its children, and closes what can no longer matter.
    pub(super) fn update(&mut self, index: usize) {
        self.take_from_children(index);
        let any_leaves = self[index].children().iter().any(|&child| self[child].has_leaves());
        if let Shape::Series { has_leaves, .. } = &mut self[index].shape {
            *has_leaves = any_leaves;
        }
        let node = &self[index];
        debug_assert!(node.bound <= node.cost, "a bound is never above a valid order's cost");
        let children = node.children();
        let is_spent = !children.is_empty() && !children.iter().any(|&child| self[child].is_open());
        if node.bound >= node.cost || is_spent {
            self.close(index);
        } else if let Shape::Choice(branches) = node.shape {
            for branch in branches {
                if self[branch].bound >= self[index].cost {
                    self.close(branch);
                }
            }
        }
    }

    /// Raises a node's bound, and lowers its cost, to what its children give.
    fn take_from_children(&mut self, index: usize) {
        let node = &self[index];
        let children = || node.children().iter().map(|&child| &self[child]);
        let (bound, cost, sources) = match &node.shape {
            Shape::Series { waiting, .. } => (
                waiting + children().map(|child| child.bound).sum::<u128>(),
                waiting + children().map(|child| child.cost).sum::<u128>(),
                node.children(),
            ),
            Shape::Choice(branches) => {
                let [first, second] = branches.map(|branch| &self[branch]);
                let cheaper = if first.cost <= second.cost { 0..1 } else { 1..2 };
                (first.bound.min(second.bound), first.cost.min(second.cost), &branches[cheaper])
            }
            Shape::Leaf(_) | Shape::Parked | Shape::Closed => return,
        };
        debug_assert!(bound <= node.cost, "the children's bound holds for their parent");
        debug_assert!(node.bound <= cost, "the children's order is valid for their parent");
        if cost < node.cost {
            let order: Vec<JobId> =
                sources.iter().flat_map(|&child| &self[child].order).copied().collect();
            debug_assert_eq!(order.len(), node.order.len());
            self[index].order = order;
            self[index].cost = cost;
        }
        self[index].bound = self[index].bound.max(bound);
    }
}

impl Index<usize> for Tree {
    type Output = Node;

    fn index(&self, index: usize) -> &Node {
        &self.nodes[index]
    }
}

impl IndexMut<usize> for Tree {
    fn index_mut(&mut self, index: usize) -> &mut Node {
        &mut self.nodes[index]
    }
}
