//! Ties a solution to its instance.

use std::hash::Hasher;
use std::num::NonZeroU128;

use siphasher::sip128::{Hasher128, SipHasher13};
use wct_sched::{Instance, JobId};

/// A hash of all that a lower bound depends on: everything but the names. It is stored, so it must
/// be the same in every release and on every machine. O(n + m).
pub(crate) fn fingerprint(instance: &Instance) -> NonZeroU128 {
    let mut hasher = SipHasher13::new();
    let list = |hasher: &mut SipHasher13, jobs: &[JobId]| {
        hasher.write(&(jobs.len() as u32).to_le_bytes());
        jobs.iter().for_each(|job| hasher.write(&job.get().to_le_bytes()));
    };
    hasher.write(&instance.now().to_le_bytes());
    list(&mut hasher, instance.running());
    for job in instance.jobs() {
        let numbers = [instance.duration(job), instance.weight(job) as u64, instance.release(job)];
        hasher.write(numbers.map(u64::to_le_bytes).as_flattened());
        list(&mut hasher, instance.predecessors(job));
    }
    if instance.is_for_makespan() {
        hasher.write(b"makespan");
    }
    NonZeroU128::new(hasher.finish128().as_u128()).unwrap_or(NonZeroU128::MAX)
}
