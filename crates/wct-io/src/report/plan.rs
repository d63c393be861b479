//! The plan, with the facts about it that several parts of the page need.

use hashbrown::HashMap;
use wct::{JobId, Slot, Solution};

use crate::jobs::Jobs;

pub(super) struct Plan<'a> {
    pub(super) jobs: &'a Jobs,
    pub(super) solution: &'a Solution,
    pub(super) machines: usize,
    /// By start. The page knows each job by its place here.
    pub(super) slots: &'a [Slot],
    /// Only with negative weights.
    pub(super) peak: Option<Peak>,
    /// How many jobs have each name. Empty without labels, since ids never repeat.
    name_counts: HashMap<&'a str, usize>,
}

/// The first point of the plan at which the jobs that have ended weigh most. Work after it does not
/// pay. If the blocks are finished and no job is running, the jobs up to it are the best closure.
#[derive(Clone, Copy)]
pub(super) struct Peak {
    /// How many slots come before it.
    pub(super) jobs: usize,
    pub(super) time: u64,
    pub(super) weight: i64,
}

impl<'a> Plan<'a> {
    pub(super) fn new(jobs: &'a Jobs, solution: &'a Solution, machines: usize) -> Self {
        let slots = solution.schedule().slots();
        let peak = jobs.instance().has_negative_weights().then(|| peak(jobs, slots));
        let mut plan = Self { jobs, solution, machines, slots, peak, name_counts: HashMap::new() };
        if !jobs.origin.labels.is_empty() {
            for slot in slots {
                *plan.name_counts.entry(jobs.name(slot.job())).or_default() += 1;
            }
        }
        plan
    }

    /// Whether it takes the id to tell `job` from another.
    pub(super) fn shares_name(&self, job: JobId) -> bool {
        self.name_counts.get(self.jobs.name(job)).is_some_and(|&count| count > 1)
    }

    /// Whether there are blocks to speak of: the weights count, and the search got that far.
    pub(super) fn has_blocks(&self) -> bool {
        self.solution.decomposition().is_finished() && !self.jobs.instance().is_for_makespan()
    }

    pub(super) fn is_running(&self, job: JobId) -> bool {
        self.jobs.instance().running().binary_search(&job).is_ok()
    }
}

fn peak(jobs: &Jobs, slots: &[Slot]) -> Peak {
    let instance = jobs.instance();
    let mut reached = Peak { jobs: 0, time: instance.now(), weight: 0 };
    let mut best = reached;
    for slot in slots {
        reached.jobs += 1;
        reached.time = reached.time.max(slot.end());
        reached.weight += jobs.instance().weight(slot.job());
        // It is too late to stop before the running job.
        if reached.weight > best.weight || instance.running().contains(&slot.job()) {
            best = reached;
        }
    }
    best
}
