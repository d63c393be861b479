//! Reads a stored backlog of any version.
//!
//! A binary format has no field names, so the version, which comes first, says what follows. The keys of
//! an object may have been sorted, so that the jobs come before it. They then have field names.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::records::Record;

pub(super) const VERSION: u32 = 2;

#[derive(Serialize)]
#[serde(rename = "Backlog")]
pub(super) struct Stored<K> {
    pub(super) version: u32,
    pub(super) jobs: Vec<Record<K>>,
    pub(super) next_serial: u64,
    pub(super) abandoned: Vec<K>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    Version,
    Jobs,
    NextSerial,
    Abandoned,
}

/// A job in version 1. Its `rank` followed from jobs that had finished, and nothing uses it.
#[derive(Deserialize)]
#[serde(rename = "Job", deny_unknown_fields, bound = "K: Deserialize<'de>")]
struct Version1<K> {
    key: K,
    duration: u64,
    weight: i64,
    #[serde(default)]
    needs: Vec<K>,
    #[serde(default)]
    started: bool,
    #[serde(default)]
    arrival: u64,
    #[serde(default, rename = "rank")]
    _rank: Option<(u64, i64)>,
}

/// A job whose version is not known yet.
#[derive(Deserialize)]
#[serde(rename = "Job", deny_unknown_fields, bound = "K: Deserialize<'de>")]
struct AnyVersion<K> {
    key: K,
    duration: u64,
    weight: i64,
    #[serde(default)]
    needs: Vec<K>,
    #[serde(default)]
    started: bool,
    #[serde(default)]
    arrival: u64,
    #[serde(default, rename = "rank")]
    _rank: Option<(u64, i64)>,
    #[serde(default)]
    class: u32,
    #[serde(default)]
    held: bool,
}

fn from_version_1<K>(jobs: Vec<Version1<K>>) -> Vec<Record<K>> {
    let record = |Version1 { key, duration, weight, needs, started, arrival, .. }| Record {
        key,
        duration,
        weight,
        needs,
        started,
        arrival,
        class: 0,
        held: false,
    };
    jobs.into_iter().map(record).collect()
}

fn from_any_version<K>(jobs: Vec<AnyVersion<K>>) -> Vec<Record<K>> {
    let record =
        |AnyVersion { key, duration, weight, needs, started, arrival, class, held, .. }| Record {
            key,
            duration,
            weight,
            needs,
            started,
            arrival,
            class,
            held,
        };
    jobs.into_iter().map(record).collect()
}

impl<'de, K: Deserialize<'de>> Deserialize<'de> for Stored<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = &["version", "jobs", "next_serial", "abandoned"];
        deserializer.deserialize_struct("Backlog", fields, StoredVisitor(PhantomData))
    }
}

struct StoredVisitor<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> Visitor<'de> for StoredVisitor<K> {
    type Value = Stored<K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a backlog")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Stored<K>, A::Error> {
        let version = known(required(seq.next_element()?, "version")?)?;
        if version == 1 {
            let jobs = from_version_1(required(seq.next_element()?, "jobs")?);
            return Ok(Stored { version, jobs, next_serial: 0, abandoned: Vec::new() });
        }
        Ok(Stored {
            version,
            jobs: required(seq.next_element()?, "jobs")?,
            next_serial: seq.next_element()?.unwrap_or_default(),
            abandoned: seq.next_element()?.unwrap_or_default(),
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Stored<K>, A::Error> {
        let (mut version, mut jobs, mut next_serial, mut abandoned) = (None, None, None, None);
        while let Some(field) = map.next_key()? {
            match field {
                Field::Version => set_once(&mut version, known(map.next_value()?)?, "version")?,
                Field::Jobs => {
                    let records = match version {
                        Some(1) => from_version_1(map.next_value()?),
                        Some(_) => map.next_value()?,
                        None => from_any_version(map.next_value()?),
                    };
                    set_once(&mut jobs, records, "jobs")?;
                }
                Field::NextSerial => set_once(&mut next_serial, map.next_value()?, "next_serial")?,
                Field::Abandoned => set_once(&mut abandoned, map.next_value()?, "abandoned")?,
            }
        }
        Ok(Stored {
            version: required(version, "version")?,
            jobs: required(jobs, "jobs")?,
            next_serial: next_serial.unwrap_or_default(),
            abandoned: abandoned.unwrap_or_default(),
        })
    }
}

/// A later format is named as such before its jobs are misread.
fn known<E: Error>(version: u32) -> Result<u32, E> {
    match version {
        1..=VERSION => Ok(version),
        _ => Err(E::custom(format_args!(
            "the backlog was stored in version {version}, and this release reads 1 to {VERSION}"
        ))),
    }
}

fn required<T, E: Error>(value: Option<T>, field: &'static str) -> Result<T, E> {
    value.ok_or_else(|| E::missing_field(field))
}

fn set_once<T, E: Error>(slot: &mut Option<T>, value: T, field: &'static str) -> Result<(), E> {
    slot.replace(value).map_or(Ok(()), |_| Err(E::duplicate_field(field)))
}
