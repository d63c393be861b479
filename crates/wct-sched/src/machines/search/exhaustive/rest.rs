//! A bound on what the jobs that are left will cost: the congestion of machines that come free one
//! after the other.
//!
//! Let the machines work as one, which gets faster as each comes free, and may interrupt jobs. By
//! Smith's rule it does best to run them by rank. A job ends at least half its duration after its
//! mean busy time (Eastman, Even and Isaacs, 1964). Since the speed only rises, that mean is at
//! least halfway between the job's start and its end on the joint machine. O(n + m).

use crate::{Instance, JobId};

/// The bound for `jobs`, which take time and are sorted by rank, on machines that are `free` from
/// these sorted times. Saturating and rounding down only lower it.
pub(super) fn congestion_bound(
    instance: &Instance,
    free: &[u64],
    jobs: impl Iterator<Item = JobId>,
) -> u128 {
    let machines = free.len() as u128;
    // The machines that have come free, and the work so far plus the times at which they did.
    let mut working = 1;
    let mut filled = u128::from(free[0]);
    // Times are multiplied by m, and the sum by 2 as well.
    let mut start = machines * filled;
    let mut sum: u128 = 0;
    for job in jobs {
        let duration = u128::from(instance.duration(job));
        filled += duration;
        while let Some(&next) = free.get(working)
            && u128::from(next) * working as u128 <= filled
        {
            filled += u128::from(next);
            working += 1;
        }
        let end = if working == free.len() { filled } else { machines * filled / working as u128 };
        let cost = (start + end + machines * duration).saturating_mul(instance.weight(job).into());
        sum = sum.saturating_add(cost);
        start = end;
    }
    sum.div_ceil(2 * machines)
}
