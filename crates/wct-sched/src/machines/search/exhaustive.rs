//! Branch and bound over lists, which proves small instances optimal.
//!
//! Take an optimal schedule with the least sum of starts, and list its jobs by start. Starting them
//! in turn, each on the machine that is free first, moves none later, so it gives the same
//! schedule. It is therefore enough to try lists along which the starts never fall, with jobs that
//! start together in the order of their numbers. Milestones need no machine, and follow at once.

use crate::{Budget, Instance, JobId};

/// The search is tried up to this many jobs, which is also how deep it recurses.
pub(super) const MOST_JOBS: usize = 24;

/// Looks for a list of `instance`, whose numbers must be a valid order, that costs less than `cost`.
/// Returns the best one with its cost if there is any, and whether the search was completed.
pub(super) fn search(
    instance: &Instance,
    machines: usize,
    cost: u128,
    budget: &mut Budget,
) -> (Option<(u128, Vec<JobId>)>, bool) {
    let mut by_rank: Vec<JobId> = instance.jobs().collect();
    by_rank.sort_by_key(|&job| instance.rank(job));
    let mut search =
        Search { instance, by_rank, list: Vec::new(), ends: [0; MOST_JOBS], cost, best: None };
    let is_complete = search.extend(0, &vec![0; machines], (0, None), budget);
    (search.best.map(|list| (search.cost, list)), is_complete)
}

struct Search<'a> {
    instance: &'a Instance,
    by_rank: Vec<JobId>,
    list: Vec<JobId>,
    /// Exact for the jobs on the list; for the others, whatever the last bound left there.
    ends: [u64; MOST_JOBS],
    cost: u128,
    best: Option<Vec<JobId>>,
}

impl Search<'_> {
    /// `listed` is a bit set, `free` is sorted, and `last` is the latest start with its job.
    fn extend(
        &mut self,
        mut listed: u32,
        free: &[u64],
        last: (u64, Option<JobId>),
        budget: &mut Budget,
    ) -> bool {
        let (instance, length) = (self.instance, self.list.len());
        let is_next = |listed: u32, job: JobId| {
            !has(listed, job)
                && instance.predecessors(job).iter().all(|&before| has(listed, before))
        };
        for job in instance.jobs().filter(|&job| instance.duration(job) == 0) {
            if is_next(listed, job) {
                (self.ends[job.index()], listed) = (self.ready_time(job), listed | 1 << job.get());
                self.list.push(job);
            }
        }
        let mut is_complete =
            budget.spend((8 + 2 * instance.len() + instance.dag().arc_count() / 2) as u64);
        let bound = self.bound(listed, free.len(), free[0].max(last.0));
        if self.list.len() == instance.len() && bound < self.cost {
            (self.cost, self.best) = (bound, Some(self.list.clone()));
        }
        for job in instance.jobs().filter(|&job| is_next(listed, job)) {
            let start = self.ready_time(job).max(free[0]);
            if is_complete && bound < self.cost && (start, Some(job)) > last {
                self.ends[job.index()] = start + instance.duration(job);
                let mut free = free.to_vec();
                free[0] = self.ends[job.index()];
                free.sort_unstable();
                self.list.push(job);
                is_complete =
                    self.extend(listed | 1 << job.get(), &free, (start, Some(job)), budget);
                self.list.pop();
            }
        }
        self.list.truncate(length);
        is_complete
    }

    fn ready_time(&self, job: JobId) -> u64 {
        crate::machines::list::timing::ready_time(self.instance, &self.ends, job)
    }

    /// The cost of the listed jobs, and a bound for the others if none of them starts before `now`:
    /// their earliest ends, or Smith's rule on one machine that is m times as fast.
    fn bound(&mut self, listed: u32, machines: usize, now: u64) -> u128 {
        let instance = self.instance;
        let (mut fixed, mut earliest) = (0, 0);
        for job in instance.jobs() {
            if !has(listed, job) {
                self.ends[job.index()] = self.ready_time(job).max(now) + instance.duration(job);
            }
            let cost = u128::from(instance.weight(job)) * u128::from(self.ends[job.index()]);
            *if has(listed, job) { &mut fixed } else { &mut earliest } += cost;
        }
        let (mut work, mut waiting, mut queueing, mut own) = (0, 0, 0, 0);
        for &job in self.by_rank.iter().filter(|&&job| !has(listed, job)) {
            let (duration, weight) =
                (u128::from(instance.duration(job)), u128::from(instance.weight(job)));
            (queueing, own) = (queueing + weight * (2 * work + duration), own + weight * duration);
            (work, waiting) = (work + duration, waiting + weight * u128::from(now));
        }
        fixed + earliest.max(waiting + (queueing / machines as u128 + own) / 2)
    }
}

fn has(set: u32, job: JobId) -> bool {
    set >> job.get() & 1 == 1
}
