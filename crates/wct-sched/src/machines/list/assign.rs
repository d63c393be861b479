//! Gives the jobs of a timed list their machines.
//!
//! No more than m jobs run at once, so going through the starts in turn always finds an idle
//! machine. Which one is a matter of taste: a job that starts as its predecessor ends stays on that
//! machine if it can, and any other takes the lowest number that is idle. O(n log n + arcs).

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::timing;
use crate::{Instance, JobId, Slot};

/// The slots of a valid list, by start.
pub(crate) fn slots(instance: &Instance, list: &[JobId], machines: usize) -> Vec<Slot> {
    let ends = timing::ends(instance, list, machines);
    let start = |job: JobId| ends[job.index()] - instance.duration(job);
    let mut by_start = list.to_vec();
    timing::sort_by_start(instance, &ends, &mut by_start);

    let mut pool = Pool::default();
    let mut machine_of: Vec<Option<u32>> = vec![None; instance.len()];
    for together in by_start.chunk_by(|&a, &b| start(a) == start(b)) {
        let now = start(together[0]);
        pool.advance(now);
        let needing_machines = || together.iter().filter(|&&job| instance.duration(job) > 0);
        // Those that can stay choose first, so that no other job takes their machine.
        for &job in needing_machines() {
            let just_ended =
                instance.predecessors(job).iter().filter(|before| ends[before.index()] == now);
            let mut their_machines = just_ended.filter_map(|before| machine_of[before.index()]);
            machine_of[job.index()] = their_machines.find(|machine| pool.idle.remove(machine));
        }
        for &job in needing_machines() {
            let machine = *machine_of[job.index()].get_or_insert_with(|| pool.take_lowest());
            pool.busy.push(Reverse(Busy { until: ends[job.index()], machine }));
        }
    }
    let slot = |&job: &JobId| {
        Slot::new(job, start(job), ends[job.index()], machine_of[job.index()].unwrap_or(0))
    };
    by_start.iter().map(slot).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Busy {
    until: u64,
    machine: u32,
}

/// The machines that have been used so far.
#[derive(Default)]
struct Pool {
    idle: BTreeSet<u32>,
    busy: BinaryHeap<Reverse<Busy>>,
    used: u32,
}

impl Pool {
    fn advance(&mut self, now: u64) {
        while let Some(&Reverse(Busy { until, machine })) = self.busy.peek()
            && until <= now
        {
            self.busy.pop();
            self.idle.insert(machine);
        }
    }

    fn take_lowest(&mut self) -> u32 {
        self.idle.pop_first().unwrap_or_else(|| {
            self.used += 1;
            self.used - 1
        })
    }
}
