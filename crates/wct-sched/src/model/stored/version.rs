//! The mark that each stored form begins with.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

/// The first field of a stored form. Any from 1 to `LATEST` is read, and the default is the latest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Version<const LATEST: u32 = 1>(pub u32);

impl<const LATEST: u32> Default for Version<LATEST> {
    fn default() -> Self {
        Self(LATEST)
    }
}

impl<'de, const LATEST: u32> Deserialize<'de> for Version<LATEST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            known if (1..=LATEST).contains(&known) => Ok(Self(known)),
            other => Err(D::Error::custom(format!("format version {other} is not known here"))),
        }
    }
}
