//! The greedy rule: of the jobs that are ready, run the one of lowest rank.
//!
//! Without prerequisites this is Smith's rule, and optimal. With them it has no guarantee, since it
//! cannot see value that waits behind a worthless job. O(n log n + m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::View;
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
        let mut run = Run::new(View::forward(instance));
        for block in self.blocks().filter(|_| self.order().len() == instance.len()) {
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

struct Run<'a> {
    view: View<'a>,
    /// For each job, its predecessors that have not run, and one more until its turn has come.
    /// Its rank stands beside that, in the same cache line.
    waiting: Vec<(u32, Rank)>,
    ready: BinaryHeap<Reverse<(Rank, JobId)>>,
    order: Vec<JobId>,
}

impl<'a> Run<'a> {
    fn new(view: View<'a>) -> Self {
        let jobs = view.instance.jobs();
        let order = Vec::with_capacity(jobs.len());
        let waiting =
            jobs.map(|job| (view.predecessors(job).len() as u32 + 1, view.rank(job))).collect();
        Self { view, waiting, ready: BinaryHeap::new(), order }
    }

    /// Runs these jobs, which may need only each other and those before.
    fn take(&mut self, jobs: impl Iterator<Item = JobId>) {
        jobs.for_each(|job| self.count_down(job));
        while let Some(Reverse((_, job))) = self.ready.pop() {
            self.order.push(job);
            self.view.successors(job).iter().for_each(|&next| self.count_down(next));
        }
    }

    #[inline]
    fn count_down(&mut self, job: JobId) {
        let (waiting, rank) = &mut self.waiting[job.index()];
        *waiting -= 1;
        if *waiting == 0 {
            self.ready.push(Reverse((*rank, job)));
        }
    }
}
