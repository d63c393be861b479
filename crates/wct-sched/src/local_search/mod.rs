//! Local search on one machine.
//!
//! An interval of an order is an instance of its own: reordering it changes no end time outside it.
//! Each round cuts the order into intervals, and applies one kind of move to all of them in
//! parallel. The kind, and the length of the intervals, are drawn so that those which lately saved
//! most for their work come up most often. The cuts depend on the seed alone, and an interval is
//! changed only if that saves something, so the result is the same on any number of threads.

mod arms;
mod redecompose;
mod shift;
mod stretch;

use fastrand::Rng;
use rayon::prelude::*;

use self::arms::{Arm, Arms, Move, Yield};
use self::stretch::Stretch;
use crate::model::validate;
use crate::{Budget, Error, Instance, JobId, Subproblem, order_cost};

/// The work in one sweep over the intervals of an order from which threads share it: about 2 ms.
const MIN_PARALLEL_SWEEP_WORK: u64 = 400_000;
/// An order of fewer jobs has too few intervals to search them side by side.
const MIN_PARALLEL_SWEEP_JOBS: usize = 256;

/// How far [`LocalSearch::descend`] moves a job.
const QUICK_REACH: usize = 64;
/// The work of choosing an arm.
const CHOOSING_WORK: u64 = 100;
/// A descent may go on for long, so it is stopped at this many times its usual work. A short
/// interval needs the spare work to get anywhere.
const MOST_OVERRUN: usize = 4;
const SPARE_WORK: usize = 5000;
/// The work of making an interval an instance, and of copying each job or arc into it.
const SETUP_WORK: usize = 200;
const COPY_WORK: usize = 10;

/// An order that only gets better.
///
/// ```
/// use wct_sched::{Budget, Instance, LocalSearch, greedy_order};
///
/// let mut jobs = Instance::builder();
/// jobs.job("quick win", 3, 1);
/// let (prep, launch) = (jobs.job("prep", 4, 0), jobs.job("launch", 1, 20));
/// jobs.before(prep, launch);
/// let instance = jobs.build()?;
///
/// let mut search = LocalSearch::new(&instance, greedy_order(&instance), 1)?;
/// assert_eq!(search.cost(), 163);
/// search.run(&mut Budget::unlimited().with_work(10_000));
/// assert_eq!(search.cost(), 108);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LocalSearch<'a> {
    instance: &'a Instance,
    order: Vec<JobId>,
    cost: u128,
    rng: Rng,
    arms: Arms,
}

impl<'a> LocalSearch<'a> {
    /// Starts from a valid order of all jobs. Release dates are ignored.
    pub fn new(instance: &'a Instance, order: Vec<JobId>, seed: u64) -> Result<Self, Error> {
        validate(instance, &order)?;
        let arms = Arms::new(order.len());
        let cost = order_cost(instance, &order);
        Ok(Self { instance, order, cost, rng: Rng::with_seed(seed), arms })
    }

    /// The best order so far.
    pub fn order(&self) -> &[JobId] {
        &self.order
    }

    /// The [`order_cost`] of that order.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// Goes on from `order` if it is valid and costs less.
    pub fn offer(&mut self, order: &[JobId]) {
        let cost = order_cost(self.instance, order);
        if cost < self.cost && validate(self.instance, order).is_ok() {
            self.order = order.to_vec();
            self.cost = cost;
        }
    }

    /// Shifts jobs while that saves anything, and no more: a quick way to a fair order.
    pub fn descend(&mut self, budget: &mut Budget) {
        let mut stretch = Stretch::new(self.instance, self.order.iter().copied());
        self.cost -= stretch.descend(QUICK_REACH, budget);
        self.order = stretch.order().collect();
    }

