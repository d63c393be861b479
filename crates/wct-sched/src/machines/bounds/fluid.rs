//! The bound of mean busy times: one machine that is m times as fast, and may interrupt jobs.
//!
//! A job's mean busy time is its end less half its duration. If each unit of a job's work carries
//! weight at a fixed rate, that machine does best to always work on the highest rate among the jobs
//! whose heads have passed (Goemans). The rate may be the job's own. It may also be its block's: the
//! flows of the certificate only move weight to predecessors, which are busy earlier. O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sidney::own_cost;
use crate::{Instance, JobId, Rank};

/// The bound when each job has the rate of its group, one of `groups`, and ends no sooner than in
/// `ends`. `None` if a sum does not fit.
pub(super) fn bound(
    instance: &Instance,
    machines: usize,
    ends: &[u64],
    groups: &[Rank],
    group_of: impl Fn(JobId) -> usize,
) -> Option<u128> {
    // Times are multiplied by m, so that the machine does one unit of work in each.
    let (machines, mut doubled) = (machines as u128, own_cost(instance));
    let mut arrivals = Vec::with_capacity(instance.len());
    for job in instance.jobs() {
        let (group, duration) = (group_of(job), instance.duration(job));
        let head = ends[job.index()] - duration;
        if groups[group].duration() == 0 {
            doubled =
                doubled.checked_add(2 * u128::from(head) * u128::from(instance.weight(job)))?;
        } else if duration > 0 {
            arrivals.push((head, group as u32, duration));
        }
    }
    arrivals.sort_unstable();
    let mut arrivals = arrivals.into_iter().peekable();
    // For each group, its work that is waiting, and twice the integral of time over its work.
    let (mut waiting, mut moments) = (vec![0_u128; groups.len()], vec![0_u128; groups.len()]);
    let (mut active, mut now) = (BinaryHeap::new(), 0);
    while let Some(next) = arrivals
        .peek()
        .map(|arrival| u128::from(arrival.0) * machines)
        .or((!active.is_empty()).then_some(u128::MAX))
    {
        while let Some(&Reverse((_, group))) = active.peek().filter(|_| now < next) {
            let (group, before): (usize, u128) = (group, now);
            let run = waiting[group].min(next - now);
            (now, waiting[group]) = (now + run, waiting[group] - run);
            moments[group] = moments[group].checked_add(run.checked_mul(before + now)?)?;
            if waiting[group] == 0 {
                active.pop();
            }
        }
        if let Some((_, group, duration)) = arrivals.next() {
            let group = group as usize;
            if waiting[group] == 0 {
                active.push(Reverse((groups[group], group)));
            }
            (now, waiting[group]) = (next, waiting[group] + u128::from(duration));
        }
    }
    for (rank, moment) in groups.iter().zip(moments).filter(|(rank, _)| rank.duration() > 0) {
        let (divisor, weight) = (u128::from(rank.duration()) * machines, u128::from(rank.weight()));
        let part = (moment % divisor).checked_mul(weight).map_or(0, |rest| rest / divisor);
        doubled =
            doubled.checked_add((moment / divisor).checked_mul(weight)?)?.checked_add(part)?;
    }
    Some(doubled.div_ceil(2))
}
