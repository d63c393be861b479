//! Deals out a search in rounds of counted work.
//!
//! The sizes of the rounds depend on the instance alone, and the clock only ever ends one. So a
//! search that is limited by work gives the same answer on every run.

use std::time::Instant;

use wct_sched::{Budget, Error, Schedule};

use crate::present::Rebased;
use crate::progress::Observers;
use crate::settings::Settings;
use crate::{Progress, StopReason};

/// The first round is small, so that easy instances end at once. Each next one is twice as large.
const FIRST_ROUND: u64 = 500_000;
/// No round is too small to look at every job.
const ROUND_WORK_PER_JOB: u64 = 100;
/// About half a second on two cores.
const LARGEST_ROUND: u64 = 96_000_000;
/// The work of starting a round. It makes a limited search end even if its rounds do nothing.
const ROUND_OVERHEAD: u64 = 1000;

/// A search that has a schedule and a bound after every round.
pub(crate) trait Anytime {
    /// The schedule costs at most this. It never rises.
    fn cost(&self) -> u128;
    /// No schedule costs less. It never falls.
    fn lower_bound(&self) -> u128;
    fn schedule(&self) -> Result<Schedule, Error>;
    /// Searches for about `work`, and spends that from `budget`.
    fn round(&mut self, work: u64, budget: &mut Budget) -> Result<(), Error>;
}

/// `amount` × `part` / `whole`, and no more than `amount`.
pub(crate) fn proportion(amount: u64, part: u64, whole: u64) -> u64 {
    (u128::from(amount) * u128::from(part.min(whole)) / u128::from(whole.max(1))) as u64
}

/// What a search ends with, on the caller's clock.
pub(crate) struct Answer {
    pub(crate) schedule: Schedule,
    pub(crate) lower_bound: i128,
    pub(crate) stop_reason: StopReason,
}

/// The limits of a search, and those who watch it.
pub(crate) struct Rounds<'a> {
    pub(crate) problem: &'a Rebased<'a>,
    pub(crate) settings: &'a Settings,
    pub(crate) budget: Budget<'a>,
    pub(crate) started: Instant,
    pub(crate) observers: Observers<'a>,
}

impl Rounds<'_> {
    /// Runs `search` until it is close enough, out of work, or stopped.
    pub(crate) fn run(mut self, mut search: impl Anytime) -> Result<Answer, Error> {
        let smallest = FIRST_ROUND + ROUND_WORK_PER_JOB * self.problem.instance().len() as u64;
        let mut size = 0;
        let mut handed_over = None;
        let (lower_bound, stop_reason) = loop {
            let progress = self.report(&search);
            self.hand_over(&search, progress, &mut handed_over)?;
            if let Some(reason) = self.reason_to_stop(progress) {
                break (progress.lower_bound, reason);
            }
            size = (2 * size).min(LARGEST_ROUND).max(smallest);
            search.round(size.min(self.budget.remaining()), &mut self.budget)?;
        };
        // Milestones move up when an order is timed, so an earlier one may have come out cheaper.
        let last = self.problem.restore(search.schedule()?)?;
        let schedule = handed_over.filter(|earlier| earlier.cost() < last.cost()).unwrap_or(last);
        Ok(Answer { schedule, lower_bound, stop_reason })
    }

    fn report(&mut self, search: &impl Anytime) -> Progress {
        let cost = self.problem.restore_cost(search.cost());
        let lower_bound = self.problem.restore_cost(search.lower_bound());
        let progress = Progress { cost, lower_bound, elapsed: self.started.elapsed() };
        if let Some(observer) = &mut self.observers.of_progress {
            observer(progress);
        }
        tracing::debug!(cost, lower_bound, work = self.budget.spent(), "round");
        progress
    }

    /// Shows the schedule to its observer if it is sure to beat the `last` one shown.
    fn hand_over(
        &mut self,
        search: &impl Anytime,
        progress: Progress,
        last: &mut Option<Schedule>,
    ) -> Result<(), Error> {
        if let Some(observer) = &mut self.observers.of_schedules
            && last.as_ref().is_none_or(|last| progress.cost < last.cost())
        {
            let schedule = last.insert(self.problem.restore(search.schedule()?)?);
            observer(Progress { cost: schedule.cost(), ..progress }, schedule);
        }
        Ok(())
    }

    fn reason_to_stop(&mut self, progress: Progress) -> Option<StopReason> {
        if progress.cost == progress.lower_bound {
            Some(StopReason::Optimal)
        } else if progress.gap() <= self.settings.gap {
            Some(StopReason::Gap)
        } else if self.budget.is_stopped() {
            let is_cancelled = self.settings.is_cancelled();
            Some(if is_cancelled { StopReason::Cancelled } else { StopReason::TimeLimit })
        } else if !self.budget.spend(ROUND_OVERHEAD) {
            Some(StopReason::WorkLimit)
        } else {
            None
        }
    }
}
