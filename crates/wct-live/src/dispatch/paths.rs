//! The longest path from each job: its duration, and that of the longest chain that waits for it.
//!
//! An edit marks the jobs whose own step has changed. A refresh takes them last to first, and goes
//! on to a job's needs only if its path has changed.

use std::collections::BinaryHeap;

use crate::graph::Graph;
use crate::store::{Id, IdSet, Table};

#[derive(Clone, Debug, Default)]
pub(super) struct Paths {
    pub(super) lengths: Table<u64>,
    /// The jobs whose length may not follow from those of their waiters.
    pub(super) stale: IdSet,
}

impl Paths {
    /// Makes every length exact, and calls `on_change` for each job whose length was not. Returns
    /// the number of jobs and arcs that it looked at.
    pub(super) fn refresh(&mut self, graph: &Graph, mut on_change: impl FnMut(Id)) -> usize {
        let entry = |job: Id| (graph.position(job), job);
        let mut queue: BinaryHeap<_> = self.stale.members().iter().map(|&job| entry(job)).collect();
        let mut work = 0;
        while let Some((_, job)) = queue.pop() {
            self.stale.remove(job);
            let beyond = graph.waiters(job).map(|waiter| self.lengths[waiter]).max().unwrap_or(0);
            let length = graph.own(job).duration + beyond;
            work += 1 + graph.waiters(job).len();
            if std::mem::replace(&mut self.lengths[job], length) != length {
                queue.extend(graph.needs(job).filter(|&need| self.stale.insert(need)).map(entry));
                work += graph.needs(job).len();
                on_change(job);
            }
        }
        work
    }
}
