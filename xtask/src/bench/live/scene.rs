//! The state of the simulated executor.

use std::collections::{BTreeMap, BTreeSet};

use super::measure::Key;
use super::workload::Job;

/// What a policy may look at.
pub(super) struct Scene<'a> {
    pub(super) jobs: &'a [Job],
    pub(super) now: u64,
    /// The jobs that have arrived, and have not ended.
    pub(super) live: BTreeSet<Key>,
    /// When each running job ends.
    pub(super) running: BTreeMap<Key, u64>,
}

impl Scene<'_> {
    pub(super) fn job(&self, key: Key) -> &Job {
        &self.jobs[key as usize]
    }

    pub(super) fn live_needs(&self, key: Key) -> impl Iterator<Item = Key> {
        self.job(key).needs.iter().copied().filter(|need| self.live.contains(need))
    }

    pub(super) fn can_start(&self, key: Key) -> bool {
        !self.running.contains_key(&key) && self.live_needs(key).next().is_none()
    }
}
