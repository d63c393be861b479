//! The live jobs and their prerequisites, in a topological order.
//!
//! Each arc is stored at both of its jobs, and each copy knows where the other is. So an arc goes
//! in O(1), even from a job with very many.

use smallvec::SmallVec;
use wct_sched::Rank;

use crate::store::{Arcs, Id, IdSet, List, Lists, Reorder, Slab};

/// The most jobs, and the most arcs: what an instance can hold.
const MAX_SIZE: usize = (1 << 31) - 1;

/// A list of arcs gives memory back once it uses less than this share.
const SHRINK_RATIO: usize = 4;

/// One copy of an arc.
#[derive(Clone, Copy, Debug)]
struct ArcEnd {
    other: Id,
    /// The place of the other copy in the list of `other`.
    twin: u32,
}

type ArcList = SmallVec<[ArcEnd; 3]>;

#[derive(Clone, Debug, Default)]
struct Job {
    own: Rank,
    /// How many jobs were inserted before it.
    arrival: u64,
    needs: ArcList,
    waiters: ArcList,
}

/// An acyclic graph of jobs, without their keys.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    jobs: Slab<Job>,
    arc_count: usize,
    void_count: usize,
    /// The arrival of the next job. It is above that of every other.
    pub(crate) arrivals: u64,
    lists: Lists,
    order: List,
    reorder: Reorder,
    reached: IdSet,
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.jobs.len()
    }

    /// The most jobs that it has held at once.
    pub(crate) fn id_count(&self) -> usize {
        self.jobs.id_count()
    }

    /// Jobs and arcs together.
    pub(crate) fn size(&self) -> usize {
        self.len() + self.arc_count
    }

    pub(crate) fn has_room_for(&self, jobs: usize, arcs: usize) -> bool {
        self.len() + jobs <= MAX_SIZE && self.arc_count + arcs <= MAX_SIZE
    }

    pub(crate) fn has_void_jobs(&self) -> bool {
        self.void_count > 0
    }

    /// The duration and weight of `job`.
    #[inline]
    pub(crate) fn own(&self, job: Id) -> Rank {
        self.jobs[job].own
    }

    #[inline]
    pub(crate) fn arrival(&self, job: Id) -> u64 {
        self.jobs[job].arrival
    }

    /// A number that rises along every arc. Adding a job or an arc may change it.
    #[inline]
    pub(crate) fn position(&self, job: Id) -> u64 {
        self.lists.label(job)
    }

    #[inline]
    pub(crate) fn needs(&self, job: Id) -> impl ExactSizeIterator<Item = Id> + Clone {
        self.jobs[job].needs.iter().map(|end| end.other)
    }

    #[inline]
    pub(crate) fn waiters(&self, job: Id) -> impl ExactSizeIterator<Item = Id> + Clone {
        self.jobs[job].waiters.iter().map(|end| end.other)
    }

    /// The waiters of `job`, or else its needs.
    #[inline]
    pub(crate) fn beyond(&self, job: Id, are_waiters: bool) -> impl Iterator<Item = Id> {
        let Job { needs, waiters, .. } = &self.jobs[job];
        (if are_waiters { waiters } else { needs }).iter().map(|end| end.other)
    }

    /// The needs and the waiters of `job`, each with whether it is a waiter.
    #[inline]
    pub(crate) fn neighbours(&self, job: Id) -> impl Iterator<Item = (Id, bool)> {
        let needs = self.needs(job).map(|need| (need, false));
        needs.chain(self.waiters(job).map(|waiter| (waiter, true)))
    }

    #[inline]
    pub(crate) fn degree(&self, job: Id) -> usize {
        self.jobs[job].needs.len() + self.jobs[job].waiters.len()
    }

    #[inline]
    pub(crate) fn is_ready(&self, job: Id) -> bool {
        self.jobs[job].needs.is_empty()
    }

    pub(crate) fn topological_order(&self) -> impl Iterator<Item = Id> {
        self.lists.iter(self.order)
    }

    /// These jobs, oldest first.
    pub(crate) fn by_arrival(&self, jobs: impl Iterator<Item = Id>) -> Vec<Id> {
        let mut jobs: Vec<Id> = jobs.collect();
        jobs.sort_unstable_by_key(|&job| self.arrival(job));
        jobs
    }

    /// No other job may have this `arrival`.
    pub(crate) fn set_arrival(&mut self, job: Id, arrival: u64) {
        self.jobs[job].arrival = arrival;
    }

    /// `needs` must not repeat.
    pub(crate) fn insert(&mut self, own: Rank, needs: &[Id]) -> Id {
        let job = self.jobs.insert(Job { own, arrival: self.arrivals, ..Job::default() });
        self.arrivals += 1;
        self.void_count += usize::from(own.is_void());
        self.lists.push(&mut self.order, job);
        needs.iter().for_each(|&need| self.link(need, job));
        job
    }

    pub(crate) fn update(&mut self, job: Id, own: Rank) {
        let old = std::mem::replace(&mut self.jobs[job].own, own);
        self.void_count += usize::from(own.is_void());
        self.void_count -= usize::from(old.is_void());
    }

    /// Scans the shorter of the two lists that would hold the arc.
    pub(crate) fn has_arc(&self, first: Id, second: Id) -> bool {
        let (mut waiters, mut needs) = (self.waiters(first), self.needs(second));
        if waiters.len() < needs.len() {
            waiters.any(|waiter| waiter == second)
        } else {
            needs.any(|need| need == first)
        }
    }

    /// Adds an arc that is not there yet.
    ///
    /// # Errors
    ///
    /// The cycle that it would close, from `first` on.
    pub(crate) fn add_arc(&mut self, first: Id, second: Id) -> Result<(), Vec<Id>> {
        let Self { reorder, lists, order, jobs, .. } = self;
        if let Err(mut cycle) = reorder.put_before(lists, order, jobs, [first, second]) {
            cycle.rotate_right(1);
            return Err(cycle);
        }
        self.link(first, second);
        Ok(())
    }

    /// `job` and all that wait for it, in topological order.
    pub(crate) fn with_descendants(&mut self, job: Id) -> Vec<Id> {
        if self.jobs[job].waiters.is_empty() {
            return vec![job];
        }
        let mut reached = std::mem::take(&mut self.reached);
        let jobs = self.reach(job, |job| self.waiters(job), |job| reached.insert(job));
        reached.clear();
        self.reached = reached;
        jobs
    }

    /// `job` and all that `next` leads to, in topological order. `mark` says whether a job is new to it.
    pub(crate) fn reach<I: Iterator<Item = Id>>(
        &self,
        job: Id,
        next: impl Fn(Id) -> I,
        mut mark: impl FnMut(Id) -> bool,
    ) -> Vec<Id> {
        mark(job);
        let (mut jobs, mut done) = (vec![job], 0);
        while let Some(&reached) = jobs.get(done) {
            jobs.extend(next(reached).filter(|&other| mark(other)));
            done += 1;
        }
        jobs.sort_unstable_by_key(|&job| self.position(job));
        jobs
    }

    /// Removes an arc that is there. It scans the shorter list from the end, where new arcs are.
    pub(crate) fn remove_arc(&mut self, first: Id, second: Id) {
        let (waiters, needs) = (&self.jobs[first].waiters, &self.jobs[second].needs);
        let find = |arcs: &ArcList, other| {
            let place = arcs.iter().rposition(|end| end.other == other).expect("the arc is there");
            (place as u32, arcs[place].twin)
        };
        let (among_waiters, among_needs) = if waiters.len() < needs.len() {
            find(waiters, second)
        } else {
            let (place, twin) = find(needs, first);
            (twin, place)
        };
        self.take_waiter(first, among_waiters);
        self.take_need(second, among_needs);
        self.arc_count -= 1;
    }

    /// Removes `job` and its arcs.
    pub(crate) fn remove(&mut self, job: Id) {
        let gone = self.jobs.remove(job);
        self.lists.remove(&mut self.order, job);
        self.arc_count -= gone.needs.len() + gone.waiters.len();
        self.void_count -= usize::from(gone.own.is_void());
        gone.needs.iter().for_each(|end| self.take_waiter(end.other, end.twin));
        gone.waiters.iter().for_each(|end| self.take_need(end.other, end.twin));
    }

    fn take_waiter(&mut self, job: Id, place: u32) {
        if let Some(moved) = take_out(&mut self.jobs[job].waiters, place) {
            self.jobs[moved.other].needs[moved.twin as usize].twin = place;
        }
    }

    fn take_need(&mut self, job: Id, place: u32) {
        if let Some(moved) = take_out(&mut self.jobs[job].needs, place) {
            self.jobs[moved.other].waiters[moved.twin as usize].twin = place;
        }
    }

    fn link(&mut self, first: Id, second: Id) {
        let among_waiters = self.jobs[first].waiters.len() as u32;
        let among_needs = self.jobs[second].needs.len() as u32;
        self.jobs[first].waiters.push(ArcEnd { other: second, twin: among_needs });
        self.jobs[second].needs.push(ArcEnd { other: first, twin: among_waiters });
        self.arc_count += 1;
    }
}

/// Removes the arc at `place`, and returns the one that has moved there.
fn take_out(arcs: &mut ArcList, place: u32) -> Option<ArcEnd> {
    arcs.swap_remove(place as usize);
    if arcs.spilled() && arcs.len() * SHRINK_RATIO < arcs.capacity() {
        arcs.shrink_to_fit();
    }
    arcs.get(place as usize).copied()
}

impl Arcs for Slab<Job> {
    fn successors(&self, job: Id) -> impl Iterator<Item = Id> {
        self[job].waiters.iter().map(|end| end.other)
    }

    fn predecessors(&self, job: Id) -> impl Iterator<Item = Id> {
        self[job].needs.iter().map(|end| end.other)
    }
}
