//! A backlog as an instance, for the full solver.

use wct_sched::{Error, Instance, JobId};

use crate::graph::Graph;
use crate::keys::Keys;
use crate::store::Table;

/// The live jobs of a [`Backlog`](crate::Backlog) at one moment, started or not, as an
/// [`Instance`]. Its jobs are numbered from the oldest.
#[derive(Clone, Debug)]
pub struct Snapshot<K> {
    instance: Instance,
    keys: Vec<K>,
}

impl<K> Snapshot<K> {
    /// The jobs and their prerequisites.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Every key, indexed by job.
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The key of `job`.
    pub fn key(&self, job: JobId) -> Option<&K> {
        self.keys.get(job.index())
    }

    /// The job with this key. It scans the keys.
    pub fn job(&self, key: &K) -> Option<JobId>
    where
        K: PartialEq,
    {
        self.keys.iter().position(|other| other == key).map(|job| JobId::new(job as u32))
    }
}

impl<K: Clone> Snapshot<K> {
    pub(crate) fn new(graph: &Graph, keys: &Keys<K>) -> Result<Self, Error<K>> {
        let jobs = graph.by_arrival(graph.topological_order());
        let keys: Vec<K> = jobs.iter().map(|&job| keys.key(job).clone()).collect();
        let mut builder = Instance::builder();
        builder.reserve(graph.len(), graph.size() - graph.len());
        let mut ids = Table::default();
        for &job in &jobs {
            let own = graph.own(job);
            ids.set(job, builder.unnamed_job(own.duration, own.weight));
        }
        for &job in &jobs {
            for need in graph.needs(job) {
                builder.before(ids[need], ids[job]);
            }
        }
        let instance =
            builder.build().map_err(|error| error.map(|job| keys[job.index()].clone()))?;
        Ok(Self { instance, keys })
    }
}
