//! Why an instance could not be built, by the ids of its jobs or by their names.

use std::fmt;

use wct_graph::{Dag, DagError};

use super::names::Names;
use crate::JobId;

/// Why an [`Instance`](crate::Instance) could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The prerequisites form a loop.
    #[error("the prerequisites form a cycle through the jobs {}", list(jobs, JobId::to_string))]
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

/// A [`BuildError`] that prints the names of its jobs, where they have any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedError {
    error: BuildError,
    message: String,
}

impl NamedError {
    pub(super) fn new(error: BuildError, names: &Names) -> Self {
        // Quoting escapes control codes, and tells the name "7" from the id 7.
        let label = |job: &JobId| match names.get(*job) {
            Some(name) => format!("{name:?}"),
            None => job.to_string(),
        };
        let plain = error.to_string();
        let message = match &error {
            BuildError::Cycle { jobs } => {
                plain.replace(&list(jobs, JobId::to_string), &list(jobs, label))
            }
            BuildError::TotalDuration { job }
            | BuildError::TotalWeight { job }
            | BuildError::Release { job } => {
                plain.replace(&format!("job {job}"), &format!("job {}", label(job)))
            }
            _ => plain,
        };
        Self { error, message }
    }

    /// The fault as data.
    pub fn error(&self) -> &BuildError {
        &self.error
    }
}

impl fmt::Display for NamedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for NamedError {}

/// The jobs of a cycle, and its first one again: `a → b → a`.
fn list(cycle: &[JobId], label: impl Fn(&JobId) -> String) -> String {
    let labels: Vec<String> = cycle.iter().chain(cycle.first()).map(label).collect();
    labels.join(" → ")
}
