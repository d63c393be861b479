//! The stored forms of a signed instance and its results.
//!
//! The instance has the caller's weights, and its shift is worked out afresh. A result has no
//! weights to do that from, so it is stored in shifted numbers, beside the shift.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wct_sched::Decomposition;
use wct_sched::stored::{StoredInstance, Version, integer};

use super::{Shift, SignedDecomposition, SignedInstance, SignedSolution};
use crate::Solution;

/// The form of an [`Instance`](crate::Instance), in which weights may be negative.
impl Serialize for SignedInstance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredInstance::new(self.shifted(), |job| self.weight(job)).serialize(serializer)
    }
}

/// Fails as [`SignedBuilder::build`](crate::SignedBuilder::build) does.
impl<'de> Deserialize<'de> for SignedInstance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredInstance::deserialize(deserializer)?;
        let weights = Vec::from_iter(stored.weights().map(i128::from));
        Self::with_weights(stored.build()?, &weights).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Shifted<'a, R: Clone> {
    version: Version,
    #[serde(with = "integer")]
    rate: u64,
    #[serde(with = "integer")]
    cost_offset: u128,
    shifted: Cow<'a, R>,
}

impl<'a, R: Clone> Shifted<'a, R> {
    fn new(shifted: &'a R, Shift { rate, cost_offset }: Shift) -> Self {
        Self { version: Version, rate, cost_offset, shifted: Cow::Borrowed(shifted) }
    }

    /// The shift, if jobs with these `blocks` can have it.
    fn shift<E: Error>(&self, blocks: &Decomposition) -> Result<Shift, E> {
        let duration: u64 = blocks.blocks().map(|block| block.duration()).sum();
        let added = i64::try_from(u128::from(self.rate) * u128::from(duration));
        // What is added to the weights is delivered before the time 2^63.
        match added.map(|added| u128::from(added.unsigned_abs()) << 63) {
            Ok(most) if self.cost_offset <= most && (self.cost_offset == 0) == (most == 0) => {
                Ok(Shift { rate: self.rate, cost_offset: self.cost_offset })
            }
            _ => Err(E::custom("these blocks cannot have this shift")),
        }
    }
}

impl Serialize for SignedSolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Shifted::new(&self.shifted, self.shift).serialize(serializer)
    }
}

/// Checks what reading a [`Solution`] does.
impl<'de> Deserialize<'de> for SignedSolution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Shifted::<Solution>::deserialize(deserializer)?;
        let shift = stored.shift(stored.shifted.decomposition())?;
        if shift.cost_offset != stored.shifted.cost_offset {
            return Err(D::Error::custom("the solution was found with another shift"));
        }
        Ok(Self { shifted: stored.shifted.into_owned(), shift })
    }
}

impl Serialize for SignedDecomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Shifted::new(&self.shifted, self.shift).serialize(serializer)
    }
}

/// Checks what reading a [`Decomposition`] does.
impl<'de> Deserialize<'de> for SignedDecomposition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Shifted::<Decomposition>::deserialize(deserializer)?;
        Ok(Self { shift: stored.shift(&stored.shifted)?, shifted: stored.shifted.into_owned() })
    }
}
