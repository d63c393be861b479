//! The best order that is known for a piece.

use wct_sched::{Instance, JobId, order_cost, repair_order};

/// A valid order, and what it costs.
pub(crate) struct Incumbent {
    pub(crate) order: Vec<JobId>,
    pub(crate) cost: u128,
}

impl Incumbent {
    pub(crate) fn new(instance: &Instance, order: Vec<JobId>) -> Self {
        Self { cost: order_cost(instance, &order), order }
    }

    /// Takes this valid order if it costs less.
    pub(crate) fn offer(&mut self, instance: &Instance, order: Vec<JobId>) {
        let other = Self::new(instance, order);
        if other.cost < self.cost {
            *self = other;
        }
    }
}

/// The valid order that runs the jobs with weight by rising `place`, as far as the arcs allow, and
/// any other job only once it is needed.
pub(crate) fn order_by_place(instance: &Instance, place: impl Fn(JobId) -> u32) -> Vec<JobId> {
    let mut weighted: Vec<_> = instance.jobs().filter(|&job| instance.gain(job) > 0).collect();
    weighted.sort_by_cached_key(|&job| place(job));
    repair_order(instance, &weighted)
}

/// Each job's place in `order`, which must hold the jobs `0..len` once each.
pub(crate) fn places(order: &[JobId]) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    for (job, place) in order.iter().zip(0..) {
        places[job.index()] = place;
    }
    places
}
