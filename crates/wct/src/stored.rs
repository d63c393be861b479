//! The stored form of a solution.

use std::borrow::Cow;
use std::num::NonZeroU128;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wct_sched::stored::shifted::{self, Unshift};
use wct_sched::stored::{Version, integer};
use wct_sched::{Decomposition, Entry, Instance, Schedule, Slot, check_order, check_schedule};

use crate::fingerprint::fingerprint;
use crate::{Solution, Solver, StopReason};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Solution", deny_unknown_fields)]
struct StoredSolution<'a> {
    version: Version<2>,
    #[serde(with = "integer")]
    lower_bound: i128,
    stop_reason: StopReason,
    /// 0 if there is none. Version 1 had `cost_offset` here: what a shift had added to every cost.
    #[serde(default, with = "integer", alias = "cost_offset")]
    fingerprint: u128,
    schedule: Cow<'a, Schedule>,
    decomposition: Cow<'a, Decomposition>,
}

impl Solution {
    /// Whether a solution that was read back is of `instance`: its schedule is valid there at the
    /// cost that it claims, its [blocks fit](Decomposition::fits), and its bound was found for these
    /// very jobs and prerequisites.
    ///
    /// Format version 1 does not say what a bound was found for. Such a solution fits only if the
    /// default search, which is run to see, proves as much.
    pub fn fits(&self, instance: &Instance) -> bool {
        let entries = Vec::from_iter(self.schedule.slots().iter().map(Entry::from));
        check_schedule(instance, &entries, usize::MAX).is_ok_and(|it| it.cost() == self.cost())
            && check_order(instance, self.order()).is_empty()
            && self.decomposition.fits(instance)
            && match self.fingerprint {
                Some(own) => own == fingerprint(instance),
                None => self.is_bound_proven(instance),
            }
    }

    fn is_bound_proven(&self, instance: &Instance) -> bool {
        let last_machine = self.schedule.slots().iter().filter_map(Slot::machine).max();
        let solver = Solver::new(instance).machines(last_machine.map_or(1, |last| last + 1));
        solver.solve().is_ok_and(|fresh| fresh.lower_bound >= self.lower_bound)
    }

    /// A solution that was stored in one value with `instance`, which ties the two together.
    #[doc(hidden)]
    #[must_use]
    pub fn stored_with(self, instance: &Instance) -> Self {
        Self { fingerprint: self.fingerprint.or_else(|| Some(fingerprint(instance))), ..self }
    }

    /// The caller's numbers, where a shift had added `cost_offset` to every cost.
    fn without_offset(self, cost_offset: u128) -> Option<Self> {
        let duration = |slot: &Slot| u128::from(slot.end() - slot.start());
        let sum = |term: &dyn Fn(&Slot) -> u128| {
            let mut terms = self.schedule.slots().iter().map(term);
            terms.try_fold(0_u128, u128::checked_add)
        };
        // The machine never idled, so each unit of the shift has added this much.
        let rate =
            cost_offset.checked_div(sum(&|slot| duration(slot) * u128::from(slot.end()))?)?;
        // The bound of the blocks counts from time 0, unless the total weight is negative.
        let squares =
            sum(&duration)?.checked_pow(2)?.checked_add(sum(&|it| duration(it).pow(2))?)?;
        let weight: i128 = self.decomposition.blocks().map(|it| i128::from(it.weight())).sum();
        let penalty = rate.checked_mul(sum(&duration)?)?.saturating_sub(weight.try_into().ok()?);
        let now = self.schedule.slots().iter().find(|slot| slot.machine().is_some())?.start();
        let gained = penalty.checked_mul(now.into())?;
        let of_blocks = rate.checked_mul(squares / 2)?.checked_add(gained)?;
        Some(Self {
            lower_bound: self.lower_bound.checked_sub_unsigned(cost_offset)?,
            schedule: self.schedule.at_cost(self.cost().checked_sub_unsigned(cost_offset)?),
            decomposition: self.decomposition.unshift(rate.try_into().ok()?, of_blocks)?,
            ..self
        })
    }

    fn check_parts_agree(&self) -> Result<(), String> {
        if self.decomposition.order().len() != self.order().len() {
            return Err("the schedule and the blocks have different numbers of jobs".into());
        }
        for (index, block) in self.decomposition.blocks().enumerate() {
            let slots = block.jobs().iter().filter_map(|&job| self.schedule.slot(job));
            let duration: u128 = slots.map(|slot| u128::from(slot.end() - slot.start())).sum();
            if duration != block.duration().into() {
                return Err(format!("the schedule gives block {index} another duration"));
            }
        }
        if self.lower_bound > self.cost() {
            Err("the lower bound is above the cost".into())
        } else if self.stop_reason == StopReason::Optimal && !self.is_optimal() {
            Err("the solution is called optimal, but its bound is below its cost".into())
        } else {
            Ok(())
        }
    }
}

impl StoredSolution<'_> {
    fn checked(self, cost_offset: u128) -> Result<Solution, String> {
        let (fingerprint, cost_offset) = match self.version {
            Version(1) => (None, cost_offset | self.fingerprint),
            _ => (NonZeroU128::new(self.fingerprint), 0),
        };
        let solution = Solution {
            schedule: self.schedule.into_owned(),
            lower_bound: self.lower_bound,
            decomposition: self.decomposition.into_owned(),
            stop_reason: self.stop_reason,
            fingerprint,
        };
        solution.check_parts_agree()?;
        match cost_offset {
            0 => Ok(solution),
            _ => solution.without_offset(cost_offset).ok_or("the cost offset is impossible".into()),
        }
    }
}

/// A shifted solution holds its own offset, which reading has taken off already.
impl Unshift for Solution {
    fn unshift(self, _: u64, _: u128) -> Option<Self> {
        Some(self)
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredSolution {
            version: Version::default(),
            lower_bound: self.lower_bound,
            stop_reason: self.stop_reason,
            fingerprint: self.fingerprint.map_or(0, NonZeroU128::get),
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
        shifted::either(deserializer, StoredSolution::checked)
    }
}
