//! Gives the search an instance that starts at time 0, and has no negative weights.
//!
//! The searches and bounds are at their best when machines start at 0, and one machine without
//! release dates has the exact methods. Taking `now` off every time changes the cost of every
//! schedule by the same amount, so nothing is lost. On one machine the clock moves on to the end of
//! the running job, since nothing that takes time can start sooner. That job then drags down no
//! block, and release dates that have passed by then are gone.
//!
//! The makespan is the cost of one more job: a milestone of weight 1 that waits for all others.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use wct_sched::{Error, Instance, InstanceBuilder, JobId, Schedule, lifted};

use crate::settings::Settings;

/// An instance as the caller has it, and as the search gets it.
pub(crate) struct Rebased<'a> {
    original: &'a Instance,
    /// The same jobs under the same ids, with the present at 0. Any last milestone follows them.
    instance: Cow<'a, Instance>,
    pub(crate) machines: NonZeroUsize,
    settings: &'a Settings,
    /// The optimum of the original, less that of `instance`.
    added_cost: i128,
}

impl<'a> Rebased<'a> {
    pub(crate) fn new(original: &'a Instance, settings: &'a Settings) -> Result<Self, Error> {
        let machines = settings.checked_machines(original)?;
        let (instance, lift) = lifted(original);
        let added_cost = -lift.cast_signed();
        let mut rebased = Self { original, instance, machines, settings, added_cost };
        let (instance, now) = (&rebased.instance, original.now());
        let (origin, running) = match *original.running() {
            [] if now == 0 && !original.is_for_makespan() => return Ok(rebased),
            [job] if machines.get() == 1 => (now + original.duration(job), vec![(job, 0)]),
            _ => (now, remaining_times(original)),
        };
        rebased.added_cost += cost_until(instance, origin);
        let moved = copy_since(instance, origin, |job| instance.weight(job)).build()?;
        rebased.instance = Cow::Owned(moved.at(0, &running)?);
        Ok(rebased)
    }

    pub(crate) fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether it has the jobs and the durations of the original, and so its blocks.
    pub(crate) fn has_same_blocks(&self) -> bool {
        self.instance.total_duration() == self.original.total_duration()
            && !self.original.is_for_makespan()
    }

    /// A cost or a bound on the caller's clock.
    pub(crate) fn restore_cost(&self, cost: u128) -> i128 {
        cost.cast_signed() + self.added_cost
    }

    /// A schedule on the caller's clock. It costs at most the restored cost.
    pub(crate) fn restore(&self, schedule: Schedule) -> Result<Schedule, Error> {
        let schedule = match self.instance {
            Cow::Borrowed(_) => schedule,
            Cow::Owned(_) => timed(self.original, schedule.order(), self.machines)?,
        };
        Ok(self.settings.with_kept_machines(self.original, schedule))
    }
}

/// The schedule of `instance` for an order of a [copy](copy_since) of it.
pub(crate) fn timed(
    instance: &Instance,
    order: &[JobId],
    machines: NonZeroUsize,
) -> Result<Schedule, Error> {
    let own = Vec::from_iter(order.iter().copied().filter(|job| job.index() < instance.len()));
    match machines.get() {
        1 => Schedule::from_order(instance, &own),
        _ => Schedule::on_machines(instance, &own, machines),
    }
}

/// Whether there is one machine that never waits, so that only the order of the jobs matters.
pub(crate) fn is_sequencing(instance: &Instance, machines: usize) -> bool {
    machines == 1 && instance.last_release() == instance.now()
}

/// The running jobs as [`Instance::at`] takes them.
pub(crate) fn remaining_times(instance: &Instance) -> Vec<(JobId, u64)> {
    instance.running().iter().map(|&job| (job, instance.duration(job))).collect()
}

/// The jobs and prerequisites of `instance`, with these weights, and with release dates that
/// count from `origin`. For the makespan, the last milestone is added.
pub(crate) fn copy_since(
    instance: &Instance,
    origin: u64,
    weight: impl Fn(JobId) -> i64,
) -> InstanceBuilder {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        builder.unnamed_job(instance.duration(job), weight(job));
        if instance.release(job) > origin {
            builder.release(job, instance.release(job) - origin);
        }
    }
    for (first, second) in instance.dag().arcs() {
        builder.before(first, second);
    }
    if instance.is_for_makespan() {
        let all_done = builder.unnamed_job(0, 1);
        for last in instance.jobs().filter(|&job| instance.successors(job).is_empty()) {
            builder.before(last, all_done);
        }
    }
    builder
}

/// The cost that every schedule has run up by `time`, if no job with a duration ends sooner. Those
/// without one need no machine, and end as soon as they may.
fn cost_until(instance: &Instance, time: u64) -> i128 {
    let mut ends = vec![time; instance.len()];
    for &job in instance.dag().topological_order() {
        if instance.duration(job) == 0 {
            let needed = instance.predecessors(job).iter().map(|need| ends[need.index()]);
            ends[job.index()] = needed.fold(instance.release(job), u64::max).min(time);
        }
    }
    instance.cost(instance.jobs().zip(ends))
}
