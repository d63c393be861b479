//! The stored form of a decomposition.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::decomposition::{Block, Decomposition, Span};
use super::workspace::decompose;
use crate::model::{is_permutation, lifted, validate};
use crate::stored::{Version, integer, shifted};
use crate::{Instance, JobId, Rank, Totals};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Decomposition", deny_unknown_fields)]
struct StoredDecomposition<'a> {
    version: Version,
    #[serde(with = "integer")]
    lower_bound: i128,
    blocks: Vec<StoredBlock<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Block", deny_unknown_fields)]
struct StoredBlock<'a> {
    #[serde(with = "integer")]
    duration: u64,
    #[serde(with = "integer::twos_complement")]
    weight: i64,
    finished: bool,
    jobs: Cow<'a, [JobId]>,
}

impl StoredDecomposition<'_> {
    fn checked(self) -> Result<Decomposition, String> {
        let jobs = Vec::from_iter(self.blocks.iter().flat_map(|block| block.jobs.iter().copied()));
        if !is_permutation(jobs.iter().copied(), jobs.len()) {
            return Err("each job must be in one block, and the jobs must count from 0".into());
        }
        let block_of = vec![0; jobs.len()];
        let lower_bound = self.lower_bound;
        let mut result = Decomposition { jobs, block_of, lower_bound, ..Decomposition::default() };
        let (mut first, mut start_time, mut totals, mut last) = (0, 0, Totals::default(), None);
        for (block, index) in self.blocks.iter().zip(0..) {
            let &StoredBlock { duration, weight, finished, ref jobs } = block;
            let job = jobs.first().ok_or_else(|| format!("block {index} has no jobs"))?;
            let rank = Rank { duration, weight };
            totals = totals.with(job, rank).map_err(|error| error.to_string())?;
            if last.replace(rank) >= Some(rank) {
                return Err(format!("the rank of block {index} is not above that before it"));
            }
            jobs.iter().for_each(|job| result.block_of[job.index()] = index);
            let end = first + jobs.len() as u32;
            result.spans.push(Span { first, end, start_time, duration, weight, finished });
            first = end;
            start_time += duration;
        }
        Ok(result)
    }
}

impl Decomposition {
    /// Whether blocks that were read back are those of `instance`, and their bound holds there. It
    /// decomposes the instance to see.
    pub fn fits(&self, instance: &Instance) -> bool {
        let has_totals = |block: Block| {
            let total: Rank = block.jobs().iter().map(|&job| instance.rank(job)).sum();
            (total.duration, total.weight) == (block.duration(), block.weight())
        };
        if validate(instance, self.order()).is_err() || !self.blocks().all(has_totals) {
            return false;
        }
        let fresh = decompose(instance);
        self.lower_bound <= fresh.lower_bound
            && (!self.is_finished() || self.block_of == fresh.block_of)
    }

    /// The blocks that were stored together with `instance`, if they fit it. Their weights may have
    /// been stored shifted.
    #[doc(hidden)]
    pub fn stored_with(self, instance: &Instance) -> Option<Self> {
        if instance.has_negative_weights() && self.fits(&lifted(instance).0) {
            return Some(self.reweighed(instance));
        }
        self.fits(instance).then_some(self)
    }
}

impl shifted::Unshift for Decomposition {
    fn unshift(mut self, rate: u64, cost_offset: u128) -> Option<Self> {
        for span in &mut self.spans {
            span.weight =
                span.weight.checked_sub(rate.checked_mul(span.duration)?.try_into().ok()?)?;
        }
        self.lower_bound = self.lower_bound.checked_sub_unsigned(cost_offset)?;
        self.stored().checked().ok()
    }
}

impl Decomposition {
    fn stored<'a>(&'a self) -> StoredDecomposition<'a> {
        let stored = |block: Block<'a>| StoredBlock {
            duration: block.duration(),
            weight: block.weight(),
            finished: block.is_finished(),
            jobs: block.jobs().into(),
        };
        let blocks = self.blocks().map(stored).collect();
        StoredDecomposition { version: Version::default(), lower_bound: self.lower_bound, blocks }
    }
}

impl Serialize for Decomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.stored().serialize(serializer)
    }
}

/// Checks all that needs no instance: each job is in one block, and the ranks rise.
/// [`Decomposition::fits`] holds it against an instance.
impl<'de> Deserialize<'de> for Decomposition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        shifted::either(deserializer, |stored: StoredDecomposition, _| stored.checked())
    }
}
