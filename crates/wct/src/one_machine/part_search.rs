//! The search on one open part: local search lowers its cost while the exact search raises its
//! bound. They swap their best orders between rounds.

use wct_exact::BranchAndBound;
use wct_flow::Credit;
use wct_flow::parallel::MIN_PARALLEL_ROUND_WORK;
use wct_sched::{Budget, JobId, LocalSearch};

use super::part::Part;

/// Most proofs take less work than this. Until then a proof goes before small savings.
const QUICK_PROOF: u64 = 400_000_000;
/// A turn is not worth its setting up with less work than this, and this much more for each job.
const MIN_TURN_WORK: u64 = 5000;
const MIN_TURN_WORK_PER_JOB: u64 = 200;
/// Local search is stale when a turn closes less than one part in this many of the gap.
const STALE_GAP_DIVISOR: u128 = 20;
/// A stale local search gets one part in this many of the work.
const STALE_WORK_DIVISOR: u64 = 12;

pub(super) struct PartSearch<'a> {
    pub(super) part: &'a Part,
    seed: u64,
    /// Set up at the first turn: most parts of a large instance never get one.
    searches: Option<Box<Searches<'a>>>,
    /// Shares that were too small for a turn.
    credit: Credit,
}

impl<'a> PartSearch<'a> {
    pub(super) fn new(part: &'a Part, seed: u64) -> Self {
        Self { part, seed, searches: None, credit: Credit::default() }
    }

    /// The best order so far, under the part's own ids.
    pub(super) fn order(&self) -> &[JobId] {
        self.searches.as_ref().map_or(&self.part.order, |searches| searches.local.order())
    }

    pub(super) fn cost(&self) -> u128 {
        self.searches.as_ref().map_or(self.part.cost, |searches| searches.local.cost())
    }

    pub(super) fn bound(&self) -> u128 {
        self.searches.as_ref().map_or(self.part.bound, |searches| searches.bound())
    }

    pub(super) fn gap(&self) -> u128 {
        self.cost() - self.bound()
    }

    /// Searches for about `work`, or saves it for a later turn. Returns the work that was done.
    pub(super) fn run(&mut self, work: u64, parent: &Budget) -> u64 {
        self.credit.grant(work);
        let least = MIN_TURN_WORK + MIN_TURN_WORK_PER_JOB * self.part.order.len() as u64;
        if self.credit.available() < least || parent.clone().is_stopped() {
            return 0;
        }
        let work = self.credit.take();
        if self.searches.is_none() {
            self.searches = Searches::new(self.part, self.seed).map(Box::new);
        }
        self.searches.as_mut().map_or(0, |searches| searches.turn(work, parent))
    }
}

struct Searches<'a> {
    part: &'a Part,
    local: LocalSearch<'a>,
    exact: BranchAndBound,
    /// Local search finishes the sweep that it has begun, and owes what that overran.
    local_credit: Credit,
    /// Whether the last turn of local search left the gap nearly as it was.
    is_stale: bool,
    /// The work that the exact search has done.
    exact_work: u64,
}

impl<'a> Searches<'a> {
    fn new(part: &'a Part, seed: u64) -> Option<Self> {
        let instance = part.jobs.instance();
        Some(Self {
            part,
            local: LocalSearch::new(instance, part.order.clone(), seed).ok()?,
            exact: BranchAndBound::new(instance, &part.order).ok()?,
            local_credit: Credit::default(),
            is_stale: false,
            exact_work: 0,
        })
    }

    fn bound(&self) -> u128 {
        self.part.bound.max(self.exact.lower_bound())
    }

    /// How much of a turn's `work` goes to local search.
    fn local_share(&self, work: u64) -> u64 {
        if self.exact.is_finished() {
            work
        } else if self.is_stale && self.exact_work < QUICK_PROOF {
            work / STALE_WORK_DIVISOR
        } else {
            work / 2
        }
    }

    /// Runs both searches for about `work` in all, and returns how much it was.
    fn turn(&mut self, work: u64, parent: &Budget) -> u64 {
        let local_share = self.local_share(work);
        self.local_credit.grant(local_share);
        let local_limit = self.local_credit.take();
        let mut local_budget = parent.fork(local_limit);
        // The exact search keeps to its share by itself, so that no step is broken off and lost.
        let mut exact_budget = parent.fork(u64::MAX);

        let cost_before = self.local.cost();
        let mut lower_cost = || self.local.run(&mut local_budget);
        let mut raise_bound = || self.exact.run(work - local_share, &mut exact_budget);
        if work >= MIN_PARALLEL_ROUND_WORK {
            rayon::join(raise_bound, lower_cost);
        } else {
            lower_cost();
            raise_bound();
        }

        self.local_credit.charge(local_budget.spent().saturating_sub(local_limit));
        if local_budget.spent() > 0 {
            let saving = cost_before - self.local.cost();
            self.is_stale = saving < (cost_before - self.bound()) / STALE_GAP_DIVISOR;
        }
        self.exact_work += exact_budget.spent();
        self.local.offer(self.exact.order());
        self.exact.offer(self.part.jobs.instance(), self.local.order());
        local_budget.spent() + exact_budget.spent()
    }
}
