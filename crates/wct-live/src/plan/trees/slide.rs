//! Slides the rank of an edited chunk to its new ratio, its *goal*.
//!
//! The tree is rooted at the edited job, so no other subtree's sums have changed, and the events on the
//! way come in the order of their ranks. At the rank of a chunk that an arc ties it to, the two merge. At
//! the rank of a subtree, that is hung from another arc that holds it, or else is left behind as a chunk.
//! Each step keeps every tree a proof at the current rank, and every arc in order.
//!
//! At the goal, the same two steps on the subtrees of no value leave a smallest chunk: the jobs that the
//! root reaches in the residual graph, and that reach it. Small chunks are left to the next repair.

use wct_sched::Rank;

use super::events::{Agenda, Event, Neighbours, Slider, Way, Window};
use super::forest::{Forest, without};
use crate::graph::Graph;
use crate::plan::marks::Marks;
use crate::plan::partition::Partition;
use crate::plan::void;
use crate::store::{Id, NONE};

/// A scan gets through this many levels in the time of one step.
const LEVELS_PER_STEP: usize = 8;

/// What it counts as to take a chunk out of the order, or to put one in and repair it.
const CHUNK_WORK: u64 = 40;

/// The slide has used up its work, or has met a chunk with no tree to be had.
pub(super) struct GaveUp;

pub(super) struct Slide<'a> {
    pub(super) graph: &'a Graph,
    pub(super) partition: &'a mut Partition,
    pub(super) marks: &'a mut Marks,
    pub(super) forest: &'a mut Forest,
    pub(super) agenda: &'a mut Agenda,
    /// It is told of each job that changes its chunk.
    pub(super) on_move: &'a mut dyn FnMut(Id),
    /// The slide gives up once the forest's work passes this. Each job that it takes in raises it by
    /// `work_per_job`, up to `most_work`.
    pub(super) work_limit: u64,
    pub(super) work_per_job: u64,
    pub(super) most_work: u64,
    pub(super) state: State,
}

/// The chunk that slides.
pub(super) struct State {
    /// [`NONE`] while there is none.
    chunk: Id,
    root: Id,
    rank: Rank,
    way: Way,
    /// Whether it is at its goal, where only ties are left.
    is_at_goal: bool,
    window: Window,
    neighbours: Neighbours,
    /// The roots of the large chunks that it has left behind, which may hold ties.
    left_behind: Vec<Id>,
}

impl Default for State {
    fn default() -> Self {
        Self {
            chunk: NONE,
            root: NONE,
            rank: Rank::FIRST,
            way: Way::Ahead,
            is_at_goal: false,
            window: Window::default(),
            neighbours: Neighbours::from(Rank::FIRST),
            left_behind: Vec::new(),
        }
    }
}

