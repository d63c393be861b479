//! Gives the jobs of a timed list their machines.
//!
//! No more than m jobs run at once, so going through the starts in turn always finds an idle
//! machine. Which one is a matter of taste: a job takes the one that is wished for it if it can, or
//! else that of a predecessor which has just ended, or else the lowest. O(n log n + arcs).

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::timing;
use crate::{Instance, JobId, Schedule, Slot};

/// The slots of a valid list, by start.
pub(crate) fn slots(instance: &Instance, list: &[JobId], machines: usize) -> Vec<Slot> {
    let ends = timing::ends(instance, list, machines);
    let mut by_start = list.to_vec();
    timing::sort_by_start(instance, &ends, &mut by_start);
    assign(instance, &by_start, &ends, &[])
}

impl Schedule {
    /// The same times, with each job of `wishes` on that machine if it is idle at the job's start. Of
    /// jobs that start together, running ones choose first, and otherwise the earlier wish wins.
    #[doc(hidden)]
    #[must_use]
    pub fn with_machines(&self, instance: &Instance, wishes: &[(JobId, u32)]) -> Self {
        let slot = |job| self.slot(job);
        let ends = Vec::from_iter(instance.jobs().filter_map(slot).map(|slot| slot.end()));
        let mut wishes = wishes.to_vec();
        wishes.retain(|&(job, _)| instance.duration(job) > 0);
        wishes.sort_by_key(|&(job, _)| (slot(job).map(|it| it.start()), !instance.is_running(job)));
        Self::from_slots(instance, assign(instance, self.order(), &ends, &wishes))
    }
}

/// `wishes` are by start too, and only for jobs that take time.
fn assign(
    instance: &Instance,
    by_start: &[JobId],
    ends: &[u64],
    wishes: &[(JobId, u32)],
) -> Vec<Slot> {
    let start = |job: JobId| ends[job.index()] - instance.duration(job);
    let (mut pool, mut wishes) = (Pool::default(), wishes.iter().peekable());
    let mut machine_of: Vec<Option<u32>> = vec![None; instance.len()];
    for together in by_start.chunk_by(|&a, &b| start(a) == start(b)) {
        let now = start(together[0]);
        pool.advance(now);
        while let Some(&(job, machine)) = wishes.next_if(|&&(job, _)| start(job) == now) {
            if machine_of[job.index()].is_none() && pool.take(machine) {
                machine_of[job.index()] = Some(machine);
            }
        }
        let needing_machines = || together.iter().filter(|&&job| instance.duration(job) > 0);
        // Those that can stay choose next, so that no other job takes their machine.
        for &job in needing_machines() {
            let just_ended =
                instance.predecessors(job).iter().filter(|before| ends[before.index()] == now);
            let mut theirs = just_ended.filter_map(|before| machine_of[before.index()]);
            machine_of[job.index()] = machine_of[job.index()]
                .or_else(|| theirs.find(|machine| pool.idle.remove(machine)));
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
    /// All below this have been used, and beyond it those that were `wished`.
    used: u32,
    wished: BTreeSet<u32>,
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

    /// False if it is busy.
    fn take(&mut self, machine: u32) -> bool {
        self.idle.remove(&machine) || machine >= self.used && self.wished.insert(machine)
    }

    fn take_lowest(&mut self) -> u32 {
        self.idle.pop_first().unwrap_or_else(|| {
            while self.wished.contains(&self.used) {
                self.used += 1;
            }
            self.used += 1;
            self.used - 1
        })
    }
}
