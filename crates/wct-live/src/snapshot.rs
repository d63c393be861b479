//! A backlog as an instance, for the full solver.

use wct_sched::{Error, Instance, JobId};

use crate::graph::Graph;
use crate::keys::Keys;
use crate::store::{Id, Table};

/// The live jobs of a [`Backlog`](crate::Backlog) at one moment, started or not, as an
/// [`Instance`]. Its jobs are numbered from the oldest.
#[derive(Clone, Debug)]
pub struct Snapshot<K> {
    instance: Instance,
    keys: Vec<K>,
    started: Vec<JobId>,
}

impl<K> Snapshot<K> {
    /// The jobs and their prerequisites, as if none had started.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The jobs that had started, oldest first.
    pub fn started(&self) -> &[JobId] {
        &self.started
    }

    /// The instance at the time 0 with the started jobs running, each for its whole duration. It needs a
    /// machine for each. A job that was given a prerequisite after it started is planned behind that.
    #[expect(clippy::missing_panics_doc, reason = "ready jobs can run, and no total changes")]
    pub fn present(&self) -> Instance {
        let ready = self.started.iter().filter(|&&job| self.instance.predecessors(job).is_empty());
        let running = Vec::from_iter(ready.map(|&job| (job, self.instance.duration(job))));
        self.instance.at(0, &running).expect("ready jobs can run, and no total changes")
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
    pub(crate) fn new(
        graph: &Graph,
        keys: &Keys<K>,
        is_started: impl Fn(Id) -> bool,
    ) -> Result<Self, Error<K>> {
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
        let started = jobs.iter().filter(|&&job| is_started(job)).map(|&job| ids[job]).collect();
        Ok(Self { instance, keys, started })
    }
}
