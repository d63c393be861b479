//! What a bound for one machine says about m of them.
//!
//! Count time by the work that has been done, so that the machines are one. Ordering the jobs by a
//! random moment of each one's run gives a valid order, which costs the weighted mean busy times
//! plus Σ w·p / 2 on average. So by that clock the mean busy times cost at least L − Σ w·p / 2,
//! for a one-machine bound L. Real time is (work + idle time) / m, and a job ends half its duration
//! after its mean busy time (Eastman, Even and Isaacs, 1964). The cost is thus at least
//!
//! (L − Σ w·p / 2 + Σ w·idle) / m + Σ w·p / 2,
//!
//! where `idle` is the time that the machines must have stood idle before the job's head.

use crate::sidney::own_cost;
use crate::{Instance, JobId};

/// The bound from L and from the `idle_cost`, Σ w·idle. Saturating only lowers it.
pub(super) fn bound(
    instance: &Instance,
    machines: usize,
    one_machine: u128,
    idle_cost: u128,
) -> u128 {
    let own = own_cost(instance).cast_unsigned();
    let doubled_busy_times = one_machine.saturating_mul(2).saturating_sub(own);
    let doubled_work = doubled_busy_times.saturating_add(idle_cost.saturating_mul(2));
    doubled_work.div_ceil(machines as u128).saturating_add(own).div_ceil(2)
}

/// Σ w·idle when no job ends before its time in `ends`. By a time t, the machines have been idle for
/// at least m·t less the work that would be done if every job started at its head. O(n log n).
pub(super) fn idle_cost(instance: &Instance, machines: usize, ends: &[u64]) -> u128 {
    let head_and_weight =
        |job: JobId| (ends[job.index()] - instance.duration(job), instance.gain(job));
    let mut heads: Vec<(u64, u64)> = instance.jobs().map(head_and_weight).collect();
    let mut ends = ends.to_vec();
    heads.sort_unstable();
    ends.sort_unstable();

    let (mut ended, mut sum_of_heads, mut sum_of_ends) = (0, 0, 0);
    let mut idle = 0;
    let mut cost: u128 = 0;
    for (started, &(time, weight)) in heads.iter().enumerate() {
        while ends[ended] < time {
            sum_of_ends += u128::from(ends[ended]);
            ended += 1;
        }
        let time = u128::from(time);
        let work = (started - ended) as u128 * time + sum_of_ends - sum_of_heads;
        idle = (machines as u128 * time).saturating_sub(work).max(idle);
        cost = cost.saturating_add(idle.saturating_mul(weight.into()));
        sum_of_heads += time;
    }
    cost
}
