//! Restores the digits that an answer lost by going through 64-bit floats.
//!
//! A float keeps 15 digits for certain. Longer times and flows are worked out again from the jobs,
//! and a number is replaced only if it is the float of the result. Nothing here is trusted: the exact
//! checks still follow. If any number of the answer is not a printed float, it never went through
//! floats, and it is left as it is.

use wct::{Decimal, Flow, JobId};

use super::content::{EXTRA_PLACES, Row, TICKS};
use super::printed::{is_printed_float, stands_for};
use crate::jobs::Jobs;

/// A count below this comes through a float unharmed.
pub(super) const SAFE_IN_A_FLOAT: u128 = 10_u128.pow(15);

fn time(jobs: &Jobs, ticks: u128) -> Decimal {
    Decimal::new(ticks.cast_signed(), jobs.scale().time_places + EXTRA_PLACES)
}

fn is_same_float(jobs: &Jobs, a: u128, b: u128) -> bool {
    // Two counts of one float differ by less than 2^-51 of either, which is quick to rule out.
    a == b || (a.abs_diff(b) <= a >> 51 && time(jobs, a).to_f64() == time(jobs, b).to_f64())
}

/// Moves each start to when its job could first start, and each end to its start plus its duration,
/// where a float cannot tell the difference. Returns whether any time changed. O(n log n + m).
pub(super) fn restore_times(jobs: &Jobs, rows: &mut [Row]) -> bool {
    let times = || rows.iter().flat_map(Row::times);
    if times().all(|ticks| ticks < SAFE_IN_A_FLOAT) {
        return false;
    }
    let instance = jobs.instance();
    let mut restored = rows.to_vec();
    // Rounding keeps the order of times, and where it makes them equal the rows' order decides.
    restored.sort_by_key(|row| (row.start, row.end));
    let mut ends = vec![0; instance.len()];
    let mut free_from = hashbrown::HashMap::new();
    let mut is_changed = false;
    for row in &mut restored {
        let before = *row;
        let duration = u128::from(instance.duration(row.job)) * TICKS;
        let needed = instance.predecessors(row.job).iter().map(|before| ends[before.index()]);
        let ready = needed.fold(u128::from(instance.release(row.job)) * TICKS, u128::max);
        let free = free_from.entry(row.machine.unwrap_or(0)).or_insert(0);
        restore_row(jobs, row, if duration == 0 { ready } else { ready.max(*free) }, duration);
        ends[row.job.index()] = row.start.saturating_add(duration);
        if duration > 0 {
            *free = ends[row.job.index()];
        }
        is_changed |= (row.start, row.end) != (before.start, before.end);
    }
    let is_restored = is_changed && times().all(|ticks| is_printed_float(time(jobs, ticks)));
    if is_restored {
        rows.copy_from_slice(&restored);
    }
    is_restored
}

fn restore_row(jobs: &Jobs, row: &mut Row, earliest: u128, duration: u128) {
    let fits = |&start: &u128| {
        start >= earliest
            && is_same_float(jobs, row.start, start)
            && row.end.is_none_or(|end| is_same_float(jobs, end, start.saturating_add(duration)))
    };
    // After idle time the exact start is lost, and any that fits both floats will do.
    let by_end = row.end.map_or(row.start, |end| end.saturating_sub(duration));
    let guesses = [row.start, by_end, row.start.midpoint(by_end)];
    let rounded = guesses.map(|start| start.saturating_add(TICKS / 2) / TICKS * TICKS);
    if let Some(start) = std::iter::once(earliest).chain(rounded).chain(guesses).find(fits) {
        row.start = start;
        row.end = row.end.map(|_| start.saturating_add(duration));
    }
}

/// A flow whose amount may have lost digits, or gained some.
pub(super) struct Doubtful {
    /// Its place among the flows.
    pub(super) index: usize,
    pub(super) written: Decimal,
}

/// Works the `doubtful` amounts out from the balance of their jobs. The solver's flows form a forest,
/// so some job always has just one of them left, which its balance then fixes. O(n + flows).
pub(super) fn restore_flows(
    jobs: &Jobs,
    blocks: &[Vec<JobId>],
    flows: &mut [Flow],
    doubtful: &[Doubtful],
) {
    if blocks.is_empty()
        || doubtful.is_empty()
        || !doubtful.iter().all(|flow| is_printed_float(flow.written))
    {
        return;
    }
    let mut to_send = values(jobs, blocks);
    let send = |to_send: &mut [u128], flow: Flow, amount: u128| {
        let (from, to) = (flow.from().index(), flow.to().index());
        to_send[from] = to_send[from].wrapping_sub(amount);
        to_send[to] = to_send[to].wrapping_add(amount);
    };
    for &flow in flows.iter() {
        send(&mut to_send, flow, flow.amount());
    }
    // For each job, how many doubtful flows it has left, and the XOR of their places in `doubtful`,
    // which is the place itself once there is only one.
    let mut open_count = vec![0_usize; to_send.len()];
    let mut open_places = vec![0; to_send.len()];
    for (place, &Doubtful { index, .. }) in doubtful.iter().enumerate() {
        send(&mut to_send, flows[index], flows[index].amount().wrapping_neg());
        for end in [flows[index].from(), flows[index].to()] {
            open_count[end.index()] += 1;
            open_places[end.index()] ^= place;
        }
    }
    let mut leaves: Vec<JobId> = jobs.instance().jobs().collect();
    while let Some(job) = leaves.pop() {
        if open_count[job.index()] != 1 {
            continue;
        }
        let place = open_places[job.index()];
        let Doubtful { index, written } = &doubtful[place];
        let (flow, left) = (flows[*index], to_send[job.index()]);
        let amount = if flow.from() == job { left } else { left.wrapping_neg() };
        if stands_for(*written, jobs.scale().cost(amount.cast_signed()), jobs.units().cost_places())
        {
            flows[*index] = Flow::new(flow.from(), flow.to(), amount);
        }
        send(&mut to_send, flow, amount);
        for end in [flow.from(), flow.to()] {
            open_count[end.index()] -= 1;
            open_places[end.index()] ^= place;
            leaves.push(end);
        }
    }
}

/// What each job must send, net, in a certificate of these blocks: modulo 2^128, so that it may be
/// negative, and so that blocks that repeat jobs cannot overflow.
fn values(jobs: &Jobs, blocks: &[Vec<JobId>]) -> Vec<u128> {
    let instance = jobs.instance();
    let duration = |job: &JobId| u128::from(instance.duration(*job));
    let weight = |job: &JobId| instance.weight(*job) as u128;
    let mut values = vec![0; instance.len()];
    for block in blocks {
        let block_duration: u128 = block.iter().map(duration).sum();
        let block_weight: u128 = block.iter().map(weight).fold(0, u128::wrapping_add);
        for job in block {
            let gain = weight(job).wrapping_mul(block_duration);
            values[job.index()] = gain.wrapping_sub(duration(job).wrapping_mul(block_weight));
        }
    }
    values
}
