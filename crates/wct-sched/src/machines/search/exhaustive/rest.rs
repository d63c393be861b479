//! A bound on what the jobs that are left will cost: the congestion of machines that come free one
//! after the other.
//!
//! Let the machines work as one, which gets faster as each comes free, and may interrupt jobs. By
//! Smith's rule it does best to run them by rank. A job ends at least half its duration after its
//! mean busy time (Eastman, Even and Isaacs, 1964). Since the speed only rises, that mean is at
//! least halfway between the job's start and its end on the joint machine. O(n + m).
//!
//! That ignores prerequisites. Were the machine at full speed from the start, they would add at
//! least what they add on one machine, divided by m. Its slow start favours early work, and no
//! order more than Smith's. So that much may be added to the bound.

use hashbrown::HashMap;

use super::job_set::JobSet;
use crate::{Engine, Instance, JobId, Subproblem, Workspace, order_cost};

/// The work of decomposing a set, for each of its jobs and arcs.
const DECOMPOSING_WORK: u64 = 30;

/// What prerequisites add to the cost of a set of jobs on one machine, at least: its Sidney bound
/// less its cost by Smith's rule. Many nodes have the same jobs left, so the values are kept.
#[derive(Clone, Debug)]
pub(super) struct Surcharges {
    known: HashMap<JobSet, u128>,
    capacity: usize,
    engine: Engine,
}

impl Surcharges {
    pub(super) fn new(bytes: u64, engine: Engine) -> Self {
        // A table may be half empty while it is copied.
        let capacity = bytes / (4 * size_of::<(JobSet, u128)>() as u64);
        Self { known: HashMap::new(), capacity: capacity as usize, engine }
    }

    /// Adds to `work` what it took.
    pub(super) fn of(&mut self, instance: &Instance, set: JobSet, work: &mut u64) -> u128 {
        if let Some(&surcharge) = self.known.get(&set) {
            return surcharge;
        }
        let mut jobs: Vec<JobId> = set.iter().collect();
        let Ok(subproblem) = Subproblem::new(instance, &jobs) else { return 0 };
        *work += DECOMPOSING_WORK * (jobs.len() + subproblem.instance().dag().arc_count()) as u64;
        jobs.sort_unstable_by_key(|&job| instance.rank(job));
        let sidney_bound =
            Workspace::new().engine(self.engine).decompose(subproblem.instance()).lower_bound();
        let surcharge = sidney_bound.cast_unsigned().saturating_sub(order_cost(instance, &jobs));
        if self.known.len() >= self.capacity {
            self.known.clear();
        }
        if self.known.try_reserve(1).is_ok() {
            self.known.insert(set, surcharge);
        }
        surcharge
    }
}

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
        let cost = (start + end + machines * duration).saturating_mul(instance.gain(job).into());
        sum = sum.saturating_add(cost);
        start = end;
    }
    sum.div_ceil(2 * machines)
}
