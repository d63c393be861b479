//! Hands out ready jobs: by the rank of their chunk, then from a chunk that has been begun, then by
//! their turn in a large chunk, then by longest path, and then the oldest.
//!
//! What is left of a small chunk is ranked afresh after each finish, which orders its jobs about as well
//! as any rule. A large one is given [turns] once. What is left of it can only be better than the
//! chunk was, so its rank stays good until an edit brings in something to compare it with.

mod allowance;
mod paths;
mod queue;
mod turns;

use std::cmp::Reverse;

use wct_sched::Rank;

use self::allowance::Allowance;
use self::paths::Paths;
use self::queue::{Place, Queue, Standing};
use crate::graph::Graph;
use crate::plan::{Exit, Partition, Plan};
use crate::store::{Id, IdSet, Table};

/// What each call may spend on longest paths, in jobs and arcs. Each job that is added to the end
/// of a long chain changes all its paths.
const PATH_WORK_PER_CALL: i64 = 256;

/// What each call may spend on chunks that only finished jobs have changed, in jobs. A huge chunk that
/// is being run would else be decomposed again at each unrelated arrival.
const THINNED_JOBS_PER_CALL: i64 = 4;

/// What each call may spend on turns, in jobs.
const TURNS_PER_CALL: i64 = 8;

/// A chunk gets new turns once edits have moved one in this many of its jobs.
const STALE_SHARE: u32 = 8;

/// What the caller has said of a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Status {
    pub(crate) class: u32,
    pub(crate) is_held: bool,
    pub(crate) is_started: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Dispatcher {
    statuses: Table<Status>,
    queue: Queue,
    paths: Paths,
    turns: Table<i64>,
    /// The started jobs whose chunk may not know that it has been begun.
    beginners: IdSet,
    started_count: u32,
    /// The most jobs that have run at once, counting the next, up to a power of two.
    workers: u32,
    /// Whether anything but starting and finishing has happened since the last repair.
    has_edits: bool,
    /// Whether a large chunk may have another standing, or need new turns.
    are_lanes_stale: bool,
    for_paths: Allowance<PATH_WORK_PER_CALL>,
    for_thinned: Allowance<THINNED_JOBS_PER_CALL>,
    for_turns: Allowance<TURNS_PER_CALL>,
}

impl Dispatcher {
    pub(crate) fn status(&self, job: Id) -> Status {
        self.statuses[job]
    }

    /// The plan calls this for each job that may have another chunk or rank.
    pub(crate) fn on_move(&mut self) -> impl FnMut(Id) {
        self.are_lanes_stale = true;
        |job| {
            self.queue.unsort(job);
            if self.started_count > 0 && self.statuses[job].is_started {
                self.beginners.insert(job);
            }
        }
    }

    pub(crate) fn note_insert(&mut self, graph: &Graph, job: Id) {
        self.statuses.set(job, Status::default());
        self.turns.set(job, turns::AT_ONCE);
        self.paths.lengths.set(job, graph.own(job).duration);
        self.paths.stale.extend(graph.needs(job));
        self.queue.unsorted.extend(graph.is_ready(job).then_some(job));
        self.note_edit();
    }

    pub(crate) fn note_update(&mut self, job: Id) {
        self.paths.stale.insert(job);
        self.queue.unsort(job);
        self.note_edit();
    }

    pub(crate) fn note_arc(&mut self, first: Id, second: Id) {
        self.paths.stale.insert(first);
        self.queue.remove(second);
        self.note_edit();
    }

    /// The arc has left `graph`, so `second` may be ready.
    pub(crate) fn note_arc_removal(&mut self, graph: &Graph, first: Id, second: Id) {
        self.paths.stale.insert(first);
        self.set_status(graph, second, self.statuses[second]);
        self.note_edit();
    }

    /// `job` is still in `graph`.
    pub(crate) fn note_exit(&mut self, graph: &Graph, job: Id, exit: Exit) {
        self.set_status(graph, job, Status { is_held: true, ..Status::default() });
        self.paths.stale.remove(job);
        self.paths.stale.extend(graph.needs(job));
        let is_freed =
            |&waiter: &Id| graph.needs(waiter).len() == 1 && self.statuses[waiter].is_free();
        self.queue.unsorted.extend(graph.waiters(job).filter(is_freed));
        match exit {
            Exit::Finished => self.earn(),
            Exit::Cancelled => self.note_edit(),
        }
    }

    pub(crate) fn set_status(&mut self, graph: &Graph, job: Id, status: Status) {
        let old = std::mem::replace(&mut self.statuses[job], status);
        self.started_count =
            self.started_count + u32::from(status.is_started) - u32::from(old.is_started);
        self.queue.remove(job);
        self.beginners.remove(job);
        if status.is_started {
            self.beginners.insert(job);
        } else if status.is_free() && graph.is_ready(job) {
            self.queue.unsorted.insert(job);
        }
    }

    /// Makes `plan` exact, and the queue follow it.
    pub(crate) fn repair_all(&mut self, graph: &Graph, plan: &mut Plan) {
        plan.repair_all(graph, &mut self.on_move());
        self.has_edits = false;
    }

