//! A *piece* is a subproblem of the search: some of the jobs, with the arcs that were fixed on the
//! way to it. Its jobs are numbered in the best order known for it, which is also a topological one.

use std::ops::Range;

use smallvec::SmallVec;
use wct_graph::Poset;
use wct_sched::{
    Budget, Error, Instance, JobId, LocalSearch, Subproblem, Workspace, order_cost, repair_order,
};

use crate::declined::{Declined, spend};

/// What it takes to set up an instance of any size, and to copy a job or an arc into one.
const SETUP_WORK: u64 = 100;
pub(crate) const COPY_WORK: u64 = 6;
/// The work for each job that goes into shifting the jobs of a new piece.
const POLISH_WORK_PER_JOB: u64 = 400;

/// A piece mostly falls into one or two parts.
pub(crate) type Pieces = SmallVec<[Piece; 2]>;

#[derive(Clone)]
pub(crate) struct Piece(Subproblem);

impl Piece {
    /// All jobs of `instance`, numbered in this valid `order`.
    pub(crate) fn new(instance: &Instance, order: &[JobId]) -> Result<Self, Declined> {
        Self::checked(Subproblem::new(instance, order))
    }

    /// Only a graph too large to store can fail to be a piece.
    fn checked(built: Result<Subproblem, Error>) -> Result<Self, Declined> {
        debug_assert!(built.is_ok(), "jobs are distinct, and fixed arcs agree with an order");
        built.map(Self).map_err(|_| Declined::TooLarge)
    }

    pub(crate) fn instance(&self) -> &Instance {
        self.0.instance()
    }

    pub(crate) fn len(&self) -> usize {
        self.instance().len()
    }

    /// Its jobs and its arcs, counted together.
    pub(crate) fn size(&self) -> u64 {
        (self.len() + self.instance().dag().arc_count()) as u64
    }

    /// The best order known for it, under the ids of the whole instance.
    pub(crate) fn order(&self) -> &[JobId] {
        self.0.original_ids()
    }

    /// What that order costs.
    pub(crate) fn cost(&self) -> u128 {
        order_cost(self.instance(), self.instance().dag().topological_order())
    }

    /// These of its jobs under the ids of the whole instance.
    pub(crate) fn to_original(&self, jobs: &[JobId]) -> Vec<JobId> {
        self.0.to_original(jobs)
    }

    pub(crate) fn poset(&self, budget: &mut Budget) -> Result<Poset, Declined> {
        poset_of(self.instance(), budget)
    }

    /// These jobs, in this order.
    pub(crate) fn select(&self, jobs: &[JobId]) -> Result<Self, Declined> {
        Self::checked(self.0.select(jobs))
    }

    /// The jobs with these numbers.
    pub(crate) fn slice(&self, range: Range<usize>) -> Result<Self, Declined> {
        self.select(&range.map(job_id).collect::<Vec<_>>())
    }

    /// The same jobs with these arcs, which must not form a cycle. The jobs keep their order as far
    /// as the arcs allow.
    pub(crate) fn with_arcs(
        &self,
        arcs: impl Iterator<Item = (usize, usize)>,
        budget: &mut Budget,
    ) -> Result<Self, Declined> {
        let arcs: Vec<_> = arcs.map(|(first, second)| (job_id(first), job_id(second))).collect();
        let unsorted = Self::checked(self.0.with_arcs(&arcs))?;
        let sorted = unsorted.select(&repair_order(unsorted.instance(), &[]))?;
        spend(budget, 2 * (SETUP_WORK + COPY_WORK * sorted.size()))?;
        Ok(sorted)
    }

    /// Without the arcs that paths imply. Fixing pairs leaves very many.
    pub(crate) fn reduced(&self, budget: &mut Budget) -> Result<Self, Declined> {
        let poset = self.poset(budget)?;
        self.with_arcs(poset.arcs(), budget)
    }

    /// The connected parts of its blocks, in order. Each is a single block.
    pub(crate) fn parts(&self, budget: &mut Budget) -> Result<Pieces, Declined> {
        let instance = self.instance();
        let mut workspace = Workspace::new().engine(budget.engine());
        let blocks = workspace.decompose_within(instance, budget);
        let parts = blocks.parts(instance, instance.dag().topological_order());
        let parts = parts.filter(|_| blocks.is_finished()).ok_or(Declined::Stopped)?;
        budget.spend(SETUP_WORK * parts.ranges().len() as u64 + COPY_WORK * self.size());
        parts.ranges().map(|range| self.select(&parts.order()[range])).collect()
    }

    /// The same, numbered by a better order if shifts find one.
    pub(crate) fn polished(self, budget: &mut Budget) -> Result<Self, Declined> {
        let instance = self.instance();
        let Ok(mut search) = LocalSearch::new(instance, instance.jobs().collect(), 0) else {
            return Ok(self);
        };
        let cost_before = search.cost();
        let mut share = budget.fork(POLISH_WORK_PER_JOB * instance.len() as u64);
        search.descend(&mut share);
        budget.spend(share.spent());
        if search.cost() < cost_before { self.select(search.order()) } else { Ok(self) }
    }
}

/// The jobs of `instance` must be numbered in topological order.
pub(crate) fn poset_of(instance: &Instance, budget: &mut Budget) -> Result<Poset, Declined> {
    let poset = Poset::new(instance.dag(), |work| budget.spend(work));
    poset.ok_or(if budget.is_exhausted() { Declined::Stopped } else { Declined::TooLarge })
}

/// The job with this number.
#[inline]
pub(crate) fn job_id(number: usize) -> JobId {
    JobId::new(number as u32)
}
