//! One connected part of a block: its first order, and the search on it.

use std::ops::Range;

use wct_exact::BranchAndBound;
use wct_sched::{
    Budget, Instance, JobId, LocalSearch, block_bound, greedy_order, optimal_order, order_cost,
    reverse_greedy_order,
};

/// Most proofs take less work than this. Until then a proof goes before small savings.
const QUICK_PROOF: u64 = 400_000_000;

/// A part that no rule has solved. Costs count from the part's own start.
pub(crate) struct Part {
    /// Where it lies in the whole order. Its job `i` is the one at `range.start + i` there.
    pub(crate) range: Range<usize>,
    pub(crate) instance: Instance,
    pub(crate) order: Vec<JobId>,
    pub(crate) cost: u128,
    pub(crate) bound: u128,
}

impl Part {
    /// Orders the `jobs` of a part by an exact rule if one fits, else by the best of the order they
    /// are in, the greedy rule from either end, and the paper's order, in which they have `places`.
    /// `None` if the budget was stopped first.
    pub(crate) fn new(
        whole: &Instance,
        jobs: &[JobId],
        start: usize,
        places: &[u32],
        is_warm: bool,
        budget: &Budget,
    ) -> Option<Self> {
        let go_on = || jobs.len() < 1000 || !budget.clone().is_stopped();
        let instance = whole.bare_subset(jobs).ok().filter(|_| go_on())?;
        let mut order: Vec<JobId> = instance.jobs().collect();
        let mut cost = order_cost(&instance, &order);
        let mut consider = |other: Vec<JobId>| {
            let other_cost = order_cost(&instance, &other);
            if other_cost < cost {
                (order, cost) = (other, other_cost);
            }
            other_cost
        };
        let bound = optimal_order(&instance).map(&mut consider).unwrap_or_else(|| {
            if is_warm && go_on() {
                consider(greedy_order(&instance));
            }
            if go_on() {
                consider(reverse_greedy_order(&instance));
            }
            let mut plain: Vec<JobId> = instance.jobs().collect();
            plain.sort_by_cached_key(|job| places[jobs[job.index()].index()]);
            consider(plain);
            block_bound(&instance)
        });
        Some(Self { range: start..start + jobs.len(), instance, order, cost, bound })
    }
}

/// Local search lowers a part's cost while branch and bound raises its bound. They swap their best
/// orders between rounds. Each is set up only when it first gets work.
pub(crate) struct PartSearch<'a> {
    pub(crate) part: &'a Part,
    seed: u64,
    searches: Option<Box<(LocalSearch<'a>, BranchAndBound)>>,
    /// Work that was too little to start on.
    credit: u64,
    /// Work that local search took beyond its share.
    debt: u64,
    /// Whether its last round left the gap nearly as it was.
    is_stale: bool,
    /// The work that branch and bound has done.
    proving: u64,
}

impl<'a> PartSearch<'a> {
    pub(crate) fn new(part: &'a Part, seed: u64) -> Self {
        Self { part, seed, searches: None, credit: 0, debt: 0, is_stale: false, proving: 0 }
    }

    pub(crate) fn order(&self) -> &[JobId] {
        self.searches.as_ref().map_or(&self.part.order, |searches| searches.0.order())
    }

    pub(crate) fn cost(&self) -> u128 {
        self.searches.as_ref().map_or(self.part.cost, |searches| searches.0.cost())
    }

    pub(crate) fn bound(&self) -> u128 {
        self.part.bound.max(self.searches.as_ref().map_or(0, |searches| searches.1.lower_bound()))
    }

    pub(crate) fn gap(&self) -> u128 {
        self.cost() - self.bound()
    }

    /// Searches for about `work`, and returns how much it was.
    pub(crate) fn run(&mut self, work: u64, parent: &Budget) -> u64 {
        let Part { instance, order, .. } = self.part;
        self.credit += work;
        if self.credit < 5000 + 200 * instance.len() as u64 || parent.clone().is_stopped() {
            return 0;
        }
        let work = std::mem::take(&mut self.credit);
        if self.searches.is_none() {
            let local = LocalSearch::new(instance, order.clone(), self.seed).ok();
            self.searches = local.zip(BranchAndBound::new(instance, order).ok()).map(Box::new);
        }
        let Some((local, exact)) = self.searches.as_deref_mut() else { return 0 };

        let local_work = match (exact.is_finished(), self.is_stale && self.proving < QUICK_PROOF) {
            (true, _) => work,
            (false, true) => work / 12,
            (false, false) => work / 2,
        };
        let (mut local_budget, mut exact_budget) =
            (parent.fork(local_work.saturating_sub(self.debt)), parent.fork(u64::MAX));
        let before = local.cost();
        let mut lower = || local.run(&mut local_budget);
        let mut raise = || exact.run(work - local_work, &mut exact_budget);
        if work < crate::one_machine::SHARED_WORK {
            (lower(), raise())
        } else {
            rayon::join(raise, lower)
        };
        self.debt = (self.debt + local_budget.spent()).saturating_sub(local_work);
        if local_budget.spent() > 0 {
            self.is_stale =
                before - local.cost() < (before - exact.lower_bound().max(self.part.bound)) / 20;
        }
        self.proving += exact_budget.spent();
        local.offer(exact.order());
        exact.offer(instance, local.order());
        local_budget.spent() + exact_budget.spent()
    }
}
