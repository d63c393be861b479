//! An instance together with the caller's keys and scale.

use std::borrow::Borrow;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use wct_sched::{JobId, Schedule, Slot, decompose};

use super::keys::Keys;
use super::number::nearest_float;
use super::{
    KeyedBuilder, KeyedDecomposition, KeyedError, KeyedExplanation, KeyedScore, KeyedSlot,
    KeyedSolution, Time,
};
use crate::{SignedInstance, SolveError, Solver};

/// A scheduling problem under the caller's keys, with times of the type `T` and real weights.
/// Results, explanations and errors come back in the same keys and units. A clone is cheap.
///
/// ```
/// use wct::KeyedInstance;
///
/// let mut jobs = KeyedInstance::builder();
/// jobs.before("prep", "launch");
/// jobs.job("launch", 0.5, 20).job("prep", 4.25, 0).job("polish", 3.0, 2.5);
///
/// let plan = jobs.build()?.solve(|solver| solver)?;
/// assert_eq!(Vec::from_iter(plan.order()), [&"prep", &"launch", &"polish"]);
/// assert_eq!((plan.cost(), plan.slot("launch").map(|slot| slot.end())), (114.375, Some(4.75)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # The scale
///
/// A float counts as the decimal that it prints as. Times and weights are each multiplied by the
/// least power of ten that makes all of them integers, so the solver is exact. If a total would
/// then reach 2^63, they are rounded so that it has about 15 digits, and
/// [`rounded`](Self::rounded) lists the jobs that lose by it. A duration above 0 is never rounded
/// to 0, so work does not turn into a milestone.
#[derive(Debug)]
pub struct KeyedInstance<K, T = f64> {
    pub(super) scaled: Arc<Scaled<K>>,
    pub(super) time: PhantomData<fn() -> T>,
}

#[derive(Debug)]
pub(super) struct Scaled<K> {
    pub(super) keys: Keys<K>,
    pub(super) signed: SignedInstance,
    pub(super) time_places: i32,
    pub(super) weight_places: i32,
    /// By rising id.
    pub(super) rounded: Vec<JobId>,
}

// Deriving it would ask the same of the keys.
impl<K, T> Clone for KeyedInstance<K, T> {
    fn clone(&self) -> Self {
        Self { scaled: Arc::clone(&self.scaled), time: PhantomData }
    }
}

impl<K, T: Time> KeyedInstance<K, T> {
    /// Starts an instance with no jobs.
    pub fn builder() -> KeyedBuilder<K, T> {
        KeyedBuilder::default()
    }

    /// Every key, in the order in which the jobs were added, and so indexed by [`JobId`].
    pub fn keys(&self) -> &[K] {
        &self.scaled.keys.list
    }

    /// The jobs whose duration, weight or release date had to be rounded.
    pub fn rounded(&self) -> impl ExactSizeIterator<Item = &K> {
        self.keys_of(&self.scaled.rounded)
    }

    /// The same jobs in integers.
    pub fn scaled(&self) -> &SignedInstance {
        &self.scaled.signed
    }

    /// The times of [`scaled`](Self::scaled) are the caller's × 10 to this power.
    pub fn time_places(&self) -> i32 {
        self.scaled.time_places
    }

    /// The weights of [`scaled`](Self::scaled) are the caller's × 10 to this power.
    pub fn weight_places(&self) -> i32 {
        self.scaled.weight_places
    }

    /// `"s"` if the times are `Duration`s. Plain numbers have no unit.
    pub fn time_unit(&self) -> Option<&'static str> {
        T::UNIT
    }

    /// A cost or a bound from the solver, as in a [`Progress`](crate::Progress), in the caller's
    /// units.
    pub fn cost(&self, scaled_cost: u128) -> f64 {
        self.amount(self.scaled().shift().cost(scaled_cost))
    }

    /// A schedule from the solver, as in [`Solver::on_schedule`], in the caller's keys and units.
    /// Slots of jobs that this instance does not have are left out.
    pub fn slots<'a>(
        &'a self,
        schedule: &'a Schedule,
    ) -> impl DoubleEndedIterator<Item = KeyedSlot<'a, K, T>> {
        let is_known = |slot: &&Slot| slot.job().index() < self.keys().len();
        schedule.slots().iter().filter(is_known).map(|&slot| KeyedSlot { instance: self, slot })
    }

    /// Runs a solver, which `configure` may set up. The solver itself counts in
    /// [`scaled`](Self::scaled) units, so set the present with [`KeyedBuilder::now`].
    ///
    /// # Errors
    ///
    /// As for [`SignedInstance::solve`].
    pub fn solve<'a>(
        &'a self,
        configure: impl FnOnce(Solver<'a>) -> Solver<'a>,
    ) -> Result<KeyedSolution<K, T>, SolveError> {
        let scaled = configure(self.scaled().solver()).solve()?;
        Ok(KeyedSolution { instance: self.clone(), scaled })
    }

    /// The blocks, and the closed set of most weight.
    pub fn decompose(&self) -> KeyedDecomposition<K, T> {
        KeyedDecomposition { instance: self.clone(), scaled: decompose(self.scaled().shifted()) }
    }

    pub(super) fn keys_of<'a>(
        &'a self,
        jobs: &'a [JobId],
    ) -> impl ExactSizeIterator<Item = &'a K> + DoubleEndedIterator + Clone {
        jobs.iter().map(|job| &self.keys()[job.index()])
    }

    pub(super) fn time(&self, units: u64) -> T {
        T::from_units(units, self.time_places())
    }

    /// A weight × a time.
    pub(super) fn amount(&self, units: i128) -> f64 {
        nearest_float(units, self.time_places() + self.weight_places())
    }
}

impl<K: Eq + Hash, T: Time> KeyedInstance<K, T> {
    /// The job with this key, as [`Solver::start_from`] needs it.
    pub fn id<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<JobId>
    where
        K: Borrow<Q>,
    {
        self.scaled.keys.find(key)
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
    ) -> Result<KeyedExplanation<K, T>, KeyedError<K>> {
        let job = self.scaled.keys.require(job)?;
        let scaled = configure(self.scaled().solver()).explain(job)?;
        let plan = KeyedSolution { instance: self.clone(), scaled: scaled.solution().clone() };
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
    ) -> Result<KeyedScore<K, T>, KeyedError<K>>
    where
        K: Clone,
    {
        let keys = &self.scaled.keys;
        let order: Vec<JobId> =
            order.into_iter().map(|key| keys.require(key)).collect::<Result<_, _>>()?;
        let mut solver = configure(self.scaled().solver());
        let present = solver.take_present()?;
        let machines = solver.settings.checked_machines(&present)?;
        let schedule = Schedule::on_machines(&present, &order, machines)
            .map_err(|error| KeyedError::of_order(error, |job| keys.cloned(job)))?;
        let scaled = solver.on(&present).start_from(schedule.order().to_vec()).solve()?;
        let best = KeyedSolution { instance: self.clone(), scaled };
        Ok(KeyedScore { best, cost: schedule.cost() })
    }
}
