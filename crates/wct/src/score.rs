//! Scores an answer from anywhere: first the independent checks, then a search that starts from it.

use wct_sched::{Entry, Error, JobId, Schedule, Violation, check_order, check_schedule};

use crate::{Solution, Solver};

/// A valid answer beside the solver's best, which never costs more.
///
/// ```
/// use wct::{Instance, Solver};
///
/// let mut jobs = Instance::builder();
/// let (long, urgent) = (jobs.job("long", 10, 1), jobs.job("urgent", 1, 100));
/// let instance = jobs.build()?;
///
/// let score = Solver::new(&instance).score_order(&[long, urgent])?;
/// assert_eq!((score.cost(), score.lower_bound(), score.saving()), (1110, 111, 999));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Score {
    schedule: Schedule,
    best: Solution,
}

impl Score {
    /// The answer, with a time and a machine for each job.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The solver's best. [`Solution::savings_over`] names the jobs that gain by it.
    pub fn best(&self) -> &Solution {
        &self.best
    }

    /// What the answer costs.
    pub fn cost(&self) -> i128 {
        self.schedule.cost()
    }

    /// No schedule costs less.
    pub fn lower_bound(&self) -> i128 {
        self.best.lower_bound()
    }

    /// How much less the solver's best costs.
    pub fn saving(&self) -> i128 {
        self.cost() - self.best.cost()
    }
}

impl Solver<'_> {
    /// Starts the jobs of `order` in turn, each as early as it can, and compares the result with
    /// the best that these settings find.
    ///
    /// # Errors
    ///
    /// If the order is not valid, and as for [`solve`](Self::solve).
    pub fn score_order(mut self, order: &[JobId]) -> Result<Score, Error> {
        let present = self.take_present()?;
        let machines = self.settings.checked_machines(&present)?;
        let schedule = Schedule::on_machines(&present, order, machines)
            .map_err(|_| Error::Invalid(check_order(&present, order)))?;
        self.on(&present).score(schedule)
    }

    /// Checks `entries` as a schedule on this solver's machines, and compares it with the best
    /// that these settings find.
    ///
    /// # Errors
    ///
    /// If the schedule is not valid, and as for [`solve`](Self::solve).
    pub fn score_schedule(mut self, entries: &[Entry]) -> Result<Score, Error> {
        let present = self.take_present()?;
        let machines = self.settings.checked_machines(&present)?;
        let schedule = check_schedule(&present, entries, machines.get()).map_err(Error::Invalid)?;
        self.on(&present).score(schedule)
    }

    /// The search starts from the answer, so its result never costs more.
    fn score(self, schedule: Schedule) -> Result<Score, Error> {
        if self.instance.has_negative_weights() {
            check_busy(&schedule, self.instance.now())?;
        }
        let best = self.start_from(schedule.order().iter().copied()).solve()?;
        Ok(Score { schedule, best })
    }
}

/// Whether the one machine works without a break from `now`.
fn check_busy(schedule: &Schedule, now: u64) -> Result<(), Error> {
    let mut free = now;
    for slot in schedule.slots().iter().filter(|slot| slot.machine().is_some()) {
        if slot.start() > free {
            return Err(Error::Invalid(vec![Violation::Idle { job: slot.job(), since: free }]));
        }
        free = slot.end();
    }
    Ok(())
}
