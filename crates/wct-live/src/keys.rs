//! The caller's keys, and the ids that stand for them.
//!
//! The hash table only answers look-ups. Nothing lists it, so no result depends on its order.

use std::hash::{BuildHasher, Hash, RandomState};

use hashbrown::HashTable;

use crate::store::{Id, Table};

/// Each key is stored once.
#[derive(Clone)]
pub(crate) struct Keys<K> {
    keys: Table<Option<K>>,
    ids: HashTable<Id>,
    hasher: RandomState,
    /// `ids` can hold twice this many. A table that is at most half full clears out its deleted
    /// entries in place, so turnover alone never makes it grow.
    room: usize,
}

impl<K> Default for Keys<K> {
    fn default() -> Self {
        Self { keys: Table::default(), ids: HashTable::new(), hasher: RandomState::new(), room: 0 }
    }
}

impl<K> Keys<K> {
    #[inline]
    pub(crate) fn key(&self, job: Id) -> &K {
        key_in(&self.keys, job)
    }
}

impl<K: Hash + Eq> Keys<K> {
    #[inline]
    pub(crate) fn find(&self, key: &K) -> Option<Id> {
        self.ids.find(self.hasher.hash_one(key), |&job| self.key(job) == key).copied()
    }

    /// `key` must be new.
    pub(crate) fn insert(&mut self, job: Id, key: K) {
        let hash = self.hasher.hash_one(&key);
        self.keys.set(job, Some(key));
        let hash_of = |&job: &Id| self.hasher.hash_one(key_in(&self.keys, job));
        if self.ids.len() >= self.room {
            self.room = 2 * (self.room + 1);
            self.ids.reserve(2 * self.room - self.ids.len(), hash_of);
        }
        self.ids.insert_unique(hash, job, hash_of);
    }

    pub(crate) fn remove(&mut self, job: Id) -> K {
        let key = self.keys[job].take().expect("a live job has a key");
        if let Ok(entry) = self.ids.find_entry(self.hasher.hash_one(&key), |&other| other == job) {
            entry.remove();
        }
        key
    }
}

#[inline]
fn key_in<K>(keys: &Table<Option<K>>, job: Id) -> &K {
    keys[job].as_ref().expect("a live job has a key")
}
