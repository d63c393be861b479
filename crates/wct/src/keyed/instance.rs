//! An instance together with the caller's keys and scale.

use std::borrow::Borrow;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use wct_sched::{Error, Instance, JobId};

use super::keys::Keys;
use super::kinds::Time;
use super::numbers::Scaled;
use super::scale::Scale;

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
    parts: Arc<(Keys<K>, Scaled)>,
    time: PhantomData<fn() -> T>,
}

// Deriving it would ask the same of the keys.
impl<K, T> Clone for KeyedInstance<K, T> {
    fn clone(&self) -> Self {
        Self { parts: Arc::clone(&self.parts), time: PhantomData }
    }
}

impl<K, T> KeyedInstance<K, T> {
    /// There must be a key for each job.
    #[doc(hidden)]
    pub fn new(keys: Keys<K>, scaled: Scaled) -> Self {
        Self { parts: Arc::new((keys, scaled)), time: PhantomData }
    }

    /// What [`new`](Self::new) was given.
    #[doc(hidden)]
    pub fn parts(&self) -> &(Keys<K>, Scaled) {
        &self.parts
    }

    /// Every key, in the order in which the jobs were added, and so indexed by [`JobId`].
    pub fn keys(&self) -> &[K] {
        self.parts.0.list()
    }

    /// The job with this key, as [`Solver::start_from`](crate::Solver::start_from) needs it.
    pub fn id<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<JobId>
    where
        K: Borrow<Q> + Eq + Hash,
    {
        self.parts.0.find(key)
    }

    /// The jobs whose duration, weight or release date had to be rounded.
    pub fn rounded(&self) -> impl ExactSizeIterator<Item = &K> {
        self.keys_of(&self.parts.1.rounded)
    }

    /// The same jobs in integers.
    pub fn scaled(&self) -> &Instance {
        &self.parts.1.instance
    }

    /// What the integers of [`scaled`](Self::scaled) stand for.
    pub fn scale(&self) -> Scale {
        self.parts.1.scale
    }

    /// A cost or a bound from the solver, as in a [`Progress`](crate::Progress), in the caller's
    /// units.
    pub fn cost(&self, scaled_cost: i128) -> f64 {
        self.scale().cost(scaled_cost).to_f64()
    }

    pub(super) fn keys_of<'a>(
        &'a self,
        jobs: &'a [JobId],
    ) -> impl ExactSizeIterator<Item = &'a K> + DoubleEndedIterator + Clone {
        jobs.iter().map(|job| &self.keys()[job.index()])
    }

    pub(super) fn time(&self, units: u64) -> T
    where
        T: Time,
    {
        T::from_decimal(self.scale().time(units))
    }

    pub(super) fn name(&self, error: Error) -> Error<K>
    where
        K: Clone,
    {
        self.parts.0.name(error)
    }
}
