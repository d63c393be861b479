//! When a search stops, and how it reports on the way.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use wct_sched::Budget;

/// Stops a solver from another thread. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that is not yet thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes each solver that holds this return its best schedule so far. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a search stands.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    cost: u128,
    lower_bound: u128,
    elapsed: Duration,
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

pub(crate) fn gap(cost: u128, bound: u128) -> f64 {
    if cost <= bound { 0.0 } else { (cost - bound) as f64 / bound as f64 }
}

pub(crate) type Observer<'a> = Box<dyn FnMut(Progress) + Send + 'a>;

/// The first round is small, so that easy instances end at once. Each next one is twice as large.
const FIRST_ROUND: u64 = 500_000;
/// About a fifth of a second on two cores.
const LARGEST_ROUND: u64 = 96_000_000;

/// Deals out the search in rounds of counted work. The clock only ever ends a round.
pub(crate) struct Rounds<'r, 'a> {
    pub(crate) budget: Budget<'r>,
    /// For the steps that make the first schedule.
    pub(crate) grace: Budget<'r>,
    pub(crate) started: Instant,
    pub(crate) gap: f64,
    pub(crate) observer: Option<&'r mut Observer<'a>>,
    pub(crate) size: u64,
}

impl Rounds<'_, '_> {
    /// Reports where the search stands, and returns the work of the next round if there is one.
    pub(crate) fn next(&mut self, jobs: usize, cost: u128, lower_bound: u128) -> Option<u64> {
        if let Some(observer) = &mut self.observer {
            observer(Progress { cost, lower_bound, elapsed: self.started.elapsed() });
        }
        let least = FIRST_ROUND + 100 * jobs as u64;
        self.size = (2 * self.size).min(LARGEST_ROUND).max(least);
        tracing::debug!(cost, lower_bound, work = self.budget.spent(), "round");
        let is_close = gap(cost, lower_bound) <= self.gap;
        (!is_close && !self.budget.is_stopped() && self.budget.spend(1000))
            .then(|| self.size.min(self.budget.remaining()))
    }
}
