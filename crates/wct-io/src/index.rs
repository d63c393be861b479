//! Finds a job by its id. The ids themselves are kept by the caller.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Most large tables number their jobs, and an array is several times as fast as hashing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    /// For each small number, its job plus one.
    numbered: Vec<u32>,
    named: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

/// The number that `id` spells in the usual way, if it has at most eight digits.
#[inline]
fn number(id: &str) -> Option<usize> {
    if id.is_empty() || id.len() > 8 || (id.len() > 1 && id.starts_with('0')) {
        return None;
    }
    let digit =
        |sum: usize, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + usize::from(byte - b'0'));
    id.bytes().try_fold(0, digit)
}

impl Index {
    /// An index with room for `jobs` ids that are like `sample`.
    pub(crate) fn with_room(jobs: usize, sample: &str) -> Self {
        match number(sample) {
            Some(_) => Self { numbered: Vec::with_capacity(jobs + 1), ..Self::default() },
            None => Self { named: HashTable::with_capacity(jobs), ..Self::default() },
        }
    }

    #[inline]
    pub(crate) fn get<'a>(&self, id: &str, id_of: impl Fn(u32) -> &'a str) -> Option<u32> {
        let by_number = number(id).and_then(|number| self.numbered.get(number)?.checked_sub(1));
        by_number
            .or_else(|| self.named.find(self.hasher.hash_one(id), |&job| id_of(job) == id).copied())
    }

    /// Adds `job`, whose id must be new. Jobs come in rising order.
    #[inline]
    pub(crate) fn insert<'a>(&mut self, job: u32, id_of: impl Fn(u32) -> &'a str) {
        match number(id_of(job)).filter(|&number| number < 1000 + 16 * job as usize) {
            Some(number) => {
                self.numbered.resize(self.numbered.len().max(number + 1), 0);
                self.numbered[number] = job + 1;
            }
            None => {
                let hash = |job: &u32| self.hasher.hash_one(id_of(*job));
                self.named.insert_unique(hash(&job), job, hash);
            }
        }
    }
}
