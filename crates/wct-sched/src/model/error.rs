//! Why a call was refused, as data.

use std::fmt::Debug;

use wct_graph::{DagError, NodeId as JobId};

use super::violation::Violation;

/// The message about a longer cycle stops after this many jobs.
const LONGEST_SHOWN_CYCLE: usize = 20;

/// Why a call was refused, with the keys of the jobs at fault. A limit or a cancellation is not an
/// error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "`job` is always the job at fault, and `need` one that it needs")]
pub enum Error<K = JobId> {
    /// There is no such job. A backlog forgets one that was finished or cancelled.
    #[error("job {job:?} does not exist")]
    UnknownJob { job: K },
    /// A job waits for one that does not exist.
    #[error("job {job:?} needs {need:?}, which does not exist")]
    UnknownNeed { job: K, need: K },
    /// A job is given twice: as a job, as a running job, or in an order.
    #[error("job {job:?} is given twice")]
    RepeatedJob { job: K },
    /// An order leaves out a job.
    #[error("job {job:?} is missing from the order")]
    MissingJob { job: K },
    /// The prerequisites form a loop: each job comes before the next, and the last before the
    /// first. A backlog gives a shortest loop, which begins with the refused prerequisite.
    #[error("the prerequisites form a cycle through the jobs {}", walk(jobs))]
    Cycle { jobs: Vec<K> },
    /// A job starts, or has its place in an order, before a job that it waits for.
    #[error("job {job:?} cannot start before {need:?} is done")]
    NotReady { job: K, need: K },
    /// A running job has a release date after the present.
    #[error("job {job:?} cannot be running, since it is not released yet")]
    NotReleased { job: K },
    /// A job cannot start twice.
    #[error("job {job:?} has already started")]
    AlreadyStarted { job: K },
    /// Only a started job can go back.
    #[error("job {job:?} has not started")]
    NotStarted { job: K },
    /// A worker reports on a job that has left a backlog, and whose key has gone to a new one.
    #[error("the report on job {job:?} is about an earlier job under that key")]
    StaleReport { job: K },
    /// A duration, or the time that a running job has left, is negative, infinite or NaN.
    #[error("the duration of job {job:?} is negative, infinite or not a number")]
    InvalidDuration { job: K },
    /// A weight is infinite or NaN.
    #[error("the weight of job {job:?} is infinite or not a number")]
    InvalidWeight { job: K },
    /// A release date is negative, infinite or NaN.
    #[error("the release date of job {job:?} is negative, infinite or not a number")]
    InvalidRelease { job: K },
    /// The present is negative, infinite or NaN, or so late that times would reach 2^63.
    #[error("the present is negative, too late or not a number")]
    InvalidPresent,
    /// The durations and the latest release date add up to 2^63 or more.
    #[error("the total time reaches 2^63 at job {job:?}")]
    TotalDuration { job: K },
    /// The positive weights, or the negative ones, add up to 2^63 or more in size.
    #[error("the total weight reaches 2^63 at job {job:?}")]
    TotalWeight { job: K },
    /// A number would round to nothing at the scale that the total needs.
    #[error("a number of job {job:?} is too small to count beside the total")]
    TooSmall { job: K },
    /// A job of negative weight takes no time. It uses no machine, so it would gain by any delay.
    #[error("job {job:?} has a negative weight, so it needs a duration")]
    NegativeWithoutDuration { job: K },
    /// A negative weight per unit of time × the total duration, plus the total weight, reaches 2^63.
    #[error("the negative weight of job {job:?} is too large for its duration")]
    NegativeTooLarge { job: K },
    /// There are 2^31 or more jobs or prerequisites.
    #[error("there are 2^31 or more jobs or prerequisites")]
    TooLarge,
    /// The number of machines is 0.
    #[error("there must be at least one machine")]
    NoMachines,
    /// The gap is negative or not a number.
    #[error("the gap must be a number that is not negative")]
    InvalidGap,
    /// More jobs are running than there are machines.
    #[error("{running} jobs are running, which is more than the number of machines, {machines}")]
    TooManyRunning { running: usize, machines: usize },
    /// Negative weights come with several machines, or with a release date in the future.
    #[error(
        "negative weights need one machine and no release date in the future: \
         a machine that may idle would put off a job of negative weight for ever"
    )]
    NegativeWeights,
    /// An answer to be scored breaks the rules. These are all the violations; there is at least one.
    #[error("the answer is not valid: {0:?}")]
    Invalid(Vec<Violation>),
}

