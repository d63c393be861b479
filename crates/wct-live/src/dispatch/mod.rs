//! Hands out ready jobs: by block, then by longest path, then the oldest.
//!
//! Finishing a job forces no repair. What is left of its chunk can only be better than the chunk
//! was, so the old ranks stay good until an edit brings in something to compare them with.

mod allowance;
mod paths;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use wct_sched::Rank;

use crate::graph::Graph;
use crate::plan::{Exit, Plan};
use crate::store::{Id, IdSet, Table};
use allowance::Allowance;
use paths::Paths;

/// What each call may spend on longest paths, in jobs and arcs. Each job that is added to the end
/// of a long chain changes all its paths.
const PATH_WORK_PER_CALL: i64 = 256;

/// What each call may spend on large chunks that only finished jobs have changed, in jobs. A huge
/// chunk that is being run would else be decomposed again at each unrelated arrival.
const THINNED_JOBS_PER_CALL: i64 = 8;

/// A place in the queue. The least goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Ticket {
    rank: Rank,
    path: Reverse<u64>,
    arrival: u64,
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    /// It has a prerequisite, or is in [`Queue::unsorted`].
    #[default]
    Waiting,
    Queued(Ticket),
    Started,
}

/// The jobs that are ready and not started. Sorting them waits until one is asked for.
#[derive(Clone, Debug, Default)]
struct Queue {
    states: Table<State>,
    sorted: BTreeMap<Ticket, Id>,
    unsorted: IdSet,
}

impl Queue {
    fn len(&self) -> usize {
        self.sorted.len() + self.unsorted.members().len()
    }

    /// Has `job` sorted afresh, if it is in the queue.
    fn unsort(&mut self, job: Id) {
        if let State::Queued(ticket) = self.states[job] {
            self.sorted.remove(&ticket);
            self.states[job] = State::Waiting;
            self.unsorted.insert(job);
        }
    }

    fn remove(&mut self, job: Id) {
        self.unsort(job);
        self.unsorted.remove(job);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Dispatcher {
    queue: Queue,
    paths: Paths,
    /// Whether anything but starting and finishing has happened since the last repair.
    has_edits: bool,
    /// The ranks that a rebuilt backlog had before, which serve until its first repair.
    inherited_ranks: Option<Table<Rank>>,
    for_paths: Allowance<PATH_WORK_PER_CALL>,
    for_thinned: Allowance<THINNED_JOBS_PER_CALL>,
}

impl Dispatcher {
    pub(crate) fn is_started(&self, job: Id) -> bool {
        matches!(self.queue.states[job], State::Started)
    }

    /// The rank that `job` goes by, unless an edit has left that open.
    pub(crate) fn settled_rank(&self, plan: &Plan, job: Id) -> Option<Rank> {
        (!self.has_edits).then(|| self.rank_of(plan, job))
    }

    /// Goes by these ranks until the next edit. No job may have a chunk yet.
    pub(crate) fn inherit_ranks(&mut self, ranks: Table<Rank>) {
        self.inherited_ranks = Some(ranks);
        self.has_edits = false;
    }

    pub(crate) fn note_insert(&mut self, graph: &Graph, job: Id) {
        self.put_back(graph, job);
        self.paths.lengths.set(job, graph.own(job).duration);
        self.paths.stale.extend(graph.needs(job));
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

    /// `job` is still in `graph`.
    pub(crate) fn note_exit(&mut self, graph: &Graph, job: Id, exit: Exit) {
        self.queue.remove(job);
        self.paths.stale.remove(job);
        self.paths.stale.extend(graph.needs(job));
        for waiter in graph.waiters(job) {
            if graph.needs(waiter).len() == 1 && !self.is_started(waiter) {
                self.queue.unsorted.insert(waiter);
            }
        }
        match exit {
            Exit::Finished => self.earn(),
            Exit::Cancelled => self.note_edit(),
        }
    }

    pub(crate) fn start(&mut self, job: Id) {
        self.queue.remove(job);
        self.queue.states[job] = State::Started;
    }

    /// Makes `job`, which is new or started, wait for its turn.
    pub(crate) fn put_back(&mut self, graph: &Graph, job: Id) {
        self.queue.states.set(job, State::Waiting);
        if graph.is_ready(job) {
            self.queue.unsorted.insert(job);
        }
    }

    /// Makes `plan` exact, and the queue follow it.
    pub(crate) fn repair_all(&mut self, graph: &Graph, plan: &mut Plan) {
        plan.repair_all(graph, |job| self.queue.unsort(job));
        self.note_repair();
    }

    pub(crate) fn start_next(&mut self, graph: &Graph, plan: &mut Plan) -> Option<Id> {
        // Without a choice, there is no need to know the ranks.
        if self.queue.len() > 1 {
            self.refresh(graph, plan);
            self.sort(graph, plan);
        }
        let job = self.queue.unsorted.pop().or_else(|| Some(self.queue.sorted.pop_first()?.1))?;
        self.queue.states[job] = State::Started;
        Some(job)
    }

    fn refresh(&mut self, graph: &Graph, plan: &mut Plan) {
        if self.has_edits {
            if self.for_thinned.is_available() {
                self.for_thinned.spend(plan.include_large_thinned());
            }
            plan.repair_edits(graph, |job| self.queue.unsort(job));
            self.note_repair();
        }
        if !self.paths.stale.members().is_empty() && self.for_paths.is_available() {
            self.for_paths.spend(self.paths.refresh(graph, |job| self.queue.unsort(job)));
        }
    }

    fn sort(&mut self, graph: &Graph, plan: &Plan) {
        while let Some(job) = self.queue.unsorted.pop() {
            // A void job that is ready belongs in the first block, wherever it was before.
            let is_void = graph.own(job).is_void();
            let ticket = Ticket {
                rank: if is_void { Rank::FIRST } else { self.rank_of(plan, job) },
                path: Reverse(self.paths.lengths[job]),
                arrival: graph.arrival(job),
            };
            self.queue.states[job] = State::Queued(ticket);
            self.queue.sorted.insert(ticket, job);
        }
    }

    fn rank_of(&self, plan: &Plan, job: Id) -> Rank {
        match &self.inherited_ranks {
            Some(ranks) => ranks[job],
            None => plan.partition().rank_of(job),
        }
    }

    fn note_repair(&mut self) {
        self.has_edits = false;
        self.inherited_ranks = None;
    }

    fn note_edit(&mut self) {
        self.has_edits = true;
        self.earn();
    }

    fn earn(&mut self) {
        self.for_paths.earn();
        self.for_thinned.earn();
    }
}
