//! Results in the caller's keys and units. Each owns a cheap clone of its instance.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::hash::Hash;

use wct_sched::{Block, Decomposition, Error, JobId, Schedule, Slot, decompose, validate};

use super::instance::KeyedInstance;
use super::kinds::Time;
use super::numbers::Scaled;
use crate::{Explanation, Solution, Solver, StopReason};

impl<K, T> KeyedInstance<K, T> {
    /// A schedule from the solver, as in [`Solver::on_schedule`], in the caller's keys and units.
    /// Slots of jobs that this instance does not have are left out.
    pub fn slots<'a>(
        &'a self,
        schedule: &'a Schedule,
    ) -> impl DoubleEndedIterator<Item = KeyedSlot<'a, K, T>> {
        let is_known = |slot: &&Slot| slot.job().index() < self.keys().len();
        schedule.slots().iter().filter(is_known).map(|&slot| KeyedSlot { instance: self, slot })
    }

    /// The blocks, and the closed set of most weight.
    pub fn decompose(&self) -> KeyedDecomposition<K, T> {
        KeyedDecomposition { instance: self.clone(), scaled: decompose(self.scaled()) }
    }
}

impl<K: Clone + Eq + Hash, T> KeyedInstance<K, T> {
    /// Runs a solver, which `configure` may set up. The solver itself counts in
    /// [`scaled`](Self::scaled) units, so set the present with [`now`](crate::KeyedBuilder::now) on
    /// the builder.
    ///
    /// # Errors
    ///
    /// As for [`Solver::solve`].
    pub fn solve<'a>(
        &'a self,
        configure: impl FnOnce(Solver<'a>) -> Solver<'a>,
    ) -> Result<KeyedSolution<K, T>, Error<K>> {
        let mut solver = configure(Solver::new(self.scaled()));
        let instance = self.take_present(&mut solver)?;
        let scaled = solver.on(instance.scaled()).solve().map_err(|error| self.name(error))?;
        Ok(KeyedSolution { instance, scaled })
    }

    /// Solves, and explains where `job` went, as [`Solver::explain`] does.
    ///
    /// # Errors
    ///
    /// If there is no such job, and as for [`solve`](Self::solve).
    pub fn explain<'a>(
        &'a self,
        job: K,
        configure: impl FnOnce(Solver<'a>) -> Solver<'a>,
    ) -> Result<KeyedExplanation<K, T>, Error<K>> {
        let job = self.parts().0.require(job)?;
        let mut solver = configure(Solver::new(self.scaled()));
        let instance = self.take_present(&mut solver)?;
        let scaled = solver.on(instance.scaled()).explain(job).map_err(|error| self.name(error))?;
        let plan = KeyedSolution { instance, scaled: scaled.solution().clone() };
        Ok(KeyedExplanation { plan, scaled })
    }

    /// Compares the caller's own order with the solver's best, as [`Solver::score_order`] does.
    ///
    /// # Errors
    ///
    /// The first fault of the order, and as for [`solve`](Self::solve).
    pub fn score_order<'a>(
        &'a self,
        order: impl IntoIterator<Item = K>,
        configure: impl FnOnce(Solver<'a>) -> Solver<'a>,
    ) -> Result<KeyedScore<K, T>, Error<K>> {
        let ids = order.into_iter().map(|key| self.parts().0.require(key));
        let order: Vec<JobId> = ids.collect::<Result<_, _>>()?;
        validate(self.scaled(), &order).map_err(|error| self.name(error))?;
        let mut solver = configure(Solver::new(self.scaled()));
        let instance = self.take_present(&mut solver)?;
        let score = solver.on(instance.scaled()).score_order(&order).map_err(|it| self.name(it))?;
        let best = KeyedSolution { instance, scaled: score.best().clone() };
        Ok(KeyedScore { best, cost: score.cost() })
    }

    /// These jobs at the present that was set on `solver`. A result holds the very instance that was
    /// solved, or it would not fit it when it is read back.
    fn take_present(&self, solver: &mut Solver) -> Result<Self, Error<K>> {
        let Cow::Owned(instance) = solver.take_present().map_err(|error| self.name(error))? else {
            return Ok(self.clone());
        };
        let (keys, Scaled { scale, rounded, .. }) = self.parts();
        Ok(Self::new(keys.clone(), Scaled { instance, scale: *scale, rounded: rounded.clone() }))
    }
}

