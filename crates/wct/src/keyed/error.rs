//! What can be wrong with keyed jobs, in the caller's keys.

use std::fmt::Debug;

use wct_sched::{BuildError, JobId, OrderError, PresentError};

use crate::{SignedError, SolveError};

/// The message about a longer cycle stops after this many jobs.
const LONGEST_SHOWN_CYCLE: usize = 20;

/// Why a [`KeyedInstance`](crate::KeyedInstance) could not be built, or refused a call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyedError<K> {
    /// A key was given twice: as a job, as a running job, or in an order.
    #[error("job {job:?} is listed twice")]
    RepeatedJob {
        /// The key.
        job: K,
    },
    /// No job has this key.
    #[error("job {job:?} does not exist")]
    UnknownJob {
        /// The key.
        job: K,
    },
    /// A job waits for one that does not exist.
    #[error("job {job:?} needs {need:?}, which does not exist")]
    UnknownNeed {
        /// The job that waits.
        job: K,
        /// The unknown key.
        need: K,
    },
    /// The prerequisites form a loop.
    #[error("the prerequisites form a cycle through the jobs {}", walk(jobs))]
    Cycle {
        /// The whole loop: each job comes before the next, and the last before the first.
        jobs: Vec<K>,
    },
    /// A duration, or the time that a running job has left, is negative, infinite or NaN.
    #[error("the duration of job {job:?} is negative, infinite or not a number")]
    InvalidDuration {
        /// The job.
        job: K,
    },
    /// A weight is infinite or NaN.
    #[error("the weight of job {job:?} is infinite or not a number")]
    InvalidWeight {
        /// The job.
        job: K,
    },
    /// A release date is negative, infinite or NaN.
    #[error("the release date of job {job:?} is negative, infinite or not a number")]
    InvalidRelease {
        /// The job.
        job: K,
    },
    /// The present is negative, infinite or NaN, or so late that times would reach 2^63.
    #[error("the present is negative, too late or not a number")]
    InvalidPresent,
    /// The durations and the latest release date add up to 2^63 or more, in seconds or as integers.
    /// Floats always fit.
    #[error("the total time reaches 2^63 at job {job:?}")]
    TotalTime {
        /// The job that takes the total past the limit.
        job: K,
    },
    /// A negative weight breaks a rule of [`SignedInstance`](crate::SignedInstance).
    #[error("job {job:?}: {reason}")]
    NegativeWeight {
        /// The job of negative weight.
        job: K,
        /// The rule, as a sentence.
        reason: &'static str,
    },
    /// A job is running, or has its place in an order, before a job that it waits for.
    #[error("job {job:?} cannot start before {need:?} is done")]
    NotReady {
        /// The job that is too early.
        job: K,
        /// The job that it waits for.
        need: K,
    },
    /// A running job has a release date after the present.
    #[error("job {job:?} cannot be running, since it is not released yet")]
    NotReleased {
        /// The job.
        job: K,
    },
    /// An order leaves out a job.
    #[error("job {job:?} is missing from the order")]
    MissingJob {
        /// The job.
        job: K,
    },
    /// There are 2^31 or more jobs or prerequisites.
    #[error("there are 2^31 or more jobs or prerequisites")]
    TooLarge,
    /// The solver could not run.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl<K> KeyedError<K> {
    /// The keys that it is about, the job at fault first.
    pub fn jobs(&self) -> Vec<&K> {
        match self {
            Self::RepeatedJob { job }
            | Self::UnknownJob { job }
            | Self::InvalidDuration { job }
            | Self::InvalidWeight { job }
            | Self::InvalidRelease { job }
            | Self::TotalTime { job }
            | Self::NegativeWeight { job, .. }
            | Self::NotReleased { job }
            | Self::MissingJob { job } => vec![job],
            Self::UnknownNeed { job, need } | Self::NotReady { job, need } => vec![job, need],
            Self::Cycle { jobs } => jobs.iter().collect(),
            Self::InvalidPresent | Self::TooLarge | Self::Solve(_) => Vec::new(),
        }
    }

    /// `key` names the jobs of `error`, which all exist.
    pub(super) fn of_instance(error: SignedError, key: impl Fn(JobId) -> K) -> Self {
        match error {
            SignedError::Build(BuildError::Cycle { jobs }) => {
                Self::Cycle { jobs: jobs.into_iter().map(key).collect() }
            }
            SignedError::Build(BuildError::TotalDuration { job } | BuildError::Release { job }) => {
                Self::TotalTime { job: key(job) }
            }
            // The scale makes the weights fit.
            SignedError::Build(_) => Self::TooLarge,
            SignedError::Present(PresentError::RepeatedJob { job }) => {
                Self::RepeatedJob { job: key(job) }
            }
            SignedError::Present(PresentError::NotReady { job, predecessor }) => {
                Self::NotReady { job: key(job), need: key(predecessor) }
            }
            SignedError::Present(PresentError::NotReleased { job }) => {
                Self::NotReleased { job: key(job) }
            }
            SignedError::Present(_) => Self::InvalidPresent,
            SignedError::NoDuration { job }
            | SignedError::Release { job, .. }
            | SignedError::TooLarge { job } => {
                Self::NegativeWeight { job: key(job), reason: error.reason() }
            }
        }
    }

    /// `key` names the jobs of `error`, which all exist.
    pub(super) fn of_order(error: OrderError, key: impl Fn(JobId) -> K) -> Self {
        match error {
            OrderError::RepeatedJob { job } => Self::RepeatedJob { job: key(job) },
            OrderError::MissingJob { job } => Self::MissingJob { job: key(job) },
            OrderError::TooEarly { job, predecessor } => {
                Self::NotReady { job: key(job), need: key(predecessor) }
            }
            other => Self::Solve(other.into()),
        }
    }
}

/// A cycle as `a → b → a`.
fn walk<K: Debug>(cycle: &[K]) -> String {
    let shown = cycle.iter().take(LONGEST_SHOWN_CYCLE).map(|job| format!("{job:?} → "));
    let gap = if cycle.len() > LONGEST_SHOWN_CYCLE { "… → " } else { "" };
    let back = cycle.first().map_or(String::new(), |first| format!("{first:?}"));
    shown.collect::<String>() + gap + &back
}
