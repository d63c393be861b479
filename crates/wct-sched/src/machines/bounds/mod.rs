//! The best of the lower bounds for several machines and release dates.

mod fluid;
pub(super) mod heads;
mod multipliers;
mod prices;

use std::num::NonZeroUsize;

use self::multipliers::Multipliers;
use super::list::{timing, useful};
use crate::sidney::own_cost;
use crate::{Budget, Decomposition, Instance, Rank, Schedule};

/// A run of fewer steps finds nothing, so work is saved up for one this long.
const FEWEST_STEPS: u64 = 100;

/// A lower bound that only rises. It starts at the cost on unlimited machines.
#[derive(Clone, Debug)]
pub struct MachineBound<'a> {
    instance: &'a Instance,
    machines: usize,
    value: u128,
    /// No job can end before its time here.
    ends: Vec<u64>,
    multipliers: Option<Multipliers>,
    credit: u64,
}

impl<'a> MachineBound<'a> {
    /// The sum of weight × earliest end. O(n + arcs).
    pub fn new(instance: &'a Instance, machines: NonZeroUsize) -> Self {
        let (machines, ends) = (useful(instance, machines), heads::earliest_ends(instance));
        let value = timing::cost(instance, &ends);
        Self { instance, machines, value, ends, multipliers: None, credit: 0 }
    }

    /// No schedule costs less.
    pub fn value(&self) -> u128 {
        self.value
    }

    /// Takes in a true lower bound L for one machine without release dates. One machine that is m
    /// times as fast can do whatever m machines can, which gives L/m + (m − 1)·Σ w·p / 2m.
    pub fn include_one_machine(&mut self, bound: u128) {
        let (machines, own) = (self.machines as u128, own_cost(self.instance));
        // The same as (2L − own) / 2m + own / 2, which does not overflow.
        let rest = bound.saturating_mul(2).saturating_sub(own);
        let doubled = rest.div_ceil(machines).saturating_add(own);
        self.value = self.value.max(doubled.div_ceil(2));
    }

    /// Takes in the bound of mean busy times, which counts release dates and congestion together.
    /// `blocks` must be the decomposition of this instance. O(n log n).
    pub fn include_busy_times(&mut self, blocks: &Decomposition, budget: &mut Budget) {
        let (instance, machines) = (self.instance, self.machines);
        if blocks.is_finished() && blocks.order().len() == instance.len() && !budget.is_stopped() {
            let ranks: Vec<Rank> = blocks.blocks().map(|block| block.rank()).collect();
            let bound = fluid::bound(instance, machines, &self.ends, &ranks, |job| {
                blocks.block_of(job).unwrap_or(0)
            });
            self.value = self.value.max(bound.unwrap_or(0));
        }
        if !budget.is_stopped() {
            let ranks: Vec<Rank> = instance.jobs().map(|job| instance.rank(job)).collect();
            let bound = fluid::bound(instance, machines, &self.ends, &ranks, |job| job.index());
            self.value = self.value.max(bound.unwrap_or(0));
        }
    }

    /// Spends about `work` on a Lagrangian bound that prices machine time. `schedule` should be a
    /// good one: it suggests the first prices, and has no bearing on whether the bound is true.
    pub fn run(&mut self, schedule: &Schedule, work: u64, budget: &mut Budget) {
        let (instance, machines) = (self.instance, self.machines);
        self.credit = self.credit.saturating_add(work);
        if self.credit < 40 * FEWEST_STEPS * instance.len() as u64 || !budget.spend(0) {
            return;
        }
        let multipliers = self.multipliers.get_or_insert_with(|| {
            self.ends = heads::loaded_ends(instance, machines, budget);
            self.value = self.value.max(timing::cost(instance, &self.ends));
            Multipliers::new(instance, machines, schedule)
        });
        let step_work = multipliers.step_work(instance);
        let steps = (std::mem::take(&mut self.credit) / step_work).min(200 * FEWEST_STEPS);
        multipliers.ascend(instance, &self.ends, steps, budget);
        budget.spend(16 * step_work);
        if !budget.is_stopped() {
            let prices = multipliers.rounded(instance);
            let bound = prices.bound(instance, machines, &self.ends, budget);
            self.value = self.value.max(bound.unwrap_or(0));
        }
    }
}
