//! Orders of jobs: whether one is valid, and what it costs on one machine.

use crate::{Instance, JobId};

/// Why a list of jobs is not a valid order. `check_order` lists every fault, not only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// An id belongs to no job of this instance.
    #[error("job {job} does not exist")]
    UnknownJob {
        /// The id.
        job: JobId,
    },
    /// A job is listed twice.
    #[error("job {job} is listed twice")]
    RepeatedJob {
        /// The job.
        job: JobId,
    },
    /// A job is not listed.
    #[error("job {job} is missing from the order")]
    MissingJob {
        /// The job.
        job: JobId,
    },
    /// A job does not come after one of its predecessors.
    #[error("job {job} does not come after its predecessor {predecessor}")]
    TooEarly {
        /// The job.
        job: JobId,
        /// The job that it must wait for.
        predecessor: JobId,
    },
    /// More jobs are running than there are machines, so no order can be timed.
    #[error("{running} jobs are running, which is more than the number of machines, {machines}")]
    TooManyRunning {
        /// How many jobs are running.
        running: usize,
        /// How many machines there are.
        machines: usize,
    },
}

/// Checks that `order` holds each job once, after its predecessors. O(n + m).
pub(crate) fn validate(instance: &Instance, order: &[JobId]) -> Result<(), OrderError> {
    let mut is_listed = vec![false; instance.len()];
    for &job in order {
        match is_listed.get_mut(job.index()) {
            None => return Err(OrderError::UnknownJob { job }),
            Some(true) => return Err(OrderError::RepeatedJob { job }),
            Some(listed) => *listed = true,
        }
        let missing = instance.predecessors(job).iter().find(|before| !is_listed[before.index()]);
        if let Some(&predecessor) = missing {
            return Err(OrderError::TooEarly { job, predecessor });
        }
    }
    match instance.jobs().find(|job| !is_listed[job.index()]) {
        Some(job) => Err(OrderError::MissingJob { job }),
        None => Ok(()),
    }
}

/// The sum of weight × end when these jobs run one after the other from time 0. Prerequisites and
/// release dates are not looked at. It saturates if jobs are repeated past the limits.
pub fn order_cost(instance: &Instance, order: &[JobId]) -> u128 {
    let (mut time, mut cost) = (0_u64, 0_u128);
    for &job in order {
        time = time.saturating_add(instance.duration(job));
        cost = cost.saturating_add(u128::from(time) * u128::from(instance.weight(job)));
    }
    cost
}
