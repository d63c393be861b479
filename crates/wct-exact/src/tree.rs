//! The search tree. A node is a piece still to be solved, a *chain* of independent pieces whose
//! costs add up, or a *choice* between two ways to run a pair.
//!
//! Invariant: each node's bound is at most the optimum of its subproblem, and its cost is that of
//! the valid order it holds. So the root's are true whenever the search stops.

use wct_sched::JobId;

use crate::piece::Piece;

pub(crate) enum Shape {
    Leaf {
        piece: Box<Piece>,
        /// The work that its relaxation is expected to take, once that is known.
        work: u64,
    },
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
    fn bytes(&self) -> u64 {
        let piece = match &self.shape {
            Shape::Leaf { piece, .. } => 500 + 32 * piece.size(),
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

    /// Gives a node a new shape, and returns the old one.
    pub(crate) fn reshape(&mut self, index: usize, shape: Shape) -> Shape {
        let node = &mut self.nodes[index];
        self.bytes -= node.bytes();
        let old = std::mem::replace(&mut node.shape, shape);
        self.bytes += node.bytes();
        old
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

    /// The path from `root` to the leaf to work on: the lower bound at each choice, and in each
    /// chain a piece that was not looked at yet, or else the widest gap.
    pub(crate) fn best_path(&self, root: usize, path: &mut Vec<usize>) {
        path.clear();
        let mut next = Some(root).filter(|&root| self.nodes[root].is_open());
        while let Some(index) = next {
            path.push(index);
            let open = self.nodes[index].children().iter().filter(|&&child| self.nodes[child].is_open());
            next = if let Shape::Choice(_) = self.nodes[index].shape {
                open.min_by_key(|&&child| (self.nodes[child].bound, self.nodes[child].cost)).copied()
            } else {
                let promise = |node: &Node| (matches!(node.shape, Shape::Leaf { .. }), node.cost - node.bound);
                open.max_by_key(|&&child| promise(&self.nodes[child])).copied()
            };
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
                (a.bound.min(b.bound), a.cost.min(b.cost), vec![if a.cost <= b.cost { a } else { b }])
            }
            _ => (node.bound, node.cost, Vec::new()),
        };
        let order = (cost < node.cost).then(|| best.iter().flat_map(|child| &child.order).copied().collect());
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
