//! Delay List (Chekuri, Motwani, Natarajan and Stein, 2001), with β = 1.
//!
//! The first job left on the list starts as soon as it can, and is charged the idle time since it
//! became ready. While it is not ready, the first job that is may jump the queue, but only once
//! there is as much uncharged idle time as it will take; the newest is charged first. Jumping thus
//! never costs the jobs ahead more than was idle anyway.
//!
//! Idle time adds up over several machines, so a start may fall between whole times. Time is
//! counted in ticks as fine as 128 bits allow, at least 2^29 to the unit, and a start is rounded up
//! to a tick. That moves the bound on a job's end by at most a tick for each job. The final times
//! are whole and the bound is a multiple of 1/m, so it holds exactly while n·m is below the ticks
//! in a unit: for any durations, up to a million jobs on a million machines.

use std::ops::Range;

use super::dispatcher::Dispatcher;
use crate::{Instance, JobId};

/// The order in which Delay List starts the jobs. O(n log n + arcs).
pub(crate) fn starts(instance: &Instance, order: &[JobId], machines: usize) -> Vec<JobId> {
    let mut dispatcher = Dispatcher::new(instance, order, machines, tick_bits(instance, machines));
    let mut idle = IdleTime::default();
    // These two are indexed by place in the order.
    let mut idle_when_ready = vec![0; order.len()];
    let mut has_started = vec![false; order.len()];
    let mut first_left = 0;
    // When there will be enough idle time for the job that waits to jump the queue.
    let mut next_jump = None;
    while let Some(time) = dispatcher.next_event().into_iter().chain(next_jump.take()).min() {
        idle.add((time - dispatcher.now) * dispatcher.idle_machines as u128);
        dispatcher.advance(time, |place| {
            let is_milestone = instance.duration(order[place as usize]) == 0;
            idle_when_ready[place as usize] = idle.total;
            has_started[place as usize] = is_milestone;
        });
        while let Some(place) = dispatcher.candidate() {
            while has_started[first_left] {
                first_left += 1;
            }
            let duration = dispatcher.ticks(place);
            if place as usize == first_left {
                idle.charge(u128::MAX, idle_when_ready[first_left]);
            } else if idle.uncharged >= duration {
                idle.charge(duration, 0);
            } else {
                let lacking = duration - idle.uncharged;
                next_jump = Some(time + lacking.div_ceil(dispatcher.idle_machines as u128));
                break;
            }
            has_started[place as usize] = true;
            dispatcher.start(place);
        }
    }
    dispatcher.started
}

/// The finest ticks with which the idle time of all machines still fits, with two bits to spare.
fn tick_bits(instance: &Instance, machines: usize) -> u32 {
    // No job waits for longer than it runs, once the last is released.
    let horizon =
        u128::from(instance.last_release()) + 2 * u128::from(instance.total_duration()) + 1;
    (horizon * machines as u128).leading_zeros() - 2
}

/// The idle time of all machines so far, and which of it has not been charged to a job.
#[derive(Default)]
struct IdleTime {
    total: u128,
    /// What is uncharged, as ranges of the running total, oldest first.
    ranges: Vec<Range<u128>>,
    /// The sum of their lengths.
    uncharged: u128,
}

impl IdleTime {
    fn add(&mut self, amount: u128) {
        match self.ranges.last_mut() {
            Some(newest) if newest.end == self.total => newest.end += amount,
            _ if amount > 0 => self.ranges.push(self.total..self.total + amount),
            _ => {}
        }
        self.total += amount;
        self.uncharged += amount;
    }

    /// Charges up to `amount`, newest first, of what came after the total was `since`.
    fn charge(&mut self, mut amount: u128, since: u128) {
        while let Some(newest) = self.ranges.last_mut() {
            let chargeable = newest.end.saturating_sub(since.max(newest.start));
            let charged = amount.min(chargeable);
            newest.end -= charged;
            amount -= charged;
            self.uncharged -= charged;
            if !Range::is_empty(newest) {
                break;
            }
            self.ranges.pop();
        }
    }
}
