//! Collects keyed jobs in any order, and turns them into an instance of integers.

use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use wct_sched::JobId;

use super::instance::{KeyedInstance, Scaled};
use super::keys::Keys;
use super::number::sealed::Decimal;
use super::scale::{time_places, weight_places, work_units};
use super::{KeyedError, Time, Weight};
use crate::{SignedBuilder, SignedInstance};

/// Builds a [`KeyedInstance`]. Calls may come in any order, so a prerequisite may name a job that is
/// added later. Mistakes are reported by [`build`](Self::build).
#[derive(Clone, Debug)]
pub struct KeyedBuilder<K, T = f64> {
    keys: Vec<K>,
    durations: Vec<T>,
    weights: Vec<Option<Decimal>>,
    arcs: Vec<(K, K)>,
    releases: Vec<(K, T)>,
    now: Option<T>,
    running: Vec<(K, T)>,
    most_places: i32,
}

impl<K, T> Default for KeyedBuilder<K, T> {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            durations: Vec::new(),
            weights: Vec::new(),
            arcs: Vec::new(),
            releases: Vec::new(),
            now: None,
            running: Vec::new(),
            most_places: i32::MAX,
        }
    }
}

impl<K: Clone + Eq + Hash, T: Time> KeyedBuilder<K, T> {
    /// Adds a job. Its weight may be negative, under the rules of a [`SignedInstance`].
    pub fn job(&mut self, key: K, duration: T, weight: impl Weight) -> &mut Self {
        self.keys.push(key);
        self.durations.push(duration);
        self.weights.push(weight.exact());
        self
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    pub fn before(&mut self, first: K, second: K) -> &mut Self {
        self.arcs.push((first, second));
        self
    }

    /// `job` cannot start before `time`. A later call for the same job replaces this one.
    pub fn release(&mut self, job: K, time: T) -> &mut Self {
        self.releases.push((job, time));
        self
    }

    /// Starts nothing before `time`. Results stay on the same clock. Leave out the jobs that are done.
    pub fn now(&mut self, time: T) -> &mut Self {
        self.now = Some(time);
        self
    }

    /// Has `job` keep a machine from [`now`](Self::now) for its `remaining` time, which replaces its
    /// duration.
    pub fn running(&mut self, job: K, remaining: T) -> &mut Self {
        self.running.push((job, remaining));
        self
    }

    /// Rounds times and weights to this many decimal places. Small integers are faster to solve with.
    pub fn most_places(&mut self, places: u8) -> &mut Self {
        self.most_places = places.into();
        self
    }

    /// Checks the jobs, and [chooses the scale](KeyedInstance#the-scale).
    ///
    /// # Errors
    ///
    /// The first fault, with the keys of its jobs.
    pub fn build(self) -> Result<KeyedInstance<K, T>, KeyedError<K>> {
        let keys = Keys::new(self.keys)?;
        let mut numbers = Numbers::new(&keys, &self.durations, &self.weights)?;
        numbers.add_dates(&keys, self.releases, self.now)?;
        numbers.add_running(&keys, self.running)?;
        let places = (*T::PLACES.start(), self.most_places);
        let mut units = numbers.in_units(places);

        units.builder.reserve(0, self.arcs.len());
        for (first, second) in self.arcs {
            let Some(need) = keys.find(&first) else {
                return Err(KeyedError::UnknownNeed { job: second, need: first });
            };
            units.builder.before(need, keys.require(second)?);
        }
        let Units { builder, now, running, time_places, weight_places } = units;
        let has_present = now > 0 || !running.is_empty();
        let signed = builder
            .build()
            .and_then(|signed| if has_present { signed.at(now, &running) } else { Ok(signed) })
            .map_err(|error| KeyedError::of_instance(error, |job| keys.cloned(job)))?;
        let rounded = numbers.rounded(time_places, weight_places);
        let scaled = Scaled { keys, signed, time_places, weight_places, rounded };
        Ok(KeyedInstance { scaled: Arc::new(scaled), time: PhantomData })
    }
}

/// The caller's numbers as exact decimals, indexed by job.
struct Numbers {
    durations: Vec<Decimal>,
    weights: Vec<Decimal>,
    /// Empty if no job has one.
    releases: Vec<Decimal>,
    now: Decimal,
    running: Vec<JobId>,
}

/// The same numbers as integers.
struct Units {
    builder: SignedBuilder,
    now: u64,
    running: Vec<(JobId, u64)>,
    time_places: i32,
    weight_places: i32,
}

fn valid_time(time: impl Time) -> Option<Decimal> {
    time.exact().filter(|time| time.digits >= 0)
}

impl Numbers {
    fn new<K: Clone>(
        keys: &Keys<K>,
        durations: &[impl Time],
        weights: &[Option<Decimal>],
    ) -> Result<Self, KeyedError<K>> {
        let duration = |(key, &duration): (&K, _)| {
            valid_time(duration).ok_or_else(|| KeyedError::InvalidDuration { job: key.clone() })
        };
        let weight = |(key, weight): (&K, &Option<Decimal>)| {
            weight.ok_or_else(|| KeyedError::InvalidWeight { job: key.clone() })
        };
        Ok(Self {
            durations: keys.list.iter().zip(durations).map(duration).collect::<Result<_, _>>()?,
            weights: keys.list.iter().zip(weights).map(weight).collect::<Result<_, _>>()?,
            releases: Vec::new(),
            now: Decimal::default(),
            running: Vec::new(),
        })
    }

