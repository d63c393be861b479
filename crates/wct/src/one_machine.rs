//! The anytime search on one machine.
//!
//! The connected parts of the blocks are independent: the whole gap is the sum of theirs. Each round
//! shares its work among the parts that are still open, mostly in proportion to their gaps.

use rayon::prelude::*;
use wct_sched::{Budget, Decomposition, Instance, JobId, Schedule, order_cost};

use crate::part::{Part, PartSearch};

/// Rounds with less work stay on their thread, so easy instances touch no thread pool.
pub(crate) const SHARED_WORK: u64 = 1_500_000;
/// The same for setting up this many jobs.
const SHARED_JOBS: usize = 4096;
/// A part of this many jobs may need a relaxation of hundreds of megabytes. At most two such parts
/// are searched at a time, however many threads there are.
const LARGE_PART: usize = 600;

/// A first order, and the parts of it that may yet get better.
pub(crate) struct Parts {
    /// Open parts stand here as their instances number them.
    order: Vec<JobId>,
    open: Vec<Part>,
    /// The cost and the bound, less those of the open parts.
    rest: (u128, u128),
    sidney_bound: u128,
}

impl Parts {
    pub(crate) fn new(
        instance: &Instance,
        blocks: &Decomposition,
        warm: Option<&Schedule>,
        budget: &Budget,
    ) -> Self {
        let go_on = || !budget.clone().is_stopped();
        let mut order =
            warm.map_or_else(|| blocks.greedy_order(instance), |warm| warm.order().to_vec());
        let (mut open, sidney_bound) = (Vec::new(), blocks.lower_bound());
        let regrouped =
            (warm.is_some() || go_on()).then(|| blocks.parts(instance, &order)).flatten();
        let mut ends = Vec::new();
        if let Some(regrouped) = regrouped {
            ends = regrouped.ranges().map(|range| range.end).collect();
            order = regrouped.into_order();
        }
        let mut is_complete = blocks.is_finished() && go_on();

        // One or two connected jobs have only one order.
        let starts = std::iter::once(0).chain(ends.iter().copied());
        let ranges: Vec<_> = starts
            .zip(&ends)
            .map(|(start, &end)| start..end)
            .filter(|r| r.len() > 2 && is_complete)
            .collect();
        let mut places = vec![0; if is_complete { order.len() } else { 0 }];
        blocks
            .order()
            .iter()
            .zip(0..places.len() as u32)
            .for_each(|(job, place)| places[job.index()] = place);
        let is_shared = order.len() >= SHARED_JOBS;
        let first_order = |range: &std::ops::Range<usize>| {
            let jobs = go_on().then(|| &order[range.clone()])?;
            let part = Part::new(instance, jobs, range.start, &places, warm.is_some(), budget)?;
            Some(if part.cost > part.bound {
                Ok(Box::new(part))
            } else {
                Err(named(jobs, &part.order))
            })
        };
        let outcomes: Vec<_> = if is_shared {
            ranges.par_iter().map(first_order).collect()
        } else {
            ranges.iter().map(first_order).collect()
        };
        for (range, outcome) in ranges.into_iter().zip(outcomes) {
            match outcome {
                Some(Ok(part)) => open.push(*part),
                Some(Err(solved)) => order[range].copy_from_slice(&solved),
                None => is_complete = false,
            }
        }
        let numbered =
            |part: &Part| order_cost(&part.instance, part.instance.dag().topological_order());
        let rest = order_cost(instance, &order) - open.iter().map(numbered).sum::<u128>();
        Self { order, open, rest: (rest, if is_complete { rest } else { 0 }), sidney_bound }
    }

    pub(crate) fn search(&self, seed: u64) -> Search<'_> {
        let search =
            |(part, index): (_, u64)| PartSearch::new(part, seed ^ index.wrapping_mul(0x9e37_79b9));
        Search { parts: self, searches: self.open.iter().zip(0..).map(search).collect() }
    }
}

fn named(names: &[JobId], order: &[JobId]) -> Vec<JobId> {
    order.iter().map(|job| names[job.index()]).collect()
}

pub(crate) struct Search<'a> {
    parts: &'a Parts,
    searches: Vec<PartSearch<'a>>,
}

impl Search<'_> {
    pub(crate) fn cost(&self) -> u128 {
        self.parts.rest.0 + self.searches.iter().map(PartSearch::cost).sum::<u128>()
    }

    pub(crate) fn lower_bound(&self) -> u128 {
        let of_parts =
            self.parts.rest.1 + self.searches.iter().map(PartSearch::bound).sum::<u128>();
        of_parts.max(self.parts.sidney_bound)
    }

    pub(crate) fn order(&self) -> Vec<JobId> {
        let mut order = self.parts.order.clone();
        for search in &self.searches {
            let range = search.part.range.clone();
            order[range.clone()].copy_from_slice(&named(&self.parts.order[range], search.order()));
        }
        order
    }

    pub(crate) fn round(&mut self, work: u64, budget: &mut Budget) {
        let mut open: Vec<_> = self.searches.iter_mut().filter(|search| search.gap() > 0).collect();
        open.sort_by_key(|search| std::cmp::Reverse(search.gap()));
        let total: u128 = open.iter().map(|search| search.gap()).sum();
        let (unit, even) = (total / (1 << 20) + 1, work / 8 / open.len().max(1) as u64);
        let parent = &*budget;
        let run = |search: &mut PartSearch| {
            let share = u128::from(work - work / 8) * (search.gap() / unit) / (total / unit);
            search.run(even + share as u64, parent)
        };
        let spent: u64 = if work < SHARED_WORK {
            open.into_iter().map(run).sum()
        } else {
            let (mut lanes, mut loads) = (vec![Vec::new(), Vec::new()], [0, 0]);
            for search in open {
                if search.part.range.len() < LARGE_PART {
                    lanes.push(vec![search]);
                } else {
                    let lane = usize::from(loads[1] < loads[0]);
                    loads[lane] += search.gap();
                    lanes[lane].push(search);
                }
            }
            lanes
                .into_par_iter()
                .with_max_len(1)
                .map(|lane| lane.into_iter().map(run).sum::<u64>())
                .sum()
        };
        budget.spend(spent + 4 * self.searches.len() as u64);
    }
}
