//! One maximum closure, by pseudoflow.

use crate::amount::Amount;
use crate::error::check_arcs;
use crate::pseudoflow::{Forest, Node, RootOrder, TreeArc};
use crate::{Budget, FlowError};

/// Nodes with values, each of which needs some others. A *closure* is a set that holds all that
/// its members need. The needs may form cycles.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    values: Vec<i128>,
    ends: Vec<u32>,
    arcs: Vec<u32>,
}

/// The smallest closure of maximum value, and the flow that proves it.
#[derive(Clone, Debug)]
pub struct BestClosure {
    value: i128,
    members: Vec<bool>,
    /// For each node, the tree arc to its parent and the signed flow on it; at a root, the excess.
    tree: Vec<(TreeArc, i128)>,
}

impl Closure {
    /// A problem with no nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node and returns its number, counting from 0. It may need nodes that are added later.
    #[inline]
    pub fn add_node(&mut self, value: i128, needs: impl IntoIterator<Item = u32>) -> u32 {
        self.arcs.extend(needs);
        self.ends.push(self.arcs.len() as u32);
        self.values.push(value);
        (self.values.len() - 1) as u32
    }

    /// Replaces the value of `node`, if it exists.
    #[inline]
    pub fn set_value(&mut self, node: u32, value: i128) {
        if let Some(old) = self.values.get_mut(node as usize) {
            *old = value;
        }
    }

    /// Finds the smallest closure of maximum value.
    ///
    /// # Errors
    ///
    /// If a needed node does not exist, the budget runs out, or the positive or the negative
    /// values add up to 2^127 or more.
    pub fn solve(&self, budget: &mut Budget) -> Result<BestClosure, FlowError> {
        check_arcs(self.values.len(), &self.arcs)?;
        let mut sums = [0_u128; 2];
        for &value in &self.values {
            let sum = &mut sums[usize::from(value < 0)];
            *sum = sum.saturating_add(value.unsigned_abs());
        }
        let most = sums[0].max(sums[1]);
        if i64::try_from(most).is_ok() {
            self.solve_in::<i64>(budget)
        } else if i128::try_from(most).is_ok() {
            self.solve_in::<i128>(budget)
        } else {
            Err(FlowError::TooLarge)
        }
    }

    fn start(&self, node: usize) -> u32 {
        node.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn solve_in<A: Amount>(&self, budget: &mut Budget) -> Result<BestClosure, FlowError> {
        let len = self.values.len();
        let mut nodes: Vec<Node<A>> = (0..len)
            .map(|v| {
                Node::new(A::narrow(self.values[v]), TreeArc::ROOT, self.start(v)..self.ends[v])
            })
            .collect();
        let (mut labels, mut order, mut buckets) = (vec![0; len], vec![0; len], Vec::new());
        let root_order = RootOrder::for_graph(
            self.values.iter().map(|&value| value as f64).zip(self.ends.iter().copied()),
            &self.arcs,
        );
        let mut forest =
            Forest::new(&mut nodes, &self.arcs, &mut labels, &mut order, &mut buckets, root_order);
        forest.solve(budget).ok_or(FlowError::Stopped)?;

        // The smallest closure is what the excess that is left can still reach.
        let tree: Vec<(TreeArc, i128)> =
            forest.nodes().iter().map(|node| (node.tree_arc, node.flow.into())).collect();
        let mut members: Vec<bool> =
            tree.iter().map(|&(tree_arc, flow)| tree_arc == TreeArc::ROOT && flow > 0).collect();
        let mut stack: Vec<u32> = (0..len as u32).filter(|&v| members[v as usize]).collect();
        let value = stack.iter().map(|&root| tree[root as usize].1).sum();
        while let Some(node) = stack.pop() {
            let mut visit = |next: u32| {
                if !std::mem::replace(&mut members[next as usize], true) {
                    stack.push(next);
                }
            };
            let arcs = self.start(node as usize) as usize..self.ends[node as usize] as usize;
            self.arcs[arcs].iter().copied().for_each(&mut visit);
            forest.for_each_return(node, visit);
        }
        budget.spend((2 * len + self.arcs.len() / 4) as u64);
        let best = BestClosure { value, members, tree };
        debug_assert!(self.is_proven_by(&best));
        Ok(best)
    }

    /// Whether the flow and the cut prove each other: all excess that the flow leaves lies in the
    /// closure, which holds no deficit, which no flow enters and which no arc leaves.
    fn is_proven_by(&self, best: &BestClosure) -> bool {
        let needs = |node: u32| {
            &self.arcs[self.start(node as usize) as usize..self.ends[node as usize] as usize]
        };
        let mut left = self.values.clone();
        for (from, to, amount) in best.flows() {
            left[from as usize] = left[from as usize].wrapping_sub(amount as i128);
            left[to as usize] = left[to as usize].wrapping_add(amount as i128);
            if best.contains(from) != best.contains(to) {
                return false;
            }
        }
        left.iter().zip(0..).all(|(&left, node)| match best.contains(node) {
            true => left >= 0 && needs(node).iter().all(|&needed| best.contains(needed)),
            false => left <= 0,
        })
    }
}

impl BestClosure {
    /// The sum of the values in the closure.
    pub fn value(&self) -> i128 {
        self.value
    }

    /// Whether `node` is in the closure, and so in every closure of maximum value.
    #[inline]
    pub fn contains(&self, node: u32) -> bool {
        self.members.get(node as usize).is_some_and(|&member| member)
    }

    /// Positive amounts `(from, to, amount)`, each from a node to one that it needs. What is left
    /// of the nodes' values after them is positive only in the closure, and adds up to its value.
    pub fn flows(&self) -> impl Iterator<Item = (u32, u32, u128)> {
        self.tree.iter().zip(0..).filter_map(|(&(tree_arc, flow), node)| {
            let (from, to) =
                if flow > 0 { (node, tree_arc.parent()) } else { (tree_arc.parent(), node) };
            (tree_arc != TreeArc::ROOT && flow != 0).then_some((from, to, flow.unsigned_abs()))
        })
    }
}
