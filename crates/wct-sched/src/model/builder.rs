//! Collects jobs and prerequisites, and checks them once.

use wct_graph::{Dag, DagError};

use super::names::Names;
use crate::{Instance, JobId};

/// Totals and times stay below this, so that a cost or a product of two totals fits in 127 bits.
const LIMIT: u64 = 1 << 63;

/// Why an [`Instance`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The prerequisites form a loop.
    #[error("the prerequisites form a cycle through the jobs {jobs:?}")]
    Cycle {
        /// The whole loop: each job comes before the next, and the last before the first.
        jobs: Vec<JobId>,
    },
    /// An id belongs to no job of this instance.
    #[error("job {job} does not exist")]
    UnknownJob {
        /// The id.
        job: JobId,
    },
    /// A list of jobs holds one twice.
    #[error("job {job} is listed twice")]
    RepeatedJob {
        /// The job.
        job: JobId,
    },
    /// The durations add up to 2^63 or more.
    #[error("the total duration reaches 2^63 at job {job}")]
    TotalDuration {
        /// The first job that takes the total past the limit.
        job: JobId,
    },
    /// The weights add up to 2^63 or more.
    #[error("the total weight reaches 2^63 at job {job}")]
    TotalWeight {
        /// The first job that takes the total past the limit.
        job: JobId,
    },
    /// A release date plus the total duration is 2^63 or more.
    #[error("the release date of job {job} plus the total duration reaches 2^63")]
    Release {
        /// The first such job.
        job: JobId,
    },
    /// There are 2^31 or more jobs or prerequisites.
    #[error("there are more than {} jobs or prerequisites", Dag::MAX_SIZE)]
    TooLarge,
}

impl BuildError {
    pub(crate) fn from_dag(error: DagError) -> Self {
        match error {
            DagError::Cycle { nodes } => Self::Cycle { jobs: nodes },
            DagError::UnknownNode { node } => Self::UnknownJob { job: node },
            DagError::RepeatedNode { node } => Self::RepeatedJob { job: node },
            _ => Self::TooLarge,
        }
    }
}

/// Builds an [`Instance`]. Mistakes are reported by [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    durations: Vec<u64>,
    weights: Vec<u64>,
    releases: Vec<(JobId, u64)>,
    arcs: Vec<(JobId, JobId)>,
    names: Names,
}

impl InstanceBuilder {
    /// Adds a job. Its name is only a label: names may repeat, and an empty one is no name.
    #[inline]
    pub fn job(&mut self, name: impl AsRef<str>, duration: u64, weight: u64) -> JobId {
        let job = self.unnamed_job(duration, weight);
        self.names.push(job, name.as_ref());
        job
    }

    /// Adds a job without a name.
    #[inline]
    pub fn unnamed_job(&mut self, duration: u64, weight: u64) -> JobId {
        let job = JobId::new(u32::try_from(self.durations.len()).unwrap_or(u32::MAX));
        self.durations.push(duration);
        self.weights.push(weight);
        job
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    #[inline]
    pub fn before(&mut self, first: JobId, second: JobId) -> &mut Self {
        self.arcs.push((first, second));
        self
    }

    /// `job` cannot start before `time`. A later call for the same job replaces this one.
    pub fn release(&mut self, job: JobId, time: u64) -> &mut Self {
        self.releases.push((job, time));
        self
    }

    /// Makes room for this many more jobs and prerequisites. It is only a hint.
    pub fn reserve(&mut self, jobs: usize, arcs: usize) -> &mut Self {
        let _ = (
            self.durations.try_reserve(jobs),
            self.weights.try_reserve(jobs),
            self.arcs.try_reserve(arcs),
        );
        self
    }

    /// Checks the jobs and prerequisites. O(n + m), plus sorting each job's predecessors.
    pub fn build(self) -> Result<Instance, BuildError> {
        let Self { durations, weights, releases: dates, arcs, names } = self;
        let dag = Dag::from_arcs(durations.len(), &arcs).map_err(BuildError::from_dag)?;
        let total_duration = total(&durations).map_err(|job| BuildError::TotalDuration { job })?;
        let total_weight = total(&weights).map_err(|job| BuildError::TotalWeight { job })?;
        let mut releases = vec![0; if dates.is_empty() { 0 } else { dag.len() }];
        for (job, time) in dates {
            *releases.get_mut(job.index()).ok_or(BuildError::UnknownJob { job })? = time;
        }
        if let Some(late) = releases.iter().position(|&time| time >= LIMIT - total_duration) {
            return Err(BuildError::Release { job: JobId::new(late as u32) });
        }
        if releases.iter().all(|&time| time == 0) {
            releases = Vec::new();
        }
        Ok(Instance { dag, durations, weights, releases, names, total_duration, total_weight })
    }
}

fn total(values: &[u64]) -> Result<u64, JobId> {
    values.iter().zip(0..).try_fold(0u64, |sum, (&value, job)| {
        sum.checked_add(value).filter(|&sum| sum < LIMIT).ok_or(JobId::new(job))
    })
}
