//! Orders of jobs: whether one is valid, and what it costs on one machine.

use crate::{Error, Instance, JobId};

/// Checks that `order` holds each job once, after its predecessors. O(n + m).
pub fn validate(instance: &Instance, order: &[JobId]) -> Result<(), Error> {
    let mut is_listed = vec![false; instance.len()];
    for &job in order {
        match is_listed.get_mut(job.index()) {
            None => return Err(Error::UnknownJob { job }),
            Some(true) => return Err(Error::RepeatedJob { job }),
            Some(listed) => *listed = true,
        }
        let missing = instance.predecessors(job).iter().find(|before| !is_listed[before.index()]);
        if let Some(&need) = missing {
            return Err(Error::NotReady { job, need });
        }
    }
    match instance.jobs().find(|job| !is_listed[job.index()]) {
        Some(job) => Err(Error::MissingJob { job }),
        None => Ok(()),
    }
}

/// The sum of weight × end when these jobs run one after the other from time 0. Prerequisites and
/// release dates are not looked at, and no weight may be negative. It saturates if jobs are repeated past the limits.
pub fn order_cost(instance: &Instance, order: &[JobId]) -> u128 {
    let (mut time, mut cost) = (0_u64, 0_u128);
    for &job in order {
        time = time.saturating_add(instance.duration(job));
        cost = cost.saturating_add(u128::from(time) * u128::from(instance.gain(job)));
    }
    cost
}

/// Whether the jobs are those from 0 to `len` − 1, each once.
pub(crate) fn is_permutation(mut jobs: impl ExactSizeIterator<Item = JobId>, len: usize) -> bool {
    let mut is_listed = vec![false; len];
    let is_new = |job: JobId| {
        is_listed.get_mut(job.index()).is_some_and(|listed| !std::mem::replace(listed, true))
    };
    jobs.len() == len && jobs.all(is_new)
}
