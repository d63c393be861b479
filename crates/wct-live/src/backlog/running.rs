//! The calls that hand out jobs.

use std::hash::Hash;

use smallvec::SmallVec;
use wct_sched::Error;

use super::Backlog;
use crate::dispatch::Status;
use crate::store::Id;

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Starts the best job that is ready, and is neither started nor held. It stays in the backlog until
    /// it is [finished](Self::finish).
    ///
    /// That is a job of the best chunk, and of equal chunks one that has been begun. A large chunk is run
    /// in the order that the solver has before any search, adapted to the most jobs that have run at once.
    /// Other ties go to the longest path, and then to the oldest. Where any of this would take more than a
    /// constant for each call to keep exact, it lags a little.
    pub fn start_next(&mut self) -> Option<K> {
        let job = self.dispatcher.start_next(&self.graph, &mut self.plan, None)?;
        Some(self.key(job))
    }

    /// The same among the jobs of these [classes](Self::set_class). O(log n) for each class.
    pub fn start_next_in(&mut self, classes: impl IntoIterator<Item = u32>) -> Option<K> {
        let classes = SmallVec::<[u32; 8]>::from_iter(classes);
        let job = self.dispatcher.start_next(&self.graph, &mut self.plan, Some(&classes))?;
        Some(self.key(job))
    }

    /// The jobs that [`start_next`](Self::start_next) could hand out now, the best first. It sorts them.
    pub fn ready(&mut self) -> impl ExactSizeIterator<Item = &K> + DoubleEndedIterator + Clone {
        let jobs = self.dispatcher.ready(&self.graph, &mut self.plan);
        let keys = &self.keys;
        jobs.into_iter().map(|job| keys.key(job))
    }

    /// Starts this job, whatever its rank, and even if it is held.
    ///
    /// # Errors
    ///
    /// If it is not live, has started, or still has a prerequisite.
    pub fn start(&mut self, key: &K) -> Result<(), Error<K>> {
        let job = self.find(key)?;
        self.check_ready(job)?;
        if self.dispatcher.status(job).is_started {
            return Err(Error::AlreadyStarted { job: key.clone() });
        }
        self.change(job, |status| status.is_started = true);
        Ok(())
    }

    /// Says which workers may take a job: those that ask for this class. It is 0 at first.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn set_class(&mut self, key: &K, class: u32) -> Result<(), Error<K>> {
        self.find(key).map(|job| self.change(job, |status| status.class = class))
    }

    /// Keeps a job from being handed out until it is [released](Self::release). It keeps its place in
    /// the plan. A started job may be held too, so that it waits once it is put back.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn hold(&mut self, key: &K) -> Result<(), Error<K>> {
        self.find(key).map(|job| self.change(job, |status| status.is_held = true))
    }

    /// Ends a [hold](Self::hold), if there is one.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn release(&mut self, key: &K) -> Result<(), Error<K>> {
        self.find(key).map(|job| self.change(job, |status| status.is_held = false))
    }

    pub(super) fn change(&mut self, job: Id, change: impl FnOnce(&mut Status)) {
        let mut status = self.dispatcher.status(job);
        change(&mut status);
        self.dispatcher.set_status(&self.graph, job, status);
    }
}
