//! The stored form of a decomposition.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::decomposition::{Block, Decomposition, Span};
use super::own_cost;
use crate::model::validate;
use crate::stored::{Version, check_each_once, integer};
use crate::{Instance, JobId};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Decomposition", deny_unknown_fields)]
struct StoredDecomposition<'a> {
    version: Version,
    #[serde(with = "integer")]
    lower_bound: u128,
    blocks: Vec<StoredBlock<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Block", deny_unknown_fields)]
struct StoredBlock<'a> {
    #[serde(with = "integer")]
    duration: u64,
    #[serde(with = "integer")]
    weight: u64,
    finished: bool,
    jobs: Cow<'a, [JobId]>,
}

impl StoredDecomposition<'_> {
    fn checked(&self) -> Result<Decomposition, String> {
        let jobs = Vec::from_iter(self.blocks.iter().flat_map(|block| block.jobs.iter().copied()));
        check_each_once(jobs.iter().copied(), jobs.len())?;
        let block_of = vec![0; jobs.len()];
        let lower_bound = self.lower_bound;
        let mut result = Decomposition { jobs, block_of, lower_bound, ..Decomposition::default() };
        let (mut first, mut start_time, mut total_weight) = (0, 0_u64, 0_u64);
        for (block, index) in self.blocks.iter().zip(0..) {
            let &StoredBlock { duration, weight, finished, ref jobs } = block;
            if jobs.is_empty() {
                return Err(format!("block {index} has no jobs"));
            }
            jobs.iter().for_each(|job| result.block_of[job.index()] = index);
            let end = first + jobs.len() as u32;
            result.spans.push(Span { first, end, start_time, duration, weight, finished });
            first = end;
            start_time = start_time.saturating_add(duration);
            total_weight = total_weight.saturating_add(weight);
        }
        if i64::try_from(start_time.max(total_weight)).is_err() {
            return Err("the total duration or the total weight reaches 2^63".into());
        }
        result.check_ranks_and_bound()?;
        Ok(result)
    }
}

impl Decomposition {
    fn check_ranks_and_bound(&self) -> Result<(), String> {
        let mut pairs = self.blocks().zip(self.blocks().skip(1));
        if let Some(index) = pairs.position(|(block, next)| block.rank() >= next.rank()) {
            return Err(format!("the rank of block {} is not above that before it", index + 1));
        }
        let at_ends = |block: Block| {
            u128::from(block.weight()) * u128::from(block.start() + block.duration())
        };
        let possible = self.doubled_bound().div_ceil(2)..=self.blocks().map(at_ends).sum();
        if !possible.contains(&self.lower_bound) {
            return Err(format!("these blocks cannot have the lower bound {}", self.lower_bound));
        }
        Ok(())
    }

    /// Twice the part of the Sidney bound that the blocks' totals settle.
    fn doubled_bound(&self) -> u128 {
        let share = |block: Block| {
            let spread = if block.is_finished() { block.duration() } else { 0 };
            u128::from(block.weight()) * u128::from(2 * block.start() + spread)
        };
        self.blocks().map(share).sum()
    }

    /// Whether blocks that were read back are of `instance`: they list its jobs in a valid order,
    /// with their totals and their bound. Only a [certificate](Self::certificate) shows that none of
    /// them can be split. O(n + m).
    pub fn fits(&self, instance: &Instance) -> bool {
        let has_totals = |block: Block| {
            let total = |of: &[u64]| block.jobs().iter().map(|job| of[job.index()]).sum::<u64>();
            total(instance.durations()) == block.duration()
                && total(instance.weights()) == block.weight()
        };
        let bound = || (self.doubled_bound() + own_cost(instance)).div_ceil(2);
        validate(instance, self.order()).is_ok()
            && self.blocks().all(has_totals)
            && (!self.is_finished() || bound() == self.lower_bound)
    }
}

impl Serialize for Decomposition {
    fn serialize<'a, S: Serializer>(&'a self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = |block: Block<'a>| StoredBlock {
            duration: block.duration(),
            weight: block.weight(),
            finished: block.is_finished(),
            jobs: block.jobs().into(),
        };
        let blocks = self.blocks().map(stored).collect();
        StoredDecomposition { version: Version, lower_bound: self.lower_bound, blocks }
            .serialize(serializer)
    }
}

/// Checks all that needs no instance: each job is in one block, the ranks rise, and the bound is
/// possible. [`Decomposition::fits`] holds it against an instance.
impl<'de> Deserialize<'de> for Decomposition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredDecomposition::deserialize(deserializer)?.checked().map_err(D::Error::custom)
    }
}
