//! The stored form of an instance. Its weights are signed, so a signed instance has the same form.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Version, integer};
use crate::{Instance, JobId};

/// An instance that is about to be written, or has been read and not yet checked.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Instance", deny_unknown_fields)]
pub struct StoredInstance<'a> {
    version: Version,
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

impl<'a> StoredInstance<'a> {
    /// `instance`, with these weights in place of its own.
    pub fn new(instance: &'a Instance, weight: impl Fn(JobId) -> i64) -> Self {
        let job = |job| Job {
            name: instance.name(job).unwrap_or_default().into(),
            duration: instance.duration(job),
            weight: weight(job),
            release: instance.release(job),
            needs: instance.predecessors(job).into(),
        };
        let (now, running) = (instance.now(), instance.running().into());
        Self { version: Version, jobs: instance.jobs().map(job).collect(), now, running }
    }

    /// Every weight, indexed by job.
    pub fn weights(&self) -> impl Iterator<Item = i64> {
        self.jobs.iter().map(|job| job.weight)
    }

    /// The instance, in which a job of negative weight has the weight 0.
    pub fn build<E: Error>(&self) -> Result<Instance, E> {
        let mut builder = Instance::builder();
        for stored in &self.jobs {
            let job = builder.job(&stored.name, stored.duration, stored.weight.max(0) as u64);
            if stored.release > 0 {
                builder.release(job, stored.release);
            }
            for &need in stored.needs.iter() {
                builder.before(need, job);
            }
        }
        let instance = builder.build_named().map_err(E::custom)?;
        if self.now == 0 && self.running.is_empty() {
            return Ok(instance);
        }
        let running = Vec::from_iter(self.running.iter().map(|&job| (job, instance.duration(job))));
        instance.at(self.now, &running).map_err(E::custom)
    }
}

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredInstance::new(self, |job| self.weight(job).cast_signed()).serialize(serializer)
    }
}

/// Fails as [`InstanceBuilder::build`](crate::InstanceBuilder::build) and [`Instance::at`] do.
impl<'de> Deserialize<'de> for Instance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredInstance::deserialize(deserializer)?;
        if let Some(job) = stored.weights().position(i64::is_negative) {
            let advice = "only a SignedInstance can have";
            return Err(D::Error::custom(format!(
                "job {job} has a negative weight, which {advice}"
            )));
        }
        stored.build()
    }
}
