//! Scores an answer from anywhere: first the independent checks, then a search that starts from it.

use std::num::NonZeroUsize;

use wct_sched::{Entry, JobId, Schedule, Violation, check_order, check_schedule};

use crate::{Solution, SolveError, Solver};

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

/// Why an answer has no [`Score`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScoreError {
    /// The answer breaks the rules. These are all the violations; there is at least one.
    #[error("the answer is not valid: {0:?}")]
    Invalid(Vec<Violation>),
    /// The solver could not run.
    #[error(transparent)]
    Solve(#[from] SolveError),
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
    pub fn cost(&self) -> u128 {
        self.schedule.cost()
    }

    /// No schedule costs less.
    pub fn lower_bound(&self) -> u128 {
        self.best.lower_bound()
    }

    /// How much less the solver's best costs.
    pub fn saving(&self) -> u128 {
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
    pub fn score_order(self, order: &[JobId]) -> Result<Score, ScoreError> {
        let schedule = Schedule::on_machines(self.instance, order, self.machines_to_score()?)
            .map_err(|_| ScoreError::Invalid(check_order(self.instance, order)))?;
        self.score(schedule)
    }

    /// Checks `entries` as a schedule on this solver's machines, and compares it with the best
    /// that these settings find.
    ///
    /// # Errors
    ///
    /// If the schedule is not valid, and as for [`solve`](Self::solve).
    pub fn score_schedule(self, entries: &[Entry]) -> Result<Score, ScoreError> {
        let schedule = check_schedule(self.instance, entries, self.machines_to_score()?.get())
            .map_err(ScoreError::Invalid)?;
        self.score(schedule)
    }

    fn machines_to_score(&self) -> Result<NonZeroUsize, SolveError> {
        NonZeroUsize::new(self.settings.machines).ok_or(SolveError::NoMachines)
    }

    /// The search starts from the answer, so its result never costs more.
    fn score(self, schedule: Schedule) -> Result<Score, ScoreError> {
        let best = self.start_from(schedule.order().iter().copied()).solve()?;
        Ok(Score { schedule, best })
    }
}