    /// Searches until the budget runs out, on the current rayon pool. It can be called again.
    /// A round that has begun is ended only by the stop function, so a limit on work is overrun.
    pub fn run(&mut self, budget: &mut Budget) {
        while self.order.len() > 1 && budget.spend(CHOOSING_WORK) {
            self.round(budget);
        }
        debug_assert_eq!(self.cost, order_cost(self.instance, &self.order));
    }

    /// Applies the move of one arm to the next intervals of the order.
    fn round(&mut self, budget: &mut Budget) {
        let len = self.order.len();
        let arm = self.arms.choose(&mut self.rng);
        let intervals = next_intervals(&mut self.order, arm, &mut self.rng);
        let jobs: usize = intervals.iter().map(|interval| interval.jobs.len()).sum();
        arm.cursor = (arm.cursor + jobs) % len;

        let work_per_job = arm.kind.work_per_job(len);
        let search = |interval: Interval| {
            let limit = MOST_OVERRUN * work_per_job * interval.jobs.len() + SPARE_WORK;
            let mut budget = budget.fork(0).with_work(limit as u64);
            let saved = interval.improve(self.instance, arm.kind, &mut budget);
            Yield { saved, work: budget.spent() }
        };
        let is_parallel = (jobs * work_per_job) as u64 >= MIN_PARALLEL_SWEEP_WORK
            && len >= MIN_PARALLEL_SWEEP_JOBS;
        let result: Yield = if is_parallel {
            intervals.into_par_iter().map(search).sum()
        } else {
            intervals.into_iter().map(search).sum()
        };
        budget.spend(result.work);
        self.cost -= result.saved;
        arm.record(result);
    }
}

/// Cuts a round's worth of `order`, from the arm's cursor on, into intervals of about its span.
fn next_intervals<'a>(order: &'a mut [JobId], arm: &Arm, rng: &mut Rng) -> Vec<Interval<'a>> {
    let longest = if arm.span == order.len() { arm.span } else { arm.span + arm.span / 2 };
    let mut intervals = Vec::new();
    let mut rest = &mut order[arm.cursor..];
    let mut taken = 0;
    while !rest.is_empty() && taken < arm.jobs_per_round() {
        // The very first interval has any length, so that no two passes cut at the same places.
        let shortest = if arm.cursor + taken == 0 { 1 } else { arm.span / 2 + 1 };
        let len = rng.usize(shortest..=longest).min(rest.len());
        let (jobs, after) = rest.split_at_mut(len);
        intervals.push(Interval { jobs, seed: rng.u64(..) });
        rest = after;
        taken += len;
    }
    intervals
}

/// Jobs that follow each other in a valid order, and the seed for searching them.
struct Interval<'a> {
    jobs: &'a mut [JobId],
    seed: u64,
}

impl Interval<'_> {
    /// Applies one kind of move, and returns what that saved.
    fn improve(self, whole: &Instance, kind: Move, budget: &mut Budget) -> u128 {
        if self.jobs.len() < 2 || !budget.spend(0) {
            return 0;
        }
        let Ok(subproblem) = Subproblem::new(whole, self.jobs) else { return 0 };
        let instance = subproblem.instance();
        let copying_work = SETUP_WORK + COPY_WORK * (instance.len() + instance.dag().arc_count());
        budget.spend(copying_work as u64);

        let mut stretch = Stretch::new(instance, instance.jobs());
        let mut rng = Rng::with_seed(self.seed);
        let before = stretch.cost(0..instance.len());
        match kind {
            Move::Redecompose => stretch.redecompose(&mut rng, budget),
            Move::Descend { reach } => _ = stretch.descend(reach, budget),
            Move::Anneal { reach, sweeps } => stretch.anneal(reach, sweeps, &mut rng, budget),
        }
        let saved = before.saturating_sub(stretch.cost(0..instance.len()));
        if saved > 0 {
            for (place, job) in self.jobs.iter_mut().zip(stretch.order()) {
                *place = subproblem.original_ids()[job.index()];
            }
        }
        saved
    }
}
