//! The greedy rule: of the jobs that are ready, run the one of lowest rank.
//!
//! Without prerequisites this is Smith's rule (1956), and optimal. With them it has no guarantee,
//! since it cannot see value that waits behind a worthless job. O(n log n + m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::view::View;
use crate::{Decomposition, Instance, JobId, Rank};

/// The order that always runs the ready job with most weight for its duration; the lower id wins
/// a tie. Most tools use this rule, so it serves as a baseline. O(n log n + m).
pub fn greedy_order(instance: &Instance) -> Vec<JobId> {
    greedy(View::forward(instance))
}

/// The greedy rule from the other end: of the jobs that nothing left waits for, the one with least
/// weight for its duration goes last. O(n log n + m).
#[doc(hidden)]
pub fn reverse_greedy_order(instance: &Instance) -> Vec<JobId> {
    greedy(View::backward(instance))
}

impl Decomposition {
    /// The blocks in turn, each by the greedy rule. It keeps the guarantee of [`order`](Self::order)
    /// and usually costs less. `instance` must be the one that was decomposed. O(n log n + m).
    pub fn greedy_order(&self, instance: &Instance) -> Vec<JobId> {
        if self.order().len() != instance.len() {
            return Vec::new();
        }
        let mut run = Run::new(View::forward(instance));
        for block in self.blocks() {
            run.take(block.jobs().iter().copied());
        }
        run.order
    }
}

fn greedy(view: View) -> Vec<JobId> {
    let mut run = Run::new(view);
    run.take(view.instance.jobs());
    view.restore(run.order)
}

/// A job that has not run. Its rank is copied here so that both share a cache line.
struct Waiting {
    /// Its predecessors that have not run, and one more until it is handed to [`Run::take`].
    obstacles: u32,
    rank: Rank,
}

/// The greedy rule, part of the way through the jobs.
struct Run<'a> {
    view: View<'a>,
    waiting: Vec<Waiting>,
    ready: BinaryHeap<Reverse<(Rank, JobId)>>,
    order: Vec<JobId>,
}

impl<'a> Run<'a> {
    fn new(view: View<'a>) -> Self {
        let jobs = view.instance.jobs();
        let order = Vec::with_capacity(jobs.len());
        let wait = |job| Waiting {
            obstacles: view.predecessors(job).len() as u32 + 1,
            rank: view.rank(job),
        };
        let waiting = jobs.map(wait).collect();
        Self { view, waiting, ready: BinaryHeap::new(), order }
    }

    /// Runs these jobs, which may need only each other and those before.
    fn take(&mut self, jobs: impl Iterator<Item = JobId>) {
        jobs.for_each(|job| self.clear_obstacle(job));
        while let Some(Reverse((_, job))) = self.ready.pop() {
            self.order.push(job);
            self.view.successors(job).iter().for_each(|&next| self.clear_obstacle(next));
        }
    }

    #[inline]
    fn clear_obstacle(&mut self, job: JobId) {
        let Waiting { obstacles, rank } = &mut self.waiting[job.index()];
        *obstacles -= 1;
        if *obstacles == 0 {
            self.ready.push(Reverse((*rank, job)));
        }
    }
}
