//! The keys of jobs that were cancelled while they ran, and whose workers have not reported.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::hash::Hash;

/// A worker may never report, so the oldest are forgotten beyond this many.
const MOST_REMEMBERED: usize = 4096;

/// A key is there once for each such run.
#[derive(Clone)]
pub(crate) struct Abandoned<K> {
    /// Under numbers that rise with time.
    keys: BTreeMap<u64, K>,
    numbers: HashMap<K, VecDeque<u64>>,
}

impl<K> Default for Abandoned<K> {
    fn default() -> Self {
        Self { keys: BTreeMap::new(), numbers: HashMap::new() }
    }
}

impl<K> Abandoned<K> {
    /// Oldest first.
    #[cfg(feature = "serde")]
    pub(crate) fn keys(&self) -> impl Iterator<Item = &K> {
        self.keys.values()
    }
}

impl<K: Clone + Eq + Hash> Abandoned<K> {
    pub(crate) fn insert(&mut self, key: K) {
        let number = self.keys.last_key_value().map_or(0, |(last, _)| last + 1);
        self.numbers.entry(key.clone()).or_default().push_back(number);
        self.keys.insert(number, key);
        if self.keys.len() > MOST_REMEMBERED
            && let Some((_, oldest)) = self.keys.pop_first()
        {
            self.remove(&oldest);
        }
    }

    /// Forgets the oldest run under this key, and returns whether there was one.
    pub(crate) fn remove(&mut self, key: &K) -> bool {
        let Some(numbers) = self.numbers.get_mut(key) else { return false };
        numbers.pop_front().inspect(|number| _ = self.keys.remove(number));
        if numbers.is_empty() {
            self.numbers.remove(key);
        }
        true
    }
}
