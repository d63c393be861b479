//! A set of up to 64 jobs in one word.

use wct_graph::bits;

use crate::JobId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct JobSet(u64);

impl JobSet {
    pub(super) const CAPACITY: usize = u64::BITS as usize;

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn contains(self, job: JobId) -> bool {
        self.0 >> job.get() & 1 == 1
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn is_subset(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub(super) fn insert(&mut self, job: JobId) {
        self.0 |= 1 << job.get();
    }

    pub(super) fn remove(&mut self, job: JobId) {
        self.0 &= !(1 << job.get());
    }

    /// Its jobs, by rising id.
    pub(super) fn iter(self) -> impl Iterator<Item = JobId> {
        bits::ones(std::iter::once(self.0)).map(|job| JobId::new(job as u32))
    }
}

impl FromIterator<JobId> for JobSet {
    fn from_iter<Jobs: IntoIterator<Item = JobId>>(jobs: Jobs) -> Self {
        let mut set = Self::default();
        jobs.into_iter().for_each(|job| set.insert(job));
        set
    }
}
