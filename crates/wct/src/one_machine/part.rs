//! One connected part of a block, and its first order.

use std::ops::Range;
use std::sync::OnceLock;

use wct_sched::{
    Budget, Decomposition, Instance, JobId, Subproblem, block_bound, greedy_order, optimal_order,
    order_cost, reverse_greedy_order,
};

/// A smaller part is ordered so quickly that asking the stop function between the steps would be a
/// noticeable share of its time.
const MIN_JOBS_TO_POLL: usize = 1000;

/// A part whose order is not proven optimal. Costs count from the part's own start.
pub(super) struct Part {
    /// Where it lies in the whole order.
    pub(super) range: Range<usize>,
    pub(super) jobs: Subproblem,
    /// The same without transitive arcs, if that is worth having. The first search works it out.
    pub(super) reduced: OnceLock<Option<Subproblem>>,
    /// An order of `jobs`, under their ids there.
    pub(super) order: Vec<JobId>,
    pub(super) cost: u128,
    pub(super) bound: u128,
}

impl Part {
    /// Takes `order` if it costs less than the one in hand. Returns its cost.
    fn consider(&mut self, order: Vec<JobId>) -> u128 {
        let cost = order_cost(self.jobs.instance(), &order);
        if cost < self.cost {
            self.order = order;
            self.cost = cost;
        }
        cost
    }
}

pub(super) enum Outcome {
    /// An optimal order of the part, under the ids of the whole instance.
    Solved(Vec<JobId>),
    Open(Box<Part>),
    /// The budget was stopped before the part was looked at.
    Stopped,
}

/// Gives the parts of one instance their first orders.
pub(super) struct PartRules<'a> {
    instance: &'a Instance,
    /// Each job's place in the paper's order.
    paper_places: Vec<u32>,
    /// Whether the parts come in an earlier plan's order, and not in the greedy one.
    is_warm: bool,
    budget: &'a Budget<'a>,
}

impl<'a> PartRules<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        blocks: &Decomposition,
        is_warm: bool,
        budget: &'a Budget<'a>,
    ) -> Self {
        let mut paper_places = vec![0; instance.len()];
        for (job, place) in blocks.order().iter().zip(0..) {
            paper_places[job.index()] = place;
        }
        Self { instance, paper_places, is_warm, budget }
    }

    /// Orders the part at `range` of `order`. An exact rule does so if one fits. Otherwise it gets
    /// the best of the order it is in, the greedy rule from either end, and the paper's order.
    pub(super) fn order_part(&self, order: &[JobId], range: Range<usize>) -> Outcome {
        let is_large = range.len() >= MIN_JOBS_TO_POLL;
        let may_go_on = || !(is_large && self.is_stopped());
        if self.is_stopped() {
            return Outcome::Stopped;
        }
        let jobs = match Subproblem::new(self.instance, &order[range.clone()]) {
            Ok(jobs) if may_go_on() => jobs,
            _ => return Outcome::Stopped,
        };
        let order: Vec<JobId> = jobs.instance().jobs().collect();
        let cost = order_cost(jobs.instance(), &order);
        let mut part = Part { range, jobs, reduced: OnceLock::new(), order, cost, bound: 0 };

        if let Some(optimal) = optimal_order(part.jobs.instance()) {
            part.bound = part.consider(optimal);
        } else {
            if self.is_warm && may_go_on() {
                part.consider(greedy_order(part.jobs.instance()));
            }
            if may_go_on() {
                part.consider(reverse_greedy_order(part.jobs.instance()));
            }
            part.consider(self.paper_order(&part.jobs));
            part.bound = block_bound(part.jobs.instance());
        }
        if part.cost > part.bound {
            Outcome::Open(Box::new(part))
        } else {
            Outcome::Solved(part.jobs.to_original(&part.order))
        }
    }

    fn paper_order(&self, jobs: &Subproblem) -> Vec<JobId> {
        let mut order: Vec<JobId> = jobs.instance().jobs().collect();
        order.sort_by_cached_key(|job| self.paper_places[jobs.original_ids()[job.index()].index()]);
        order
    }

    fn is_stopped(&self) -> bool {
        self.budget.clone().is_stopped()
    }
}
