//! What a backlog shows of a job or a chunk.

use std::fmt;

use crate::dispatch::Status;
use crate::graph::Graph;
use crate::keys::Keys;
use crate::plan::StoredChunk;
use crate::store::Id;

/// A smallest set of its rank in a [`Backlog`](crate::Backlog): no proper closed part of it has as
/// much weight for its duration.
pub struct Chunk<'a, K> {
    pub(crate) keys: &'a Keys<K>,
    pub(crate) graph: &'a Graph,
    pub(crate) stored: &'a StoredChunk,
}

impl<'a, K> Chunk<'a, K> {
    /// Its jobs, in a valid order. After an edit of a large chunk, that takes a sort.
    pub fn jobs(
        &self,
    ) -> impl ExactSizeIterator<Item = &'a K> + DoubleEndedIterator + Clone + use<'a, K> {
        let (keys, jobs) = (self.keys, self.stored.in_order(self.graph));
        (0..jobs.len()).map(move |at| keys.key(jobs[at]))
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.stored.total().duration
    }

    /// The sum of its weights.
    pub fn weight(&self) -> i64 {
        self.stored.total().weight
    }

    /// The weight over the duration of its block, which is infinite if that takes no time. It
    /// never rises from one chunk to the next, rounding apart.
    pub fn priority(&self) -> f64 {
        self.stored.rank.priority()
    }
}

/// A job in a [`Backlog`](crate::Backlog).
pub struct BacklogJob<'a, K> {
    pub(crate) keys: &'a Keys<K>,
    pub(crate) graph: &'a Graph,
    pub(crate) id: Id,
    pub(crate) status: Status,
}

impl<'a, K> BacklogJob<'a, K> {
    /// The key that it was inserted under.
    pub fn key(&self) -> &'a K {
        self.keys.key(self.id)
    }

    /// A number that no other job of this backlog has had, even under the same key. Lower is older.
    /// A worker gives it to [`finish_checked`](crate::Backlog::finish_checked).
    pub fn serial(&self) -> u64 {
        self.graph.arrival(self.id)
    }

    /// How long it takes.
    pub fn duration(&self) -> u64 {
        self.graph.own(self.id).duration
    }

    /// What each unit of time costs until it ends.
    pub fn weight(&self) -> i64 {
        self.graph.own(self.id).weight
    }

    /// The live jobs that it directly waits for, oldest first.
    pub fn needs(&self) -> impl ExactSizeIterator<Item = &'a K> + Clone + use<'a, K> {
        self.keys_of(self.graph.by_arrival(self.graph.needs(self.id)))
    }

    /// The jobs that directly wait for it, oldest first.
    pub fn waiters(&self) -> impl ExactSizeIterator<Item = &'a K> + Clone + use<'a, K> {
        self.keys_of(self.graph.by_arrival(self.graph.waiters(self.id)))
    }

    /// Whether it has no prerequisite left. It may have started.
    pub fn is_ready(&self) -> bool {
        self.graph.is_ready(self.id)
    }

    /// Whether it has been handed out, and not put back.
    pub fn is_started(&self) -> bool {
        self.status.is_started
    }

    /// Whether it is [held](crate::Backlog::hold).
    pub fn is_held(&self) -> bool {
        self.status.is_held
    }

    /// Its [class](crate::Backlog::set_class).
    pub fn class(&self) -> u32 {
        self.status.class
    }

    fn keys_of(&self, jobs: Vec<Id>) -> impl ExactSizeIterator<Item = &'a K> + Clone + use<'a, K> {
        let keys = self.keys;
        jobs.into_iter().map(move |job| keys.key(job))
    }
}

// Deriving these would ask the same of the keys.
impl<K> Copy for Chunk<'_, K> {}

impl<K> Copy for BacklogJob<'_, K> {}

impl<K> Clone for Chunk<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Clone for BacklogJob<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: PartialEq> PartialEq for BacklogJob<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        let facts = |job: &Self| (job.key(), job.duration(), job.weight(), job.status);
        facts(self) == facts(other) && self.needs().eq(other.needs())
    }
}

impl<K: fmt::Debug> fmt::Debug for Chunk<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunk")
            .field("jobs", &Vec::from_iter(self.jobs()))
            .field("duration", &self.duration())
            .field("weight", &self.weight())
            .finish()
    }
}

impl<K: fmt::Debug> fmt::Debug for BacklogJob<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BacklogJob")
            .field("key", self.key())
            .field("duration", &self.duration())
            .field("weight", &self.weight())
            .field("needs", &Vec::from_iter(self.needs()))
            .field("is_started", &self.is_started())
            .field("is_held", &self.is_held())
            .field("class", &self.class())
            .finish()
    }
}
