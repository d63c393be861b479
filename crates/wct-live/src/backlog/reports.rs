//! The calls by which a worker says how a job has ended.

use std::hash::Hash;

use wct_sched::Error;

use super::Backlog;
use crate::plan::Exit;
use crate::store::Id;

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Removes a job that is done, whether or not it was started. Nothing waits for it any more,
    /// and its key is free.
    ///
    /// # Errors
    ///
    /// If it is not live, or still has a prerequisite.
    ///
    /// [`StaleReport`](Error::StaleReport) if it has not started, and the worker of an earlier job under
    /// this key, which was cancelled while it ran, has yet to report. The call counts as that report. The
    /// latest 4,096 such runs are remembered. Once the new job has started too, only
    /// [`finish_checked`](Self::finish_checked) can tell the two apart.
    pub fn finish(&mut self, key: &K) -> Result<(), Error<K>> {
        self.reported(key, None).and_then(|job| self.finish_job(job))
    }

    /// The same, if the job has this [serial number](crate::BacklogJob::serial).
    ///
    /// # Errors
    ///
    /// If it is not live, or still has a prerequisite. [`StaleReport`](Error::StaleReport) if the key
    /// has gone to another job.
    pub fn finish_checked(&mut self, key: &K, serial: u64) -> Result<(), Error<K>> {
        self.reported(key, Some(serial)).and_then(|job| self.finish_job(job))
    }

    /// Puts back a started job that has failed, so that it is handed out again in its turn.
    ///
    /// # Errors
    ///
    /// If it is not live, or has not started. A report is stale as for [`finish`](Self::finish).
    pub fn requeue(&mut self, key: &K) -> Result<(), Error<K>> {
        self.reported(key, None).and_then(|job| self.requeue_job(job))
    }

    /// The same, if the job has this [serial number](crate::BacklogJob::serial).
    ///
    /// # Errors
    ///
    /// If it is not live, or has not started. [`StaleReport`](Error::StaleReport) if the key has gone
    /// to another job.
    pub fn requeue_checked(&mut self, key: &K, serial: u64) -> Result<(), Error<K>> {
        self.reported(key, Some(serial)).and_then(|job| self.requeue_job(job))
    }

    /// The live job that a report is about. One about any other settles an abandoned run.
    fn reported(&mut self, key: &K, serial: Option<u64>) -> Result<Id, Error<K>> {
        let job = self.find(key).inspect_err(|_| _ = self.abandoned.remove(key))?;
        let is_stale = match serial {
            Some(serial) if serial == self.graph.arrival(job) => false,
            Some(_) => {
                self.abandoned.remove(key);
                true
            }
            None => !self.dispatcher.status(job).is_started && self.abandoned.remove(key),
        };
        if is_stale { Err(Error::StaleReport { job: key.clone() }) } else { Ok(job) }
    }

    fn finish_job(&mut self, job: Id) -> Result<(), Error<K>> {
        self.check_ready(job)?;
        self.remove(job, Exit::Finished);
        self.shrink_if_sparse();
        Ok(())
    }

    fn requeue_job(&mut self, job: Id) -> Result<(), Error<K>> {
        if !self.dispatcher.status(job).is_started {
            return Err(Error::NotStarted { job: self.key(job) });
        }
        self.change(job, |status| status.is_started = false);
        self.plan.note_requeue(job);
        Ok(())
    }
}
