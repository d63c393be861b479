//! The best list so far: from the rules, from annealing, and from an exhaustive search.

mod anneal;
mod exhaustive;
mod strategy;
mod window;

use std::num::NonZeroUsize;

use fastrand::Rng;
use rayon::prelude::*;
use wct_flow::parallel::{MIN_PARALLEL_ITEMS, MIN_PARALLEL_ROUND_WORK};

use self::anneal::Annealing;
use self::exhaustive::Exhaustive;
use self::strategy::Strategy;
use super::list::{assign, dispatcher, timing, usable_machines};
use crate::model::validate;
use crate::{Budget, Error, Instance, JobId, Schedule, Subproblem, order_cost};

/// This many annealing runs start from the best list in each round, whatever the thread count.
const RUNS: u64 = 2;
/// Each run draws its first temperature from these, in sixteenths of a small rise in cost.
const HEATS: [u32; 6] = [1, 2, 4, 8, 16, 32];
/// More remembered states than this take longer to free than a time limit can spare.
const MOST_USEFUL_MEMORY: u64 = 128 << 20;

/// A valid list and its cost. Lists of equal cost are ordered too, so the best of several is the
/// same whichever thread finds it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct PricedList {
    cost: u128,
    jobs: Vec<JobId>,
}

impl PricedList {
    fn new(instance: &Instance, jobs: Vec<JobId>, machines: usize) -> Self {
        Self { cost: timing::cost(instance, &timing::ends(instance, &jobs, machines)), jobs }
    }
}

/// A schedule for several machines, or with release dates, that only gets better.
#[derive(Clone, Debug)]
pub struct MachineSearch<'a> {
    original: &'a Instance,
    /// The jobs renumbered by the first order. Every later list is near that, which makes timing it
    /// several times as fast on a large instance.
    renumbered: Subproblem,
    machines: usize,
    best: PricedList,
    /// Whether that comes from a search, which lets jobs wait for no reason where it costs nothing.
    is_searched: bool,
    has_converted: bool,
    rng: Rng,
    /// Where in a long list the next round starts.
    cursor: usize,
    exhaustive: Option<Exhaustive>,
    memory_limit: u64,
}

impl<'a> MachineSearch<'a> {
    /// Starts the jobs in this valid order, each as early as it can.
    pub fn new(
        instance: &'a Instance,
        order: Vec<JobId>,
        machines: NonZeroUsize,
        seed: u64,
    ) -> Result<Self, Error> {
        validate(instance, &order)?;
        instance.check_machines(machines.get())?;
        let order = instance.running_first(order).into_owned();
        let machines = usable_machines(instance, machines);
        let renumbered =
            Subproblem::new(instance, &order).expect("a valid order has each job once");
        let best = PricedList::new(renumbered.instance(), instance.jobs().collect(), machines);
        Ok(Self {
            original: instance,
            renumbered,
            machines,
            best,
            is_searched: false,
            has_converted: false,
            rng: Rng::with_seed(seed),
            cursor: 0,
            exhaustive: None,
            memory_limit: u64::MAX,
        })
    }

    /// What the best schedule so far costs.
    pub fn cost(&self) -> u128 {
        self.best.cost
    }

    /// That schedule.
    pub fn schedule(&self) -> Schedule {
        let original_ids = self.renumbered.original_ids();
        let (instance, machines) = (self.renumbered.instance(), self.machines);
        // No machine stays idle beside a ready job, unless that pays.
        let eager = self.is_searched.then(|| {
            let list = dispatcher::starts(instance, &self.best.jobs, machines);
            PricedList::new(instance, instance.running_first(list).into_owned(), machines)
        });
        let best = eager.as_ref().filter(|it| it.cost <= self.best.cost).unwrap_or(&self.best);
        let slots = assign::slots(instance, &best.jobs, machines);
        let slots = slots.into_iter().map(|slot| slot.of_job(original_ids[slot.job().index()]));
        Schedule::from_slots(self.original, slots.collect())
    }

    /// Tries the schedules that a good one-machine order suggests: Delay List, which brings its
    /// guarantee, the order as it is, and list scheduling by it and by two orders that favour long
    /// paths. The first call also tries the critical-path rule. The budget's stop function can end
    /// this, but not its limit on work.
    pub fn convert(&mut self, order: &[JobId], budget: &mut Budget) -> Result<(), Error> {
        if budget.is_stopped() {
            return Ok(());
        }
        validate(self.original, order)?;
        let order = self.renumber(&self.original.running_first(order));
        let instance = self.renumbered.instance();
        let strategies: &[_] = if self.has_converted { &Strategy::PLAIN } else { &Strategy::FIRST };
        self.has_converted = true;
        let plain = self.best_of(strategies, &order, budget);
        // Long paths matter little if the machines come within 1% of one that is m times as fast.
        let on_fast_machine = order_cost(instance, &order) / self.machines as u128;
        let close_enough = on_fast_machine + on_fast_machine / 100;
        let for_long_paths = match &plain {
            Some(list) if list.cost > close_enough => {
                self.best_of(&Strategy::FOR_LONG_PATHS, &order, budget)
            }
            _ => None,
        };
        budget.spend(150 * instance.len() as u64 + 20 * instance.dag().arc_count() as u64);
        for list in [plain, for_long_paths].into_iter().flatten() {
            self.offer(list, false);
        }
        Ok(())
    }

