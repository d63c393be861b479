//! A backlog as a list of plain records, from which it can be built again in linear time.
//!
//! A backlog is stored that way, and moves into smaller tables that way once most jobs have left.

use std::hash::Hash;

use wct_sched::Error;

use super::Backlog;
use crate::store::{Id, Table};

/// A backlog moves once it uses less than this share of its ids. The jobs that have left pay for
/// that many times over.
const SHRINK_RATIO: usize = 16;

/// Tables for fewer jobs are never given back.
const MIN_SHRINK_IDS: usize = 4096;

/// One job. Its fields are the stored format, so they never change.
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Job", deny_unknown_fields, bound(deserialize = "K: serde::Deserialize<'de>"))
)]
pub(super) struct Record<K> {
    key: K,
    duration: u64,
    weight: i64,
    /// Jobs that are listed earlier.
    #[cfg_attr(feature = "serde", serde(default))]
    needs: Vec<K>,
    #[cfg_attr(feature = "serde", serde(default))]
    started: bool,
    /// Lower is older. Of two that are equal, the one that is listed first is older.
    #[cfg_attr(feature = "serde", serde(default))]
    arrival: u64,
    /// The duration and weight whose ratio the job is dispatched by until the next edit. Jobs that
    /// have finished may count in them, so they do not follow from the other fields.
    #[cfg_attr(feature = "serde", serde(default))]
    rank: Option<(u64, i64)>,
}

impl<K> Backlog<K> {
    /// A record for each job of `order`, which must be a topological order of them all.
    pub(super) fn records<'a, Key>(
        &'a self,
        order: Vec<Id>,
        own_key: impl Fn(&'a K) -> Key,
    ) -> Vec<Record<Key>> {
        let mut arrivals = Table::default();
        for (job, arrival) in self.graph.by_arrival(order.iter().copied()).into_iter().zip(0..) {
            arrivals.set(job, arrival);
        }
        let record = |job: Id| {
            let view = self.view(job);

            Record {
                key: own_key(view.key()),
                duration: view.duration(),
                weight: view.weight(),
                needs: view.needs().map(&own_key).collect(),
                started: view.is_started(),
                arrival: arrivals[job],
                rank: None,
            }
        };
        order.into_iter().map(record).collect()
    }
}

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Checks the records as [`insert`](Self::insert) does.
    pub(super) fn from_records(records: Vec<Record<K>>) -> Result<Self, Error<K>> {
        let mut backlog = Self::new();
        // A new backlog numbers its jobs from 0.
        let mut oldest_first: Vec<Id> = (0..records.len() as Id).collect();
        oldest_first.sort_by_key(|&job| records[job as usize].arrival);
        for (record, job) in records.into_iter().zip(0..) {
            backlog.insert(record.key, record.duration, record.weight, record.needs)?;
            if record.started {
                backlog.change(job, |status| status.is_started = true);
            }
        }
        backlog.graph.set_arrivals(&oldest_first);

        Ok(backlog)
    }

    /// Gives back the memory of a peak that has passed.
    pub(super) fn shrink_if_sparse(&mut self) {
        if self.graph.id_count() >= MIN_SHRINK_IDS.max(SHRINK_RATIO * self.len()) {
            let records = self.records(self.graph.topological_order().collect(), K::clone);
            if let Ok(mut smaller) = Self::from_records(records) {
                for (old, job) in self.graph.topological_order().zip(0..) {
                    smaller.change(job, |status| *status = self.dispatcher.status(old));
                }
                *self = smaller;
            }
        }
    }
}
