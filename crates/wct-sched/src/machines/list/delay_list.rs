//! Delay List (Chekuri, Motwani, Natarajan and Stein), with β = 1.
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

use super::dispatch::Floor;
use crate::{Instance, JobId};

/// Uncharged idle time, as ranges of the running total of all idle time.
#[derive(Default)]
struct Idle {
    total: u128,
    ranges: Vec<(u128, u128)>,
    uncharged: u128,
}

impl Idle {
    fn add(&mut self, amount: u128) {
        match self.ranges.last_mut() {
            Some(last) if last.1 == self.total => last.1 += amount,
            _ if amount > 0 => self.ranges.push((self.total, self.total + amount)),
            _ => {}
        }
        self.total += amount;
        self.uncharged += amount;
    }

    /// Charges up to `amount`, newest first, of what came after the total was `since`.
    fn charge(&mut self, mut amount: u128, since: u128) {
        while let Some((from, to)) = self.ranges.last_mut() {
            let taken = amount.min(to.saturating_sub(since.max(*from)));
            (*to, amount, self.uncharged) = (*to - taken, amount - taken, self.uncharged - taken);
            if from < to {
                break;
            }
            self.ranges.pop();
        }
    }
}

/// The order in which Delay List starts the jobs.
pub(crate) fn starts(instance: &Instance, order: &[JobId], machines: usize) -> Vec<JobId> {
    // No job waits for longer than it runs, once the last is released.
    let released = instance.jobs().map(|job| instance.release(job)).max().unwrap_or(0);
    let horizon = u128::from(released) + 2 * u128::from(instance.total_duration()) + 1;
    let shift = (horizon * machines as u128).leading_zeros() - 2;
    let mut floor = Floor::new(instance, order, machines, shift);
    let (mut idle, mut ready_at) = (Idle::default(), vec![0; order.len()]);
    let mut is_done = vec![false; order.len()];
    let (mut first, mut jump) = (0, None);
    while let Some(time) = floor.next_event().into_iter().chain(jump.take()).min() {
        idle.add((time - floor.now) * floor.idle as u128);
        floor.advance(time, |place| {
            ready_at[place as usize] = idle.total;
            is_done[place as usize] = instance.duration(order[place as usize]) == 0;
        });
        while let Some(place) = floor.candidate() {
            while is_done[first] {
                first += 1;
            }
            let needed = floor.ticks(place);
            if place as usize == first {
                idle.charge(u128::MAX, ready_at[first]);
            } else if idle.uncharged >= needed {
                idle.charge(needed, 0);
            } else {
                jump = Some(time + (needed - idle.uncharged).div_ceil(floor.idle as u128));
                break;
            }
            is_done[place as usize] = true;
            floor.start(place);
        }
    }
    floor.started
}
