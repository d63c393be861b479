//! A decomposition into chunks that is repaired where it was edited, and only when it is asked for.
//!
//! Sets that are each a chunk on their own are the chunks of the whole exactly if they can be
//! listed by rank with no arc running backwards: their flows then add up to a certificate. So an
//! edit only marks the chunks that it touches. Between repairs, every arc runs with the stored
//! order unless it has a new job at one end, or an edited chunk at both.
//!
//! A large chunk is too dear to decompose for one edit. So while there is one, [`trees`] follow each edit
//! at once, and leave only small chunks marked.

mod journal;
mod marks;
mod partition;
mod region;
mod repair;
mod trees;
mod void;

use std::cmp::Ordering;

use wct_sched::Rank;

use crate::graph::Graph;
use crate::store::{Id, NONE};
use journal::Journal;
use marks::Marks;
use partition::Seat;
pub(crate) use partition::{Partition, Progress, StoredChunk};
use repair::Repair;
use trees::{Edit, Trees};

/// Why a job leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Finished,
    Cancelled,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    partition: Partition,
    marks: Marks,
    repair: Repair,
    trees: Trees,
    /// Whether an edit has only been marked, so that its repair may reach a large chunk.
    is_behind: bool,
    /// Whether the trees may follow the edit that has been [prepared](Self::prepare) for.
    is_prepared: bool,
}

impl Plan {
    /// It is exact only after [`repair_all`](Self::repair_all).
    pub(crate) fn partition(&self) -> &Partition {
        &self.partition
    }

    pub(crate) fn journal_mut(&mut self) -> &mut Journal {
        &mut self.partition.journal
    }

    pub(crate) fn progress_mut(&mut self, chunk: Id) -> &mut Progress {
        &mut self.partition.chunks[chunk].progress
    }

    /// Must come before each edit of `graph`. `on_move` is told of the jobs that may have another
    /// chunk, here and below.
    pub(crate) fn prepare(&mut self, graph: &Graph, on_move: &mut dyn FnMut(Id)) {
        self.is_prepared =
            self.trees.may_slide() && !self.is_behind && self.partition.has_large_chunks();
        if self.is_prepared {
            self.repair_marked(graph, on_move);
        }
    }

    /// Says that so many edits are coming that a repair will be cheaper than following each.
    pub(crate) fn expect_many_edits(&mut self) {
        self.is_behind = true;
    }

    /// Returns whether the trees have followed `edit`, which concerns these `jobs`.
    fn follow(
        &mut self,
        edit: Edit,
        jobs: &[Id],
        graph: &Graph,
        on_move: &mut dyn FnMut(Id),
    ) -> bool {
        let Self { partition, marks, trees, is_prepared, .. } = self;
        let can_slide = |&job: &Id| {
            let chunk = &partition.chunks[partition.chunk_of(job)];
            !chunk.is_thinned() && chunk.rank.duration > 0
        };
        let is_followed = *is_prepared
            && jobs.iter().all(can_slide)
            && trees.follow(edit, graph, partition, marks, on_move);
        self.is_behind |= !is_followed;
        is_followed
    }

    /// `job` is in `graph`.
    pub(crate) fn note_insert(&mut self, graph: &Graph, job: Id, on_move: &mut dyn FnMut(Id)) {
        let (own, last_need) = (
            graph.own(job),
            self.is_prepared.then(|| void::borrowed_rank(graph, &self.partition, job)),
        );
        let Some(rank) = last_need.filter(|&rank| own < rank && !own.is_void()) else {
            self.is_behind |= !self.is_prepared;
            self.partition.seats.set(job, Seat { chunk: NONE, place: 0 });
            self.marks.new_jobs.insert(job);
            return;
        };
        self.partition.push([job].into_iter(), rank, false);
        if !self.follow(Edit::Insert(job), &[job], graph, on_move) {
            self.marks.edited.insert(self.partition.chunk_of(job));
        }
    }

    /// `job` has its old numbers in `graph`, and is about to get the `new`.
    pub(crate) fn note_update(
        &mut self,
        graph: &Graph,
        job: Id,
        new: Rank,
        on_move: &mut dyn FnMut(Id),
    ) {
        if self.partition.chunk_of(job) != NONE
            && !self.follow(Edit::Update(job, new), &[job], graph, on_move)
        {
            self.marks.edited.insert(self.partition.chunk_of(job));
        }
    }

    /// The arc is already in `graph`. One that runs with the order changes no chunk.
    pub(crate) fn note_arc(
        &mut self,
        graph: &Graph,
        jobs @ [first, second]: [Id; 2],
        on_move: &mut dyn FnMut(Id),
    ) {
        let (from, to) = (self.partition.seats[first], self.partition.seats[second]);
        if [from.chunk, to.chunk].contains(&NONE) {
            return;
        }
        let is_in_order = match self.partition.rank_of(first).cmp(&self.partition.rank_of(second)) {
            Ordering::Less => true,
            Ordering::Equal if from.chunk == to.chunk => {
                self.partition.chunks[from.chunk].is_shuffled |= from.place > to.place;
                true
            }
            Ordering::Equal => self.partition.order_tie(graph, [from.chunk, to.chunk]).is_ok(),
            Ordering::Greater => self.follow(Edit::Arc(jobs), &jobs, graph, on_move),
        };
        if !is_in_order {
            self.is_behind = true;
            self.marks.edited.extend(jobs.map(|job| self.partition.chunk_of(job)));
        }
    }

