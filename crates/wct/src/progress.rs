//! How a search reports on the way.

use std::time::Duration;

/// Where a search stands.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) cost: u128,
    pub(crate) lower_bound: u128,
    pub(crate) elapsed: Duration,
}

impl Progress {
    /// What the best schedule so far costs, at most. It never rises.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// No schedule costs less. It never falls.
    pub fn lower_bound(&self) -> u128 {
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

/// How far `cost` is above `bound`, as a fraction of the bound.
pub(crate) fn gap(cost: u128, bound: u128) -> f64 {
    if cost <= bound { 0.0 } else { (cost - bound) as f64 / bound as f64 }
}

pub(crate) type Observer<'a> = Box<dyn FnMut(Progress) + Send + 'a>;