impl<K> Error<K> {
    /// The keys that it is about, the job at fault first.
    pub fn jobs(&self) -> Vec<K>
    where
        K: Clone,
    {
        let mut jobs = Vec::new();
        self.clone().map(|job| jobs.push(job));
        jobs
    }

    /// The same error under other keys, such as the jobs' names.
    pub fn map<L>(self, mut key: impl FnMut(K) -> L) -> Error<L> {
        match self {
            Self::UnknownJob { job } => Error::UnknownJob { job: key(job) },
            Self::UnknownNeed { job, need } => {
                Error::UnknownNeed { job: key(job), need: key(need) }
            }
            Self::RepeatedJob { job } => Error::RepeatedJob { job: key(job) },
            Self::MissingJob { job } => Error::MissingJob { job: key(job) },
            Self::Cycle { jobs } => Error::Cycle { jobs: jobs.into_iter().map(key).collect() },
            Self::NotReady { job, need } => Error::NotReady { job: key(job), need: key(need) },
            Self::NotReleased { job } => Error::NotReleased { job: key(job) },
            Self::AlreadyStarted { job } => Error::AlreadyStarted { job: key(job) },
            Self::NotStarted { job } => Error::NotStarted { job: key(job) },
            Self::StaleReport { job } => Error::StaleReport { job: key(job) },
            Self::InvalidDuration { job } => Error::InvalidDuration { job: key(job) },
            Self::InvalidWeight { job } => Error::InvalidWeight { job: key(job) },
            Self::InvalidRelease { job } => Error::InvalidRelease { job: key(job) },
            Self::InvalidPresent => Error::InvalidPresent,
            Self::TotalDuration { job } => Error::TotalDuration { job: key(job) },
            Self::TotalWeight { job } => Error::TotalWeight { job: key(job) },
            Self::TooSmall { job } => Error::TooSmall { job: key(job) },
            Self::NegativeWithoutDuration { job } => {
                Error::NegativeWithoutDuration { job: key(job) }
            }
            Self::NegativeTooLarge { job } => Error::NegativeTooLarge { job: key(job) },
            Self::TooLarge => Error::TooLarge,
            Self::NoMachines => Error::NoMachines,
            Self::InvalidGap => Error::InvalidGap,
            Self::TooManyRunning { running, machines } => {
                Error::TooManyRunning { running, machines }
            }
            Self::NegativeWeights => Error::NegativeWeights,
            Self::Invalid(violations) => Error::Invalid(violations),
        }
    }
}

impl Error {
    pub(crate) fn from_dag(error: DagError) -> Self {
        match error {
            DagError::Cycle { nodes } => Self::Cycle { jobs: nodes },
            DagError::UnknownNode { node } => Self::UnknownJob { job: node },
            DagError::RepeatedNode { node } => Self::RepeatedJob { job: node },
            _ => Self::TooLarge,
        }
    }
}

/// The jobs of a cycle, and its first one again: `a → b → a`.
fn walk<K: Debug>(jobs: &[K]) -> String {
    let show = |job| format!("{job:?}");
    let mut labels: Vec<String> = jobs.iter().take(LONGEST_SHOWN_CYCLE).map(show).collect();
    if jobs.len() > LONGEST_SHOWN_CYCLE {
        labels.push(format!("({} more)", jobs.len() - LONGEST_SHOWN_CYCLE));
    }
    labels.extend(jobs.first().map(show));
    labels.join(" → ")
}
