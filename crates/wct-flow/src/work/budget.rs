//! Counted work and a stop signal: what every long step heeds.
//!
//! Work is counted, not timed, so that a limited run can be repeated exactly. The clock and
//! cancellation come in through the stop function, which is asked only now and then.

use std::fmt;

use crate::Engine;

/// Units of work between two calls of the stop function.
const POLL_INTERVAL: u64 = 10_000;

/// How much a computation may still do. One unit of work is about one scan of an arc.
///
/// ```
/// use wct_flow::Budget;
///
/// let mut budget = Budget::unlimited().with_work(100);
/// assert!(budget.spend(60));
/// assert!(!budget.spend(60));
/// ```
#[derive(Clone)]
pub struct Budget<'a> {
    spent: u64,
    limit: u64,
    /// `spend` succeeds at once while `spent` is below this.
    checkpoint: u64,
    stopped: bool,
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
    engine: Engine,
}

impl<'a> Budget<'a> {
    /// A budget that never runs out.
    pub fn unlimited() -> Self {
        let engine = Engine::default();
        Self { spent: 0, limit: u64::MAX, checkpoint: 0, stopped: false, stop: None, engine }
    }

    /// Allows `units` more units of work.
    #[must_use]
    pub fn with_work(self, units: u64) -> Self {
        Self { limit: self.spent.saturating_add(units), checkpoint: 0, ..self }
    }

    /// Runs out for good once `stop` returns true. It is called at the first spending and then
    /// every 10,000 units, from any thread.
    #[must_use]
    pub fn with_stop(self, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop: Some(stop), checkpoint: 0, ..self }
    }

    /// Has the closures that are solved on this budget, and on its forks, use `engine`.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The engine for the closures that are solved on this budget.
    #[inline]
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// Counts `units` of work, and says whether to go on.
    #[inline]
    pub fn spend(&mut self, units: u64) -> bool {
        self.spent = self.spent.saturating_add(units);
        self.spent < self.checkpoint || self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        self.stopped = self.stopped || self.stop.is_some_and(|stop| stop());
        self.checkpoint =
            if self.stopped { 0 } else { self.limit.min(self.spent.saturating_add(POLL_INTERVAL)) };
        !self.is_exhausted()
    }

    /// Whether the work is used up, or the stop function was seen to return true.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.stopped || (self.spent >= self.limit && self.limit != u64::MAX)
    }

    /// Asks the stop function now, and says whether it has ever returned true.
    pub fn is_stopped(&mut self) -> bool {
        self.poll();
        self.stopped
    }

    /// The work counted so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The work that is left.
    #[inline]
    pub fn remaining(&self) -> u64 {
        if self.stopped { 0 } else { self.limit.saturating_sub(self.spent) }
    }

    /// A budget for a subtask: the same stop function, and at most `units` of what is left. Its
    /// work is not counted here until the caller spends it.
    #[must_use]
    pub fn fork(&self, units: u64) -> Self {
        Self { spent: 0, limit: units.min(self.remaining()), checkpoint: 0, ..*self }
    }

    /// A fresh count with the same stop function.
    pub(crate) fn without_work_limit(&self) -> Self {
        Self { spent: 0, limit: u64::MAX, checkpoint: 0, ..*self }
    }
}

impl fmt::Debug for Budget<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("spent", &self.spent)
            .field("remaining", &self.remaining())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn a_stop_is_seen_within_one_interval_and_lasts() {
        let flag = AtomicBool::new(false);
        let stop = || flag.load(Relaxed);
        let mut budget = Budget::unlimited().with_stop(&stop);
        assert!(budget.spend(1));
        flag.store(true, Relaxed);
        assert!(!budget.fork(50).spend(0));
        assert!(!budget.spend(POLL_INTERVAL));
        flag.store(false, Relaxed);
        assert!(!budget.spend(0) && budget.is_exhausted());
    }

    #[test]
    fn a_fork_gets_no_more_than_is_left() {
        let mut budget = Budget::unlimited().with_work(10);
        budget.spend(7);
        assert_eq!(budget.fork(100).remaining(), 3);
        assert!(!Budget::unlimited().with_work(0).spend(0));
    }
}
