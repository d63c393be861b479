//! A maximum closure by push-relabel, which pushes excess and pulls deficits in turn.
//!
//! Many small amounts that flow to one deficit gather on the way, and take one sweep. One amount
//! that has to fill many small deficits needs a relabelling at each, but in the mirror problem it
//! is the easy case. So the direction changes after each turn. Labels are lost at a change, but
//! the turns grow geometrically, which keeps the bound of O(n²·√m).

use super::preflow::Preflow;
use super::topology::Topology;
use crate::Budget;
use crate::amount::Amount;
use crate::work::Pause;

/// The first turn, in passes over the network: enough for one relabelling and a sweep or two.
const FIRST_TURN: u64 = 6;
/// Each turn is longer than the last by one part in this many.
const TURN_GROWTH: u64 = 8;

pub(crate) struct TwoWay<'a, A> {
    topology: &'a Topology,
    preflow: Preflow<'a, A>,
    is_mirrored: bool,
    turn: u64,
}

impl<'a, A: Amount> TwoWay<'a, A> {
    /// Starts without any flow. The arcs of `topology` run from each node to those that it needs.
    pub(crate) fn new(topology: &'a Topology, values: Vec<A>) -> Self {
        let capacity = |&is_forward: &bool| if is_forward { A::MAX } else { A::ZERO };
        let residual = topology.is_forward.iter().map(capacity).collect();
        let preflow = Preflow::new(topology, residual, values);
        Self { topology, preflow, is_mirrored: false, turn: FIRST_TURN * topology.pass_work() }
    }

    /// Takes whole turns until it is finished or has done `work`.
    pub(crate) fn run(&mut self, mut work: u64, budget: &mut Budget) -> Result<(), Pause> {
        loop {
            match self.preflow.run(self.turn, budget) {
                Err(Pause::SliceOver) => self.mirror(),
                outcome => return outcome,
            }
            let done = self.turn;
            self.turn = self.turn.saturating_add(self.turn / TURN_GROWTH + 1);
            work = work.checked_sub(done).ok_or(Pause::SliceOver)?;
        }
    }

    fn mirror(&mut self) {
        self.preflow.excess.iter_mut().for_each(|excess| *excess = -*excess);
        self.preflow.residual.iter_mut().for_each(|left| *left = A::MAX - *left);
        self.preflow.drop_labels();
        self.is_mirrored = !self.is_mirrored;
    }

    /// At the end: whether `node` is in a maximum closure.
    pub(crate) fn contains(&self, node: u32) -> bool {
        self.preflow.is_cut_off(node as usize) != self.is_mirrored
    }

    /// At the end: whether any closure has a positive value.
    pub(crate) fn has_excess(&self) -> bool {
        let sign =
            if self.is_mirrored { std::cmp::Ordering::Less } else { std::cmp::Ordering::Greater };
        self.preflow.excess.iter().any(|excess| excess.cmp(&A::ZERO) == sign)
    }

    /// Each neighbour with which `node` exchanges flow, and the flow to it: positive if `node`
    /// needs it, and negative if it needs `node`.
    pub(crate) fn flows(&self, node: u32) -> impl Iterator<Item = (u32, A)> {
        self.topology.row(node as usize).filter_map(|half| {
            let is_forward = self.topology.is_forward[half];
            let left = self.preflow.residual[half];
            let amount = if is_forward != self.is_mirrored { A::MAX - left } else { left };
            let signed = if is_forward { amount } else { -amount };
            (amount != A::ZERO).then_some((self.topology.halves[half].head, signed))
        })
    }
}
