//! The best list so far: from Delay List, from list scheduling, and from annealing.

mod anneal;
mod exhaustive;

use std::num::NonZeroUsize;

use fastrand::Rng;
use rayon::prelude::*;
use wct_flow::parallel::MIN_PARALLEL_JOBS;

use self::anneal::anneal;
use super::bounds::heads;
use super::list::{delay_list, dispatch, timing, useful};
use crate::model::validate;
use crate::{Budget, Instance, JobId, OrderError, Schedule, order_cost};

/// This many annealing runs start from the best list in each round, whatever the thread count.
const RUNS: usize = 2;

/// A schedule for several machines, or with release dates, that only gets better.
#[derive(Clone, Debug)]
pub struct MachineSearch<'a> {
    original: &'a Instance,
    /// The jobs renumbered by the first order. Every later list is near that, which makes timing it
    /// several times as fast on a large instance.
    instance: Instance,
    names: Vec<JobId>,
    machines: usize,
    list: Vec<JobId>,
    cost: u128,
    rng: Rng,
    /// Where in a long list the next round starts.
    cursor: usize,
}

impl<'a> MachineSearch<'a> {
    /// Starts the jobs in this valid order, each as early as it can.
    pub fn new(
        instance: &'a Instance,
        order: Vec<JobId>,
        machines: NonZeroUsize,
        seed: u64,
    ) -> Result<Self, OrderError> {
        validate(instance, &order)?;
        let (original, machines) = (instance, useful(instance, machines));
        let instance = original.bare_subset(&order).unwrap_or_else(|_| original.clone());
        let list: Vec<JobId> = instance.jobs().collect();
        let cost = timing::cost(&instance, &timing::ends(&instance, &list, machines));
        let rng = Rng::with_seed(seed);
        Ok(Self { original, instance, names: order, machines, list, cost, rng, cursor: 0 })
    }

    /// What the best schedule so far costs.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// That schedule.
    pub fn schedule(&self) -> Schedule {
        let slots = timing::slots(&self.instance, &self.list, self.machines);
        let named = slots.into_iter().map(|slot| slot.of_job(self.names[slot.job().index()]));
        Schedule::from_slots(self.original, named.collect())
    }

    /// Tries the schedules that a good one-machine order suggests: Delay List, which brings its
    /// guarantee, the order as it is, and list scheduling by it and by two orders that favour long
    /// paths. The budget's stop function can end this, but not its limit on work.
    pub fn convert(&mut self, order: &[JobId], budget: &mut Budget) -> Result<(), OrderError> {
        if budget.is_stopped() {
            return Ok(());
        }
        let (instance, machines) = (&self.instance, self.machines);
        validate(self.original, order)?;
        let mut numbers = vec![JobId::default(); order.len()];
        self.names.iter().zip(instance.jobs()).for_each(|(name, job)| numbers[name.index()] = job);
        let order: &[JobId] = &Vec::from_iter(order.iter().map(|job| numbers[job.index()]));
        let parent = &*budget;
        let candidate = |kind: u8| {
            let go_on = || (!parent.clone().is_stopped()).then_some(());
            go_on()?;
            let list = match kind {
                0 => delay_list::starts(instance, order, machines),
                1 => order.to_vec(),
                2 => dispatch::starts(instance, order, machines),
                _ => {
                    let order = by_urgency(instance, order, machines, kind == 3);
                    go_on().map(|()| dispatch::starts(instance, &order, machines))?
                }
            };
            go_on().map(|()| {
                (timing::cost(instance, &timing::ends(instance, &list, machines)), kind, list)
            })
        };
        let best_of = |kinds: std::ops::Range<u8>| match instance.len() {
            ..MIN_PARALLEL_JOBS => kinds.filter_map(candidate).min(),
            _ => kinds.into_par_iter().with_max_len(1).filter_map(candidate).min(),
        };
        let mut best = best_of(0..3);
        // Long paths matter little if the machines keep up with one that is m times as fast.
        let fast = order_cost(instance, order) / machines as u128;
        if best.as_ref().is_some_and(|best| best.0 > fast + fast / 100) {
            best = best.into_iter().chain(best_of(3..5)).min();
        }
        budget.spend(150 * instance.len() as u64 + 20 * instance.dag().arc_count() as u64);
        if let Some((cost, _, list)) = best.filter(|best| best.0 < self.cost) {
            (self.cost, self.list) = (cost, list);
        }
        Ok(())
    }

    /// Tries every list that could be better, if there are at most 24 jobs. True if that ends within
    /// the budget, which proves the schedule optimal.
    pub fn prove(&mut self, budget: &mut Budget) -> bool {
        if self.instance.len() > exhaustive::MOST_JOBS {
            return false;
        }
        let (better, is_complete) =
            exhaustive::search(&self.instance, self.machines, self.cost, budget);
        if let Some(better) = better {
            (self.cost, self.list) = better;
        }
        is_complete
    }

    /// Anneals for about `work`, on the current rayon pool. Longer runs cool more slowly.
    pub fn run(&mut self, work: u64, budget: &mut Budget) {
        let (instance, machines, cursor) = (&self.instance, self.machines, self.cursor);
        let work = work.min(budget.remaining()) / RUNS as u64;
        if instance.len() < 2 || machines > timing::MANY_MACHINES || !budget.spend(0) {
            budget.spend(work);
            return;
        }
        let parent = &*budget;
        let run = |seed: u64| {
            let (mut rng, mut list) = (Rng::with_seed(seed), self.list.clone());
            let plan = (cursor, 1 << rng.u32(..6), work);
            let next =
                anneal(instance, machines, &mut list, plan, &mut rng, &mut parent.fork(u64::MAX));
            let cost = timing::cost(instance, &timing::ends(instance, &list, machines));
            (cost, list, next)
        };
        let seeds: [u64; RUNS] = std::array::from_fn(|run| self.rng.clone().u64(..) ^ run as u64);
        let best = if work < 1_000_000 {
            seeds.into_iter().map(run).min()
        } else {
            seeds.into_par_iter().map(run).min()
        };
        self.rng.u64(..);
        budget.spend(RUNS as u64 * (work + 10 * instance.len() as u64));
        if let Some((cost, list, next)) = best {
            self.cursor = next;
            if cost < self.cost {
                (self.cost, self.list) = (cost, list);
            }
        }
    }
}

/// The jobs by the latest start that lets them, and all that wait for them, end when due. A job is
/// due when the one-machine order would end it at m times the speed; if `realistic`, not before it
/// can.
fn by_urgency(
    instance: &Instance,
    order: &[JobId],
    machines: usize,
    realistic: bool,
) -> Vec<JobId> {
    let earliest = if realistic { heads::earliest_ends(instance) } else { vec![0; order.len()] };
    let (mut latest, mut time) = (vec![0_i64; order.len()], instance.total_duration());
    for &job in order.iter().rev() {
        let due = (time / machines as u64).max(earliest[job.index()]) as i64;
        let needed =
            instance.successors(job).iter().map(|next| latest[next.index()]).fold(due, i64::min);
        latest[job.index()] = needed - instance.duration(job) as i64;
        time -= instance.duration(job);
    }
    let mut order = order.to_vec();
    order.sort_by_cached_key(|job| latest[job.index()]);
    order
}
