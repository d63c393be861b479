//! The stored forms of the model, and what those of the sibling crates share with them.
//!
//! Each form is a plain struct with a version and no optional or flattened field, so formats that
//! do not describe themselves can read it. It becomes the real type only through that type's checks.

mod instance;
pub mod integer;
mod schedule;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::instance::StoredInstance;
use crate::JobId;

/// The first field of each stored form. It is written as 1, and nothing else is read.
#[derive(Clone, Copy, Debug)]
pub struct Version;

const VERSION: u32 = 1;

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        VERSION.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            VERSION => Ok(Self),
            other => Err(D::Error::custom(format!("format version {other} is not known here"))),
        }
    }
}

/// Checks that the `len` jobs are those from 0 to `len` − 1, each once.
pub(crate) fn check_each_once(jobs: impl Iterator<Item = JobId>, len: usize) -> Result<(), String> {
    let mut is_listed = vec![false; len];
    for job in jobs {
        match is_listed.get_mut(job.index()) {
            None => return Err(format!("job {job} is not one of {len} jobs, which count from 0")),
            Some(true) => return Err(format!("job {job} is listed twice")),
            Some(listed) => *listed = true,
        }
    }
    Ok(())
}
