//! The stored form of a solution.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wct_sched::stored::{Version, integer};
use wct_sched::{Decomposition, Entry, Instance, Schedule, check_order, check_schedule};

use crate::{Solution, StopReason};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Solution", deny_unknown_fields)]
struct StoredSolution<'a> {
    version: Version,
    #[serde(with = "integer")]
    lower_bound: u128,
    stop_reason: StopReason,
    /// What the shift of negative weights adds to every cost.
    #[serde(default, with = "integer")]
    cost_offset: u128,
    schedule: Cow<'a, Schedule>,
    decomposition: Cow<'a, Decomposition>,
}

impl Solution {
    /// Whether a solution that was read back is of `instance`: its schedule is valid there and has
    /// the cost that it claims, and its [blocks fit](Decomposition::fits). Only solving again could
    /// confirm its bound.
    pub fn fits(&self, instance: &Instance) -> bool {
        let entries = Vec::from_iter(self.schedule.slots().iter().map(Entry::from));
        check_schedule(instance, &entries, usize::MAX).is_ok_and(|it| it.cost() == self.cost())
            && check_order(instance, self.order()).is_empty()
            && self.decomposition.fits(instance)
    }

    fn check_parts_agree(&self) -> Result<(), String> {
        if self.decomposition.order().len() != self.order().len() {
            return Err("the schedule and the blocks have different numbers of jobs".into());
        }
        // Each block's weight is delivered between the first and the last end of its jobs.
        let (mut least, mut most) = (0, 0);
        for (index, block) in self.decomposition.blocks().enumerate() {
            let slots = || block.jobs().iter().filter_map(|&job| self.schedule.slot(job));
            let duration: u128 = slots().map(|slot| u128::from(slot.end() - slot.start())).sum();
            if duration != block.duration().into() {
                return Err(format!("the schedule gives block {index} another duration"));
            }
            let costs = || slots().map(|slot| u128::from(slot.end()) * u128::from(block.weight()));
            least += costs().min().unwrap_or(0);
            most += costs().max().unwrap_or(0);
        }
        if !(least..=most).contains(&self.cost()) {
            Err(format!("with these blocks, the schedule cannot cost {}", self.cost()))
        } else if self.lower_bound > self.cost() {
            Err("the lower bound is above the cost".into())
        } else if self.stop_reason == StopReason::Optimal && !self.is_optimal() {
            Err("the solution is called optimal, but its bound is below its cost".into())
        } else {
            Ok(())
        }
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredSolution {
            version: Version,
            lower_bound: self.lower_bound,
            stop_reason: self.stop_reason,
            cost_offset: self.cost_offset,
            schedule: Cow::Borrowed(&self.schedule),
            decomposition: Cow::Borrowed(&self.decomposition),
        };
        stored.serialize(serializer)
    }
}

/// Checks the schedule, the blocks, and that they agree with each other and with the bound.
/// [`Solution::fits`] holds it against an instance.
impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredSolution::deserialize(deserializer)?;
        let solution = Self {
            schedule: stored.schedule.into_owned(),
            lower_bound: stored.lower_bound,
            decomposition: stored.decomposition.into_owned(),
            stop_reason: stored.stop_reason,
            cost_offset: stored.cost_offset,
        };
        solution.check_parts_agree().map_err(D::Error::custom)?;
        Ok(solution)
    }
}
