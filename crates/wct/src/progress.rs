//! How a search reports on the way.

use std::time::Duration;

use wct_sched::Schedule;

/// Where a search stands.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) cost: i128,
    pub(crate) lower_bound: i128,
    pub(crate) elapsed: Duration,
}

impl Progress {
    /// What the best schedule so far costs, at most. It never rises.
    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// No schedule costs less. It never falls.
    pub fn lower_bound(&self) -> i128 {
        self.lower_bound
    }

    /// How far the cost is above the bound, as a fraction of the bound.
    pub fn gap(&self) -> f64 {
        gap(self.cost, self.lower_bound)
    }

    /// The time since the solver started.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// How far `cost` is above `bound`, as a fraction of whichever is nearer to 0.
pub(crate) fn gap(cost: i128, bound: i128) -> f64 {
    if cost <= bound {
        0.0
    } else if (bound..=cost).contains(&0) {
        f64::INFINITY
    } else {
        cost.abs_diff(bound) as f64 / cost.unsigned_abs().min(bound.unsigned_abs()) as f64
    }
}

/// Who is told about a search.
#[derive(Default)]
pub(crate) struct Observers<'a> {
    pub(crate) of_progress: Option<ProgressObserver<'a>>,
    pub(crate) of_schedules: Option<ScheduleObserver<'a>>,
}

type ProgressObserver<'a> = Box<dyn FnMut(Progress) + Send + 'a>;
type ScheduleObserver<'a> = Box<dyn FnMut(Progress, &Schedule) + Send + 'a>;
