//! Turns an order into a schedule on several machines, without search.

pub(super) mod assign;
pub(super) mod delay_list;
pub(super) mod dispatcher;
pub(super) mod timing;

use std::num::NonZeroUsize;

use crate::model::validate;
use crate::{Error, Instance, JobId, Schedule};

/// Delay List: turns a one-machine `order` into a schedule on `machines` machines, with release
/// dates. Each job j ends by 2·P_j/m + 2·κ_j − p_j, where P_j is the duration of the order up to
/// and including j, and κ_j is its earliest end on unlimited machines. An order within ρ of the
/// optimum for one machine without release dates thus gives a schedule within 2ρ + 2 of the
/// optimum. Running jobs go first, and then that factor is not promised. O(n log n + arcs).
pub fn delay_list(
    instance: &Instance,
    order: &[JobId],
    machines: NonZeroUsize,
) -> Result<Schedule, Error> {
    schedule_by(delay_list::starts, instance, order, machines)
}

/// Plain list scheduling: whenever a machine is free, it starts the ready job that comes first in
/// the valid `order`. O(n log n + arcs).
pub fn list_schedule(
    instance: &Instance,
    order: &[JobId],
    machines: NonZeroUsize,
) -> Result<Schedule, Error> {
    schedule_by(dispatcher::starts, instance, order, machines)
}

impl Schedule {
    /// Like [`from_order`](Self::from_order), on several machines. No job ends later than in any
    /// schedule that starts the jobs in this order. O(n log n + arcs).
    pub fn on_machines(
        instance: &Instance,
        order: &[JobId],
        machines: NonZeroUsize,
    ) -> Result<Self, Error> {
        schedule_by(|_, order, _| order.to_vec(), instance, order, machines)
    }
}

/// Checks `order`, and times the jobs in the order in which `rule` starts them.
fn schedule_by(
    rule: fn(&Instance, &[JobId], usize) -> Vec<JobId>,
    instance: &Instance,
    order: &[JobId],
    machines: NonZeroUsize,
) -> Result<Schedule, Error> {
    validate(instance, order)?;
    instance.check_machines(machines.get())?;
    let machines = usable_machines(instance, machines);
    let list = rule(instance, &instance.running_first(order), machines);
    let list = instance.running_first(list);
    Ok(Schedule::from_slots(instance, assign::slots(instance, &list, machines)))
}

/// More machines than jobs change nothing, and get no memory.
pub(super) fn usable_machines(instance: &Instance, machines: NonZeroUsize) -> usize {
    machines.get().min(instance.len().max(1))
}
