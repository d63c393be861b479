//! The jobs that a job is linked with.

use std::collections::HashSet;
use std::hash::Hash;

use wct_sched::Error;

use super::Backlog;
use crate::store::Id;

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// This job and all that it waits for, directly or not, in a valid order. So `key` comes last.
    /// It looks only at those jobs and their arcs, and sorts them.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn ancestors(&self, key: &K) -> Result<Vec<K>, Error<K>> {
        self.relatives(key, |job| self.graph.needs(job))
    }

    /// The same for all that wait for it: what [`cancel`](Self::cancel) would remove.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn descendants(&self, key: &K) -> Result<Vec<K>, Error<K>> {
        self.relatives(key, |job| self.graph.waiters(job))
    }

    /// The same for all that prerequisites link it with, in either direction.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn cluster(&self, key: &K) -> Result<Vec<K>, Error<K>> {
        self.relatives(key, |job| self.graph.neighbours(job).map(|(other, _)| other))
    }

    fn relatives<I: Iterator<Item = Id>>(
        &self,
        key: &K,
        next: impl Fn(Id) -> I,
    ) -> Result<Vec<K>, Error<K>> {
        let mut seen = HashSet::new();
        let jobs = self.graph.reach(self.find(key)?, next, |job| seen.insert(job));
        Ok(jobs.into_iter().map(|job| self.key(job)).collect())
    }
}
