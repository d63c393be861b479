//! The push-relabel engine: each cut starts from the preflow of the one before, as in the
//! parametric algorithm of Gallo, Grigoriadis and Tarjan.
//!
//! No flow crosses a minimum cut backwards, so each side keeps the flow on its own arcs. A side's
//! values are in units of its own total cost, so the flows are scaled to that and rounded down.
//! Arcs have no upper limit, which makes any such flow a valid start; the excesses are then worked
//! out exactly.

use super::divide::{Piece, divide_in_parallel};
use super::layer::{Layer, Totals};
use super::problem::Problem;
use crate::Budget;
use crate::amount::Amount;
use crate::push_relabel::Preflow;

pub(super) fn solve(problem: Problem, budget: &mut Budget) {
    let Problem { items, arcs: heads, totals, order, layers } = problem;
    let mut arcs = Vec::with_capacity(heads.len());
    for item in &*items {
        let own = &heads[arcs.len()..item.end as usize];
        arcs.extend(own.iter().map(|&head| (item.id, head, 0)));
    }
    let nodes = items.iter().map(|item| (item.id, item.own)).collect();
    let whole = PreflowPiece { start: 0, totals, nodes, arcs, order };
    divide_in_parallel(whole, &mut (), layers, budget);
}

struct PreflowPiece<'a> {
    start: u32,
    totals: Totals,
    nodes: Vec<(u32, Totals)>,
    /// Tail, head and flow.
    arcs: Vec<(u32, u32, i128)>,
    order: &'a mut [u32],
}

impl Piece for PreflowPiece<'_> {
    type Scratch = ();

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn cut(
        mut self,
        (): &mut (),
        layers: &mut Vec<Layer>,
        budget: &mut Budget,
    ) -> Option<[Self; 2]> {
        let early = self.maximum_closure(budget);
        match early {
            // All excess was absorbed exactly if no deficit is left to reach.
            Some(early) if early.contains(&false) => Some(self.split(&early)),
            _ => {
                let (start, totals, len) = (self.start, self.totals, self.len() as u32);
                self.order.iter_mut().zip(&self.nodes).for_each(|(id, node)| *id = node.0);
                layers.push(Layer { start, len, totals, finished: early.is_some() });
                None
            }
        }
    }
}

impl PreflowPiece<'_> {
    /// The largest maximum closure.
    fn maximum_closure(&mut self, budget: &mut Budget) -> Option<Vec<bool>> {
        if !budget.spend((self.len() + self.arcs.len()) as u64) {
            return None;
        }
        let value =
            |own: Totals| self.totals.product(own) as i128 - own.product(self.totals) as i128;
        let values = self.nodes.iter().map(|&(_, own)| value(own));
        let mut excess: Vec<i128> = values.clone().collect();
        // Rounding and cycles can leave more excess than the values alone. The old flow is kept
        // only while all that can ever cross an arc still fits with room to spare.
        let mut load = self.totals.product(self.totals) as i128;
        for &(tail, head, flow) in &self.arcs {
            load = load.saturating_add(flow);
            excess[tail as usize] = excess[tail as usize].saturating_sub(flow);
            excess[head as usize] = excess[head as usize].saturating_add(flow);
        }
        if load >> 126 != 0 {
            excess = values.collect();
            self.arcs.iter_mut().for_each(|arc| arc.2 = 0);
        }
        if load >> 62 == 0 {
            self.run::<i64>(&excess, budget)
        } else {
            self.run::<i128>(&excess, budget)
        }
    }

    fn run<A: Amount>(&mut self, excess: &[i128], budget: &mut Budget) -> Option<Vec<bool>> {
        let arcs = self
            .arcs
            .iter()
            .map(|&(tail, head, flow)| (tail, head, A::MAX - A::narrow(flow), A::narrow(flow)));
        let mut preflow = Preflow::new(excess.iter().map(|&e| A::narrow(e)).collect(), arcs);
        preflow.solve(budget).then(|| {
            self.arcs.iter_mut().zip(preflow.flows()).for_each(|(arc, flow)| arc.2 = flow.into());
            (0..self.nodes.len()).map(|node| preflow.is_cut_off(node)).collect()
        })
    }

    fn split(self, early: &[bool]) -> [Self; 2] {
        let size = early.iter().filter(|&&is_early| is_early).count();
        let (first, second) = self.order.split_at_mut(size);
        let mut sides = [(0, first), (size as u32, second)].map(|(offset, order)| Self {
            start: self.start + offset,
            totals: Totals::default(),
            nodes: Vec::with_capacity(order.len()),
            arcs: Vec::new(),
            order,
        });
        let mut numbers = Vec::with_capacity(early.len());
        for (&node, &is_early) in self.nodes.iter().zip(early) {
            let side = &mut sides[usize::from(!is_early)];
            numbers.push(side.nodes.len() as u32);
            side.nodes.push(node);
            side.totals.add(node.1);
        }
        // A piece without cost is never cut.
        let whole = i128::from(self.totals.cost);
        for (tail, head, flow) in self.arcs {
            if early[tail as usize] == early[head as usize] {
                let side = &mut sides[usize::from(!early[tail as usize])];
                let part = i128::from(side.totals.cost);
                let flow =
                    if flow == 0 { 0 } else { flow / whole * part + flow % whole * part / whole };
                side.arcs.push((numbers[tail as usize], numbers[head as usize], flow));
            }
        }
        sides
    }
}
