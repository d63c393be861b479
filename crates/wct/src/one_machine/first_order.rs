//! The order that is there before any search: what `--fast` returns.

use std::ops::Range;

use rayon::prelude::*;
use wct_flow::parallel::MIN_PARALLEL_ITEMS;
use wct_sched::{
    Budget, Decomposition, Error, Instance, JobId, Schedule, critical_path_order, order_cost,
};

use super::part::{Outcome, Part, PartRules};

/// One or two connected jobs have only one order.
const MIN_JOBS_WITH_A_CHOICE: usize = 3;

/// An order of all jobs, and the parts of it that may yet get better.
pub(crate) struct FirstOrder {
    /// Every job, part by part. The range of an open part only holds its place.
    pub(super) order: Vec<JobId>,
    pub(super) open: Vec<Part>,
    /// What no search changes: the cost of the solved parts, and the time that every part waits
    /// for those before it.
    pub(super) settled_cost: u128,
    /// The same as a bound. It is 0 after an early stop, which may have left parts that are
    /// neither solved nor open.
    pub(super) settled_bound: u128,
    pub(super) sidney_bound: u128,
}

impl FirstOrder {
    /// Starts from the `warm` schedule if there is one, and never costs more than that. Only the
    /// stop function of `budget` is heeded.
    pub(crate) fn new(
        instance: &Instance,
        blocks: &Decomposition,
        warm: Option<&Schedule>,
        budget: &Budget,
    ) -> Self {
        let is_stopped = || budget.clone().is_stopped();
        let mut order = match warm {
            Some(warm) => warm.order().to_vec(),
            None => blocks.greedy_order(instance),
        };
        // The greedy order already runs block by block. A warm one must be sorted even after a stop.
        let mut ranges = Vec::new();
        if (warm.is_some() || !is_stopped())
            && let Some(parts) = blocks.parts(instance, &order)
        {
            ranges.extend(parts.ranges().filter(|range| range.len() >= MIN_JOBS_WITH_A_CHOICE));
            order = parts.into_order();
        }

        let mut open = Vec::new();
        let mut is_complete = blocks.is_finished() && !is_stopped();
        if is_complete {
            let rules = PartRules::new(instance, blocks, warm.is_some(), budget);
            let outcomes = order_parts(&rules, &order, &ranges);
            for (range, outcome) in ranges.into_iter().zip(outcomes) {
                match outcome {
                    Outcome::Solved(jobs) => order[range].copy_from_slice(&jobs),
                    Outcome::Open(part) => open.push(*part),
                    Outcome::Stopped => is_complete = false,
                }
            }
        }

        let cost_in_place = |part: &Part| order_cost(instance, &order[part.range.clone()]);
        let settled_cost =
            order_cost(instance, &order) - open.iter().map(cost_in_place).sum::<u128>();
        let settled_bound = if is_complete { settled_cost } else { 0 };
        Self {
            order,
            open,
            settled_cost,
            settled_bound,
            sidney_bound: blocks.lower_bound() as u128,
        }
    }

    /// Starts again from the critical-path rule, if that is cheaper. Where parts are open, it may be.
    pub(crate) fn or_critical_path(
        self,
        instance: &Instance,
        blocks: &Decomposition,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        if self.open.is_empty() || budget.is_stopped() {
            return Ok(self);
        }
        let rule = Schedule::from_order(instance, &critical_path_order(instance))?;
        let is_cheaper = rule.cost().cast_unsigned() < self.search(0).cost();
        Ok(if is_cheaper { Self::new(instance, blocks, Some(&rule), budget) } else { self })
    }
}

fn order_parts(rules: &PartRules, order: &[JobId], ranges: &[Range<usize>]) -> Vec<Outcome> {
    let order_part = |range: &Range<usize>| rules.order_part(order, range.clone());
    if order.len() >= MIN_PARALLEL_ITEMS {
        ranges.par_iter().map(order_part).collect()
    } else {
        ranges.iter().map(order_part).collect()
    }
}
