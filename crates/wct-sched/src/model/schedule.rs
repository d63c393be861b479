//! A timed schedule, and the timing of an order on one machine.

use super::order::validate;
use crate::{Error, Instance, JobId};

/// The machine of a milestone.
const NO_MACHINE: u32 = u32::MAX;

/// When and where one job runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    start: u64,
    end: u64,
    job: JobId,
    machine: u32,
}

impl Slot {
    /// The machine of a milestone is ignored.
    #[inline]
    pub(crate) fn new(job: JobId, start: u64, end: u64, machine: u32) -> Self {
        Self { start, end, job, machine: if start == end { NO_MACHINE } else { machine } }
    }

    /// The same time and machine for a job under another id.
    pub(crate) fn of_job(self, job: JobId) -> Self {
        Self { job, ..self }
    }

    /// The job.
    #[inline]
    pub fn job(&self) -> JobId {
        self.job
    }

    /// When it starts.
    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    /// When it ends.
    #[inline]
    pub fn end(&self) -> u64 {
        self.end
    }

    /// Its machine, counted from 0. A job of zero duration is a milestone and has none.
    #[inline]
    pub fn machine(&self) -> Option<usize> {
        (self.machine != NO_MACHINE).then_some(self.machine as usize)
    }
}

/// A valid schedule: a slot for every job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    slots: Vec<Slot>,
    order: Vec<JobId>,
    /// Each job's place in `slots`.
    places: Vec<u32>,
    cost: i128,
}

impl Schedule {
    /// Runs the jobs on one machine in this order, each as early as it can. A milestone waits for
    /// its predecessors and its release date, but not for the machine. A running job goes first.
    /// O(n + m), plus a sort if milestones move up.
    pub fn from_order(instance: &Instance, order: &[JobId]) -> Result<Self, Error> {
        validate(instance, order)?;
        instance.check_machines(1)?;
        let order = instance.running_first(order);
        let mut ends = vec![0; instance.len()];
        let mut machine_free = 0;
        let slot = |&job: &JobId| {
            let duration = instance.duration(job);
            let mut start = instance.release(job);
            // Without release dates, all predecessors have ended by the time the machine is free.
            if instance.has_releases() || duration == 0 {
                let needed = instance.predecessors(job).iter().map(|before| ends[before.index()]);
                start = needed.fold(start, u64::max);
            }
            if duration > 0 {
                start = start.max(machine_free);
                machine_free = start + duration;
            }
            ends[job.index()] = start + duration;
            Slot::new(job, start, start + duration, 0)
        };
        Ok(Self::from_slots(instance, order.iter().map(slot).collect()))
    }

    /// `slots` must be a valid schedule, with milestones of equal time in a valid order.
    pub(crate) fn from_slots(instance: &Instance, slots: Vec<Slot>) -> Self {
        let cost = instance.cost(slots.iter().map(|slot| (slot.job, slot.end)));
        Self::with_cost(slots, cost)
    }

    /// As [`from_slots`](Self::from_slots), where the cost is known and the instance is not.
    pub(super) fn with_cost(mut slots: Vec<Slot>, cost: i128) -> Self {
        // Wrapping turns `NO_MACHINE` into 0, which puts milestones first.
        slots.sort_by_key(|slot| (slot.start, slot.machine.wrapping_add(1)));
        let mut places = vec![0; slots.len()];
        for (slot, place) in slots.iter().zip(0..) {
            places[slot.job.index()] = place;
        }
        Self { order: slots.iter().map(Slot::job).collect(), slots, places, cost }
    }

    /// The sum of weight × end over all jobs, or else [the makespan](Instance::for_makespan).
    #[inline]
    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// Every slot, by start time. Milestones come before other jobs of the same start.
    #[inline]
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The jobs of [`slots`](Self::slots): a valid order.
    #[inline]
    pub fn order(&self) -> &[JobId] {
        &self.order
    }

    /// The slot of `job`, or `None` if it is not of this instance. O(1).
    #[inline]
    pub fn slot(&self, job: JobId) -> Option<Slot> {
        self.places.get(job.index()).map(|&place| self.slots[place as usize])
    }
}
