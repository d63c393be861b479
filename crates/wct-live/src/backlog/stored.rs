//! Stores a backlog with serde. Every later release reads what this one writes.
//!
//! The jobs are listed chunk by chunk. So reading needs no search for cycles, and the first
//! decomposition after it lists the chunks that tie in the order that they had.

use std::fmt::Debug;
use std::hash::Hash;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Backlog;
use super::versions::{Stored, VERSION};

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
        let stored = Stored {
            version: VERSION,
            jobs: self.records(order, |key| key),
            next_serial: self.graph.arrivals,
            abandoned: self.abandoned.keys().collect(),
        };
        stored.serialize(serializer)
    }
}

/// Refuses whatever [`Backlog::insert`] would. O(n log n + m).
impl<'de, K: Deserialize<'de> + Clone + Eq + Hash + Debug> Deserialize<'de> for Backlog<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { jobs, next_serial, abandoned, .. } = Stored::deserialize(deserializer)?;
        let mut backlog = Self::from_records(jobs, next_serial).map_err(|error| match error {
            wct_sched::Error::UnknownNeed { job, need } => D::Error::custom(format_args!(
                "job {job:?} needs {need:?}, which is not listed before it"
            )),
            error => D::Error::custom(error),
        })?;
        abandoned.into_iter().for_each(|key| backlog.abandoned.insert(key));
        Ok(backlog)
    }
}
