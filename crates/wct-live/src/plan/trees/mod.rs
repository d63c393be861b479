//! Repairs an edit beside a large chunk at once, in about the time of what it changes.
//!
//! The method is that of spanning-forest linearization, made parametric: see [`slide`]. Its work is
//! counted. Where it does not pay, the chunks are only marked, and the next repair decomposes them.

mod events;
mod forest;
mod slide;
#[cfg(test)]
mod tests;

use wct_sched::Rank;

use self::events::Agenda;
use self::forest::Forest;
use self::slide::{GaveUp, Slide, State};
use super::marks::Marks;
use super::partition::Partition;
use crate::graph::Graph;
use crate::store::Id;

/// A slide may take this many steps for each job that it takes in.
const WORK_PER_JOB: u64 = 48;
/// What a slide may take beside that.
const BASE_WORK: u64 = 2_000;
/// All slides between two looks may take a step for this many units of flow in a decomposition of the whole,
/// which makes them about as dear.
const FLOW_PER_STEP: u64 = 3;
/// The first units for each job are plain passes, and too quick to count. A few steps are always allowed.
const PASSES_PER_JOB: u64 = 24;
const LEAST_FLOW_PER_JOB: u64 = 8;
/// The units for each job, until a repair of at least so many jobs has shown them.
const USUAL_FLOW_PER_JOB: u64 = 48;
const FEWEST_TELLING: usize = 2_000;
/// What starting a slide and repairing its small chunks count as.
const OVERHEAD: u64 = 200;
/// After slides have failed again and again, up to 2 to this power repairs go without.
const MOST_FAILURES: u32 = 6;
/// A caller who looks again within this many calls is taken to look often.
const FEW_CALLS: u32 = 16;

/// A change of the graph that the trees may follow.
#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// The job has its old numbers in the graph, and is to get these.
    Update(Id, Rank),
    /// The job is in the graph, alone in a chunk at the rank of its last need.
    Insert(Id),
    /// The arc is in the graph, and runs against the ranks.
    Arc([Id; 2]),
}

#[derive(Clone, Debug)]
pub(super) struct Trees {
    forest: Forest,
    agenda: Agenda,
    work_per_job: u64,
    flow_per_job: u64,
    /// The work, the slides and the calls since the last look, and whether a slide has given up.
    spent: u64,
    has_slid: bool,
    calls: u32,
    has_failed: bool,
    /// Rises with each look that found a failure, and falls with each that found none.
    failures: u32,
    /// How many looks are to pass before the next slide.
    pause: u32,
    /// Whether the last look came after few calls.
    is_watched: bool,
}

impl Default for Trees {
    fn default() -> Self {
        Self {
            forest: Forest::default(),
            agenda: Agenda::default(),
            work_per_job: WORK_PER_JOB,
            flow_per_job: USUAL_FLOW_PER_JOB,
            spent: 0,
            has_slid: false,
            calls: 0,
            has_failed: false,
            failures: 0,
            pause: 0,
            is_watched: false,
        }
    }
}

impl Trees {
    /// Counts a call, and says whether a slide may be tried for it.
    pub(super) fn may_slide(&mut self) -> bool {
        self.calls = self.calls.saturating_add(1);
        !self.has_failed && self.pause == 0
    }

    /// A finish is worth a new tree only for a caller who will soon ask for exact ranks.
    pub(super) fn is_watched(&self) -> bool {
        self.is_watched && self.calls <= FEW_CALLS
    }

    /// Some shapes are decomposed ten times as quickly as others, and a slide must give up that much sooner.
    pub(super) fn note_repair(&mut self, job_count: usize, work: u64) {
        if job_count >= FEWEST_TELLING {
            self.flow_per_job =
                (work / job_count as u64).saturating_sub(PASSES_PER_JOB).max(LEAST_FLOW_PER_JOB);
        }
    }

    /// Somebody has asked for the chunks, or for a job after an edit.
    pub(super) fn note_look(&mut self) {
        if self.calls == 0 {
            return;
        } else if self.has_failed {
            self.pause = (1 << self.failures) - 1;
            self.failures = (self.failures + 1).min(MOST_FAILURES);
        } else {
            self.failures = self.failures.saturating_sub(self.has_slid.into());
            self.pause = self.pause.saturating_sub(1);
        }
        self.is_watched = self.calls <= FEW_CALLS;
        (self.spent, self.has_slid, self.calls, self.has_failed) = (0, false, 0, false);
    }

    /// Nothing may be marked. Returns false if it gave up; the edit must then be marked as usual.
    pub(super) fn follow(
        &mut self,
        edit: Edit,
        graph: &Graph,
        partition: &mut Partition,
        marks: &mut Marks,
        on_move: &mut dyn FnMut(Id),
    ) -> bool {
        self.forest.work = self.spent + OVERHEAD;
        let most_jobs = graph.len() as u64 * self.flow_per_job / (FLOW_PER_STEP * WORK_PER_JOB);
        let mut slide = Slide {
            work_limit: self.forest.work + BASE_WORK.min(self.work_per_job.saturating_pow(2)),
            work_per_job: self.work_per_job,
            most_work: self.work_per_job.saturating_mul(most_jobs).saturating_add(BASE_WORK),
            graph,
            partition,
            marks,
            forest: &mut self.forest,
            agenda: &mut self.agenda,
            on_move,
            state: State::default(),
        };
        if start(&mut slide, edit)
            .and_then(|()| slide.run(None))
            .and_then(|()| slide.finish())
            .is_err()
        {
            slide.abandon();
            self.has_failed = true;
        }
        (self.spent, self.has_slid) = (self.forest.work, true);
        !self.has_failed
    }
}

/// Brings the edited chunk to where only its ratio is wrong.
fn start(slide: &mut Slide, edit: Edit) -> Result<(), GaveUp> {
    match edit {
        Edit::Update(job, new) => {
            slide.begin(job)?;
            slide.update(slide.graph.own(job), new);
            Ok(())
        }
        Edit::Insert(job) => slide.begin(job),
        // The smaller chunk is forced to the other's rank. On its way back, it pulls the other along.
        Edit::Arc(mut pair) => {
            let partition = &*slide.partition;
            pair.sort_by_key(|&job| partition.chunks[partition.chunk_of(job)].len);
            let target = partition.rank_of(pair[1]);
            if target.duration == 0 {
                return Err(GaveUp);
            }
            slide.begin(pair[0])?;
            slide.run(Some(target))
        }
    }
}
