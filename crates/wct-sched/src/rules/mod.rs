//! Rules that order jobs on one machine without search. They ignore release dates.

mod greedy;
mod groups;
mod heaps;
mod horn;
mod recognise;
mod repair;
mod series_parallel;
mod smith;

pub use greedy::{greedy_order, reverse_greedy_order};
pub use repair::repair_order;

use crate::{Instance, JobId, Rank};

/// An optimal order, if the prerequisites have a shape for which a rule is known: none or chains
/// (Smith), an in-forest or an out-forest (Horn), or series-parallel (Lawler), the last with or
/// without redundant arcs. O(n log n + m).
pub fn optimal_order(instance: &Instance) -> Option<Vec<JobId>> {
    let forks = instance.jobs().any(|job| instance.successors(job).len() > 1);
    let joins = instance.jobs().any(|job| instance.predecessors(job).len() > 1);
    match (forks, joins) {
        (false, false) => Some(smith::order_chains(instance)),
        (true, false) => Some(horn::order_forest(View::forward(instance))),
        (false, true) => Some(horn::order_forest(View::backward(instance))),
        (true, true) => series_parallel::order(instance),
    }
}

/// The sum of weight × end when these jobs run one after the other from time 0. Prerequisites and
/// release dates are not looked at. It saturates if jobs are repeated past the limits.
pub fn order_cost(instance: &Instance, order: &[JobId]) -> u128 {
    let (mut time, mut cost) = (0_u64, 0_u128);
    for &job in order {
        time = time.saturating_add(instance.duration(job));
        cost = cost.saturating_add(u128::from(time) * u128::from(instance.weight(job)));
    }
    cost
}

/// An instance or its mirror image. Turning the arcs round and swapping durations with weights
/// gives each reversed order the same cost, so a rule for one direction serves both.
#[derive(Clone, Copy)]
struct View<'a> {
    instance: &'a Instance,
    mirrored: bool,
}

impl<'a> View<'a> {
    fn forward(instance: &'a Instance) -> Self {
        Self { instance, mirrored: false }
    }

    fn backward(instance: &'a Instance) -> Self {
        Self { instance, mirrored: true }
    }

    fn rank(self, job: JobId) -> Rank {
        let (duration, weight) = (self.instance.duration(job), self.instance.weight(job));
        if self.mirrored { Rank::new(weight, duration) } else { Rank::new(duration, weight) }
    }

    fn predecessors(self, job: JobId) -> &'a [JobId] {
        if self.mirrored { self.instance.successors(job) } else { self.instance.predecessors(job) }
    }

    fn successors(self, job: JobId) -> &'a [JobId] {
        Self { mirrored: !self.mirrored, ..self }.predecessors(job)
    }

    /// An order of this view as one of the instance.
    fn restore(self, mut order: Vec<JobId>) -> Vec<JobId> {
        if self.mirrored {
            order.reverse();
        }
        order
    }
}
