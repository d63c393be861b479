//! The anytime search on several machines, or with release dates.
//!
//! The first schedule is made from a one-machine order (Chekuri, Motwani, Natarajan and Stein,
//! 2001). Each round then works on the schedule beside the bound: by annealing, and for a small
//! instance exhaustively. After that it goes on with the one-machine search, whose order and bound
//! both carry over. The cost never rises and the bound never falls.

use std::num::NonZeroUsize;

use wct_flow::parallel::MIN_PARALLEL_ROUND_WORK;
use wct_sched::{
    Budget, Decomposition, Error, Instance, JobId, MachineBound, MachineSearch, Schedule,
};

use crate::one_machine;
use crate::rounds::{Anytime, proportion};
use crate::settings::Settings;

/// Above this many jobs, a better one-machine order gains more than annealing does.
const LONG_LIST: usize = 5000;
/// The one-machine search is promising if a proof would close one part in this many of the gap.
const PROMISING_RISE: u128 = 3;
/// A round is poor for the bound if it closes less than one part in this many of the gap.
const POOR_RISE: u128 = 100;
/// Smaller rounds are too short to judge the bound by.
const TELLING_ROUND: u64 = 24_000_000;
/// The bound gets half the work, halved again for each poor round in a row, up to this many times.
const MOST_HALVINGS: u32 = 3;

/// What is to be solved.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) machines: NonZeroUsize,
    pub(crate) blocks: &'a Decomposition,
    pub(crate) settings: &'a Settings,
}

pub(crate) struct Search<'a> {
    jobs: usize,
    /// The search for one machine without release dates.
    single: one_machine::Search<'a>,
    lists: MachineSearch<'a>,
    bound: MachineBound<'a>,
    /// The schedule that suggests the bound's first prices. It is made when the bound first runs.
    guide: Option<Schedule>,
    /// How many rounds in a row were poor for the bound.
    poor_rounds: u32,
    is_proven: bool,
}

impl<'a> Search<'a> {
    /// Makes the first schedule and the quick bounds, within `grace`. No answer will cost more than
    /// the valid order `earlier`.
    pub(crate) fn new(
        problem: Problem<'a>,
        single: one_machine::Search<'a>,
        earlier: Option<Vec<JobId>>,
        grace: &mut Budget,
    ) -> Result<Self, Error> {
        let Problem { instance, machines, blocks, settings } = problem;
        // The one-machine search gets half of the memory, and the lists and the bound a quarter each.
        let single = single.memory_limit(settings.memory_limit / 2);
        let memory = settings.memory_limit / 4;
        let order = single.order();
        let first_list = earlier.unwrap_or_else(|| order.clone());
        let mut lists =
            MachineSearch::new(instance, first_list, machines, settings.seed)?.memory_limit(memory);
        let mut bound = MachineBound::new(instance, machines).memory_limit(memory);
        bound.include_one_machine(single.lower_bound());
        if lists.cost() > bound.value() {
            lists.convert(&order, grace)?;
            // Without release dates it seldom adds enough to be worth its time in a run without search.
            if instance.has_releases() || settings.work_limit != Some(0) {
                bound.include_busy_times(blocks, grace);
            }
        }
        Ok(Self {
            jobs: instance.len(),
            single,
            lists,
            bound,
            guide: None,
            poor_rounds: 0,
            is_proven: false,
        })
    }

    fn share_of_one_machine(&self, work: u64) -> u64 {
        let gap = self.lists.cost() - self.bound.value();
        let most_to_gain =
            self.bound.value_with_one_machine(self.single.cost()) - self.bound.value();
        if self.single.cost() == self.single.lower_bound() {
            0
        } else if self.jobs > LONG_LIST || most_to_gain > gap / PROMISING_RISE {
            work / 2
        } else {
            work / 8
        }
    }

    /// Shares `work`, out of a round of `round_work`, between the schedule and the bound.
    fn search_and_bound(&mut self, work: u64, round_work: u64, budget: &mut Budget) {
        let bound_work = work >> (1 + self.poor_rounds.min(MOST_HALVINGS));
        let bound_before = self.bound.value();
        let guide = self.guide.get_or_insert_with(|| self.lists.schedule());
        let mut bound_budget = budget.fork(u64::MAX);
        let mut list_budget = budget.fork(u64::MAX);
        let mut raise_bound = || self.bound.run(guide, bound_work, &mut bound_budget);
        let mut lower_cost =
            || self.is_proven = search_lists(&mut self.lists, work - bound_work, &mut list_budget);
        if round_work < MIN_PARALLEL_ROUND_WORK {
            raise_bound();
            lower_cost();
        } else {
            rayon::join(raise_bound, lower_cost);
        }
        budget.spend(bound_budget.spent() + list_budget.spent());

        let rise = self.bound.value() - bound_before;
        let gap = self.lists.cost() - self.bound.value();
        let is_poor = round_work >= TELLING_ROUND && rise <= gap / POOR_RISE;
        self.poor_rounds = if is_poor { self.poor_rounds + 1 } else { 0 };
    }

    /// Goes on with the one-machine search, and takes over what it gains.
    fn search_one_machine(&mut self, work: u64, budget: &mut Budget) -> Result<(), Error> {
        let cost_before = self.single.cost();
        self.single.round(work, budget);
        self.bound.include_one_machine(self.single.lower_bound());
        if self.single.cost() < cost_before && !budget.is_stopped() {
            self.lists.convert(&self.single.order(), budget)?;
        }
        Ok(())
    }
}

/// Gives most of `work` to the exhaustive search, if it takes any, and the rest to annealing.
/// Returns whether the schedule is proven optimal.
fn search_lists(lists: &mut MachineSearch, work: u64, budget: &mut Budget) -> bool {
    let mut proving = budget.fork(work - work / 4);
    let is_proven = lists.prove(&mut proving);
    budget.spend(proving.spent());
    if !is_proven {
        lists.run(work.saturating_sub(proving.spent()), budget);
    }
    is_proven
}

impl Anytime for Search<'_> {
    fn cost(&self) -> u128 {
        self.lists.cost()
    }

    fn schedule(&self) -> Result<Schedule, Error> {
        Ok(self.lists.schedule())
    }

    fn lower_bound(&self) -> u128 {
        if self.is_proven { self.lists.cost() } else { self.bound.value() }
    }

    fn round(&mut self, work: u64, budget: &mut Budget) -> Result<(), Error> {
        let single_work = self.share_of_one_machine(work);
        // Its steps cannot be split, so it may draw on its share of all the work that is left.
        let mut single_budget = budget.fork(proportion(budget.remaining(), single_work, work));
        self.search_and_bound(work - single_work, work, budget);
        if single_work > 0 && !self.is_proven {
            self.search_one_machine(single_work, &mut single_budget)?;
        }
        budget.spend(single_budget.spent());
        Ok(())
    }
}
