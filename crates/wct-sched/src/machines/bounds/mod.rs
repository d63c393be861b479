//! The best of the lower bounds for several machines and release dates.

mod busy_times;
mod cheapest_start;
mod deadlines;
mod heads;
mod key_jobs;
mod makespan;
mod multipliers;
mod one_machine;
mod positions;
mod prices;

use std::num::NonZeroUsize;

use wct_flow::Credit;

use self::deadlines::Deadlines;
use self::key_jobs::KeyJobs;
use self::multipliers::Multipliers;
use super::list::{timing, usable_machines};
use crate::{Budget, Decomposition, Instance, JobId, Rank, Schedule};

/// A run of fewer steps finds nothing, so work is saved up for one this long.
const FEWEST_STEPS: u64 = 100;
/// A longer run finds no more than a fresh one from where it ends.
const MOST_STEPS: u64 = 20_000;
/// About the work of a step for each job.
const STEP_WORK_PER_JOB: u64 = 40;
/// Working out the bound in integers takes as long as this many steps.
const STEPS_PER_EVALUATION: u64 = 16;
/// Above this many jobs, sets of ancestors take too much time and memory.
const MOST_JOBS_FOR_ANCESTORS: usize = 6000;
/// Heads and key jobs get up to one part in this many of the work, and prices the rest.
const ANCESTORS_PART: u64 = 3;
/// The work of sorting the heads and the ends.
const SORTING_WORK_PER_JOB: u64 = 20;

/// A lower bound that only rises. It starts at the cost on unlimited machines.
#[derive(Clone, Debug)]
pub struct MachineBound<'a> {
    instance: &'a Instance,
    machines: usize,
    value: u128,
    /// No job can end before its time here.
    ends: Vec<u64>,
    /// The jobs whose ends have yet to be lifted by the makespan of their ancestors.
    to_lift: &'a [JobId],
    groups: Vec<KeyJobs>,
    deadlines: Option<Deadlines>,
    /// The best bound for one machine, and what forced idle time adds to it.
    one_machine: u128,
    idle_cost: u128,
    /// Some optimal schedule costs a multiple of this.
    cost_unit: u128,
    memory_limit: u64,
    is_prepared: bool,
    multipliers: Option<Multipliers>,
    credit: Credit,
}

impl<'a> MachineBound<'a> {
    /// The sum of weight × earliest end, in O(n + arcs). Jobs of one weight or of one duration are
    /// also sorted, which proves the optimum if they are independent.
    pub fn new(instance: &'a Instance, machines: NonZeroUsize) -> Self {
        let machines = usable_machines(instance, machines);
        let ends = heads::path_ends(instance, machines);
        let value = timing::cost(instance, &ends);
        let mut bound = Self {
            instance,
            machines,
            value,
            ends,
            to_lift: &[],
            groups: Vec::new(),
            deadlines: None,
            one_machine: 0,
            idle_cost: 0,
            cost_unit: cost_unit(instance),
            memory_limit: u64::MAX,
            is_prepared: false,
            multipliers: None,
            credit: Credit::default(),
        };
        if positions::is_uniform(instance) {
            bound.raise(positions::bound(instance, machines, &bound.ends));
        }
        bound
    }

    /// Does without the bounds that would take more than this much memory.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// No schedule costs less.
    pub fn value(&self) -> u128 {
        self.value
    }

    /// Takes in a true lower bound L for one machine without release dates. One machine that is m
    /// times as fast can do whatever m machines can, which gives L/m + (m − 1)·Σ w·p / 2m.
    pub fn include_one_machine(&mut self, bound: u128) {
        self.one_machine = self.one_machine.max(bound);
        self.raise(self.value_with_one_machine(self.one_machine));
    }

