//! The search tree. A node is a piece still to be solved, a *chain* of independent pieces whose
//! costs add up, or a *choice* between two ways to run a pair.
//!
//! Invariant: each node's bound is at most the optimum of its subproblem, and its cost is that of
//! the valid order it holds. So the root's are true whenever the search stops.

use std::cmp::Reverse;

use wct_sched::JobId;

use crate::piece::Piece;

pub(crate) struct Leaf {
    pub(crate) piece: Piece,
    /// The work that its next step is expected to take, once that is known.
    pub(crate) work: u64,
    /// The pairs of the relaxation that it came out of, or 0 if it did not.
    pub(crate) relaxed_pairs: u64,
}

pub(crate) enum Shape {
    Leaf(Box<Leaf>),
    Chain {
        children: Vec<usize>,
        /// What the children cost each other by waiting.
        waiting: u128,
    },
    Choice([usize; 2]),
    /// Solved, or given up.
    Closed,
}

pub(crate) struct Node {
    pub(crate) bound: u128,
    pub(crate) cost: u128,
    pub(crate) order: Vec<JobId>,
    pub(crate) shape: Shape,
}

impl Node {
    /// Records an optimal order. The order in hand stays if it is as good.
    pub(crate) fn set_optimum(&mut self, order: Vec<JobId>, cost: u128) {
        self.bound = cost;
        if cost < self.cost {
            (self.cost, self.order) = (cost, order);
        }
    }

    fn bytes(&self) -> u64 {
        let piece = match &self.shape {
            Shape::Leaf(leaf) => 500 + 32 * leaf.piece.size(),
            _ => 0,
        };
        200 + 4 * self.order.len() as u64 + piece
    }

    fn children(&self) -> &[usize] {
        match &self.shape {
            Shape::Chain { children, .. } => children,
            Shape::Choice(children) => children,
            _ => &[],
        }
    }

    fn is_open(&self) -> bool {
        !matches!(self.shape, Shape::Closed)
    }
}

/// Nodes refer to each other by index, so that a deep tree needs no recursion.
#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
    vacant: Vec<usize>,
    pub(crate) bytes: u64,
}

impl Tree {
    pub(crate) fn insert(&mut self, node: Node) -> usize {
        self.bytes += node.bytes();
        match self.vacant.pop() {
            Some(index) => {
                self.nodes[index] = node;
                index
            }
            None => {
                self.nodes.push(node);
                self.nodes.len() - 1
            }
        }
    }

    pub(crate) fn reshape(&mut self, index: usize, shape: Shape) {
        let node = &mut self.nodes[index];
        self.bytes -= node.bytes();
        node.shape = shape;
        self.bytes += node.bytes();
    }

    /// Ends the search below a node. Its bound, cost and order stay.
    pub(crate) fn close(&mut self, index: usize) {
        let mut below = self.nodes[index].children().to_vec();
        self.reshape(index, Shape::Closed);
        while let Some(index) = below.pop() {
            let empty = Node { bound: 0, cost: 0, order: Vec::new(), shape: Shape::Closed };
            let node = std::mem::replace(&mut self.nodes[index], empty);
            below.extend(node.children());
            self.bytes -= node.bytes();
            self.vacant.push(index);
        }
    }

    /// The paths from `root` to the leaf to work on, and to a second one if another could matter.
    /// That one leaves the first path where the bounds differ least.
    pub(crate) fn best_paths(&self, root: usize) -> Vec<Vec<usize>> {
        let best = self.descend(Vec::new(), root);
        let detours = best.windows(2).enumerate().filter_map(|(depth, step)| {
            let other = self.best_child(step[0], Some(step[1]))?;
            let is_choice = matches!(self.nodes[step[0]].shape, Shape::Choice(_));
            let lead = self.nodes[other].bound.saturating_sub(self.nodes[step[1]].bound);
            Some((if is_choice { lead } else { 0 }, Reverse(depth), other))
        });
        let gap = self.nodes[root].cost - self.nodes[root].bound;
        let second = detours.min().filter(|detour| detour.0 < gap);
        let second =
            second.map(|(_, Reverse(depth), other)| self.descend(best[..=depth].to_vec(), other));
        std::iter::once(best).chain(second).collect()
    }

    fn descend(&self, mut path: Vec<usize>, from: usize) -> Vec<usize> {
        path.extend(std::iter::successors(Some(from), |&index| self.best_child(index, None)));
        path
    }

    /// At a choice the lower bound. In a chain a piece that was not looked at yet, or else the
    /// widest gap.
    fn best_child(&self, index: usize, except: Option<usize>) -> Option<usize> {
        let children = self.nodes[index].children().iter().copied();
        let open = children.filter(|&child| Some(child) != except && self.nodes[child].is_open());
        if let Shape::Choice(_) = self.nodes[index].shape {
            open.min_by_key(|&child| (self.nodes[child].bound, self.nodes[child].cost))
        } else {
            let promise =
                |node: &Node| (matches!(node.shape, Shape::Leaf(_)), node.cost - node.bound);
            open.max_by_key(|&child| promise(&self.nodes[child]))
        }
    }

    /// Brings a node up to date with its children.
    pub(crate) fn update(&mut self, index: usize) {
        let node = &self.nodes[index];
        let children = || node.children().iter().map(|&child| &self.nodes[child]);
        let (bound, cost, best): (u128, u128, Vec<&Node>) = match node.shape {
            Shape::Chain { waiting, .. } => (
                waiting + children().map(|child| child.bound).sum::<u128>(),
                waiting + children().map(|child| child.cost).sum::<u128>(),
                children().collect(),
            ),
            Shape::Choice([a, b]) => {
                let (a, b) = (&self.nodes[a], &self.nodes[b]);
                (
                    a.bound.min(b.bound),
                    a.cost.min(b.cost),
                    vec![if a.cost <= b.cost { a } else { b }],
                )
            }
            _ => (node.bound, node.cost, Vec::new()),
        };
        let order = (cost < node.cost)
            .then(|| best.iter().flat_map(|child| &child.order).copied().collect());
        let is_spent = !node.children().is_empty() && !children().any(Node::is_open);
        let node = &mut self.nodes[index];
        node.bound = node.bound.max(bound);
        if let Some(order) = order {
            (node.cost, node.order) = (cost, order);
        }
        debug_assert!(node.bound <= node.cost);
        if node.bound >= node.cost || is_spent {
            return self.close(index);
        }
        if let (Shape::Choice(children), cost) = (&node.shape, node.cost) {
            for child in *children {
                if self.nodes[child].bound >= cost {
                    self.close(child);
                }
            }
        }
    }
}
