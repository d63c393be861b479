//! Collects keyed jobs in any order.

use std::hash::Hash;
use std::marker::PhantomData;

use wct_sched::Error;

use super::decimal::Decimal;
use super::instance::KeyedInstance;
use super::keys::Keys;
use super::kinds::{Time, Weight};
use super::numbers::Numbers;
use super::scale::Scale;

/// Builds a [`KeyedInstance`]. Calls may come in any order, so a prerequisite may name a job that is
/// added later. Mistakes are reported by [`build`](Self::build).
#[derive(Clone, Debug)]
pub struct KeyedBuilder<K, T = f64> {
    keys: Vec<K>,
    numbers: Numbers,
    arcs: Vec<(K, K)>,
    releases: Vec<(K, Decimal)>,
    running: Vec<(K, Decimal)>,
    /// The first number that is none.
    fault: Option<Error<K>>,
    time: PhantomData<fn(T)>,
}

impl<K: Clone + Eq + Hash, T: Time> KeyedInstance<K, T> {
    /// Starts an instance with no jobs.
    pub fn builder() -> KeyedBuilder<K, T> {
        KeyedBuilder {
            keys: Vec::new(),
            numbers: Numbers::default(),
            arcs: Vec::new(),
            releases: Vec::new(),
            running: Vec::new(),
            fault: None,
            time: PhantomData,
        }
    }
}

impl<K: Clone + Eq + Hash, T: Time> KeyedBuilder<K, T> {
    /// Adds a job. Its weight may be negative, under the rules of an [`Instance`](crate::Instance).
    pub fn job(&mut self, key: K, duration: T, weight: impl Weight) -> &mut Self {
        let duration = self.time(duration, || Error::InvalidDuration { job: key.clone() });
        let weight = self.valid(weight.exact(), || Error::InvalidWeight { job: key.clone() });
        self.numbers.durations.push(duration);
        self.numbers.weights.push(weight);
        self.keys.push(key);
        self
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    pub fn before(&mut self, first: K, second: K) -> &mut Self {
        self.arcs.push((first, second));
        self
    }

    /// `job` cannot start before `time`. A later call for the same job replaces this one.
    pub fn release(&mut self, job: K, time: T) -> &mut Self {
        let time = self.time(time, || Error::InvalidRelease { job: job.clone() });
        self.releases.push((job, time));
        self
    }

    /// Starts nothing before `time`. Results stay on the same clock. Leave out the jobs that are done.
    pub fn now(&mut self, time: T) -> &mut Self {
        self.numbers.now = self.time(time, || Error::InvalidPresent);
        self
    }

    /// Has `job` keep a machine from [`now`](Self::now) for its `remaining` time, which replaces its
    /// duration.
    pub fn running(&mut self, job: K, remaining: T) -> &mut Self {
        let remaining = self.time(remaining, || Error::InvalidDuration { job: job.clone() });
        self.running.push((job, remaining));
        self
    }

    /// Has all done soonest, whatever the weights, as [`Instance::for_makespan`](crate::Instance::for_makespan) does.
    pub fn for_makespan(&mut self) -> &mut Self {
        self.numbers.is_for_makespan = true;
        self
    }

    /// Checks the jobs, and [chooses the scale](KeyedInstance#the-scale).
    ///
    /// # Errors
    ///
    /// The first fault, with the keys of its jobs.
    pub fn build(self) -> Result<KeyedInstance<K, T>, Error<K>> {
        let (keys, mut numbers) = (Keys::new(self.keys)?, self.numbers);
        self.fault.map_or(Ok(()), Err)?;
        for (job, time) in self.releases {
            numbers.releases.resize(keys.list().len(), Decimal::default());
            numbers.releases[keys.require(job)?.index()] = time;
        }
        for (job, remaining) in self.running {
            let job = keys.require(job)?;
            numbers.durations[job.index()] = remaining;
            numbers.running.push(job);
        }
        numbers.arcs.reserve(self.arcs.len());
        for (first, second) in self.arcs {
            let Some(need) = keys.find(&first) else {
                return Err(Error::UnknownNeed { job: second, need: first });
            };
            numbers.arcs.push((need, keys.require(second)?));
        }
        let coarsest = Scale { time_places: *T::PLACES.start(), weight_places: i32::MIN };
        let scaled = numbers.scaled(coarsest).map_err(|error| keys.name(error))?;
        Ok(KeyedInstance::new(keys, scaled))
    }

    fn time(&mut self, time: T, fault: impl FnOnce() -> Error<K>) -> Decimal {
        self.valid(time.to_decimal().filter(|time| time.signum() >= 0), fault)
    }

    fn valid(&mut self, number: Option<Decimal>, fault: impl FnOnce() -> Error<K>) -> Decimal {
        if number.is_none() {
            self.fault.get_or_insert_with(fault);
        }
        number.unwrap_or_default()
    }
}
