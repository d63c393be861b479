//! The answer: a schedule, a bound, and the blocks behind them.

use wct_sched::{Decomposition, Instance, JobId, Schedule};

use crate::StopReason;
use crate::progress::gap;

/// A valid schedule, and a bound on how much better any other could be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) schedule: Schedule,
    pub(crate) lower_bound: u128,
    pub(crate) decomposition: Decomposition,
    pub(crate) stop_reason: StopReason,
    pub(crate) cost_offset: u128,
}

impl Solution {
    /// The sum of weight × end over all jobs.
    pub fn cost(&self) -> u128 {
        self.schedule.cost()
    }

    /// No schedule costs less.
    pub fn lower_bound(&self) -> u128 {
        self.lower_bound
    }

    /// Whether the bound meets the cost, which proves that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.cost()
    }

    /// How far the cost is above the bound, as a fraction of the bound: 0.01 is one per cent.
    pub fn gap(&self) -> f64 {
        gap(self.cost(), self.lower_bound, self.cost_offset)
    }

    /// Why the search ended. With a limit, more of it might find a better schedule or bound.
    pub fn stop_reason(&self) -> StopReason {
        if self.is_optimal() { StopReason::Optimal } else { self.stop_reason }
    }

    /// When and where each job runs.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The jobs by start time.
    pub fn order(&self) -> &[JobId] {
        self.schedule.order()
    }

    /// The blocks of the instance. They may be unfinished if the solver was stopped very early.
    pub fn decomposition(&self) -> &Decomposition {
        &self.decomposition
    }

    /// The effective priority of `job`: the weight per unit of time of its block, so that a blocker
    /// inherits the value of what it blocks. On one machine without release dates, a dispatcher
    /// that always starts the ready job of highest priority stays within twice the optimum. With
    /// release dates it has no guarantee: it may start a long job just before an urgent one arrives.
    ///
    /// It is infinite for a block that takes no time, and 0 for one without weight or a job that
    /// does not exist. It is rounded; [`Decomposition::block_of`] sorts the same way exactly.
    pub fn priority(&self, job: JobId) -> f64 {
        self.decomposition.priority(job)
    }

    /// The jobs that cost less here than in `other`, each with its saving, largest first.
    pub fn savings_over(&self, instance: &Instance, other: &Schedule) -> Vec<(JobId, u128)> {
        let saving = |job: JobId| {
            let earlier = other.slot(job)?.end().checked_sub(self.schedule.slot(job)?.end())?;
            Some((job, u128::from(earlier) * u128::from(instance.weight(job))))
        };
        let mut savings: Vec<_> =
            instance.jobs().filter_map(saving).filter(|&(_, saving)| saving > 0).collect();
        savings.sort_by_key(|&(_, saving)| std::cmp::Reverse(saving));
        savings
    }
}