    /// Starts the best job of these classes, or of any.
    pub(crate) fn start_next(
        &mut self,
        graph: &Graph,
        plan: &mut Plan,
        classes: Option<&[u32]>,
    ) -> Option<Id> {
        let job = match self.queue.only_job() {
            _ if self.queue.is_empty() => return None,
            // Without a choice, there is no need to know the ranks.
            Some(job) => Some(job)
                .filter(|&it| classes.is_none_or(|all| all.contains(&self.statuses[it].class))),
            None => {
                self.sort(graph, plan);
                self.queue.best(classes)
            }
        }?;
        self.set_status(graph, job, Status { is_started: true, ..self.statuses[job] });
        if !self.has_edits {
            self.begin_chunks(plan);
        }
        Some(job)
    }

    /// The jobs that may be handed out, the best first.
    pub(crate) fn ready(&mut self, graph: &Graph, plan: &mut Plan) -> Vec<Id> {
        self.sort(graph, plan);
        self.queue.in_order()
    }

    fn sort(&mut self, graph: &Graph, plan: &mut Plan) {
        self.refresh(graph, plan);
        self.begin_chunks(plan);
        let workers = (self.started_count + 1).next_power_of_two();
        if workers > self.workers {
            (self.workers, self.are_lanes_stale) = (workers, true);
        }
        if self.are_lanes_stale {
            let chunks = Vec::from_iter(self.queue.large_chunks());
            chunks.into_iter().for_each(|chunk| self.give_turns(graph, plan, chunk));
        }
        while let Some(job) = self.queue.unsorted.pop() {
            self.enqueue(graph, plan, job);
        }
        let may_differ = std::mem::take(&mut self.are_lanes_stale);
        self.queue.ticket_lanes(|chunk| standing(plan.partition(), chunk), may_differ);
    }

    fn refresh(&mut self, graph: &Graph, plan: &mut Plan) {
        let may_thin = self.for_thinned.is_available();
        if std::mem::take(&mut self.has_edits) {
            if may_thin {
                self.for_thinned.spend(plan.include_large_thinned());
            }
            plan.repair_edits(graph, &mut self.on_move());
        } else if plan.has_edited() || may_thin && plan.has_thinned() {
            let job_count = plan.repair_marked(graph, &mut self.on_move());
            self.for_thinned.spend(job_count);
        }
        if !self.paths.stale.members().is_empty() && self.for_paths.is_available() {
            self.for_paths.spend(self.paths.refresh(graph, |job| self.queue.unsort(job)));
        }
    }

    fn begin_chunks(&mut self, plan: &mut Plan) {
        while let Some(job) = self.beginners.pop() {
            let chunk = plan.partition().chunk_of(job);
            if std::mem::replace(&mut plan.progress_mut(chunk).is_begun, true) {
                continue;
            } else if plan.partition().is_large(chunk) {
                self.are_lanes_stale = true;
            } else {
                plan.partition().chunks[chunk].jobs().for_each(|job| self.queue.unsort(job));
            }
        }
    }

    fn give_turns(&mut self, graph: &Graph, plan: &mut Plan, chunk: Id) {
        let len = plan.partition().chunks[chunk].len;
        let progress = plan.progress_mut(chunk);
        let is_stale = progress.workers < self.workers || progress.moves > len / STALE_SHARE;
        if is_stale && self.for_turns.is_available() {
            (progress.workers, progress.moves) = (self.workers, 0);
            self.for_turns.spend(len as usize);
            turns::assign(graph, plan.partition(), chunk, self.workers, &mut self.turns);
            plan.partition().chunks[chunk].jobs().for_each(|job| self.queue.unsort(job));
        }
    }

    fn enqueue(&mut self, graph: &Graph, plan: &mut Plan, job: Id) {
        let (chunk, class) = (plan.partition().chunk_of(job), self.statuses[job].class);
        let path = Reverse(self.paths.lengths[job]);
        let place = Place { turn: turns::AT_ONCE, path, arrival: graph.arrival(job) };
        if graph.own(job).duration == 0 {
            // Once it is ready, it belongs in the first block, wherever it was before.
            let first = Standing { rank: Rank::FIRST, is_untouched: true };
            self.queue.add_alone(job, (class, first, place));
        } else if plan.partition().is_large(chunk) {
            self.give_turns(graph, plan, chunk);
            self.queue.add_to_lane(job, (chunk, class), Place { turn: self.turns[job], ..place });
        } else {
            self.queue.add_alone(job, (class, standing(plan.partition(), chunk), place));
        }
    }

    fn note_edit(&mut self) {
        self.has_edits = true;
        self.earn();
    }

    fn earn(&mut self) {
        self.for_paths.earn();
        self.for_thinned.earn();
        self.for_turns.earn();
    }
}

impl Status {
    fn is_free(self) -> bool {
        !self.is_started && !self.is_held
    }
}

fn standing(partition: &Partition, chunk: Id) -> Standing {
    let chunk = &partition.chunks[chunk];
    Standing { rank: chunk.rank, is_untouched: !chunk.progress.is_begun }
}
