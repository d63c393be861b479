//! The bound of mean busy times: one machine that is m times as fast, and may interrupt jobs.
//!
//! A job's mean busy time is its end less half its duration. If each unit of a job's work carries
//! weight at a fixed rate, that machine does best to always work on the highest rate among the jobs
//! whose heads have passed (Goemans, 1997). The rate may be the job's own. It may also be its
//! block's: the flows of the certificate only move weight to predecessors, which are busy earlier.
//! O(n log n).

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
    let machines = machines as u128;
    // Twice the bound, which keeps the halves of durations whole.
    let mut doubled = own_cost(instance).cast_unsigned();
    let mut arrivals = Vec::with_capacity(instance.len());
    for job in instance.jobs() {
        let (group, duration) = (group_of(job), instance.duration(job));
        let head = ends[job.index()] - duration;
        if groups[group].duration == 0 {
            // The group has no work to carry its weight, so the job counts at its head.
            doubled = doubled.checked_add(2 * u128::from(head) * u128::from(instance.gain(job)))?;
        } else if duration > 0 {
            arrivals.push(Arrival { head, group: group as u32, duration });
        }
    }
    arrivals.sort_unstable();

    let mut machine = FastMachine::new(groups);
    for Arrival { head, group, duration } in arrivals {
        machine.work_until(u128::from(head) * machines)?;
        machine.receive(group as usize, duration);
    }
    machine.work_until(u128::MAX)?;

    for (rank, moment) in groups.iter().zip(machine.moments) {
        if rank.duration > 0 {
            let divisor = u128::from(rank.duration) * machines;
            doubled = doubled.checked_add(scaled(moment, rank.weight as u128, divisor)?)?;
        }
    }
    Some(doubled.div_ceil(2))
}

/// At most `value` × `factor` / `divisor`, and less than `factor` below it.
fn scaled(value: u128, factor: u128, divisor: u128) -> Option<u128> {
    let of_remainder = (value % divisor).checked_mul(factor).map_or(0, |rest| rest / divisor);
    (value / divisor).checked_mul(factor)?.checked_add(of_remainder)
}

/// Work that may be done from `head` on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    head: u64,
    group: u32,
    duration: u64,
}

/// The fast machine. Its times are multiplied by m, so that it does one unit of work in each.
struct FastMachine<'a> {
    groups: &'a [Rank],
    now: u128,
    /// The groups that have work waiting, lowest rank first.
    queue: BinaryHeap<Reverse<(Rank, usize)>>,
    /// For each group, its work that is waiting.
    waiting: Vec<u128>,
    /// For each group, twice the integral of time over its work that is done.
    moments: Vec<u128>,
}

impl<'a> FastMachine<'a> {
    fn new(groups: &'a [Rank]) -> Self {
        let zeros = || vec![0; groups.len()];
        Self { groups, now: 0, queue: BinaryHeap::new(), waiting: zeros(), moments: zeros() }
    }

    fn receive(&mut self, group: usize, duration: u64) {
        if self.waiting[group] == 0 {
            self.queue.push(Reverse((self.groups[group], group)));
        }
        self.waiting[group] += u128::from(duration);
    }

    /// `None` if a moment does not fit.
    fn work_until(&mut self, time: u128) -> Option<()> {
        while self.now < time
            && let Some(&Reverse((_, group))) = self.queue.peek()
        {
            let work = self.waiting[group].min(time - self.now);
            let moment = work.checked_mul(2 * self.now + work)?;
            self.moments[group] = self.moments[group].checked_add(moment)?;
            self.now += work;
            self.waiting[group] -= work;
            if self.waiting[group] == 0 {
                self.queue.pop();
            }
        }
        self.now = time;
        Some(())
    }
}
