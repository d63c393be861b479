//! The stored form of a schedule.

use hashbrown::HashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Version, integer};
use crate::model::is_permutation;
use crate::model::totals::LIMIT;
use crate::{JobId, Schedule, Slot};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Schedule", deny_unknown_fields)]
struct StoredSchedule {
    version: Version,
    #[serde(with = "integer")]
    cost: i128,
    slots: Vec<StoredSlot>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Slot", deny_unknown_fields)]
struct StoredSlot {
    job: JobId,
    #[serde(with = "integer")]
    start: u64,
    #[serde(with = "integer")]
    end: u64,
    machine: Option<u32>,
}

impl StoredSlot {
    fn checked(&self) -> Result<Slot, String> {
        let &Self { job, start, end, machine } = self;
        let slot = Slot::new(job, start, end, machine.unwrap_or(u32::MAX));
        if end < start {
            Err(format!("job {job} ends before it starts"))
        } else if end > start && slot.machine().is_none() {
            Err(format!("job {job} takes time, and is on no machine"))
        } else {
            Ok(slot)
        }
    }
}

impl StoredSchedule {
    fn checked(&self) -> Result<Schedule, String> {
        if !is_permutation(self.slots.iter().map(|slot| slot.job), self.slots.len()) {
            return Err("each job must have one slot, and the jobs must count from 0".into());
        }
        let slots = self.slots.iter().map(StoredSlot::checked).collect::<Result<Vec<_>, _>>()?;
        let last_end = slots.iter().map(Slot::end).max().unwrap_or(0);
        if self.cost.unsigned_abs() > u128::from(last_end) * u128::from(LIMIT - 1) {
            return Err(format!("no weights give this schedule the cost {}", self.cost));
        }
        let schedule = Schedule::with_cost(slots, self.cost);
        let mut latest: HashMap<usize, Slot> = HashMap::new();
        for &slot in schedule.slots() {
            let earlier = slot.machine().and_then(|machine| latest.insert(machine, slot));
            if let Some(earlier) = earlier.filter(|earlier| earlier.end() > slot.start()) {
                return Err(format!("jobs {} and {} overlap", earlier.job(), slot.job()));
            }
        }
        Ok(schedule)
    }
}

impl Schedule {
    /// The same slots at another cost, for a stored form that held a shifted one.
    #[doc(hidden)]
    #[must_use]
    pub fn at_cost(&self, cost: i128) -> Self {
        Self::with_cost(self.slots().to_vec(), cost)
    }
}

impl Serialize for Schedule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = |slot: &Slot| StoredSlot {
            job: slot.job(),
            start: slot.start(),
            end: slot.end(),
            machine: slot.machine().map(|machine| machine as u32),
        };
        let slots = self.slots().iter().map(stored).collect();
        StoredSchedule { version: Version::default(), cost: self.cost(), slots }
            .serialize(serializer)
    }
}

/// Checks all that needs no instance: each job has one slot, and no two overlap on a machine.
/// [`check_schedule`](crate::check_schedule) holds it against an instance.
impl<'de> Deserialize<'de> for Schedule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredSchedule::deserialize(deserializer)?.checked().map_err(D::Error::custom)
    }
}