    /// What the value would be at least, if `bound` were shown to be true for one machine.
    pub fn value_with_one_machine(&self, bound: u128) -> u128 {
        self.value.max(one_machine::bound(self.instance, self.machines, bound, self.idle_cost))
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

    /// Spends about `work` on the bounds that need search: later heads, the order of key jobs, deadlines, and a
    /// Lagrangian bound that prices machine time. `schedule` should be a good one: it suggests the
    /// first prices, and has no bearing on whether the bound is true.
    pub fn run(&mut self, schedule: &Schedule, work: u64, budget: &mut Budget) {
        self.credit.grant(work);
        let shortest_run = FEWEST_STEPS * STEP_WORK_PER_JOB * self.instance.len() as u64;
        if self.credit.available() < shortest_run || !budget.spend(0) {
            return;
        }
        if !self.is_prepared {
            self.prepare(schedule, budget);
        }
        let work = self.credit.take();
        let mut for_ancestors = budget.fork(work / ANCESTORS_PART);
        self.count_ancestors(&mut for_ancestors);
        budget.spend(for_ancestors.spent());
        let mut work = work.saturating_sub(for_ancestors.spent());
        if let Some(deadlines) = &mut self.deadlines {
            // Where it applies it is far the strongest, so the prices get only what it leaves.
            let mut for_deadlines = budget.fork(work);
            deadlines.run(self.instance, self.machines, &self.ends, &mut for_deadlines);
            let bound = deadlines.bound();
            self.raise(bound);
            budget.spend(for_deadlines.spent());
            work = work.saturating_sub(for_deadlines.spent());
        }
        self.raise_prices(work, budget);
    }

    /// Sets up the bounds that fit in memory.
    fn prepare(&mut self, schedule: &Schedule, budget: &mut Budget) {
        let (instance, machines) = (self.instance, self.machines);
        self.is_prepared = true;
        let mut memory = self.memory_limit;
        let closure_work = instance.dag().arc_count() * (1 + instance.len() / 256);
        if instance.len() <= MOST_JOBS_FOR_ANCESTORS
            && let Some(left) = memory.checked_sub(KeyJobs::bytes(instance))
            && budget.spend(closure_work as u64)
            && let Ok(closure) = instance.dag().reachability()
        {
            memory = left;
            self.to_lift = instance.dag().topological_order();
            self.groups = KeyJobs::choose(instance, &closure, budget);
        }
        self.count_idle_time(budget);
        if instance.len() <= MOST_JOBS_FOR_ANCESTORS
            && let Some(left) = memory.checked_sub(Deadlines::BYTES)
        {
            memory = left;
            self.deadlines = Deadlines::new(instance, &self.ends, schedule.cost().cast_unsigned());
        }
        if Multipliers::bytes(instance) <= memory {
            self.multipliers = Some(Multipliers::new(instance, machines, &self.groups, schedule));
        }
    }

    /// Lifts the heads, and after that gives the groups one more key job each in turn.
    fn count_ancestors(&mut self, budget: &mut Budget) {
        let (instance, machines) = (self.instance, self.machines);
        if !self.to_lift.is_empty() {
            self.to_lift = heads::lift(instance, machines, &mut self.ends, self.to_lift, budget);
            self.count_idle_time(budget);
        }
        let mut bound = timing::cost(instance, &self.ends);
        for keys in 1..=KeyJobs::MOST {
            for group in self.groups.iter_mut().filter(|group| group.known().len() < keys) {
                group.extend(instance, machines, &self.ends, keys, budget);
                if group.known().len() == keys {
                    budget.spend(group.order_work(keys) + instance.len() as u64);
                    bound = bound.max(group.bound(instance, &self.ends));
                }
            }
        }
        self.raise(bound);
    }

    fn count_idle_time(&mut self, budget: &mut Budget) {
        self.idle_cost = one_machine::idle_cost(self.instance, self.machines, &self.ends);
        budget.spend(SORTING_WORK_PER_JOB * self.instance.len() as u64);
        self.include_one_machine(self.one_machine);
    }

    fn raise_prices(&mut self, work: u64, budget: &mut Budget) {
        let Self { instance, machines, ends, groups, .. } = self;
        let Some(multipliers) = &mut self.multipliers else { return };
        let step_work = multipliers.step_work(instance, groups);
        multipliers.ascend(instance, ends, groups, (work / step_work).min(MOST_STEPS), budget);
        budget.spend(STEPS_PER_EVALUATION * step_work);
        if !budget.is_stopped()
            && let Some(bound) =
                multipliers.rounded(instance).bound(instance, *machines, ends, groups, budget)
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
        self.value =
            self.value.max(bound.checked_next_multiple_of(self.cost_unit).unwrap_or(bound));
    }
}

/// When no job waits needlessly, every end is a sum of durations and a release date. So the cost is
/// a multiple of their greatest common divisor times that of the weights.
fn cost_unit(instance: &Instance) -> u128 {
    let releases = instance.jobs().map(|job| instance.release(job));
    let time_unit = common_divisor(instance.durations().iter().copied().chain(releases));
    u128::from(time_unit) * u128::from(common_divisor(instance.gains().iter().copied()))
}

/// The greatest common divisor by Euclid's algorithm, or 1 if all `values` are 0.
fn common_divisor(values: impl Iterator<Item = u64>) -> u64 {
    let mut divisor = 0;
    for mut value in values {
        while value > 0 && divisor != 1 {
            (divisor, value) = (value, divisor % value);
        }
    }
    divisor.max(1)
}
