//! The stored form of an instance.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Version, integer};
use crate::{Instance, JobId};

/// It has the fields of version 1. A reader that knows only that one would solve the wrong problem.
const FOR_MAKESPAN: Version<2> = Version(2);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Instance", deny_unknown_fields)]
struct StoredInstance<'a> {
    version: Version<2>,
    jobs: Vec<Job<'a>>,
    #[serde(default, with = "integer")]
    now: u64,
    #[serde(default)]
    running: Cow<'a, [JobId]>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Job<'a> {
    #[serde(default)]
    name: Cow<'a, str>,
    #[serde(with = "integer")]
    duration: u64,
    #[serde(with = "integer")]
    weight: i64,
    #[serde(default, with = "integer")]
    release: u64,
    #[serde(default)]
    needs: Cow<'a, [JobId]>,
}

impl StoredInstance<'_> {
    fn build(&self) -> Result<Instance, crate::Error> {
        let mut builder = Instance::builder();
        for stored in &self.jobs {
            let job = builder.job(&stored.name, stored.duration, stored.weight);
            if stored.release > 0 {
                builder.release(job, stored.release);
            }
            for &need in stored.needs.iter() {
                builder.before(need, job);
            }
        }
        let mut instance = builder.build()?;
        if self.version == FOR_MAKESPAN {
            instance = instance.for_makespan();
        }
        if self.now == 0 && self.running.is_empty() {
            return Ok(instance);
        }
        let running = Vec::from_iter(self.running.iter().map(|&job| (job, instance.duration(job))));
        instance.at(self.now, &running)
    }
}

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let job = |job| Job {
            name: self.name(job).unwrap_or_default().into(),
            duration: self.duration(job),
            weight: self.weight(job),
            release: self.release(job),
            needs: self.predecessors(job).into(),
        };
        let jobs = self.jobs().map(job).collect();
        let (now, running) = (self.now(), self.running().into());
        let version = if self.is_for_makespan() { FOR_MAKESPAN } else { Version(1) };
        StoredInstance { version, jobs, now, running }.serialize(serializer)
    }
}

/// Fails as [`InstanceBuilder::build`](crate::InstanceBuilder::build) and [`Instance::at`] do.
impl<'de> Deserialize<'de> for Instance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredInstance::deserialize(deserializer)?;
        if stored.version == FOR_MAKESPAN && stored.jobs.iter().any(|job| job.weight != 0) {
            return Err(D::Error::custom(
                "format version 2 is for the makespan, and has no weights",
            ));
        }
        stored.build().map_err(D::Error::custom)
    }
}
