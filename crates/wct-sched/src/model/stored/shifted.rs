//! Opens what was stored as a `SignedSolution` or a `SignedDecomposition`: a result in shifted
//! numbers, beside its shift.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Error, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::integer;
use super::version::Version;

/// A result that may have been stored in shifted numbers.
pub trait Unshift: Sized {
    /// Takes `rate` off the weight of each unit of time, and `cost_offset` off each cost. `None` if
    /// the result cannot have had that shift.
    fn unshift(self, rate: u64, cost_offset: u128) -> Option<Self>;
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Shifted<R> {
    #[serde(rename = "version")]
    _version: Version,
    rate: Number<u64>,
    cost_offset: Number<u128>,
    shifted: R,
}

#[derive(Deserialize)]
#[serde(transparent, bound = "")]
struct Number<N: integer::Integer>(#[serde(with = "integer")] N);

/// Reads what was stored as a `SignedSolution` or a `SignedDecomposition`, as a `Solution` or a
/// `Decomposition`. Only binary formats need this: in text, those types open it by themselves.
///
/// Call it with the format's deserializer, or name it in `#[serde(deserialize_with = "…")]`.
///
/// # Errors
///
/// If the data is not such a value.
pub fn deserialize_signed<'de, R, D>(deserializer: D) -> Result<R, D::Error>
where
    R: Unshift + Deserialize<'de>,
    D: Deserializer<'de>,
{
    let Shifted { rate, cost_offset, shifted, .. } = Shifted::<R>::deserialize(deserializer)?;
    unshifted(shifted, rate.0, cost_offset.0)
}

fn unshifted<R: Unshift, E: Error>(shifted: R, rate: u64, cost_offset: u128) -> Result<R, E> {
    shifted.unshift(rate, cost_offset).ok_or_else(|| E::custom("the result cannot have this shift"))
}

/// Turns a result's own form into the result. It also gets the `cost_offset` of a text format.
type Check<Form, R> = fn(Form, u128) -> Result<R, String>;

/// Reads a result in its own form, or in a text format also in the shifted one.
pub fn either<'de, Form, R, D>(deserializer: D, check: Check<Form, R>) -> Result<R, D::Error>
where
    Form: Deserialize<'de>,
    R: Unshift + Deserialize<'de>,
    D: Deserializer<'de>,
{
    if deserializer.is_human_readable() {
        deserializer.deserialize_map(Either(check))
    } else {
        check(Form::deserialize(deserializer)?, 0).map_err(D::Error::custom)
    }
}

struct Either<Form, R>(Check<Form, R>);

impl<'de, Form: Deserialize<'de>, R: Unshift + Deserialize<'de>> Visitor<'de> for Either<Form, R> {
    type Value = R;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a stored result")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<R, A::Error> {
        let mut fields = OwnFields { map, rate: 0, cost_offset: 0, shifted: None, is_read: false };
        let own = Form::deserialize(MapAccessDeserializer::new(&mut fields));
        match fields.shifted {
            Some(shifted) if fields.is_read => unshifted(shifted, fields.rate, fields.cost_offset),
            _ => self.0(own?, fields.cost_offset).map_err(A::Error::custom),
        }
    }
}

/// Keeps the fields of the shifted form, and passes on the others.
struct OwnFields<A, R> {
    map: A,
    rate: u64,
    cost_offset: u128,
    shifted: Option<R>,
    /// Whether the last field has been passed.
    is_read: bool,
}

impl<'de, A: MapAccess<'de>, R: Deserialize<'de>> MapAccess<'de> for OwnFields<A, R> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        while let Some(key) = self.map.next_key::<String>()? {
            match key.as_str() {
                "rate" => self.rate = self.map.next_value::<Number<_>>()?.0,
                "cost_offset" => self.cost_offset = self.map.next_value::<Number<_>>()?.0,
                "shifted" => self.shifted = Some(self.map.next_value()?),
                _ => return seed.deserialize(key.into_deserializer()).map(Some),
            }
        }
        self.is_read = true;
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