    /// An arc has gone. A chunk that held it may fall apart, and a void job behind it may move ahead.
    pub(crate) fn note_arc_removal(&mut self, jobs @ [_, second]: [Id; 2]) {
        let [from, to] = jobs.map(|job| self.partition.chunk_of(job));
        if to == NONE {
            return;
        }
        if from == to {
            self.partition.chunks[to].has_tree = false;
            self.marks.edited.insert(to);
            self.is_behind = true;
        } else if self.partition.chunks[to].is_void {
            self.marks.loose.insert(second);
        }
    }

    /// Whether the trees are to follow a finish of `job`. That is too dear unless exact ranks are wanted.
    pub(crate) fn follows_finish(&mut self, job: Id) -> bool {
        self.is_prepared = false;
        let chunk = self.partition.chunk_of(job);
        let is_wanted =
            chunk != NONE && self.partition.has_large_chunks() && self.trees.is_watched();
        if !is_wanted {
            self.trees.may_slide();
        }
        is_wanted
    }

    /// `job` is still in `graph`. For the trees, it becomes void, and then is a chunk of its own.
    pub(crate) fn note_exit(
        &mut self,
        graph: &Graph,
        job: Id,
        exit: Exit,
        on_move: &mut dyn FnMut(Id),
    ) {
        if self.partition.chunk_of(job) == NONE {
            self.marks.loose.remove(job);
            return self.marks.new_jobs.remove(job);
        }
        let is_alone = self.partition.chunks[self.partition.chunk_of(job)].len == 1;
        if !is_alone && (self.is_prepared || exit == Exit::Cancelled) {
            self.follow(Edit::Update(job, Rank::default()), &[job], graph, on_move);
        }
        let chunk = self.partition.chunk_of(job);
        let rank = self.partition.chunks[chunk].rank;
        self.marks.loose.remove(job);
        void::loosen_waiters(graph, &self.partition, &mut self.marks, job, rank);
        if self.partition.unseat(job) == 0 {
            self.marks.dissolve(&mut self.partition, chunk);
        } else if exit == Exit::Cancelled {
            self.marks.edited.insert(chunk);
        } else if self.partition.is_large(chunk) {
            self.marks.large_thinned.insert(chunk);
        } else {
            self.marks.thinned.insert(chunk);
        }
    }

    /// A started job has been put back, so its chunk may no longer count as begun.
    pub(crate) fn note_requeue(&mut self, job: Id) {
        let chunk = self.partition.chunk_of(job);
        if chunk != NONE && !self.partition.is_large(chunk) {
            self.marks.thinned.insert(chunk);
        }
    }

    /// Whether a chunk must be repaired before its rank is of any use.
    pub(crate) fn has_edited(&self) -> bool {
        !self.marks.edited.members().is_empty()
    }

    /// Whether finished jobs have left a small chunk.
    pub(crate) fn has_thinned(&self) -> bool {
        !self.marks.thinned.members().is_empty()
    }

    /// Has the next repair take in the large chunks that finished jobs have left, and returns how
    /// many jobs they hold.
    pub(crate) fn include_large_thinned(&mut self) -> usize {
        let mut job_count = 0;
        while let Some(chunk) = self.marks.large_thinned.pop() {
            if self.marks.edited.insert(chunk) {
                job_count += self.partition.chunks[chunk].len as usize;
            }
        }
        job_count
    }

    /// Repairs what was edited, and the small chunks that finished jobs have left. Returns how many jobs
    /// it has decomposed.
    pub(crate) fn repair_marked(&mut self, graph: &Graph, on_move: &mut dyn FnMut(Id)) -> usize {
        self.marks.edited.extend(std::iter::from_fn(|| self.marks.thinned.pop()));
        self.is_behind = false;
        let (job_count, work) =
            self.repair.run(graph, &mut self.partition, &mut self.marks, on_move);
        self.trees.note_repair(job_count, work);
        job_count
    }

    /// The same, for a caller who wants to see its edits.
    pub(crate) fn repair_edits(&mut self, graph: &Graph, on_move: &mut dyn FnMut(Id)) {
        self.trees.note_look();
        self.repair_marked(graph, on_move);
    }

    /// Makes the chunks those of a fresh decomposition.
    pub(crate) fn repair_all(&mut self, graph: &Graph, on_move: &mut dyn FnMut(Id)) {
        self.include_large_thinned();
        self.repair_edits(graph, on_move);
        void::settle(graph, &mut self.partition, &mut self.marks);
    }
}
