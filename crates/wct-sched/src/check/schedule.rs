//! Checks a timed schedule on any number of machines.
//!
//! Overlaps are found by sorting the jobs by machine and start, so nothing is kept for a
//! machine and their number costs no memory.

use super::places::{broken_arcs, locate};
use crate::{Instance, JobId, Schedule, Slot, Violation};

/// One row of a schedule that has not been checked yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    job: JobId,
    start: u64,
    end: u64,
    machine: Option<usize>,
}

impl Entry {
    /// The claim that `job` runs from `start` to `end` on `machine`. The machine of a job of
    /// zero duration is ignored.
    pub fn new(job: JobId, start: u64, end: u64, machine: Option<usize>) -> Self {
        Self { job, start, end, machine }
    }
}

impl From<&Slot> for Entry {
    fn from(slot: &Slot) -> Self {
        Self::new(slot.job(), slot.start(), slot.end(), slot.machine())
    }
}

/// Checks `entries`, in any order, as a schedule on `machines` machines, and gives it its cost.
///
/// O(jobs + arcs), plus one sort of the jobs by time.
///
/// # Errors
///
/// Every violation found. A job that is listed twice is judged by its first entry, and a job
/// that starts on a busy machine is reported once, however many jobs are running there.
pub fn check_schedule(
    instance: &Instance,
    entries: &[Entry],
    machines: usize,
) -> Result<Schedule, Vec<Violation>> {
    let mut violations = Vec::new();
    let places = locate(instance, entries.iter().map(|entry| (entry.job, entry)), &mut violations);

    let mut bookings = Vec::new();
    for &&Entry { job, start, end, machine } in places.iter().flatten() {
        if end.checked_sub(start) != Some(instance.duration(job)) {
            violations.push(Violation::WrongDuration { job, start, end });
        }
        if start < instance.release(job) {
            violations.push(Violation::BeforeRelease { job, start });
        }
        if start > instance.now() && instance.running().binary_search(&job).is_ok() {
            violations.push(Violation::Postponed { job, start });
        }
        if instance.duration(job) == 0 {
            continue;
        }
        match machine {
            None => violations.push(Violation::NoMachine { job }),
            Some(machine) => {
                if machine >= machines.min(u32::MAX as usize) {
                    violations.push(Violation::UnknownMachine { job, machine });
                }
                bookings.push(Booking { machine, start, end, job });
            }
        }
    }
    violations.extend(
        broken_arcs(instance, &places, |before, after| before.end <= after.start)
            .map(|(predecessor, job)| Violation::Precedence { job, predecessor }),
    );
    find_overlaps(bookings, &mut violations);
    if !violations.is_empty() {
        return Err(violations);
    }

    // Jobs that start together keep a valid order among themselves this way.
    let in_order = instance.dag().topological_order().iter().filter_map(|job| places[job.index()]);
    let slots = in_order.map(|&Entry { job, start, end, machine }| {
        Slot::new(job, start, end, machine.unwrap_or(0) as u32)
    });
    Ok(Schedule::from_slots(instance, slots.collect()))
}

/// A job's claim on a machine. The order of the fields is the order of sorting.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Booking {
    machine: usize,
    start: u64,
    end: u64,
    job: JobId,
}

/// Reports each job that starts before an earlier one on its machine has ended.
fn find_overlaps(mut bookings: Vec<Booking>, violations: &mut Vec<Violation>) {
    bookings.sort_unstable();
    for on_machine in bookings.chunk_by(|a, b| a.machine == b.machine) {
        let mut ends_last = on_machine[0];
        for &booking in &on_machine[1..] {
            if booking.start < ends_last.end {
                let Booking { job, machine, .. } = booking;
                violations.push(Violation::Overlap { job, other: ends_last.job, machine });
            }
            if booking.end > ends_last.end {
                ends_last = booking;
            }
        }
    }
}
