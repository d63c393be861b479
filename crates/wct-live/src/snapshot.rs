//! A backlog as an instance, for the full solver.

use wct_sched::{BuildError, Instance, JobId};

use crate::BacklogError;
use crate::graph::Graph;
use crate::keys::Keys;
use crate::store::Table;

/// The live jobs of a [`Backlog`](crate::Backlog) at one moment, started or not, as an
/// [`Instance`]. Its jobs are numbered from the oldest.
#[derive(Clone, Debug)]
pub struct Snapshot<K> {
    instance: Instance,
    keys: Vec<K>,
    shift: u64,
}

impl<K> Snapshot<K> {
    /// The jobs and their prerequisites. Each weight includes the [`shift`](Self::shift).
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

    /// An instance has no negative weights, so this many times its duration was added to the
    /// weight of each job. It is 0 if none was negative. The shift changes no block, and adds the
    /// same to the cost of every order on one machine. On several it changes the problem.
    pub fn shift(&self) -> u64 {
        self.shift
    }
}

impl<K: Clone> Snapshot<K> {
    pub(crate) fn new(graph: &Graph, keys: &Keys<K>) -> Result<Self, BacklogError<K>> {
        let jobs = graph.by_arrival(graph.topological_order());
        let keys: Vec<K> = jobs.iter().map(|&job| keys.key(job).clone()).collect();
        let shift = jobs.iter().map(|&job| graph.own(job).least_shift()).max().unwrap_or(0);
        let mut builder = Instance::builder();
        builder.reserve(graph.len(), graph.size() - graph.len());
        let mut ids = Table::default();
        for &job in &jobs {
            let own = graph.own(job);
            let weight = u64::try_from(own.shifted_weight(shift)).unwrap_or(u64::MAX);
            ids.set(job, builder.unnamed_job(own.duration, weight));
        }
        for &job in &jobs {
            for need in graph.needs(job) {
                builder.before(ids[need], ids[job]);
            }
        }
        match builder.build() {
            Ok(instance) => Ok(Self { instance, keys, shift }),
            Err(BuildError::TotalWeight { job }) => {
                Err(BacklogError::TotalWeight { job: keys[job.index()].clone() })
            }
            // A backlog keeps the other rules of an instance at all times.
            Err(_) => Err(BacklogError::TooLarge),
        }
    }
}
