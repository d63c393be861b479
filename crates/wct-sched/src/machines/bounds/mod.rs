//! The best of the lower bounds for several machines and release dates.

mod busy_times;
mod cheapest_start;
mod heads;
mod multipliers;
mod prices;

use std::num::NonZeroUsize;

use wct_flow::Credit;

use self::multipliers::Multipliers;
use super::list::{timing, usable_machines};
use crate::sidney::own_cost;
use crate::{Budget, Decomposition, Instance, JobId, Rank, Schedule};

/// A run of fewer steps finds nothing, so work is saved up for one this long.
const FEWEST_STEPS: u64 = 100;
/// A longer run finds no more than a fresh one from where it ends.
const MOST_STEPS: u64 = 20_000;
/// About the work of a step for each job.
const STEP_WORK_PER_JOB: u64 = 40;
/// Working out the bound in integers takes as long as this many steps.
const STEPS_PER_EVALUATION: u64 = 16;

/// A lower bound that only rises. It starts at the cost on unlimited machines.
#[derive(Clone, Debug)]
pub struct MachineBound<'a> {
    instance: &'a Instance,
    machines: usize,
    value: u128,
    /// No job can end before its time here.
    ends: Vec<u64>,
    multipliers: Option<Multipliers>,
    credit: Credit,
}

impl<'a> MachineBound<'a> {
    /// The sum of weight × earliest end. O(n + arcs).
    pub fn new(instance: &'a Instance, machines: NonZeroUsize) -> Self {
        let machines = usable_machines(instance, machines);
        let ends = heads::path_ends(instance, machines);
        let value = timing::cost(instance, &ends);
        Self { instance, machines, value, ends, multipliers: None, credit: Credit::default() }
    }

    /// No schedule costs less.
    pub fn value(&self) -> u128 {
        self.value
    }

    /// Takes in a true lower bound L for one machine without release dates. One machine that is m
    /// times as fast can do whatever m machines can, which gives L/m + (m − 1)·Σ w·p / 2m.
    pub fn include_one_machine(&mut self, bound: u128) {
        // That is (2L − Σ w·p) / 2m + Σ w·p / 2 (Eastman, Even and Isaacs, 1964), which fits.
        let own = own_cost(self.instance);
        let doubled_busy_times = bound.saturating_mul(2).saturating_sub(own);
        let doubled = doubled_busy_times.div_ceil(self.machines as u128).saturating_add(own);
        self.raise(doubled.div_ceil(2));
    }

    /// Takes in the bound of mean busy times, which counts release dates and congestion together.
    /// `blocks` must be the decomposition of this instance. O(n log n).
    pub fn include_busy_times(&mut self, blocks: &Decomposition, budget: &mut Budget) {
        let instance = self.instance;
        if blocks.is_finished() && blocks.order().len() == instance.len() && !budget.is_stopped() {
            let ranks: Vec<Rank> = blocks.blocks().map(|block| block.rank()).collect();
            self.include_rates(&ranks, |job| blocks.block_of(job).unwrap_or(0));
        }
        if !budget.is_stopped() {
            let ranks: Vec<Rank> = instance.jobs().map(|job| instance.rank(job)).collect();
            self.include_rates(&ranks, JobId::index);
        }
    }

    /// Spends about `work` on a Lagrangian bound that prices machine time. `schedule` should be a
    /// good one: it suggests the first prices, and has no bearing on whether the bound is true.
    pub fn run(&mut self, schedule: &Schedule, work: u64, budget: &mut Budget) {
        let (instance, machines) = (self.instance, self.machines);
        self.credit.grant(work);
        let shortest_run = FEWEST_STEPS * STEP_WORK_PER_JOB * instance.len() as u64;
        if self.credit.available() < shortest_run || !budget.spend(0) {
            return;
        }
        if self.multipliers.is_none() {
            self.ends = heads::loaded_ends(instance, machines, budget);
            self.raise(timing::cost(instance, &self.ends));
        }
        let multipliers =
            self.multipliers.get_or_insert_with(|| Multipliers::new(instance, machines, schedule));
        let step_work = multipliers.step_work(instance);
        let steps = (self.credit.take() / step_work).min(MOST_STEPS);
        multipliers.ascend(instance, &self.ends, steps, budget);
        budget.spend(STEPS_PER_EVALUATION * step_work);
        if !budget.is_stopped()
            && let Some(bound) =
                multipliers.rounded(instance).bound(instance, machines, &self.ends, budget)
        {
            self.raise(bound);
        }
    }

    fn include_rates(&mut self, groups: &[Rank], group_of: impl Fn(JobId) -> usize) {
        if let Some(bound) =
            busy_times::bound(self.instance, self.machines, &self.ends, groups, group_of)
        {
            self.raise(bound);
        }
    }

    fn raise(&mut self, bound: u128) {
        self.value = self.value.max(bound);
    }
}