    fn add_dates<K: Clone + Eq + Hash, T: Time>(
        &mut self,
        keys: &Keys<K>,
        releases: Vec<(K, T)>,
        now: Option<T>,
    ) -> Result<(), KeyedError<K>> {
        for (key, time) in releases {
            let job = keys.require(key)?;
            self.releases.resize(keys.list.len(), Decimal::default());
            self.releases[job.index()] = valid_time(time)
                .ok_or_else(|| KeyedError::InvalidRelease { job: keys.cloned(job) })?;
        }
        if let Some(now) = now {
            self.now = valid_time(now).ok_or(KeyedError::InvalidPresent)?;
        }
        Ok(())
    }

    fn add_running<K: Clone + Eq + Hash, T: Time>(
        &mut self,
        keys: &Keys<K>,
        running: Vec<(K, T)>,
    ) -> Result<(), KeyedError<K>> {
        for (key, remaining) in running {
            let job = keys.require(key)?;
            self.durations[job.index()] = valid_time(remaining)
                .ok_or_else(|| KeyedError::InvalidDuration { job: keys.cloned(job) })?;
            self.running.push(job);
        }
        Ok(())
    }

    /// A time that is too large saturates, and the instance then refuses it.
    fn in_units(&self, (least, most): (i32, i32)) -> Units {
        let dates = [&self.releases[..], &[self.now]].concat();
        let needs_shift = self.weights.iter().any(|weight| weight.digits < 0);
        let time_places = time_places(&self.durations, &dates, (least, most), needs_shift);
        let time = |units: i128| u64::try_from(units).unwrap_or(u64::MAX);
        let durations: Vec<u64> =
            self.durations.iter().map(|&it| time(work_units(it, time_places))).collect();
        let weight_places = weight_places(&self.weights, &durations, most);
        let now = time(self.now.in_places(time_places));

        let mut builder = SignedInstance::builder();
        builder.reserve(durations.len(), 0);
        for (&duration, weight) in durations.iter().zip(&self.weights) {
            builder.unnamed_job(duration, weight.in_places(weight_places) as i64);
        }
        for (release, job) in self.releases.iter().zip(0..) {
            // A date that has passed must not count against negative weights.
            if time(release.in_places(time_places)) > now {
                builder.release(JobId::new(job), time(release.in_places(time_places)));
            }
        }
        let running = self.running.iter().map(|&job| (job, durations[job.index()])).collect();
        Units { builder, now, running, time_places, weight_places }
    }

    /// The jobs with a number that the scale does not hold exactly.
    fn rounded(&self, time_places: i32, weight_places: i32) -> Vec<JobId> {
        let is_exact = |job: &JobId| {
            self.durations[job.index()].is_exact_in(time_places)
                && self.weights[job.index()].is_exact_in(weight_places)
                && self.releases.get(job.index()).is_none_or(|date| date.is_exact_in(time_places))
        };
        (0..self.durations.len() as u32).map(JobId::new).filter(|job| !is_exact(job)).collect()
    }
}
