//! Stores a backlog with serde. Every later release reads what this one writes.
//!
//! The jobs are listed chunk by chunk. So reading needs no search for cycles, and the first
//! decomposition after it lists the chunks that tie in the order that they had.

use std::fmt::Debug;
use std::hash::Hash;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Backlog;
use super::records::Record;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Backlog", deny_unknown_fields)]
struct Stored<K> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    jobs: Vec<Record<K>>,
}

/// The version comes first, so a later format is named as such before its jobs are misread.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the backlog was stored in version {other}, and this release reads version {VERSION}"
        ))),
    }
}

/// O(n log n + m), and what a look at the chunks would take.
impl<K: Serialize> Serialize for Backlog<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut plan = self.plan.clone();
        plan.repair_all(&self.graph, &mut |_| {});
        let partition = plan.partition();
        let order = partition
            .iter()
            .flat_map(|chunk| partition.chunks[chunk].in_order(&self.graph).into_owned())
            .collect();
        Stored { version: VERSION, jobs: self.records(order, |key| key) }.serialize(serializer)
    }
}

/// Refuses whatever [`Backlog::insert`] would. O(n log n + m).
impl<'de, K: Deserialize<'de> + Clone + Eq + Hash + Debug> Deserialize<'de> for Backlog<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_records(Stored::deserialize(deserializer)?.jobs).map_err(|error| match error {
            wct_sched::Error::UnknownNeed { job, need } => D::Error::custom(format_args!(
                "job {job:?} needs {need:?}, which is not listed before it"
            )),
            error => D::Error::custom(error),
        })
    }
}
