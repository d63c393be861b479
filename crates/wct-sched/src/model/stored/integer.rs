//! Integers that any format carries exactly, for `#[serde(with = "integer")]`.
//!
//! Many readers of JSON round numbers above 2^53, and many formats have no 128-bit integers. So a
//! text format gets a larger number as a string of digits, and a binary one gets 128 bits as their
//! high and their low half, in two's complement.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Every integer of this size or less is a float.
const LARGEST_PLAIN: u64 = 1 << 53;

/// An integer of 64 or 128 bits.
pub trait Integer: Copy + fmt::Display + FromStr + TryFrom<i128> + TryInto<i64> {
    /// What a binary format holds.
    type Binary: Serialize + for<'de> Deserialize<'de>;

    /// The value for a binary format.
    fn to_binary(self) -> Self::Binary;

    /// The value from a binary format.
    fn from_binary(binary: Self::Binary) -> Self;
}

macro_rules! stored_whole {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            type Binary = Self;

            fn to_binary(self) -> Self {
                self
            }

            fn from_binary(binary: Self) -> Self {
                binary
            }
        }
    )*};
}

stored_whole!(u64, i64);

impl Integer for u128 {
    type Binary = (u64, u64);

    fn to_binary(self) -> (u64, u64) {
        ((self >> u64::BITS) as u64, self as u64)
    }

    fn from_binary((high, low): (u64, u64)) -> Self {
        Self::from(high) << u64::BITS | Self::from(low)
    }
}

impl Integer for i128 {
    type Binary = (u64, u64);

    fn to_binary(self) -> (u64, u64) {
        self.cast_unsigned().to_binary()
    }

    fn from_binary(halves: (u64, u64)) -> Self {
        u128::from_binary(halves).cast_signed()
    }
}

/// Writes `number`.
pub fn serialize<S: Serializer>(number: &impl Integer, serializer: S) -> Result<S::Ok, S::Error> {
    if !serializer.is_human_readable() {
        return number.to_binary().serialize(serializer);
    }
    match TryInto::<i64>::try_into(*number) {
        Ok(plain) if plain.unsigned_abs() <= LARGEST_PLAIN => serializer.serialize_i64(plain),
        _ => serializer.collect_str(number),
    }
}

/// Reads a number. A text format may have it with or without quotes, but not as a float.
pub fn deserialize<'de, N: Integer, D: Deserializer<'de>>(deserializer: D) -> Result<N, D::Error> {
    if deserializer.is_human_readable() {
        deserializer.deserialize_any(AnyForm(PhantomData))
    } else {
        N::Binary::deserialize(deserializer).map(N::from_binary)
    }
}

struct AnyForm<N>(PhantomData<N>);

impl<'de, N: Integer> Visitor<'de> for AnyForm<N> {
    type Value = N;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an integer that fits {}, or a string of its digits", std::any::type_name::<N>())
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<N, E> {
        N::try_from(number.into())
            .map_err(|_| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<N, E> {
        N::try_from(number.into()).map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_str<E: Error>(self, digits: &str) -> Result<N, E> {
        digits.parse().map_err(|_| E::invalid_value(Unexpected::Str(digits), &self))
    }

    /// Inside a tagged enum or a flattened struct, serde presents binary data as human-readable.
    fn visit_seq<A: SeqAccess<'de>>(self, halves: A) -> Result<N, A::Error> {
        let halves = serde::de::value::SeqAccessDeserializer::new(halves);
        N::Binary::deserialize(halves).map(N::from_binary)
    }
}

/// For an `i64` that binary formats hold as the `u64` of the same bits.
pub(crate) mod twos_complement {
    use serde::{Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(number: &i64, to: S) -> Result<S::Ok, S::Error> {
        if to.is_human_readable() {
            super::serialize(number, to)
        } else {
            super::serialize(&number.cast_unsigned(), to)
        }
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<i64, D::Error> {
        if from.is_human_readable() {
            super::deserialize(from)
        } else {
            super::deserialize(from).map(u64::cast_signed)
        }
    }
}