impl Slide<'_> {
    /// Takes the chunk of `job` out of the order, and roots it there.
    pub(super) fn begin(&mut self, job: Id) -> Result<(), GaveUp> {
        let chunk = self.partition.chunk_of(job);
        let rank = self.partition.chunks[chunk].rank;
        // Nothing slides from an infinite level.
        if rank.duration == 0 {
            return Err(GaveUp);
        }
        self.take(chunk)?;
        self.forest.reroot(job);
        (self.state.chunk, self.state.root, self.state.rank) = (chunk, job, rank);
        Ok(())
    }

    /// Gives the root other numbers.
    pub(super) fn update(&mut self, old: Rank, new: Rank) {
        let sum = &mut self.forest.nodes[self.state.root].sum;
        *sum = without(*sum, old) + new;
    }

    /// Slides to this rank, or else to the goal.
    pub(super) fn run(&mut self, target: Option<Rank>) -> Result<(), GaveUp> {
        let goal_of = |slide: &Self| target.unwrap_or(slide.total());
        let goal = goal_of(self);
        if goal.is_void() || goal == self.state.rank {
            return Ok(());
        }
        let way = if goal < self.state.rank { Way::Ahead } else { Way::Back };
        (self.state.way, self.state.is_at_goal) = (way, false);
        self.state.neighbours = Neighbours::from(self.state.rank);
        self.scan(goal);
        loop {
            let goal = goal_of(self);
            if !self.state.window.covers(goal) {
                self.scan(goal);
            }
            let loose = self.next_loose()?.filter(|event| way.order(event.rank, goal).is_lt());
            // At equal ranks, a merge comes first.
            let is_near = |rank| match loose {
                Some(loose) => way.order(rank, loose.rank).is_le(),
                None => way.order(rank, goal).is_lt(),
            };
            let slider = Slider {
                graph: self.graph,
                partition: self.partition,
                chunk: self.state.chunk,
                way,
            };
            match (self.state.neighbours.next(slider, is_near, &mut self.forest.work), loose) {
                (Some(arc), _) => self.merge(arc, goal)?,
                (None, Some(loose)) => self.release(loose),
                (None, None) => {
                    self.state.rank = goal;
                    return Ok(());
                }
            }
        }
    }

    /// Splits off what only ties with the chunk, and does the same for the large ones left behind.
    pub(super) fn finish(&mut self) -> Result<(), GaveUp> {
        loop {
            self.state.is_at_goal = true;
            for way in [Way::Ahead, Way::Back] {
                self.state.way = way;
                if !self.keeps_its_tree(self.state.chunk, self.total())
                    || !self.scan(self.state.rank)
                {
                    break;
                }
                while let Some(tie) = self.next_loose()? {
                    self.release(tie);
                }
            }
            let (chunk, total) = (std::mem::replace(&mut self.state.chunk, NONE), self.total());
            self.place(chunk, total);
            self.mark_ties(chunk);
            let Some(job) = self.next_left_behind() else { return Ok(()) };
            self.begin(job)?;
        }
    }

    /// Leaves whatever is unfinished to the next repair. The current rank keeps every arc in order.
    pub(super) fn abandon(&mut self) {
        if self.state.chunk != NONE {
            self.partition.list(self.state.chunk, self.state.rank);
            self.marks.edited.insert(self.state.chunk);
        }
        self.marks
            .edited
            .extend(self.state.left_behind.iter().map(|&it| self.partition.chunk_of(it)));
    }

    fn total(&self) -> Rank {
        self.forest.nodes[self.state.root].sum
    }

    fn keeps_its_tree(&self, chunk: Id, total: Rank) -> bool {
        self.partition.is_large(chunk) && total.duration > 0
    }

    fn next_left_behind(&mut self) -> Option<Id> {
        let mut jobs = std::iter::from_fn(|| self.state.left_behind.pop());
        jobs.find(|&job| !self.marks.edited.contains(self.partition.chunk_of(job)))
    }

    /// Takes `chunk` out of the order, with a tree.
    fn take(&mut self, chunk: Id) -> Result<(), GaveUp> {
        let stored = &self.partition.chunks[chunk];
        if !stored.has_tree
            && (stored.is_thinned() || !self.forest.seed(self.graph, self.partition, chunk))
        {
            return Err(GaveUp);
        }
        let allowed = self.work_per_job.saturating_mul(stored.len.into());
        self.work_limit = self.work_limit.saturating_add(allowed).min(self.most_work);
        if self.partition.is_large(chunk) {
            self.forest.work +=
                void::loosen_block(self.graph, self.partition, self.marks, stored.rank) as u64;
        } else {
            for job in stored.jobs() {
                void::loosen_waiters(self.graph, self.partition, self.marks, job, stored.rank);
                (self.on_move)(job);
            }
        }
        self.marks.edited.remove(chunk);
        self.partition.unlist(chunk);
        self.partition.chunks[chunk].has_tree = true;
        Ok(())
    }

    /// Puts `chunk` into the order at the current rank.
    fn place(&mut self, chunk: Id, total: Rank) {
        self.partition.list(chunk, if total.is_void() { self.state.rank } else { total });
        if !self.keeps_its_tree(chunk, total) {
            self.marks.edited.insert(chunk);
        }
    }

    /// The repair orders a chunk among its equals, so it gets either the chunk or them.
    fn mark_ties(&mut self, chunk: Id) {
        if self.marks.edited.contains(chunk) {
            return;
        }
        let (partition, own) = (&*self.partition, &self.partition.chunks[chunk]);
        let others = partition.block(own.rank).filter(|&other| other != chunk);
        let mut room = Some(own.len);
        let fits = |other: Id| {
            room = room.and_then(|room| room.checked_sub(partition.chunks[other].len));
            room.is_some()
        };
        if others.clone().all(fits) {
            self.marks.edited.extend(others);
        } else {
            self.marks.edited.insert(chunk);
        }
    }

    /// Lists the subtrees on the way to `goal`. Returns whether any of either kind is near.
    fn scan(&mut self, goal: Rank) -> bool {
        let window = Window::on_the_way(self.state.rank, goal);
        let jobs = self.partition.chunks[self.state.chunk].all_jobs();
        let Forest { changed, levels, work, .. } = &mut *self.forest;
        changed.clear();
        changed
            .extend(jobs.iter().filter(|&&job| window.has(levels[job]) && job != self.state.root));
        *work += (jobs.len() / LEVELS_PER_STEP + changed.len()) as u64;
        self.state.window = window;
        self.agenda.clear();
        !changed.is_empty()
    }

    /// When the subtree of `job` comes loose, if that is on this way.
    fn event_of(&self, job: Id) -> Option<Event> {
        let (node, State { way, rank, .. }) = (self.forest.nodes[job], &self.state);
        let is_due = match self.state.is_at_goal {
            true => node.sum.value_at(*rank) == 0,
            false => !node.sum.is_void(),
        };
        let is_held_this_way = node.parent != NONE && node.needs_parent == (*way == Way::Ahead);
        let rank = if self.state.is_at_goal { *rank } else { node.sum };
        let is_own = || self.partition.chunk_of(job) == self.state.chunk;
        (is_held_this_way && is_due && is_own()).then_some(Event {
            way: *way,
            rank,
            size: node.size,
            job,
            other: NONE,
        })
    }

    /// The next subtree to come loose.
    fn next_loose(&mut self) -> Result<Option<Event>, GaveUp> {
        if self.forest.work > self.work_limit {
            return Err(GaveUp);
        }
        let mut agenda = std::mem::take(self.agenda);
        let near =
            |job: Id| self.state.window.has(self.forest.levels[job]).then(|| self.event_of(job))?;
        self.forest.changed.iter().filter_map(|&job| near(job)).for_each(|event| agenda.add(event));
        let next = agenda.peek(near);
        self.forest.work += std::mem::take(&mut agenda.work);
        self.forest.changed.clear();
        *self.agenda = agenda;
        Ok(next)
    }

    fn merge(&mut self, arc: Event, goal: Rank) -> Result<(), GaveUp> {
        let (own, other) = (self.state.chunk, self.partition.chunk_of(arc.other));
        self.take(other)?;
        self.state.rank = arc.rank;
        self.forest.hang(arc.other, arc.job, self.state.way == Way::Back);
        let is_larger = self.partition.chunks[other].len > self.partition.chunks[own].len;
        let (into, from) = if is_larger { (other, own) } else { (own, other) };
        let moved = self.partition.join(into, from);
        moved.iter().for_each(|&job| (self.on_move)(job));
        self.forest.work += CHUNK_WORK + moved.len() as u64;
        self.state.chunk = into;
        if is_larger {
            self.state.neighbours = Neighbours::from(arc.rank);
            self.scan(if self.total().is_void() { goal } else { self.total() });
        } else {
            let slider = Slider {
                graph: self.graph,
                partition: self.partition,
                chunk: into,
                way: self.state.way,
            };
            self.forest.work += self.state.neighbours.add(slider, &moved) as u64;
            self.forest.changed.extend(moved);
        }
        Ok(())
    }

    /// Hangs a loose subtree from another arc, or else leaves it behind.
    fn release(&mut self, Event { job: top, rank, .. }: Event) {
        self.state.rank = rank;
        if let Some(arc) = self.forest.holder(self.graph, self.partition, top) {
            return self.forest.pivot(top, arc);
        }
        self.forest.cut(top);
        self.forest.work += CHUNK_WORK;
        let side = self.forest.side.members();
        side.iter().for_each(|&job| (self.on_move)(job));
        self.partition.carve(self.state.chunk, side);
        self.state.chunk = self.partition.chunk_of(self.state.root);
        let (chunk, total) = (self.partition.chunk_of(top), self.forest.nodes[top].sum);
        self.place(chunk, total);
        self.state.left_behind.extend(self.keeps_its_tree(chunk, total).then_some(top));
    }
}
