//! A subproblem of the search: some of the jobs, with the arcs that were fixed on the way to it.

use std::ops::Range;

use wct_sched::{Budget, Instance, JobId, LocalSearch, Workspace, order_cost, repair_order};

use crate::Declined;
use crate::poset::Poset;

/// Its jobs are numbered in the best order known for it, which is also a topological one.
pub(crate) struct Piece {
    pub(crate) instance: Instance,
    /// What each job is called in the whole instance.
    pub(crate) names: Vec<JobId>,
}

impl Piece {
    /// These jobs, in this order.
    pub(crate) fn select(&self, jobs: &[JobId]) -> Result<Self, Declined> {
        let instance = self.instance.bare_subset(jobs).map_err(|_| Declined::TooLarge)?;
        Ok(Self { instance, names: self.name_all(jobs) })
    }

    pub(crate) fn name_all(&self, jobs: &[JobId]) -> Vec<JobId> {
        jobs.iter().map(|job| self.names[job.index()]).collect()
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Result<Self, Declined> {
        self.select(&range.map(|job| JobId::new(job as u32)).collect::<Vec<_>>())
    }

    pub(crate) fn size(&self) -> u64 {
        (self.instance.len() + self.instance.dag().arc_count()) as u64
    }

    /// What the order of its numbers costs.
    pub(crate) fn cost(&self) -> u128 {
        order_cost(&self.instance, self.instance.dag().topological_order())
    }

    /// The same jobs with these arcs, which must not form a cycle.
    pub(crate) fn with_arcs(
        &self,
        arcs: impl Iterator<Item = (usize, usize)>,
        budget: &mut Budget,
    ) -> Result<Self, Declined> {
        let mut builder = Instance::builder();
        for job in self.instance.jobs() {
            builder.unnamed_job(self.instance.duration(job), self.instance.weight(job));
        }
        for (first, second) in arcs {
            builder.before(JobId::new(first as u32), JobId::new(second as u32));
        }
        let built = builder.build();
        debug_assert!(built.is_ok(), "fixed arcs agree with an order");
        let tighter =
            Self { instance: built.map_err(|_| Declined::TooLarge)?, names: self.names.clone() };
        let sorted = tighter.select(&repair_order(&tighter.instance, &[]))?;
        if !budget.spend(200 + 12 * sorted.size()) {
            return Err(Declined::Stopped);
        }
        Ok(sorted)
    }

    /// Without the arcs that paths imply. Fixing pairs leaves very many.
    pub(crate) fn reduced(&self, budget: &mut Budget) -> Result<Self, Declined> {
        let poset = Poset::new(&self.instance, budget)?;
        self.with_arcs(poset.arcs(), budget)
    }

    /// The connected parts of its blocks, in order. Each is a single block.
    pub(crate) fn parts(&self, budget: &mut Budget) -> Result<Vec<Self>, Declined> {
        let mut workspace = Workspace::new();
        let blocks = workspace.decompose_within(&self.instance, budget);
        let parts = blocks.parts(&self.instance, self.instance.dag().topological_order());
        let parts = parts.filter(|_| blocks.is_finished()).ok_or(Declined::Stopped)?;
        budget.spend(100 * parts.ranges().len() as u64 + 6 * self.size());
        parts.ranges().map(|range| self.select(&parts.order()[range])).collect()
    }

    /// The same, numbered by a better order if shifts find one.
    pub(crate) fn polished(self, budget: &mut Budget) -> Result<Self, Declined> {
        let Ok(mut search) = LocalSearch::new(&self.instance, self.instance.jobs().collect(), 0)
        else {
            return Ok(self);
        };
        let before = search.cost();
        let mut share = budget.fork(400 * self.instance.len() as u64);
        search.descend(&mut share);
        budget.spend(share.spent());
        if search.cost() < before { self.select(search.order()) } else { Ok(self) }
    }
}
