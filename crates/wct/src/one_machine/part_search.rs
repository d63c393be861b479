//! The search on one open part: local search lowers its cost while the exact search raises its
//! bound. They swap their best orders between rounds.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use wct_exact::{Memory, Prover, order_by_ideals, without_transitive_arcs};
use wct_flow::Credit;
use wct_flow::parallel::MIN_PARALLEL_ROUND_WORK;
use wct_sched::{Budget, JobId, LocalSearch, Record, order_cost, share_out};

use super::part::Part;

/// The DP solves a part of up to this many jobs in less time than the searches take to set up.
const MOST_JOBS_FOR_DP: usize = 10;
/// A turn is not worth its setting up with less work than this, and this much more for each job.
const MIN_TURN_WORK: u64 = 5000;
const MIN_TURN_WORK_PER_JOB: u64 = 200;

pub(super) struct PartSearch<'a> {
    pub(super) part: &'a Part,
    seed: u64,
    /// Set up at the first turn: most parts of a large instance never get one.
    searches: Option<Box<Searches<'a>>>,
    /// An optimal order and its cost, for a part that was too small to need the searches.
    optimum: Option<(Vec<JobId>, u128)>,
    /// Shares that were too small for a turn.
    credit: Credit,
}

impl<'a> PartSearch<'a> {
    pub(super) fn new(part: &'a Part, seed: u64) -> Self {
        Self { part, seed, searches: None, optimum: None, credit: Credit::default() }
    }

    /// The best order so far, under the part's own ids.
    pub(super) fn order(&self) -> &[JobId] {
        match (&self.optimum, &self.searches) {
            (Some((order, cost)), _) if *cost < self.part.cost => order,
            (_, Some(searches)) => searches.order(),
            _ => &self.part.order,
        }
    }

    pub(super) fn cost(&self) -> u128 {
        let searched = || self.searches.as_ref().map_or(self.part.cost, |searches| searches.cost());
        self.optimum.as_ref().map_or_else(searched, |&(_, cost)| cost)
    }

    pub(super) fn bound(&self) -> u128 {
        let searched =
            || self.searches.as_ref().map_or(self.part.bound, |searches| searches.bound());
        self.optimum.as_ref().map_or_else(searched, |&(_, cost)| cost)
    }

    pub(super) fn gap(&self) -> u128 {
        self.cost() - self.bound()
    }

    /// The memory that it keeps from turn to turn.
    pub(super) fn bytes(&self) -> u64 {
        self.searches.as_ref().map_or(0, |searches| searches.exact.bytes())
    }

    /// Searches for about `work`, or saves it for a later turn. Returns the work that was done.
    pub(super) fn run(&mut self, work: u64, memory: Memory, parent: &Budget) -> u64 {
        self.credit.grant(work);
        let least = MIN_TURN_WORK + MIN_TURN_WORK_PER_JOB * self.part.order.len() as u64;
        if self.credit.available() < least || parent.clone().is_stopped() {
            return 0;
        }
        let work = self.credit.take();
        let mut setup = parent.fork(u64::MAX);
        if self.part.order.len() <= MOST_JOBS_FOR_DP {
            let instance = self.part.jobs.instance();
            if let Ok(order) = order_by_ideals(instance, usize::MAX, &mut setup) {
                let cost = order_cost(instance, &order);
                self.optimum = Some((order, cost));
            }
            return setup.spent();
        }
        if self.searches.is_none() {
            self.searches = Searches::new(self.part, self.seed, memory, &mut setup).map(Box::new);
        }
        setup.spent() + self.searches.as_mut().map_or(0, |both| both.turn(work, memory, parent))
    }
}

struct Searches<'a> {
    part: &'a Part,
    local: LocalSearch<'a>,
    exact: Prover<'a>,
    /// Local search finishes the sweep that it has begun, and owes what that overran.
    local_credit: Credit,
    local_record: Record,
    exact_record: Record,
}

impl<'a> Searches<'a> {
    fn new(part: &'a Part, seed: u64, memory: Memory, budget: &mut Budget) -> Option<Self> {
        let reduce = || without_transitive_arcs(&part.jobs, memory.step_bytes, budget);
        let instance = part.reduced.get_or_init(reduce).as_ref().unwrap_or(&part.jobs).instance();
        Some(Self {
            part,
            local: LocalSearch::new(instance, part.order.clone(), seed).ok()?,
            exact: Prover::new(instance, &part.order).ok()?,
            local_credit: Credit::default(),
            local_record: Record::default(),
            exact_record: Record::default(),
        })
    }

    /// A proof breaks local search off at some moment that depends on the threads, so then only
    /// the exact search's order counts.
    fn order(&self) -> &[JobId] {
        if self.exact.is_proven() { self.exact.order() } else { self.local.order() }
    }

    fn cost(&self) -> u128 {
        self.local.cost().min(self.exact.cost())
    }

    fn bound(&self) -> u128 {
        self.part.bound.max(self.exact.lower_bound())
    }

    /// How much of a turn's `work` goes to local search.
    fn local_share(&self, work: u64) -> u64 {
        if self.exact.is_finished() {
            return work;
        }
        let gap = self.cost() - self.bound();
        let local = self.local_record.claim(gap, false);
        let exact = self.exact_record.claim(gap, !self.exact.only_bounds());
        share_out(work, &[local, exact])[0]
    }

    /// Runs both searches for about `work` in all, and returns how much it was.
    fn turn(&mut self, work: u64, memory: Memory, parent: &Budget) -> u64 {
        let local_share = self.local_share(work);
        self.local_credit.grant(local_share);
        let local_limit = self.local_credit.take();
        let is_proven = AtomicBool::new(false);
        let is_over = || is_proven.load(Relaxed) || parent.clone().is_stopped();
        let mut local_budget = parent.fork(local_limit).with_stop(&is_over);
        // The exact search keeps to its share by itself, so that no step is broken off and lost.
        let mut exact_budget = parent.fork(u64::MAX);

        let cost_before = self.local.cost();
        let bound_before = self.bound();
        let mut lower_cost = || self.local.run(&mut local_budget);
        let mut raise_bound = || {
            self.exact.run(work - local_share, memory, &mut exact_budget);
            is_proven.store(self.exact.is_proven(), Relaxed);
        };
        if work >= MIN_PARALLEL_ROUND_WORK {
            rayon::join(raise_bound, lower_cost);
        } else {
            raise_bound();
            lower_cost();
        }
        if self.exact.is_proven() {
            return exact_budget.spent();
        }

        self.local_credit.charge(local_budget.spent().saturating_sub(local_limit));
        self.local_record.note(cost_before - self.local.cost(), local_budget.spent());
        // Work that it saves up for a large step counts too, or it would claim ever more.
        self.exact_record.note(self.bound() - bound_before, work - local_share);
        self.local.offer(self.exact.order());
        self.exact.offer(self.local.order());
        local_budget.spent() + exact_budget.spent()
    }
}
