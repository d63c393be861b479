//! The anytime search over all open parts. Each round shares its work among them, mostly in
//! proportion to their gaps.

use std::cmp::Reverse;

use rayon::prelude::*;
use wct_flow::parallel::MIN_PARALLEL_ROUND_WORK;
use wct_sched::{Budget, JobId, share_out};

use super::first_order::FirstOrder;
use super::memory::MemoryPlan;
use super::part_search::PartSearch;
use crate::rounds::proportion;
use crate::settings::DEFAULT_MEMORY_LIMIT;

/// What a round itself costs for each part: adding up and sorting the gaps.
const WORK_PER_PART: u64 = 4;
/// Spreads the parts' numbers over their seeds: 2^32 over the golden ratio.
const SEED_STRIDE: u64 = 0x9e37_79b9;

/// An order that only gets better, and a bound that only rises.
pub(crate) struct Search<'a> {
    first: &'a FirstOrder,
    parts: Vec<PartSearch<'a>>,
    memory: MemoryPlan,
}

impl<'a> Search<'a> {
    pub(super) fn new(first: &'a FirstOrder, seed: u64) -> Self {
        let seeds = (0_u64..).map(|index| seed ^ index.wrapping_mul(SEED_STRIDE));
        let parts = first.open.iter().zip(seeds).map(|(part, seed)| PartSearch::new(part, seed));
        Self { first, parts: parts.collect(), memory: MemoryPlan::new(DEFAULT_MEMORY_LIMIT) }
    }

    /// Keeps the exact searches of all parts within this much memory together.
    pub(crate) fn memory_limit(self, bytes: u64) -> Self {
        Self { memory: MemoryPlan::new(bytes), ..self }
    }

    /// What the best order so far costs.
    pub(crate) fn cost(&self) -> u128 {
        self.first.settled_cost + self.parts.iter().map(PartSearch::cost).sum::<u128>()
    }

    /// No order costs less.
    pub(crate) fn lower_bound(&self) -> u128 {
        let of_open_parts: u128 = self.parts.iter().map(PartSearch::bound).sum();
        (self.first.settled_bound + of_open_parts).max(self.first.sidney_bound)
    }

    /// The best order so far.
    pub(crate) fn order(&self) -> Vec<JobId> {
        let mut order = self.first.order.clone();
        for search in &self.parts {
            let jobs = search.part.jobs.to_original(search.order());
            order[search.part.range.clone()].copy_from_slice(&jobs);
        }
        order
    }

    /// Searches for about `work`, and spends what it was from `budget`.
    pub(crate) fn round(&mut self, work: u64, budget: &mut Budget) {
        let memory = self.memory.for_round(self.parts.iter().map(PartSearch::bytes).sum());
        let mut open: Vec<_> = self.parts.iter_mut().filter(|part| part.gap() > 0).collect();
        open.sort_by_key(|part| Reverse(part.gap()));
        let gaps: Vec<f64> = open.iter().map(|part| part.gap() as f64).collect();
        let turns: Vec<Turn> = open.into_iter().zip(share_out(work, &gaps)).collect();
        let parent = &*budget;
        let run = |(part, share): Turn| {
            // A large step may draw on later rounds, but only on this part's share of them.
            let budget = parent.fork(proportion(parent.remaining(), share, work));
            part.run(share, memory.share(share, work), &budget)
        };
        let spent: u64 = if work >= MIN_PARALLEL_ROUND_WORK {
            let run_lane = |lane: Vec<Turn>| lane.into_iter().map(run).sum::<u64>();
            lanes(turns, &self.memory).into_par_iter().with_max_len(1).map(run_lane).sum()
        } else {
            turns.into_iter().map(run).sum()
        };
        budget.spend(spent + WORK_PER_PART * self.parts.len() as u64);
    }
}

/// An open part, and its share of a round.
type Turn<'s, 'a> = (&'s mut PartSearch<'a>, u64);

/// Groups the parts, which come by falling gap, into lanes that may run side by side. The large
/// parts share as many lanes as memory allows, each going to the one with least to do. Any other
/// has its own.
fn lanes<'s, 'a>(turns: Vec<Turn<'s, 'a>>, memory: &MemoryPlan) -> Vec<Vec<Turn<'s, 'a>>> {
    let most_jobs = turns.iter().map(|(search, _)| search.part.range.len()).max().unwrap_or(0);
    let mut work_in_lane = vec![0; memory.lanes_for(most_jobs).min(turns.len())];
    let mut lanes: Vec<_> = work_in_lane.iter().map(|_| Vec::new()).collect();
    for (search, share) in turns {
        if memory.is_large(search.part.range.len()) {
            let lightest =
                (0..work_in_lane.len()).min_by_key(|&lane| work_in_lane[lane]).unwrap_or(0);
            work_in_lane[lightest] += share;
            lanes[lightest].push((search, share));
        } else {
            lanes.push(vec![(search, share)]);
        }
    }
    lanes
}

#[test]
fn large_steps_in_several_parts_keep_within_the_budget_together() {
    const LIMIT: u64 = 12_000_000;
    let mut builder = wct_sched::Instance::builder();
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..4 {
        let work: Vec<_> = (0..130).map(|_| builder.unnamed_job(rng.u64(90..=100), 0)).collect();
        for _ in 0..work.len() {
            let milestone = builder.unnamed_job(0, rng.u64(90..=100));
            (0..5).for_each(|_| _ = builder.before(work[rng.usize(..work.len())], milestone));
        }
    }
    let instance = builder.build().unwrap();
    let mut budget = Budget::unlimited().with_work(LIMIT);
    let first = FirstOrder::new(&instance, &wct_sched::decompose(&instance), None, &budget);
    let mut search = first.search(0);
    while !budget.is_exhausted() {
        search.round(budget.remaining().max(10_000), &mut budget);
    }
    assert!(budget.spent() < LIMIT + LIMIT / 4, "{}", budget.spent());
}
