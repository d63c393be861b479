//! The mirror image of an instance: the arcs turned round, and durations and weights swapped.
//!
//! An order costs p_i·w_j for each job i that is not after j. Reversing it in the mirror image gives
//! the same sum, so a method for one end of an instance serves the other too. Job i of n is job
//! n − 1 − i there, which keeps a topological numbering topological.

use wct_sched::{Budget, Instance, JobId};

use crate::declined::{Declined, spend};
use crate::piece::{COPY_WORK, job_id};

pub(crate) fn mirror_image(instance: &Instance, budget: &mut Budget) -> Result<Instance, Declined> {
    spend(budget, COPY_WORK * (instance.len() + instance.dag().arc_count()) as u64)?;
    let mut builder = Instance::builder();
    for job in instance.jobs().rev() {
        builder.unnamed_job(instance.gain(job), instance.duration(job));
    }
    for (before, after) in instance.dag().arcs() {
        builder.before(mirror_job(after, instance.len()), mirror_job(before, instance.len()));
    }
    builder.build().map_err(|_| Declined::TooLarge)
}

/// The order of all jobs that costs the same on the other side of the mirror.
pub(crate) fn mirror_order(order: &[JobId]) -> Vec<JobId> {
    order.iter().rev().map(|&job| mirror_job(job, order.len())).collect()
}

fn mirror_job(job: JobId, len: usize) -> JobId {
    job_id(len - 1 - job.index())
}
