//! One maximum closure.

use crate::amount::Amount;
use crate::cut::{self, Habits, Rivals, Transfer};
use crate::error::check_arcs;
use crate::graph::{Graph, Item, mirror_items};
use crate::pseudoflow::{Node, Space};
use crate::push_relabel::{Topology, TwoWay};
use crate::tree_arc::{NONE, TreeArc};
use crate::{Budget, Engine, FlowError};

/// Nodes with values, each of which needs some others. A *closure* is a set that holds all that
/// its members need. The needs may form cycles.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    items: Vec<Item<i128>>,
    arcs: Vec<u32>,
    max_bytes: Option<u64>,
}

/// The smallest closure of maximum value, and the flow that proves it.
#[derive(Clone, Debug)]
pub struct BestClosure {
    value: i128,
    members: Vec<bool>,
    /// The flow is in one of these, by the width that it was found in.
    narrow: Vec<Transfer<i64>>,
    wide: Vec<Transfer<i128>>,
}

impl Closure {
    /// A problem with no nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most memory that a problem of this size and its solving take, if it is kept from using
    /// more by [`limit_memory`](Self::limit_memory) and its nodes are [reserved](Self::reserve).
    pub fn least_bytes(nodes: u64, arcs: u64) -> u64 {
        // The problem takes 32 bytes a node, a run up to 56, and the flow that it finds 32.
        nodes.saturating_mul(128).saturating_add(arcs.saturating_mul(4))
    }

    /// Has the solver keep to about `bytes` in all, or else to [`least_bytes`](Self::least_bytes).
    /// It does without the mirror image, the rivals and push-relabel where those do not fit.
    pub fn limit_memory(&mut self, bytes: u64) {
        self.max_bytes = Some(bytes);
    }

    /// Makes room for this many more nodes and arcs, and says whether the memory was there.
    pub fn reserve(&mut self, nodes: usize, arcs: usize) -> bool {
        self.items.try_reserve_exact(nodes).is_ok() && self.arcs.try_reserve_exact(arcs).is_ok()
    }

    /// Adds a node and returns its number, counting from 0. It may need nodes that are added later.
    #[inline]
    pub fn add_node(&mut self, value: i128, needs: impl IntoIterator<Item = u32>) -> u32 {
        self.arcs.extend(needs);
        let (id, end) = (self.items.len() as u32, self.arcs.len() as u32);
        self.items.push(Item { own: value, id, end, tree_arc: TreeArc::ROOT });
        id
    }

    /// Replaces the value of `node`, if it exists.
    #[inline]
    pub fn set_value(&mut self, node: u32, value: i128) {
        if let Some(item) = self.items.get_mut(node as usize) {
            item.own = value;
        }
    }

    /// Finds the smallest closure of maximum value, with the budget's [engine](Budget::engine).
    ///
    /// # Errors
    ///
    /// If a needed node does not exist, the budget runs out, or the positive or the negative
    /// values add up to 2^127 or more.
    pub fn solve(&self, budget: &mut Budget) -> Result<BestClosure, FlowError> {
        check_arcs(self.items.len(), &self.arcs)?;
        let (mut supply, mut demand) = (0_u128, 0_u128);
        for item in &self.items {
            supply = supply.saturating_add(item.own.max(0).unsigned_abs());
            demand = demand.saturating_add(item.own.min(0).unsigned_abs());
        }
        // An arc without a limit has the largest number as its capacity, which no cut may reach.
        let best = match supply.max(demand) {
            most if most < i64::MAX as u128 => {
                self.solve_in(budget, true).map(|(best, narrow)| BestClosure { narrow, ..best })
            }
            most if most <= i128::MAX as u128 => self
                .solve_in(budget, most < i128::MAX as u128)
                .map(|(best, wide)| BestClosure { wide, ..best }),
            _ => return Err(FlowError::TooLarge),
        };
        debug_assert!(best.as_ref().is_none_or(|best| self.is_proven_by(best)));
        best.ok_or(FlowError::Stopped)
    }

