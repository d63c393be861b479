//! Branch and bound over lists, which proves small instances optimal.
//!
//! Take an optimal schedule with the least sum of starts, and list its jobs by start. Starting them
//! in turn, each on the machine that is free first, moves none later, so it gives the same
//! schedule. It is therefore enough to try lists along which the starts never fall, with jobs that
//! start together in the order of their numbers. Milestones need no machine, and follow at once.

use smallvec::{SmallVec, smallvec};

use crate::machines::list::timing::ready_time;
use crate::{Budget, Instance, JobId};

/// The search is tried up to this many jobs, which is also how deep it recurses.
pub(super) const MOST_JOBS: usize = 24;

/// When each machine is free, sorted. One is made for every node of the search.
type FreeTimes = SmallVec<[u64; 8]>;

/// How a search ended.
pub(super) struct Outcome {
    /// The best list that was found, if any beat the given cost.
    pub(super) better: Option<Vec<JobId>>,
    /// Whether no list can beat both.
    pub(super) is_complete: bool,
}

/// Looks for a list of `instance`, whose numbers must be a valid order, that costs less than `cost`.
pub(super) fn search(
    instance: &Instance,
    machines: usize,
    cost: u128,
    budget: &mut Budget,
) -> Outcome {
    let mut by_rank: Vec<JobId> = instance.jobs().collect();
    by_rank.sort_by_key(|&job| instance.rank(job));
    let mut search = Search {
        instance,
        by_rank,
        list: Vec::new(),
        is_listed: [false; MOST_JOBS],
        ends: [0; MOST_JOBS],
        best_cost: cost,
        best_list: None,
    };
    let mut free: FreeTimes = smallvec![0; machines];
    for (machine, &job) in free.iter_mut().zip(instance.running()) {
        *machine = instance.now() + instance.duration(job);
        search.push(job, *machine);
    }
    free.sort_unstable();
    let is_complete = search.extend(&free, None, budget);
    Outcome { better: search.best_list, is_complete }
}

/// Starts are ordered as they must be along a list: by time, then by job.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Start {
    time: u64,
    job: JobId,
}

struct Search<'a> {
    instance: &'a Instance,
    by_rank: Vec<JobId>,
    list: Vec<JobId>,
    is_listed: [bool; MOST_JOBS],
    /// Exact for the jobs on the list; for the others, whatever the last bound left there.
    ends: [u64; MOST_JOBS],
    best_cost: u128,
    best_list: Option<Vec<JobId>>,
}

impl Search<'_> {
    /// Tries every way to go on from the list, and says whether the budget lasted.
    fn extend(&mut self, free: &FreeTimes, last: Option<Start>, budget: &mut Budget) -> bool {
        let instance = self.instance;
        let given = self.list.len();
        for milestone in instance.jobs().filter(|&job| instance.duration(job) == 0) {
            if self.can_follow(milestone) {
                self.push(milestone, ready_time(instance, &self.ends, milestone));
            }
        }
        let node_work = 8 + 2 * instance.len() + instance.dag().arc_count() / 2;
        let mut is_complete = budget.spend(node_work as u64);
        let now = free[0].max(last.map_or(0, |last| last.time));
        let bound = self.bound(free.len(), now);
        if self.list.len() == instance.len() && bound < self.best_cost {
            self.best_cost = bound;
            self.best_list = Some(self.list.clone());
        }
        for job in instance.jobs() {
            if !is_complete || bound >= self.best_cost || !self.can_follow(job) {
                continue;
            }
            let start = Start { time: ready_time(instance, &self.ends, job).max(free[0]), job };
            if Some(start) > last {
                let end = start.time + instance.duration(job);
                let mut free = FreeTimes::from_slice(free);
                free[0] = end;
                free.sort_unstable();
                self.push(job, end);
                is_complete = self.extend(&free, Some(start), budget);
                self.truncate(self.list.len() - 1);
            }
        }
        self.truncate(given);
        is_complete
    }

    fn can_follow(&self, job: JobId) -> bool {
        let is_listed = |job: &JobId| self.is_listed[job.index()];
        !is_listed(&job) && self.instance.predecessors(job).iter().all(is_listed)
    }

    fn push(&mut self, job: JobId, end: u64) {
        self.list.push(job);
        self.is_listed[job.index()] = true;
        self.ends[job.index()] = end;
    }

    fn truncate(&mut self, len: usize) {
        for job in self.list.drain(len..) {
            self.is_listed[job.index()] = false;
        }
    }

    /// The cost of the listed jobs, and a bound for the others if none of them starts before `now`.
    fn bound(&mut self, machines: usize, now: u64) -> u128 {
        let instance = self.instance;
        let (mut listed, mut by_paths) = (0, 0);
        for job in instance.jobs() {
            let weight = u128::from(instance.weight(job));
            if self.is_listed[job.index()] {
                listed += weight * u128::from(self.ends[job.index()]);
            } else {
                let earliest_end =
                    ready_time(instance, &self.ends, job).max(now) + instance.duration(job);
                self.ends[job.index()] = earliest_end;
                by_paths += weight * u128::from(earliest_end);
            }
        }
        listed + by_paths.max(self.congestion_bound(machines, now))
    }

    /// The jobs that are left by Smith's rule, on one machine that is m times as fast (Eastman, Even
    /// and Isaacs, 1964). A job ends half its duration after its mean busy time.
    fn congestion_bound(&self, machines: usize, now: u64) -> u128 {
        let (mut work, mut weight_left) = (0, 0);
        let (mut doubled_busy_times, mut own_cost) = (0, 0);
        for &job in self.by_rank.iter().filter(|job| !self.is_listed[job.index()]) {
            let duration = u128::from(self.instance.duration(job));
            let weight = u128::from(self.instance.weight(job));
            doubled_busy_times += weight * (2 * work + duration);
            own_cost += weight * duration;
            work += duration;
            weight_left += weight;
        }
        weight_left * u128::from(now) + (doubled_busy_times / machines as u128 + own_cost) / 2
    }
}
