//! Planning from the present: a time before which nothing starts, and jobs that are running then.
//!
//! The present is part of the instance, so that solving, timing and checking all heed it. `now`
//! becomes a release date of every job. A running job shrinks to what remains of it and is pinned
//! to start at `now`. It has no predecessor, so a list that has the running jobs in front starts
//! them at `now` by itself.

use std::borrow::Cow;

use super::instance::LIMIT;
use crate::{Instance, JobId, OrderError};

/// Why jobs cannot be running at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PresentError {
    /// An id belongs to no job of this instance.
    #[error("job {job} does not exist")]
    UnknownJob {
        /// The id.
        job: JobId,
    },
    /// A job is said to be running twice.
    #[error("job {job} is listed as running twice")]
    RepeatedJob {
        /// The job.
        job: JobId,
    },
    /// A running job waits for a job that is still to be done.
    #[error("job {job} cannot be running, since its predecessor {predecessor} is not done")]
    NotReady {
        /// The running job.
        job: JobId,
        /// The job that it waits for.
        predecessor: JobId,
    },
    /// A running job has a release date after the present.
    #[error("job {job} cannot be running, since it is not released yet")]
    NotReleased {
        /// The running job.
        job: JobId,
    },
    /// The present, or a later release date, plus the total duration is 2^63 or more.
    #[error("the present plus the total duration reaches 2^63")]
    TooLate,
}

impl Instance {
    /// The same jobs as seen at the time `now`, with these jobs running, each for this much longer.
    ///
    /// Nothing starts before `now`. A running job has its remaining time as its duration, and keeps
    /// a machine from `now` until that is over. Times and costs stay on the same clock. Leave out
    /// finished jobs first, with [`subset`](Self::subset). O(n + m).
    ///
    /// ```
    /// use wct_sched::{Instance, Schedule};
    ///
    /// let mut jobs = Instance::builder();
    /// let (backup, hotfix) = (jobs.job("backup", 60, 1), jobs.job("hotfix", 5, 100));
    /// let present = jobs.build()?.at(40, &[(backup, 20)])?;
    ///
    /// let schedule = Schedule::from_order(&present, &[hotfix, backup])?;
    /// assert_eq!(schedule.order(), [backup, hotfix]);
    /// assert_eq!(schedule.cost(), 60 + 65 * 100);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a job cannot be running, or times would pass their limit.
    pub fn at(&self, now: u64, running: &[(JobId, u64)]) -> Result<Instance, PresentError> {
        let mut running = running.to_vec();
        running.sort_unstable();
        let mut durations = self.durations.clone();
        let mut previous = None;
        for &(job, remaining) in &running {
            self.check_can_run(job, now)?;
            if previous.replace(job) == Some(job) {
                return Err(PresentError::RepeatedJob { job });
            }
            durations[job.index()] = remaining;
        }
        let total_duration = durations.iter().copied().fold(0, u64::saturating_add);
        let last_release = self.last_release().max(now);
        if last_release.saturating_add(total_duration) >= LIMIT {
            return Err(PresentError::TooLate);
        }
        let mut releases = Vec::new();
        if last_release > 0 {
            releases.extend(self.jobs().map(|job| self.release(job).max(now)));
        }
        // A job with no time left needs no machine.
        running.retain(|&(_, remaining)| remaining > 0);
        Ok(Instance {
            dag: self.dag.clone(),
            durations,
            weights: self.weights.clone(),
            releases,
            names: self.names.clone(),
            total_duration,
            total_weight: self.total_weight,
            now,
            running: running.into_iter().map(|(job, _)| job).collect(),
        })
    }

    fn check_can_run(&self, job: JobId, now: u64) -> Result<(), PresentError> {
        if job.index() >= self.len() {
            Err(PresentError::UnknownJob { job })
        } else if let Some(&predecessor) = self.predecessors(job).first() {
            Err(PresentError::NotReady { job, predecessor })
        } else if self.release(job) > now {
            Err(PresentError::NotReleased { job })
        } else {
            Ok(())
        }
    }

    /// Whether there is a machine for each running job.
    pub(crate) fn check_machines(&self, machines: usize) -> Result<(), OrderError> {
        let running = self.running.len();
        if running > machines {
            return Err(OrderError::TooManyRunning { running, machines });
        }
        Ok(())
    }

    /// `order` with the running jobs moved to the front. A valid order stays valid.
    pub(crate) fn running_first<'a>(&self, order: impl Into<Cow<'a, [JobId]>>) -> Cow<'a, [JobId]> {
        let mut order = order.into();
        if !self.running.is_empty() {
            order.to_mut().sort_by_key(|&job| !self.is_running(job));
        }
        order
    }
}
