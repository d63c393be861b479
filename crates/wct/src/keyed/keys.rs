//! The caller's keys, numbered in the order in which they came.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{BuildHasher, Hash};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};
use wct_sched::JobId;

use super::KeyedError;

/// Each key is stored once. Nothing lists the hash table, so no result depends on its order.
pub(super) struct Keys<K> {
    pub(super) list: Vec<K>,
    ids: HashTable<JobId>,
    hasher: DefaultHashBuilder,
}

impl<K: Eq + Hash> Keys<K> {
    pub(super) fn new(mut list: Vec<K>) -> Result<Self, KeyedError<K>> {
        let hasher = DefaultHashBuilder::default();
        let mut ids = HashTable::with_capacity(list.len());
        let len = u32::try_from(list.len()).map_err(|_| KeyedError::TooLarge)?;
        for job in (0..len).map(JobId::new) {
            let hash = |job: &JobId| hasher.hash_one(&list[job.index()]);
            match ids.entry(hash(&job), |other| list[other.index()] == list[job.index()], hash) {
                Entry::Vacant(free) => _ = free.insert(job),
                Entry::Occupied(_) => {
                    return Err(KeyedError::RepeatedJob { job: list.swap_remove(job.index()) });
                }
            }
        }
        Ok(Self { list, ids, hasher })
    }

    pub(super) fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<JobId>
    where
        K: Borrow<Q>,
    {
        let is_it = |job: &JobId| self.list[job.index()].borrow() == key;
        self.ids.find(self.hasher.hash_one(key), is_it).copied()
    }

    pub(super) fn require(&self, key: K) -> Result<JobId, KeyedError<K>> {
        self.find(&key).ok_or(KeyedError::UnknownJob { job: key })
    }
}

impl<K: Clone> Keys<K> {
    /// `job` must be one of these.
    pub(super) fn cloned(&self, job: JobId) -> K {
        self.list[job.index()].clone()
    }
}

impl<K: fmt::Debug> fmt::Debug for Keys<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.list.fmt(f)
    }
}
