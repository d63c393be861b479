//! The flows that prove a decomposition.
//!
//! No closed part of a block has a positive value at the block's own rank, so a maximum flow in it
//! absorbs all excess. That flow is the proof. It is found afresh for each block, which makes it
//! the same for either engine, and free when nobody asks.

use rayon::prelude::*;
use wct_flow::parallel::MIN_PARALLEL_ITEMS;
use wct_flow::{Budget, Closure};

use super::decomposition::{Block, Decomposition, Span};
use crate::{Flow, Instance};

impl Decomposition {
    /// The flows that [`check_certificate`](crate::check_certificate) needs, block by block. It
    /// takes one maximum flow in each. They prove nothing unless this is the finished
    /// decomposition of `instance`.
    pub fn certificate(&self, instance: &Instance) -> Vec<Flow> {
        let mut places = vec![0; self.jobs.len()];
        for block in self.blocks() {
            block.jobs().iter().zip(0..).for_each(|(job, place)| places[job.index()] = place);
        }
        let flows = |span: &Span| self.flows_in(span.of(&self.jobs), instance, &places);
        if self.jobs.len() < MIN_PARALLEL_ITEMS {
            self.spans.iter().flat_map(flows).collect()
        } else {
            self.spans.par_iter().flat_map_iter(flows).collect()
        }
    }

    fn flows_in(&self, block: Block, instance: &Instance, places: &[u32]) -> Vec<Flow> {
        let jobs = block.jobs();
        if jobs.len() == 1 {
            return Vec::new();
        }
        let mut problem = Closure::new();
        for &job in jobs {
            let value = instance.rank(job).value_at(block.rank());
            let inside = instance.predecessors(job).iter();
            let inside = inside.filter(|&&before| self.block_of(before) == self.block_of(job));
            problem.add_node(value, inside.map(|before| places[before.index()]));
        }
        let flow = |(from, to, amount)| Flow::new(jobs[from as usize], jobs[to as usize], amount);
        let best = problem.solve(&mut Budget::unlimited());
        best.map(|best| best.flows().map(flow).collect()).unwrap_or_default()
    }
}
