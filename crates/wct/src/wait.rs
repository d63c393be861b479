//! Why each job of a schedule starts no sooner, as data.

use hashbrown::HashMap;
use wct_sched::{Instance, JobId, Schedule, Slot};

/// Why a job starts when it does. It is *ready* once it is released and its predecessors have ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant names its fields")]
pub enum Wait {
    /// It has started already.
    Running,
    /// It starts at once.
    Nothing,
    /// It starts at its release date.
    Release,
    /// It starts as its predecessor `need` ends.
    Prerequisite { need: JobId },
    /// From when it is `ready` until it starts, its machine works without a break, `last` on that job.
    Busy { ready: u64, last: JobId },
    /// Other jobs go first, and its machine is idle for some of the wait: the last time from `since`
    /// until `job` starts there.
    KeptFree { ready: u64, since: u64, job: JobId },
    /// It is ready and its machine is idle `since` then, but the schedule starts it later.
    Turn { since: u64 },
}

/// The [`Wait`] of each job of a schedule. O(n) to make.
#[derive(Clone, Debug)]
pub struct Waits<'a> {
    instance: &'a Instance,
    schedule: &'a Schedule,
    /// For each job, what came before it on its machine.
    pasts: Vec<Past>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Past {
    last: Option<JobId>,
    /// The latest job that started after idle time, and when that began.
    after_idle: Option<(JobId, u64)>,
}

impl<'a> Waits<'a> {
    /// `schedule` must be of `instance`.
    pub fn new(instance: &'a Instance, schedule: &'a Schedule) -> Self {
        let mut pasts = vec![Past::default(); schedule.slots().len()];
        let mut machines: HashMap<usize, (Past, u64)> = HashMap::new();
        for slot in schedule.slots() {
            let Some(machine) = slot.machine() else { continue };
            let (past, free) = machines.entry(machine).or_default();
            if slot.start() > *free {
                past.after_idle = Some((slot.job(), *free));
            }
            pasts[slot.job().index()] = *past;
            (past.last, *free) = (Some(slot.job()), slot.end());
        }
        Self { instance, schedule, pasts }
    }

    /// Why `job` starts no sooner, or `None` if there is no such job. Linear in its predecessors.
    pub fn of(&self, job: JobId) -> Option<Wait> {
        let Self { instance, schedule, pasts } = self;
        let (start, release) = (schedule.slot(job)?.start(), instance.release(job));
        let needs = instance.predecessors(job).iter().filter_map(|&need| schedule.slot(need));
        let need = needs.rev().max_by_key(Slot::end).filter(|need| need.end() > release);
        let ready = need.map_or(release, |need| need.end());
        if start == ready {
            return Some(match need {
                Some(need) => Wait::Prerequisite { need: need.job() },
                None if instance.running().binary_search(&job).is_ok() => Wait::Running,
                None if release > instance.now() => Wait::Release,
                None => Wait::Nothing,
            });
        }
        let Past { last, after_idle } = pasts[job.index()];
        let is_in_wait = |&(next, _): &(JobId, u64)| {
            schedule.slot(next).is_some_and(|next| next.start() > ready)
        };
        Some(match (after_idle.filter(is_in_wait), last) {
            (Some((next, since)), _) if next == job => Wait::Turn { since: since.max(ready) },
            (Some((job, since)), _) => Wait::KeptFree { ready, since: since.max(ready), job },
            (None, Some(last)) => Wait::Busy { ready, last },
            (None, None) => Wait::Turn { since: ready },
        })
    }
}
