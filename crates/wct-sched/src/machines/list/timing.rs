//! Times a list: each job starts as early as it can, on the machine that it leaves idle least.

use std::collections::BTreeMap;

use crate::{Instance, JobId};

/// Above this many machines, their free times are kept in a tree and not in a sorted array.
pub(crate) const MANY_MACHINES: usize = 1024;
/// Up to this many, rewriting the whole array is faster than searching it.
const FEW_MACHINES: usize = 12;

/// When `job` is released and its predecessors have ended.
#[inline]
pub(crate) fn ready_time(instance: &Instance, ends: &[u64], job: JobId) -> u64 {
    let before = instance.predecessors(job).iter().map(|before| ends[before.index()]);
    before.fold(instance.release(job), u64::max)
}

/// Each job's earliest end on unlimited machines, the κ of the literature. O(n + arcs).
pub(crate) fn earliest_ends(instance: &Instance) -> Vec<u64> {
    time_list(instance, instance.dag().topological_order(), |ready, duration| ready + duration)
}

/// Each job's end when the jobs of a valid list start in turn. O(n log m + arcs) for many machines.
pub(crate) fn ends(instance: &Instance, list: &[JobId], machines: usize) -> Vec<u64> {
    if machines <= MANY_MACHINES {
        let mut free = vec![0; machines];
        time_list(instance, list, |ready, duration| book(&mut free, ready, duration))
    } else {
        let mut free = BTreeMap::from([(0, machines)]);
        time_list(instance, list, |ready, duration| book_among_many(&mut free, ready, duration))
    }
}

/// `end_of` gives a job's end from its ready time and its duration.
fn time_list(
    instance: &Instance,
    list: &[JobId],
    mut end_of: impl FnMut(u64, u64) -> u64,
) -> Vec<u64> {
    let mut ends = vec![0; instance.len()];
    for &job in list {
        ends[job.index()] = end_of(ready_time(instance, &ends, job), instance.duration(job));
    }
    ends
}

/// Books a job on the machines that are `free` from these sorted times, and returns its end.
///
/// It takes the machine that came free last before its start, which keeps the earlier ones for
/// later jobs of the list. That time leaves the array and the job's end enters it.
#[inline]
pub(crate) fn book(free: &mut [u64], ready: u64, duration: u64) -> u64 {
    if duration == 0 {
        return ready;
    }
    let start = ready.max(free[0]);
    let end = start + duration;
    if free.len() <= FEW_MACHINES {
        // Times before the taken one stay. From there on each becomes the next one, or the end if
        // that fits in first. Which it is cannot be predicted, so there is no branch.
        let last = free.len() - 1;
        for at in 0..last {
            let is_before_taken = free[at + 1] <= start;
            let shifted = free[at + 1].min(free[at].max(end));
            free[at] = std::hint::select_unpredictable(is_before_taken, free[at], shifted);
        }
        free[last] = free[last].max(end);
    } else {
        let taken = free.partition_point(|&time| time <= start) - 1;
        let place_of_end = free.partition_point(|&time| time <= end) - 1;
        free.copy_within(taken + 1..=place_of_end, taken);
        free[place_of_end] = end;
    }
    end
}

/// [`book`], where `free` counts the machines for each time.
fn book_among_many(free: &mut BTreeMap<u64, usize>, ready: u64, duration: u64) -> u64 {
    if duration == 0 {
        return ready;
    }
    let last_in_time = free.range(..=ready).next_back();
    let Some((&time, &count)) = last_in_time.or(free.first_key_value()) else { return ready };
    if count == 1 {
        free.remove(&time);
    } else {
        free.insert(time, count - 1);
    }
    let end = ready.max(time) + duration;
    *free.entry(end).or_default() += 1;
    end
}

/// The sum of weight × end.
pub(crate) fn cost(instance: &Instance, ends: &[u64]) -> u128 {
    instance
        .gains()
        .iter()
        .zip(ends)
        .map(|(&weight, &end)| u128::from(weight) * u128::from(end))
        .sum()
}

/// Sorts a list by start. It stays valid, since jobs that start together keep their order.
pub(crate) fn sort_by_start(instance: &Instance, ends: &[u64], list: &mut [JobId]) {
    list.sort_by_cached_key(|&job| ends[job.index()] - instance.duration(job));
}
