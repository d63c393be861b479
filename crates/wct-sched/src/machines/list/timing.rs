//! Times a list: each job starts as early as it can, on the machine that it leaves idle least.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::{Instance, JobId, Schedule, Slot};

/// Above this many machines, their free times are kept in a tree and not in a sorted array.
pub(crate) const MANY_MACHINES: usize = 1024;

/// When `job` is released and its predecessors have ended.
#[inline]
pub(crate) fn ready_time(instance: &Instance, ends: &[u64], job: JobId) -> u64 {
    let before = instance.predecessors(job).iter().map(|before| ends[before.index()]);
    before.fold(instance.release(job), u64::max)
}

/// Books a job on the machines with these sorted `free` times, and returns its end.
#[inline]
pub(crate) fn book(free: &mut [u64], ready: u64, duration: u64) -> u64 {
    if duration == 0 {
        return ready;
    }
    let start = ready.max(free[0]);
    let (end, last) = (start + duration, free.len() - 1);
    if last < 12 {
        // Takes out the last time that is not after the start, and puts in the end, without a branch.
        for at in 0..last {
            let moved = free[at + 1].min(free[at].max(end));
            free[at] = std::hint::select_unpredictable(free[at + 1] <= start, free[at], moved);
        }
        free[last] = free[last].max(end);
    } else {
        let (out, after) =
            (free.partition_point(|&t| t <= start), free.partition_point(|&t| t <= end));
        free.copy_within(out..after, out - 1);
        free[after - 1] = end;
    }
    end
}

/// Each job's end.
pub(crate) fn ends(instance: &Instance, list: &[JobId], machines: usize) -> Vec<u64> {
    let mut ends = vec![0; instance.len()];
    let mut time_all = |book: &mut dyn FnMut(u64, u64) -> u64| {
        for &job in list {
            ends[job.index()] = book(ready_time(instance, &ends, job), instance.duration(job));
        }
    };
    if machines <= MANY_MACHINES {
        let mut free = vec![0; machines];
        time_all(&mut |ready, duration| book(&mut free, ready, duration));
    } else {
        let mut free = BTreeMap::from([(0, machines)]);
        time_all(&mut |ready, duration| book_among_many(&mut free, ready, duration));
    }
    ends
}

/// [`book`], where `free` counts the machines for each time.
fn book_among_many(free: &mut BTreeMap<u64, usize>, ready: u64, duration: u64) -> u64 {
    let fitting = free.range(..=ready).next_back().or(free.first_key_value());
    let Some((&time, &count)) = fitting.filter(|_| duration > 0) else { return ready };
    if count == 1 {
        free.remove(&time)
    } else {
        free.insert(time, count - 1)
    };
    let end = ready.max(time) + duration;
    *free.entry(end).or_default() += 1;
    end
}

pub(crate) fn cost(instance: &Instance, ends: &[u64]) -> u128 {
    instance
        .weights()
        .iter()
        .zip(ends)
        .map(|(&weight, &end)| u128::from(weight) * u128::from(end))
        .sum()
}

/// Sorts a list by start. It stays valid, since jobs that start together keep their order.
pub(crate) fn sort_by_start(instance: &Instance, ends: &[u64], list: &mut [JobId]) {
    list.sort_by_cached_key(|&job| ends[job.index()] - instance.duration(job));
}

pub(crate) fn schedule(instance: &Instance, list: &[JobId], machines: usize) -> Schedule {
    Schedule::from_slots(instance, slots(instance, list, machines))
}

/// The slots of a valid list. A job that starts as its predecessor ends stays on that machine if it
/// can; any other takes the lowest number that is free.
pub(crate) fn slots(instance: &Instance, list: &[JobId], machines: usize) -> Vec<Slot> {
    let (ends, mut list) = (ends(instance, list, machines), list.to_vec());
    sort_by_start(instance, &ends, &mut list);
    let start = |job: JobId| ends[job.index()] - instance.duration(job);
    let (mut idle, mut busy) = (BTreeSet::new(), BinaryHeap::new());
    let mut machine_of: Vec<Option<u32>> = vec![None; instance.len()];
    for together in list.chunk_by(|&a, &b| start(a) == start(b)) {
        let now = start(together[0]);
        while let Some(&Reverse((_, machine))) = busy.peek().filter(|Reverse((end, _))| *end <= now)
        {
            busy.pop();
            idle.insert(machine);
        }
        let working = || together.iter().filter(|&&job| instance.duration(job) > 0);
        let mut opened = (idle.len() + busy.len()) as u32;
        for &job in working() {
            let just_ended =
                instance.predecessors(job).iter().filter(|before| ends[before.index()] == now);
            let own =
                just_ended.filter_map(|before| machine_of[before.index()]).find(|m| idle.remove(m));
            machine_of[job.index()] = own;
        }
        for &job in working() {
            let machine = machine_of[job.index()].or_else(|| idle.pop_first()).unwrap_or(opened);
            opened = opened.max(machine + 1);
            machine_of[job.index()] = Some(machine);
            busy.push(Reverse((ends[job.index()], machine)));
        }
    }
    let slot = |&job: &JobId| {
        Slot::new(job, start(job), ends[job.index()], machine_of[job.index()].unwrap_or(0))
    };
    list.iter().map(slot).collect()
}
