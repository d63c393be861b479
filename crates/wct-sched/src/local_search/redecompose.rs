//! Decomposes intervals of an order again.
//!
//! A block cannot be split, but a random part of it usually can. Sorting that part by its own
//! blocks, and keeping the order inside each, never costs more (Sidney, 1975). This moves whole
//! sets of jobs over any distance, which shifts cannot.

use std::ops::Range;

use fastrand::Rng;
use wct_flow::Parametric;

use super::stretch::{Stretch, cost};
use crate::{Budget, JobId};

/// A block is cut again if it has this many jobs, and one in this many of all.
const WORTH_A_CUT: usize = 6;

impl Stretch<'_> {
    /// Sorts the whole by its blocks, then both sides of a random cut through each large block,
    /// and so on.
    pub(super) fn redecompose(&mut self, rng: &mut Rng, budget: &mut Budget) {
        let smallest = (self.line.len() / WORTH_A_CUT).max(WORTH_A_CUT);
        let mut problem = Parametric::new();
        let mut pending = Vec::new();
        pending.push(0..self.line.len());
        while let Some(range) = pending.pop()
            && budget.spend(4 * range.len() as u64)
        {
            self.describe(range.clone(), &mut problem);
            let is_solved = problem.solve(budget.engine(), budget).is_ok();
            if is_solved && problem.layers().len() > 1 {
                self.sort_by_blocks(range.clone(), &problem);
            }
            for block in problem.layers().iter().map(|layer| layer.range()) {
                if block.len() >= smallest {
                    let cut = range.start + rng.usize(block.start + 1..block.end);
                    pending.extend([range.start + block.start..cut, cut..range.start + block.end]);
                }
            }
        }
    }

    /// Makes the job at `range.start + i` node `i` of `problem`.
    fn describe(&self, range: Range<usize>, problem: &mut Parametric) {
        let node_of = |job: &JobId| self.places[job.index()].checked_sub(range.start as u32);
        for placed in &self.line[range.clone()] {
            // A predecessor before the range has run already, and gets no node.
            let needs = self.instance.predecessors(placed.job).iter().filter_map(node_of);
            problem.add_node(placed.duration, placed.weight, needs);
        }
    }

    /// A stable counting sort of `range` by the layers of `solved`, kept if it saves anything.
    fn sort_by_blocks(&mut self, range: Range<usize>, solved: &Parametric) {
        let line = &mut self.line[range.clone()];
        let mut block_of = vec![0; line.len()];
        let mut next_places = Vec::new();
        for (block, layer) in solved.layers().iter().enumerate() {
            for &node in &solved.order()[layer.range()] {
                block_of[node as usize] = block;
            }
            next_places.push(layer.range().start);
        }
        self.buffer.clear();
        self.buffer.extend_from_slice(line);
        for (&placed, block) in line.iter().zip(block_of) {
            self.buffer[next_places[block]] = placed;
            next_places[block] += 1;
        }
        debug_assert!(cost(&self.buffer) <= cost(line));
        if cost(&self.buffer) < cost(line) {
            line.copy_from_slice(&self.buffer);
            self.update_places(range);
        }
    }
}
