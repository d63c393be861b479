//! Moves the clock so that the search starts at time 0.
//!
//! The searches and bounds are at their best when machines start at 0, and one machine without
//! release dates has the exact methods. Taking `now` off every time changes the cost of every
//! schedule by the same amount, so nothing is lost. On one machine that never waits, the running job
//! goes the same way: all that is not over at once is late by its remaining time.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use wct_sched::{Instance, InstanceBuilder, JobId, OrderError, Schedule};

use crate::SolveError;

/// An instance as the caller has it, and as the search gets it.
pub(crate) struct Rebased<'a> {
    original: &'a Instance,
    /// The same jobs under the same ids, with the present at 0.
    instance: Cow<'a, Instance>,
    machines: NonZeroUsize,
    /// The optimum of the original, less that of `instance`.
    added_cost: u128,
}

impl<'a> Rebased<'a> {
    pub(crate) fn new(original: &'a Instance, machines: NonZeroUsize) -> Result<Self, SolveError> {
        let now = original.now();
        let mut added_cost = u128::from(now) * u128::from(original.total_weight());
        let instance = match *original.running() {
            [] if now == 0 => Cow::Borrowed(original),
            [job] if is_sequencing(original, machines.get()) => {
                added_cost +=
                    u128::from(original.duration(job)) * u128::from(waiting_weight(original));
                Cow::Owned(from_zero(original).at(0, &[(job, 0)])?)
            }
            _ => Cow::Owned(from_zero(original).at(0, &remaining_times(original))?),
        };
        Ok(Self { original, instance, machines, added_cost })
    }

    pub(crate) fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether the jobs have the durations of the original, and so its blocks.
    pub(crate) fn has_same_blocks(&self) -> bool {
        self.instance.total_duration() == self.original.total_duration()
    }

    /// A cost or a bound on the caller's clock.
    pub(crate) fn restore_cost(&self, cost: u128) -> u128 {
        cost + self.added_cost
    }

    /// A schedule on the caller's clock. It costs at most the restored cost.
    pub(crate) fn restore(&self, schedule: Schedule) -> Result<Schedule, OrderError> {
        match self.instance {
            Cow::Borrowed(_) => Ok(schedule),
            Cow::Owned(_) => Schedule::on_machines(self.original, schedule.order(), self.machines),
        }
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

/// The jobs and prerequisites of `instance`, with release dates that count from `origin`.
pub(crate) fn copy_since(instance: &Instance, origin: u64) -> InstanceBuilder {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        builder.unnamed_job(instance.duration(job), instance.weight(job));
        if instance.release(job) > origin {
            builder.release(job, instance.release(job) - origin);
        }
    }
    for (first, second) in instance.dag().arcs() {
        builder.before(first, second);
    }
    builder
}

fn from_zero(instance: &Instance) -> Instance {
    copy_since(instance, instance.now()).build().expect("earlier releases keep an instance valid")
}

/// The weight of the jobs that take time, or wait for one that does.
fn waiting_weight(instance: &Instance) -> u64 {
    let mut waits = vec![false; instance.len()];
    for &job in instance.dag().topological_order() {
        waits[job.index()] = instance.duration(job) > 0
            || instance.predecessors(job).iter().any(|before| waits[before.index()]);
    }
    instance.jobs().filter(|job| waits[job.index()]).map(|job| instance.weight(job)).sum()
}