    fn graph(&self) -> Graph<'_, i128> {
        Graph::new(&self.items, &self.arcs)
    }

    fn solve_in<A: Amount>(
        &self,
        budget: &mut Budget,
        has_headroom: bool,
    ) -> Option<(BestClosure, Vec<Transfer<A>>)> {
        let (nodes, arcs) = (self.items.len(), self.arcs.len());
        let all_bytes =
            Self::least_bytes(nodes as u64, arcs as u64) + cut::rival_bytes(nodes, arcs);
        let may_race = has_headroom && self.max_bytes.is_none_or(|most| all_bytes <= most);
        let flow = if may_race && budget.engine() == Engine::PushRelabel {
            self.flow_by_push_relabel::<A>(budget)?
        } else {
            self.flow_by_pseudoflow::<A>(may_race, budget)?
        };
        budget.spend(2 * self.graph().pass_work());
        Some((self.smallest_closure(&flow), flow))
    }

    fn flow_by_push_relabel<A: Amount>(&self, budget: &mut Budget) -> Option<Vec<Transfer<A>>> {
        let graph = self.graph();
        let topology = Topology::new(graph.len(), graph.arc_pairs());
        let values = self.items.iter().map(|item| A::narrow(item.own)).collect();
        let mut run = TwoWay::new(&topology, values);
        budget.spend(2 * topology.pass_work()).then_some(())?;
        run.run(u64::MAX, budget).ok()?;
        Some(cut::transfers(&run, graph.len()))
    }

    fn flow_by_pseudoflow<A: Amount>(
        &self,
        may_race: bool,
        budget: &mut Budget,
    ) -> Option<Vec<Transfer<A>>> {
        let (graph, len) = (self.graph(), self.items.len());
        let (mut nodes, mut labels) = (vec![Node::default(); len], vec![0; len]);
        let value = |item: &Item<i128>| A::narrow(item.own);
        let is_mirrored = may_race
            && cut::is_worth_judging(graph)
            && cut::is_mirror_better(graph, value, Habits::FIRST, &mut labels);
        let mirror = is_mirrored.then(|| self.mirrored(&mut labels));
        let graph = mirror.as_ref().map_or(graph, Self::graph);

        let rivals = if may_race { Rivals::Untried } else { Rivals::Barred };
        let mut habits = Habits { is_mirrored, rivals };
        let space = Space { nodes: &mut nodes, labels: &mut labels, order: &mut vec![0; len] };
        let cut = cut::maximum_closure(graph, value, space, &mut Vec::new(), &mut habits, budget)?;
        let mut flow = cut.into_flow(&nodes);
        if is_mirrored {
            flow.iter_mut().for_each(|sent| std::mem::swap(&mut sent.from, &mut sent.to));
        }
        Some(flow)
    }

    /// The mirror image. `ends` has the in-degrees, and is overwritten.
    fn mirrored(&self, ends: &mut [u32]) -> Self {
        let mut arcs = vec![0; self.arcs.len()];
        self.graph().transpose(ends, &mut arcs);
        let mut items: Vec<_> =
            self.items.iter().map(|&item| Item { own: -item.own, ..item }).collect();
        mirror_items(&mut items, ends);
        Self { items, arcs, max_bytes: None }
    }

    /// What is left of each node's value after `flow`.
    fn excesses<A: Amount>(&self, flow: &[Transfer<A>]) -> Vec<A> {
        let mut left: Vec<A> = self.items.iter().map(|item| A::narrow(item.own)).collect();
        // Flow round a cycle of needs can be of any size, but it cancels in the sum.
        let add = |sum: A, amount: A| A::narrow(sum.into().wrapping_add(amount.into()));
        for &Transfer { from, to, amount } in flow {
            left[from as usize] = add(left[from as usize], -amount);
            left[to as usize] = add(left[to as usize], amount);
        }
        left
    }

    /// The smallest maximum closure is what the excess that a maximum flow leaves can still reach:
    /// along needs, and back along the flow.
    fn smallest_closure<A: Amount>(&self, flow: &[Transfer<A>]) -> BestClosure {
        let mut value = 0;
        let mut members = vec![false; self.items.len()];
        let mut stack = Vec::new();
        for (left, node) in self.excesses(flow).into_iter().zip(0..) {
            if left > A::ZERO {
                value += left.into();
                members[node as usize] = true;
                stack.push(node);
            }
        }
        if !stack.is_empty() {
            self.spread(stack, flow, &mut members);
        }
        BestClosure { value, members, narrow: Vec::new(), wide: Vec::new() }
    }

    fn spread<A>(&self, mut stack: Vec<u32>, flow: &[Transfer<A>], members: &mut [bool]) {
        // For each node, a linked list of the transfers that it gets.
        let mut first_received = vec![NONE; members.len()];
        let next_received: Vec<u32> = (flow.iter().zip(0..))
            .map(|(sent, index)| std::mem::replace(&mut first_received[sent.to as usize], index))
            .collect();
        let graph = self.graph();
        while let Some(node) = stack.pop() {
            let mut visit = |next: u32| {
                if !std::mem::replace(&mut members[next as usize], true) {
                    stack.push(next);
                }
            };
            graph.needs(node).iter().copied().for_each(&mut visit);
            let mut index = first_received[node as usize];
            while index != NONE {
                visit(flow[index as usize].from);
                index = next_received[index as usize];
            }
        }
    }

    /// Whether the flow and the cut prove each other: all excess that the flow leaves lies in the
    /// closure, which holds no deficit, which no flow enters and which no arc leaves.
    fn is_proven_by(&self, best: &BestClosure) -> bool {
        let is_closed = |node| self.graph().needs(node).iter().all(|&needed| best.contains(needed));
        let is_settled = |(left, node): (i128, u32)| match best.contains(node) {
            true => left >= 0 && is_closed(node),
            false => left <= 0,
        };
        let flow = Vec::from_iter(best.transfers());
        flow.iter().all(|sent| best.contains(sent.from) == best.contains(sent.to))
            && self.excesses(&flow).into_iter().zip(0..).all(is_settled)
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
        self.transfers().map(|sent| (sent.from, sent.to, sent.amount.unsigned_abs()))
    }

    fn transfers(&self) -> impl Iterator<Item = Transfer<i128>> {
        let widened = |&Transfer { from, to, amount }: &Transfer<i64>| Transfer {
            from,
            to,
            amount: amount.into(),
        };
        self.narrow.iter().map(widened).chain(self.wide.iter().copied())
    }
}
