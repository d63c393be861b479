//! The caller's keys, numbered in the order in which they came.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};
use wct_sched::{Error, JobId, Violation};

/// Distinct keys, each stored once. Nothing lists the hash table, so no result depends on its order.
#[derive(Clone)]
pub struct Keys<K> {
    list: Vec<K>,
    /// It is made when it is first needed.
    ids: OnceLock<HashTable<JobId>>,
    hasher: DefaultHashBuilder,
}

impl<K> Keys<K> {
    /// Keys that are known to differ. There must be fewer than 2^32.
    pub fn distinct(list: Vec<K>) -> Self {
        Self { list, ids: OnceLock::new(), hasher: DefaultHashBuilder::default() }
    }

    /// Makes room for this many more keys.
    pub fn reserve(&mut self, more: usize) {
        self.list.reserve(more);
    }

    /// Every key, indexed by job.
    pub fn list(&self) -> &[K] {
        &self.list
    }
}

impl<K> Default for Keys<K> {
    fn default() -> Self {
        Self::distinct(Vec::new())
    }
}

impl<K: Eq + Hash> Keys<K> {
    /// Numbers the keys, and refuses one that comes twice.
    pub fn new(list: Vec<K>) -> Result<Self, Error<K>> {
        u32::try_from(list.len()).map_err(|_| Error::TooLarge)?;
        let mut keys = Self::distinct(list);
        match keys.index() {
            (ids, None) => Ok(Self { ids: ids.into(), ..keys }),
            (_, Some(again)) => {
                Err(Error::RepeatedJob { job: keys.list.swap_remove(again.index()) })
            }
        }
    }

    /// Gives the next job a key. If it is not new, it finds only one of its jobs.
    pub fn push(&mut self, key: K) -> JobId {
        let job = JobId::new(self.list.len() as u32);
        self.list.push(key);
        if let Some(ids) = self.ids.get_mut() {
            let hash = |job: &JobId| self.hasher.hash_one(&self.list[job.index()]);
            ids.insert_unique(hash(&job), job, hash);
        }
        job
    }

    /// The job with this key.
    #[inline]
    pub fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<JobId>
    where
        K: Borrow<Q>,
    {
        let is_it = |job: &JobId| self.list[job.index()].borrow() == key;
        self.ids.get_or_init(|| self.index().0).find(self.hasher.hash_one(key), is_it).copied()
    }

    pub(super) fn require(&self, key: K) -> Result<JobId, Error<K>> {
        self.find(&key).ok_or(Error::UnknownJob { job: key })
    }

    /// The first job of each key, and the first job that repeats one.
    fn index(&self) -> (HashTable<JobId>, Option<JobId>) {
        let (mut ids, mut again) = (HashTable::with_capacity(self.list.capacity()), None);
        let hash = |job: &JobId| self.hasher.hash_one(&self.list[job.index()]);
        for (key, job) in self.list.iter().zip((0..).map(JobId::new)) {
            match ids.entry(hash(&job), |other| self.list[other.index()] == *key, hash) {
                Entry::Vacant(free) => _ = free.insert(job),
                Entry::Occupied(_) => again = again.or(Some(job)),
            }
        }
        (ids, again)
    }
}

impl<K: Clone> Keys<K> {
    /// `error` under the keys of its jobs. An id that a caller has made up has none.
    pub(super) fn name(&self, error: Error) -> Error<K> {
        let unknown = error.jobs().into_iter().find(|job| job.index() >= self.list.len());
        if let Some(job) = unknown {
            return Error::Invalid(vec![Violation::UnknownJob { job }]);
        }
        error.map(|job| self.list[job.index()].clone())
    }
}

impl<K: fmt::Debug> fmt::Debug for Keys<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.list.fmt(f)
    }
}
