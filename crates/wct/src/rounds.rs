//! Deals out a search in rounds of counted work.
//!
//! The sizes of the rounds depend on the instance alone, and the clock only ever ends one. So a
//! search that is limited by work gives the same answer on every run.

use std::time::Instant;

use wct_sched::{Budget, Instance, Schedule};

use crate::progress::{Observer, gap};
use crate::settings::Settings;
use crate::{Progress, StopReason};

/// The first round is small, so that easy instances end at once. Each next one is twice as large.
const FIRST_ROUND: u64 = 500_000;
/// No round is too small to look at every job.
const ROUND_WORK_PER_JOB: u64 = 100;
/// About a fifth of a second on two cores.
const LARGEST_ROUND: u64 = 96_000_000;
/// The work of starting a round. It makes a limited search end even if its rounds do nothing.
const ROUND_OVERHEAD: u64 = 1000;

/// What a search ends with.
pub(crate) struct Answer {
    pub(crate) schedule: Schedule,
    pub(crate) lower_bound: u128,
}

pub(crate) struct Rounds<'r, 'a> {
    /// For the search.
    pub(crate) budget: Budget<'r>,
    /// For the steps that make the first schedule.
    pub(crate) grace: Budget<'r>,
    settings: &'r Settings,
    started: Instant,
    observer: Option<&'r mut Observer<'a>>,
    smallest: u64,
    /// The work of the last round.
    size: u64,
}

impl<'r, 'a> Rounds<'r, 'a> {
    pub(crate) fn new(
        instance: &Instance,
        settings: &'r Settings,
        started: Instant,
        budget: Budget<'r>,
        grace: Budget<'r>,
        observer: Option<&'r mut Observer<'a>>,
    ) -> Self {
        let smallest = FIRST_ROUND + ROUND_WORK_PER_JOB * instance.len() as u64;
        Self { budget, grace, settings, started, observer, smallest, size: 0 }
    }

    /// Reports where the search stands, and returns the work of the next round if there is one.
    pub(crate) fn next(&mut self, cost: u128, lower_bound: u128) -> Option<u64> {
        if let Some(observer) = &mut self.observer {
            observer(Progress { cost, lower_bound, elapsed: self.started.elapsed() });
        }
        tracing::debug!(cost, lower_bound, work = self.budget.spent(), "round");
        if self.is_close(cost, lower_bound)
            || self.budget.is_stopped()
            || !self.budget.spend(ROUND_OVERHEAD)
        {
            return None;
        }
        self.size = (2 * self.size).min(LARGEST_ROUND).max(self.smallest);
        Some(self.size.min(self.budget.remaining()))
    }

    /// Why there was no round after the one that gave `answer`.
    pub(crate) fn stop_reason(&mut self, answer: &Answer) -> StopReason {
        if answer.schedule.cost() == answer.lower_bound {
            StopReason::Optimal
        } else if self.is_close(answer.schedule.cost(), answer.lower_bound) {
            StopReason::Gap
        } else if self.settings.is_cancelled() {
            StopReason::Cancelled
        } else if self.budget.is_stopped() {
            StopReason::TimeLimit
        } else {
            StopReason::WorkLimit
        }
    }

    fn is_close(&self, cost: u128, lower_bound: u128) -> bool {
        gap(cost, lower_bound) <= self.settings.gap
    }
}
