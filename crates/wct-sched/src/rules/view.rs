//! The mirror image of an instance, without a copy.

use crate::{Instance, JobId, Rank};

/// An instance or its mirror image. Turning the arcs round and swapping durations with weights
/// gives each reversed order the same cost, so a rule for one direction serves both.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) instance: &'a Instance,
    mirrored: bool,
}

impl<'a> View<'a> {
    pub(super) fn forward(instance: &'a Instance) -> Self {
        Self { instance, mirrored: false }
    }

    pub(super) fn backward(instance: &'a Instance) -> Self {
        Self { instance, mirrored: true }
    }

    pub(super) fn rank(self, job: JobId) -> Rank {
        if self.mirrored {
            Rank::new(self.instance.gain(job), self.instance.duration(job).cast_signed())
        } else {
            self.instance.rank(job)
        }
    }

    pub(super) fn predecessors(self, job: JobId) -> &'a [JobId] {
        if self.mirrored { self.instance.successors(job) } else { self.instance.predecessors(job) }
    }

    pub(super) fn successors(self, job: JobId) -> &'a [JobId] {
        Self { mirrored: !self.mirrored, ..self }.predecessors(job)
    }

    /// An order of this view as one of the instance.
    pub(super) fn restore(self, mut order: Vec<JobId>) -> Vec<JobId> {
        if self.mirrored {
            order.reverse();
        }
        order
    }
}