    /// Lets the exhaustive search remember no more states than fit in this much memory.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Tries every list that could be better, if there are at most 64 jobs. True if that ends within
    /// the budget, which proves the schedule optimal. The next call goes on where this one stopped.
    pub fn prove(&mut self, budget: &mut Budget) -> bool {
        let (instance, machines) = (self.renumbered.instance(), self.machines);
        if instance.len() > exhaustive::MOST_JOBS {
            return false;
        }
        let bytes = self.memory_limit.min(MOST_USEFUL_MEMORY);
        let search = self
            .exhaustive
            .get_or_insert_with(|| Exhaustive::new(instance, machines, bytes, budget.engine()));
        let better = search.run(instance, self.best.cost, budget);
        let is_complete = search.is_complete();
        if let Some(list) = better {
            self.offer(PricedList::new(instance, list, machines), true);
        }
        is_complete
    }

    /// Anneals for about `work`, on the current rayon pool. Longer runs cool more slowly.
    pub fn run(&mut self, work: u64, budget: &mut Budget) {
        let (instance, machines) = (self.renumbered.instance(), self.machines);
        let work_per_run = work.min(budget.remaining()) / RUNS;
        if instance.len() < 2 || machines > timing::MANY_MACHINES || !budget.spend(0) {
            budget.spend(work_per_run);
            return;
        }
        let seed = self.rng.u64(..);
        let anneal = |run: u64| {
            let mut rng = Rng::with_seed(seed ^ run);
            let heat = HEATS[rng.u32(..HEATS.len() as u32) as usize];
            let annealing = Annealing { instance, machines, heat, work: work_per_run };
            let mut list = self.best.jobs.clone();
            let cursor =
                annealing.run(&mut list, self.cursor, &mut rng, &mut budget.fork(u64::MAX));
            (PricedList::new(instance, list, machines), cursor)
        };
        let best_run = if RUNS * work_per_run < MIN_PARALLEL_ROUND_WORK {
            (0..RUNS).map(anneal).min()
        } else {
            (0..RUNS).into_par_iter().map(anneal).min()
        };
        let pricing_work = 10 * instance.len() as u64;
        budget.spend(RUNS.saturating_mul(work_per_run + pricing_work));
        if let Some((list, cursor)) = best_run {
            self.cursor = cursor;
            self.offer(list, true);
        }
    }

    fn offer(&mut self, list: PricedList, is_searched: bool) {
        if list.cost < self.best.cost {
            (self.best, self.is_searched) = (list, is_searched);
        }
    }

    /// An order of the original jobs under their new numbers.
    fn renumber(&self, order: &[JobId]) -> Vec<JobId> {
        let mut new_ids = vec![JobId::default(); order.len()];
        for (original, new) in self.renumbered.original_ids().iter().zip(self.original.jobs()) {
            new_ids[original.index()] = new;
        }
        order.iter().map(|job| new_ids[job.index()]).collect()
    }

    /// The cheapest list that these strategies make of `order` before the budget is stopped.
    fn best_of(
        &self,
        strategies: &[Strategy],
        order: &[JobId],
        budget: &Budget,
    ) -> Option<PricedList> {
        let instance = self.renumbered.instance();
        let apply = |&strategy: &Strategy| {
            let mut budget = budget.clone();
            let by_id = (strategy == Strategy::CriticalPath)
                .then(|| self.renumber(&Vec::from_iter(self.original.jobs())));
            let order = by_id.as_deref().unwrap_or(order);
            let list = strategy.list(instance, order, self.machines, &mut budget)?;
            let list = instance.running_first(list).into_owned();
            (!budget.is_stopped())
                .then(|| (PricedList::new(instance, list, self.machines), strategy))
        };
        let merit = |(list, strategy): &(PricedList, Strategy)| (list.cost, *strategy);
        let best = if instance.len() < MIN_PARALLEL_ITEMS {
            strategies.iter().filter_map(apply).min_by_key(merit)
        } else {
            strategies.par_iter().with_max_len(1).filter_map(apply).min_by_key(merit)
        };
        best.map(|(list, _)| list)
    }
}