/// A valid schedule of a [`KeyedInstance`], and a bound on how much better any other could be.
#[derive(Clone, Debug)]
pub struct KeyedSolution<K, T = f64> {
    pub(super) instance: KeyedInstance<K, T>,
    pub(super) scaled: Solution,
}

impl<K, T: Time> KeyedSolution<K, T> {
    /// The sum of weight × end over all jobs, as the nearest float.
    pub fn cost(&self) -> f64 {
        self.instance.cost(self.scaled.cost())
    }

    /// No schedule costs less.
    pub fn lower_bound(&self) -> f64 {
        self.instance.cost(self.scaled.lower_bound())
    }

    /// Whether the bound meets the cost, before either is rounded to a float.
    pub fn is_optimal(&self) -> bool {
        self.scaled.is_optimal()
    }

    /// How far the cost is above the bound, as a fraction: 0.01 is one per cent.
    pub fn gap(&self) -> f64 {
        self.scaled.gap()
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.scaled.stop_reason()
    }

    /// The jobs by start time.
    pub fn order(&self) -> impl ExactSizeIterator<Item = &K> + DoubleEndedIterator + Clone {
        self.instance.keys_of(self.scaled.order())
    }

    /// Each job with its [rank](Schedule::ranks), for a runner.
    pub fn ranks(&self) -> impl ExactSizeIterator<Item = (&K, u32)> {
        self.instance.keys().iter().zip(self.scaled.schedule().ranks(self.instance.scaled()))
    }

    /// When and where each job runs, by start time.
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = KeyedSlot<'_, K, T>> {
        self.instance.slots(self.scaled.schedule())
    }

    /// When and where the job with this key runs.
    pub fn slot<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<KeyedSlot<'_, K, T>>
    where
        K: Borrow<Q> + Eq + Hash,
    {
        let slot = self.scaled.schedule().slot(self.instance.id(key)?)?;
        Some(KeyedSlot { instance: &self.instance, slot })
    }

    /// The block of the job with this key. Its [priority](KeyedBlock::priority) is the job's.
    pub fn block<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<KeyedBlock<'_, K, T>>
    where
        K: Borrow<Q> + Eq + Hash,
    {
        let blocks = self.scaled.decomposition();
        let block = blocks.block(blocks.block_of(self.instance.id(key)?)?)?;
        Some(KeyedBlock { instance: &self.instance, block })
    }

    /// The jobs that it is a schedule of.
    pub fn instance(&self) -> &KeyedInstance<K, T> {
        &self.instance
    }

    /// The same solution in the solver's integers, as the writers of `wct-io` take it.
    pub fn scaled(&self) -> &Solution {
        &self.scaled
    }
}

/// When and where one job of a [`KeyedInstance`] runs.
pub struct KeyedSlot<'a, K, T = f64> {
    instance: &'a KeyedInstance<K, T>,
    slot: Slot,
}

impl<'a, K, T: Time> KeyedSlot<'a, K, T> {
    /// The job.
    pub fn key(&self) -> &'a K {
        &self.instance.keys()[self.slot.job().index()]
    }

    /// When it starts.
    pub fn start(&self) -> T {
        self.instance.time(self.slot.start())
    }

    /// When it ends.
    pub fn end(&self) -> T {
        self.instance.time(self.slot.end())
    }

    /// Its machine, counted from 0. A job of zero duration is a milestone and has none.
    pub fn machine(&self) -> Option<usize> {
        self.slot.machine()
    }
}

impl<K: fmt::Debug, T: Time + fmt::Debug> fmt::Debug for KeyedSlot<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyedSlot")
            .field("key", self.key())
            .field("time", &(self.start()..self.end()))
            .field("machine", &self.machine())
            .finish()
    }
}

/// The blocks of a [`KeyedInstance`], by falling weight per unit of time.
#[derive(Clone, Debug)]
pub struct KeyedDecomposition<K, T = f64> {
    pub(super) instance: KeyedInstance<K, T>,
    pub(super) scaled: Decomposition,
}

