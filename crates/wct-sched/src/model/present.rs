//! Planning from the present: a time before which nothing starts, and jobs that are running then.
//!
//! The present is part of the instance, so that solving, timing and checking all heed it. `now`
//! becomes a release date of every job. A running job shrinks to what remains of it and is pinned
//! to start at `now`. It has no predecessor, so a list that has the running jobs in front starts
//! them at `now` by itself.

use std::borrow::Cow;

use super::totals::LIMIT;
use crate::{Error, Instance, JobId};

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
    pub fn at(&self, now: u64, running: &[(JobId, u64)]) -> Result<Instance, Error> {
        let mut running = running.to_vec();
        running.sort_unstable();
        let mut durations = self.durations.clone();
        let mut previous = None;
        for &(job, remaining) in &running {
            self.check_can_run(job, now)?;
            if previous.replace(job) == Some(job) {
                return Err(Error::RepeatedJob { job });
            }
            durations[job.index()] = remaining;
        }
        let total_duration = durations.iter().copied().fold(0, u64::saturating_add);
        let last_release = self.last_release().max(now);
        if last_release.saturating_add(total_duration) >= LIMIT {
            return Err(Error::InvalidPresent);
        }
        let mut releases = Vec::new();
        if last_release > 0 {
            releases.extend(self.jobs().map(|job| self.release(job).max(now)));
        }
        // A job with no time left needs no machine.
        running.retain(|&(_, remaining)| remaining > 0);
        let present = Instance {
            dag: self.dag.clone(),
            durations,
            weights: self.weights.clone(),
            releases,
            names: self.names.clone(),
            now,
            running: running.into_iter().map(|(job, _)| job).collect(),
            ..*self
        };
        present.added_up()
    }

    fn check_can_run(&self, job: JobId, now: u64) -> Result<(), Error> {
        if job.index() >= self.len() {
            Err(Error::UnknownJob { job })
        } else if let Some(&need) = self.predecessors(job).first() {
            Err(Error::NotReady { job, need })
        } else if self.release(job) > now {
            Err(Error::NotReleased { job })
        } else {
            Ok(())
        }
    }

    /// Whether there is a machine for each running job.
    pub(crate) fn check_machines(&self, machines: usize) -> Result<(), Error> {
        let running = self.running.len();
        if running > machines {
            return Err(Error::TooManyRunning { running, machines });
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
