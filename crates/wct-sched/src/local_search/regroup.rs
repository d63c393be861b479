//! Decomposes intervals of an order again.
//!
//! A block cannot be split, but a random part of it usually can. Regrouping that part by its own
//! blocks, and keeping the order inside each, never costs more. This moves whole sets of jobs over
//! any distance, which shifts cannot.

use std::ops::Range;

use fastrand::Rng;
use wct_flow::{Engine, Parametric};

use super::stretch::{Stretch, cost};
use crate::Budget;

impl Stretch<'_> {
    /// Regroups the whole, then both sides of a random cut through each large block, and so on.
    pub(super) fn regroup_parts(&mut self, rng: &mut Rng, budget: &mut Budget) {
        let smallest = (self.line.len() / 6).max(6);
        let (mut problem, mut pending) = (Parametric::new(), Vec::new());
        pending.push(0..self.line.len());
        while let Some(range) = pending.pop()
            && budget.spend(4 * range.len() as u64)
        {
            self.regroup(range.clone(), &mut problem, budget);
            for block in problem.layers().iter().map(|layer| layer.range()) {
                if block.len() >= smallest {
                    let cut = range.start + rng.usize(block.start + 1..block.end);
                    pending.extend([range.start + block.start..cut, cut..range.start + block.end]);
                }
            }
        }
    }

    fn regroup(&mut self, range: Range<usize>, problem: &mut Parametric, budget: &mut Budget) {
        let line = &mut self.line[range.clone()];
        for placed in &*line {
            let before = self.instance.predecessors(placed.job).iter();
            let inside =
                before.filter_map(|job| self.places[job.index()].checked_sub(range.start as u32));
            problem.add_node(placed.duration, placed.weight, inside);
        }
        if problem.solve(Engine::default(), budget).is_err() || problem.layers().len() < 2 {
            return;
        }
        let (mut layer_of, mut free) = (vec![0; line.len()], Vec::new());
        for (index, layer) in problem.layers().iter().enumerate() {
            problem.order()[layer.range()].iter().for_each(|&node| layer_of[node as usize] = index);
            free.push(layer.range().start);
        }
        self.buffer.clear();
        self.buffer.extend_from_slice(line);
        for (&placed, layer) in line.iter().zip(layer_of) {
            self.buffer[free[layer]] = placed;
            free[layer] += 1;
        }
        debug_assert!(cost(&self.buffer) <= cost(line));
        if cost(&self.buffer) < cost(line) {
            line.copy_from_slice(&self.buffer);
            self.update_places(range);
        }
    }
}