impl<K, T: Time> KeyedDecomposition<K, T> {
    /// The blocks, first to last.
    pub fn blocks(
        &self,
    ) -> impl ExactSizeIterator<Item = KeyedBlock<'_, K, T>> + DoubleEndedIterator {
        self.scaled.blocks().map(|block| KeyedBlock { instance: &self.instance, block })
    }

    /// The index of the block that holds the job with this key.
    pub fn block_of<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q> + Eq + Hash,
    {
        self.scaled.block_of(self.instance.id(key)?)
    }

    /// The Sidney bound: no order on one machine costs less.
    pub fn lower_bound(&self) -> f64 {
        self.instance.cost(self.scaled.lower_bound())
    }

    /// The leading blocks of positive weight, as one. No closed set of jobs has more weight.
    pub fn best_closure(&self) -> KeyedBlock<'_, K, T> {
        KeyedBlock { instance: &self.instance, block: self.scaled.best_closure() }
    }

    /// The jobs that it is the decomposition of.
    pub fn instance(&self) -> &KeyedInstance<K, T> {
        &self.instance
    }

    /// The same blocks in the solver's integers, as the writers of `wct-io` take them.
    pub fn scaled(&self) -> &Decomposition {
        &self.scaled
    }
}

/// Jobs of a [`KeyedInstance`] that some optimal order runs without a break.
pub struct KeyedBlock<'a, K, T = f64> {
    instance: &'a KeyedInstance<K, T>,
    block: Block<'a>,
}

impl<'a, K, T: Time> KeyedBlock<'a, K, T> {
    /// Its jobs, in a valid order.
    pub fn jobs(
        &self,
    ) -> impl ExactSizeIterator<Item = &'a K> + DoubleEndedIterator + Clone + use<'a, K, T> {
        self.instance.keys_of(self.block.jobs())
    }

    /// The sum of its durations.
    pub fn duration(&self) -> T {
        self.instance.time(self.block.duration())
    }

    /// The sum of its weights.
    pub fn weight(&self) -> f64 {
        self.instance.scale().weight(self.block.weight()).to_f64()
    }

    /// Its weight per unit of time, as in [`Solution::priority`]. It is infinite if the block has
    /// weight and takes no time.
    pub fn priority(&self) -> f64 {
        self.instance.scale().priority(self.block.rank())
    }
}

impl<K: fmt::Debug, T: Time + fmt::Debug> fmt::Debug for KeyedBlock<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (jobs, duration, weight) =
            (Vec::from_iter(self.jobs()), self.duration(), self.weight());
        write!(f, "KeyedBlock {{ jobs: {jobs:?}, duration: {duration:?}, weight: {weight:?} }}")
    }
}

/// A job's place in a plan for a [`KeyedInstance`], and the price of hurrying it.
#[derive(Clone, Debug)]
pub struct KeyedExplanation<K, T = f64> {
    plan: KeyedSolution<K, T>,
    scaled: Explanation,
}

impl<K, T: Time> KeyedExplanation<K, T> {
    /// The plan that is explained.
    pub fn solution(&self) -> &KeyedSolution<K, T> {
        &self.plan
    }

    /// When and where the job runs in it.
    pub fn slot(&self) -> KeyedSlot<'_, K, T> {
        KeyedSlot { instance: &self.plan.instance, slot: self.scaled.slot() }
    }

    /// All jobs that it waits for, directly or not, by start time.
    pub fn waits_for(&self) -> impl ExactSizeIterator<Item = &K> {
        self.plan.instance.keys_of(self.scaled.waits_for())
    }

    /// The jobs of its block that wait for it, directly or not, by start time.
    pub fn unblocks(&self) -> impl ExactSizeIterator<Item = &K> {
        self.plan.instance.keys_of(self.scaled.unblocks())
    }

    /// When the job ends if it is hurried, as in [`Explanation::earliest`].
    pub fn earliest_end(&self) -> T {
        self.plan.instance.time(self.scaled.earliest_end())
    }

    /// What the plan then costs.
    pub fn earliest_cost(&self) -> f64 {
        self.plan.instance.cost(self.scaled.earliest().cost())
    }

    /// The same explanation in the solver's integers, as the writers of `wct-io` take it.
    pub fn scaled(&self) -> &Explanation {
        &self.scaled
    }
}

/// A valid order of a [`KeyedInstance`] beside the solver's best, which never costs more.
#[derive(Clone, Debug)]
pub struct KeyedScore<K, T = f64> {
    best: KeyedSolution<K, T>,
    cost: i128,
}

impl<K, T: Time> KeyedScore<K, T> {
    /// What the order costs.
    pub fn cost(&self) -> f64 {
        self.best.instance.cost(self.cost)
    }

    /// The solver's best.
    pub fn best(&self) -> &KeyedSolution<K, T> {
        &self.best
    }

    /// How much less the solver's best costs.
    pub fn saving(&self) -> f64 {
        self.best.instance.cost(self.cost - self.best.scaled.cost())
    }
}
