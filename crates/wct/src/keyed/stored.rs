//! The stored forms of a keyed instance and its results.
//!
//! Numbers are stored as the solver's integers beside their scale, since not every format reads a
//! float back exactly. A result holds its instance, so reading checks the one against the other.

use std::hash::Hash;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wct_sched::stored::Version;
use wct_sched::{Decomposition, Instance, JobId};

use super::{KeyedDecomposition, KeyedInstance, KeyedSolution, Keys, Scale, Scaled, Time};
use crate::Solution;

/// Borrowed when it is written, and owned when it is read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "KeyedInstance", deny_unknown_fields)]
struct StoredInstance<KeyList, Jobs> {
    version: Version,
    keys: KeyList,
    time_places: i32,
    weight_places: i32,
    rounded: Vec<JobId>,
    scaled: Jobs,
}

impl<K: Serialize, T> Serialize for KeyedInstance<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (keys, Scaled { instance, scale, rounded }) = self.parts();
        let stored = StoredInstance {
            version: Version::default(),
            keys: keys.list(),
            time_places: scale.time_places,
            weight_places: scale.weight_places,
            rounded: rounded.clone(),
            scaled: instance,
        };
        stored.serialize(serializer)
    }
}

/// Checks what reading an [`Instance`] does, and that each job has a key of its own.
impl<'de, K: Deserialize<'de> + Eq + Hash, T: Time> Deserialize<'de> for KeyedInstance<K, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredInstance { keys, time_places, weight_places, rounded, scaled: instance, .. } =
            StoredInstance::<Vec<K>, Instance>::deserialize(deserializer)?;
        let len = instance.len();
        if keys.len() != len {
            return Err(D::Error::custom(format!("{len} jobs have {} keys", keys.len())));
        }
        if !T::PLACES.contains(&time_places) || !f64::PLACES.contains(&weight_places) {
            return Err(D::Error::custom("the decimal places do not fit the type of the numbers"));
        }
        if !rounded.is_sorted_by(|a, b| a < b) || rounded.iter().any(|job| job.index() >= len) {
            return Err(D::Error::custom("the rounded jobs must exist, and be listed in order"));
        }
        let keys = Keys::new(keys).map_err(|_| D::Error::custom("two jobs have the same key"))?;
        let scale = Scale { time_places, weight_places };
        Ok(Self::new(keys, Scaled { instance, scale, rounded }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredResult<Jobs, Answer> {
    version: Version,
    instance: Jobs,
    scaled: Answer,
}

impl<K: Serialize, T> Serialize for KeyedSolution<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { instance, scaled } = self;
        StoredResult { version: Version::default(), instance, scaled }.serialize(serializer)
    }
}

/// Checks the instance, and that the solution [fits](Solution::fits) it.
impl<'de, K: Deserialize<'de> + Eq + Hash, T: Time> Deserialize<'de> for KeyedSolution<K, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredResult { instance, scaled, .. } =
            StoredResult::<KeyedInstance<K, T>, Solution>::deserialize(deserializer)?;
        let scaled = scaled.stored_with(instance.scaled());
        if !scaled.fits(instance.scaled()) {
            return Err(D::Error::custom("the solution is not of these jobs"));
        }
        Ok(Self { instance, scaled })
    }
}

impl<K: Serialize, T> Serialize for KeyedDecomposition<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { instance, scaled } = self;
        StoredResult { version: Version::default(), instance, scaled }.serialize(serializer)
    }
}

/// Checks the instance, and that the blocks [fit](Decomposition::fits) it.
impl<'de, K: Deserialize<'de> + Eq + Hash, T: Time> Deserialize<'de> for KeyedDecomposition<K, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredResult { instance, scaled, .. } =
            StoredResult::<KeyedInstance<K, T>, Decomposition>::deserialize(deserializer)?;
        let scaled = (scaled.stored_with(instance.scaled()))
            .ok_or_else(|| D::Error::custom("the blocks are not of these jobs"))?;
        Ok(Self { instance, scaled })
    }
}
