//! The backlog: checks each call, and passes it on to the graph, the plan and the dispatcher.

mod records;
mod relatives;
mod reports;
mod running;
#[cfg(feature = "serde")]
mod stored;
pub(crate) mod trial;
#[cfg(feature = "serde")]
mod versions;

use std::fmt;
use std::hash::Hash;

use smallvec::SmallVec;
use wct_sched::{Error, Rank, Totals};

use crate::abandoned::Abandoned;
use crate::dispatch::Dispatcher;
use crate::graph::Graph;
use crate::keys::Keys;
use crate::plan::{Exit, Plan};
use crate::store::Id;
use crate::{BacklogJob, Chunk, Selection, Snapshot};

/// If more jobs than this are cancelled at once, their chunks are decomposed again.
const MOST_FOLLOWED_EXITS: usize = 64;

/// Jobs that come and go, under the caller's keys, with a plan that stays up to date.
///
/// ```
/// # use wct_live::Backlog;
/// let mut backlog = Backlog::new();
/// backlog.insert("polish", 3, 2, [])?;
/// backlog.insert("prep", 4, 0, [])?;
/// backlog.insert("launch", 1, 20, ["prep"])?;
///
/// // Nobody wants prep for its own sake, but the launch waits for it.
/// assert_eq!(backlog.start_next(), Some("prep"));
/// backlog.finish(&"prep")?;
/// assert_eq!(backlog.start_next(), Some("launch"));
/// # Ok::<(), wct_sched::Error<&str>>(())
/// ```
///
/// An edit costs about what it changes. Part of that is left to the next call that needs the plan,
/// which is why that takes `&mut self`. Memory
/// follows the live jobs. A call that fails changes no job, and the same calls give the same
/// answers on every run.
///
/// The total duration stays below 2^63, and so do the sizes of the positive and of the negative
/// weights. Two backlogs are equal if their [`jobs`](Self::jobs) are.
///
/// With the `serde` feature a backlog can be stored, started jobs included. One that is read back
/// has the same jobs and chunks.
#[derive(Clone)]
pub struct Backlog<K> {
    keys: Keys<K>,
    graph: Graph,
    totals: Totals,
    pub(crate) plan: Plan,
    dispatcher: Dispatcher,
    abandoned: Abandoned<K>,
}

impl<K> Backlog<K> {
    /// A backlog with no jobs.
    pub fn new() -> Self {
        Self {
            keys: Keys::default(),
            graph: Graph::default(),
            totals: Totals::default(),
            plan: Plan::default(),
            dispatcher: Dispatcher::default(),
            abandoned: Abandoned::default(),
        }
    }

    /// The number of live jobs, started or not.
    pub fn len(&self) -> usize {
        self.graph.len()
    }

