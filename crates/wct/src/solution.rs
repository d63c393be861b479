//! The answer: a schedule, a bound, and the blocks behind them.

use std::num::NonZeroU128;

use wct_sched::{Decomposition, Instance, JobId, Schedule};

use crate::StopReason;
use crate::progress::gap;

/// A valid schedule, and a bound on how much better any other could be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) schedule: Schedule,
    pub(crate) lower_bound: i128,
    pub(crate) decomposition: Decomposition,
    pub(crate) stop_reason: StopReason,
    /// That of its instance. One that was stored in format version 1 has none.
    pub(crate) fingerprint: Option<NonZeroU128>,
}

impl Solution {
    /// The sum of weight × end over all jobs, or else [the makespan](Instance::for_makespan).
    pub fn cost(&self) -> i128 {
        self.schedule.cost()
    }

    /// No schedule costs less. With negative weights, that is no schedule without idle time.
    pub fn lower_bound(&self) -> i128 {
        self.lower_bound
    }

    /// Whether the bound meets the cost, which proves that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.cost()
    }

    /// How far the cost is above the bound, as a fraction of the bound: 0.01 is one per cent. With
    /// negative weights it is a fraction of whichever is nearer to 0, and infinite if 0 lies between.
    pub fn gap(&self) -> f64 {
        gap(self.cost(), self.lower_bound)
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
    /// inherits the value of what it blocks. On one machine without release dates or negative weights,
    /// a dispatcher that always starts the ready job of highest priority stays within twice the
    /// optimum. One that goes by [`Schedule::ranks`] follows the plan itself.
    ///
    /// It is infinite for a block that takes no time, and 0 for one without weight or a job that
    /// does not exist. It is rounded; [`Decomposition::block_of`] sorts the same way exactly.
    pub fn priority(&self, job: JobId) -> f64 {
        self.decomposition.priority(job)
    }

    /// The jobs that cost less here than in `other`, each with its saving, largest first.
    pub fn savings_over(&self, instance: &Instance, other: &Schedule) -> Vec<(JobId, i128)> {
        let saving = |job: JobId| {
            let end = |schedule: &Schedule| schedule.slot(job).map(|slot| i128::from(slot.end()));
            Some((job, (end(other)? - end(&self.schedule)?) * i128::from(instance.weight(job))))
        };
        let mut savings: Vec<_> =
            instance.jobs().filter_map(saving).filter(|&(_, saving)| saving > 0).collect();
        savings.sort_by_key(|&(_, saving)| std::cmp::Reverse(saving));
        savings
    }
}
