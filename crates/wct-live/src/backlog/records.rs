//! A backlog as a list of plain records, from which it can be built again in linear time.
//!
//! A backlog is stored that way, and moves into smaller tables that way once most jobs have left.

use std::hash::Hash;

use wct_sched::{Error, Rank};

use super::Backlog;
use crate::dispatch::Status;
use crate::store::Id;

/// A backlog moves once it uses less than this share of its ids. The jobs that have left pay for
/// that many times over.
const SHRINK_RATIO: usize = 16;

/// Tables for fewer jobs are never given back.
const MIN_SHRINK_IDS: usize = 4096;

/// No backlog counts this far. Stored numbers beyond it only give an order, so counting cannot overflow.
const MAX_SERIAL: u64 = 1 << 62;

/// One job. Its fields are version 2 of the stored format, so they never change.
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Job", deny_unknown_fields, bound(deserialize = "K: serde::Deserialize<'de>"))
)]
pub(super) struct Record<K> {
    pub(super) key: K,
    pub(super) duration: u64,
    pub(super) weight: i64,
    /// Jobs that are listed earlier.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) needs: Vec<K>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) started: bool,
    /// The serial number. Of two that are equal, the one that is listed first is older.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) arrival: u64,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) class: u32,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) held: bool,
}

impl<K> Backlog<K> {
    /// A record for each job of `order`, which must be a topological order of them all.
    pub(super) fn records<'a, Key>(
        &'a self,
        order: Vec<Id>,
        own_key: impl Fn(&'a K) -> Key,
    ) -> Vec<Record<Key>> {
        let record = |job: Id| {
            let view = self.view(job);
            Record {
                key: own_key(view.key()),
                duration: view.duration(),
                weight: view.weight(),
                needs: view.needs().map(&own_key).collect(),
                started: view.is_started(),
                arrival: view.serial(),
                class: view.class(),
                held: view.is_held(),
            }
        };
        order.into_iter().map(record).collect()
    }
}

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Checks the records as [`insert`](Self::insert) does.
    pub(super) fn from_records(
        records: Vec<Record<K>>,
        next_serial: u64,
    ) -> Result<Self, Error<K>> {
        let mut backlog = Self::new();
        let mut arrivals = Vec::with_capacity(records.len());
        for Record { key, duration, weight, needs, started, arrival, class, held } in records {
            let job = backlog.check_and_add(key, Rank { duration, weight }, needs)?;
            backlog.change(job, |new| *new = Status { class, is_held: held, is_started: started });
            arrivals.push((arrival, job));
        }
        arrivals.sort_by_key(|&(arrival, _)| arrival);
        let mut unused = 0;
        for (arrival, job) in arrivals {
            let serial = arrival.min(MAX_SERIAL).max(unused);
            backlog.graph.set_arrival(job, serial);
            unused = serial + 1;
        }
        backlog.graph.arrivals = next_serial.min(MAX_SERIAL).max(unused);
        Ok(backlog)
    }

    /// Gives back the memory of a peak that has passed.
    pub(super) fn shrink_if_sparse(&mut self) {
        if self.graph.id_count() >= MIN_SHRINK_IDS.max(SHRINK_RATIO * self.len()) {
            let records = self.records(self.graph.topological_order().collect(), K::clone);
            if let Ok(smaller) = Self::from_records(records, self.graph.arrivals) {
                *self = Self { abandoned: std::mem::take(&mut self.abandoned), ..smaller };
            }
        }
    }
}