    /// Whether there are no jobs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every live job, oldest first. O(n log n).
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = BacklogJob<'_, K>> + DoubleEndedIterator {
        let jobs = self.graph.by_arrival(self.graph.topological_order());
        jobs.into_iter().map(|job| self.view(job))
    }

    /// The chunks of the live jobs, started or not: best first, and each after those that it needs.
    /// They are those of a fresh decomposition, though chunks of one rank may come in another order.
    /// Once the edits are repaired, either end is reached in O(log n).
    ///
    /// A job with neither duration nor weight is a chunk of its own, unless it lies on a path
    /// between two jobs of another.
    pub fn chunks(&mut self) -> impl DoubleEndedIterator<Item = Chunk<'_, K>> + Clone {
        self.repair_all();
        let (keys, graph, partition) = (&self.keys, &self.graph, self.plan.partition());
        partition.iter().map(move |chunk| Chunk { keys, graph, stored: &partition.chunks[chunk] })
    }

    fn repair_all(&mut self) {
        self.dispatcher.repair_all(&self.graph, &mut self.plan);
    }

    fn view(&self, id: Id) -> BacklogJob<'_, K> {
        BacklogJob { keys: &self.keys, graph: &self.graph, id, status: self.dispatcher.status(id) }
    }
}

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Whether a live job has this key.
    pub fn contains(&self, key: &K) -> bool {
        self.keys.find(key).is_some()
    }

    /// The job with this key.
    pub fn get(&self, key: &K) -> Option<BacklogJob<'_, K>> {
        self.keys.find(key).map(|job| self.view(job))
    }

    /// The chunk that holds this job.
    pub fn chunk_of(&mut self, key: &K) -> Option<Chunk<'_, K>> {
        let job = self.keys.find(key)?;
        self.repair_all();
        let partition = self.plan.partition();
        Some(Chunk {
            keys: &self.keys,
            graph: &self.graph,
            stored: &partition.chunks[partition.chunk_of(job)],
        })
    }

    /// Adds a job that waits for the jobs `needs`. Naming one twice does no harm.
    ///
    /// # Errors
    ///
    /// If the key is in use, a need is not live, a total would pass its limit, or the job has a
    /// negative weight and no duration.
    pub fn insert(
        &mut self,
        key: K,
        duration: u64,
        weight: i64,
        needs: impl IntoIterator<Item = K>,
    ) -> Result<(), Error<K>> {
        self.check_and_add(key, Rank { duration, weight }, needs).map(drop)
    }

    fn check_and_add(
        &mut self,
        key: K,
        own: Rank,
        needs: impl IntoIterator<Item = K>,
    ) -> Result<Id, Error<K>> {
        if self.contains(&key) {
            return Err(Error::RepeatedJob { job: key });
        }
        let mut need_ids = SmallVec::<[Id; 8]>::new();
        for need in needs {
            match self.keys.find(&need) {
                Some(id) => need_ids.push(id),
                None => return Err(Error::UnknownNeed { job: key, need }),
            }
        }
        need_ids.sort_unstable();
        need_ids.dedup();
        if !self.graph.has_room_for(1, need_ids.len()) {
            return Err(Error::TooLarge);
        }
        self.add(key, own, &need_ids)
    }

    /// `key` must be new, and `needs` must not repeat.
    fn add(&mut self, key: K, own: Rank, needs: &[Id]) -> Result<Id, Error<K>> {
        self.totals = self.totals.with(&key, own)?;
        self.prepare();
        let job = self.graph.insert(own, needs);
        self.keys.insert(job, key);
        self.dispatcher.note_insert(&self.graph, job);
        self.plan.note_insert(&self.graph, job, &mut self.dispatcher.on_move());
        Ok(job)
    }

    /// Makes `second` wait for `first`. Saying so twice does no harm. If `second` has started, it
    /// stays started, but cannot finish before `first`.
    ///
    /// # Errors
    ///
    /// If either is not live, or if `first` already waits for `second`. The error names the cycle.
    pub fn before(&mut self, first: &K, second: &K) -> Result<(), Error<K>> {
        let (first, second) = (self.find(first)?, self.find(second)?);
        if self.graph.has_arc(first, second) {
            return Ok(());
        }
        if !self.graph.has_room_for(0, 1) {
            return Err(Error::TooLarge);
        }
        self.prepare();
        if let Err(cycle) = self.graph.add_arc(first, second) {
            let jobs = cycle.into_iter().map(|job| self.key(job)).collect();
            return Err(Error::Cycle { jobs });
        }
        self.plan.note_arc(&self.graph, [first, second], &mut self.dispatcher.on_move());
        self.dispatcher.note_arc(first, second);
        Ok(())
    }

    /// Gives a job another duration and weight.
    ///
    /// # Errors
    ///
    /// If it is not live, or the numbers are such as [`insert`](Self::insert) refuses.
    pub fn update(&mut self, key: &K, duration: u64, weight: i64) -> Result<(), Error<K>> {
        let job = self.find(key)?;
        let (old, own) = (self.graph.own(job), Rank { duration, weight });
        if (old.duration, old.weight) != (duration, weight) {
            self.totals = self.totals.without(old).with(key, own)?;
            self.prepare();
            self.plan.note_update(&self.graph, job, own, &mut self.dispatcher.on_move());
            self.graph.update(job, own);
            self.dispatcher.note_update(job);
        }
        Ok(())
    }

    /// Removes a job and all that wait for it, started or not. Returns them in a valid order, so
    /// `key` comes first.
    ///
    /// # Errors
    ///
    /// If it is not live.
    pub fn cancel(&mut self, key: &K) -> Result<Vec<K>, Error<K>> {
        let gone = self.remove_with_descendants(key, |backlog, job| {
            if backlog.dispatcher.status(job).is_started {
                backlog.abandoned.insert(backlog.key(job));
            }
        })?;
        self.shrink_if_sparse();
        Ok(gone)
    }

    /// Calls `before_exit` for each job, once nothing waits for it.
    fn remove_with_descendants(
        &mut self,
        key: &K,
        mut before_exit: impl FnMut(&mut Self, Id),
    ) -> Result<Vec<K>, Error<K>> {
        let jobs = self.graph.with_descendants(self.find(key)?);
        if jobs.len() > MOST_FOLLOWED_EXITS {
            self.plan.expect_many_edits();
        }
        let mut gone = Vec::with_capacity(jobs.len());
        for job in jobs.into_iter().rev() {
            before_exit(self, job);
            gone.push(self.remove(job, Exit::Cancelled));
        }
        gone.reverse();
        Ok(gone)
    }

    /// A closed set of at most this duration and of high weight, in a valid order. Nothing is
    /// removed. [`select_with_bound`](Self::select_with_bound) also says how good the set is.
    pub fn select(&mut self, capacity: u64) -> Vec<K> {
        self.select_with_bound(capacity).into_jobs()
    }

    /// The set that [`select`](Self::select) returns, and a bound on the weight of any other.
    /// O((n + m) log n), and a search of a fixed length.
    ///
    /// The best set is NP-hard to find, and the search may miss it among a few dozen jobs. The set is
    /// proven best exactly if its weight equals the bound.
    pub fn select_with_bound(&mut self, capacity: u64) -> Selection<K> {
        self.repair_all();
        Selection::new(&self.graph, self.plan.partition(), capacity, |job| self.key(job))
    }

    /// The live jobs as an instance, for the solver and its explanations. O(n log n + m).
    ///
    /// # Errors
    ///
    /// Only if a negative weight is [too large](Error::NegativeTooLarge) for an instance.
    pub fn snapshot(&self) -> Result<Snapshot<K>, Error<K>> {
        Snapshot::new(&self.graph, &self.keys, |job| self.dispatcher.status(job).is_started)
    }

    fn prepare(&mut self) {
        self.plan.prepare(&self.graph, &mut self.dispatcher.on_move());
    }

    fn key(&self, job: Id) -> K {
        self.keys.key(job).clone()
    }

    fn find(&self, key: &K) -> Result<Id, Error<K>> {
        self.keys.find(key).ok_or_else(|| Error::UnknownJob { job: key.clone() })
    }

    fn check_ready(&self, job: Id) -> Result<(), Error<K>> {
        match self.graph.needs(job).next() {
            Some(need) => Err(Error::NotReady { job: self.key(job), need: self.key(need) }),
            None => Ok(()),
        }
    }

    fn remove(&mut self, job: Id, exit: Exit) -> K {
        self.totals = self.totals.without(self.graph.own(job));
        if exit == Exit::Cancelled || self.plan.follows_finish(job) {
            self.prepare();
        }
        self.plan.note_exit(&self.graph, job, exit, &mut self.dispatcher.on_move());
        self.dispatcher.note_exit(&self.graph, job, exit);
        self.graph.remove(job);
        self.keys.remove(job)
    }
}

impl<K> Default for Backlog<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: PartialEq> PartialEq for Backlog<K> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.jobs().eq(other.jobs())
    }
}

impl<K: Eq> Eq for Backlog<K> {}

impl<K: fmt::Debug> fmt::Debug for Backlog<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.jobs()).finish()
    }
}
