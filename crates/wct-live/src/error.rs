//! Why a backlog refused a call.

use std::fmt::Debug;

/// A longer cycle is printed only in part.
const MAX_KEYS_SHOWN: usize = 20;

/// Why a [`Backlog`](crate::Backlog) refused a call. The call changed nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BacklogError<K> {
    /// No job has this key. A backlog forgets a job that was finished or cancelled.
    #[error("job {job:?} is not in the backlog")]
    UnknownJob {
        /// The key.
        job: K,
    },
    /// A new job needs one that is not there.
    #[error("job {job:?} needs {need:?}, which is not in the backlog")]
    UnknownNeed {
        /// The new job.
        job: K,
        /// The first of its needs that is unknown.
        need: K,
    },
    /// The key of a new job is in use.
    #[error("job {job:?} is already in the backlog")]
    RepeatedJob {
        /// The key.
        job: K,
    },
    /// A new prerequisite would close a loop.
    #[error("the prerequisites would form a cycle through the jobs {}", show_cycle(jobs))]
    Cycle {
        /// A shortest such loop: each job comes before the next, and the last before the first.
        /// It begins with the refused prerequisite.
        jobs: Vec<K>,
    },
    /// A job cannot start or finish, since it still has a prerequisite.
    #[error("job {job:?} still waits for {need:?}")]
    NotReady {
        /// The job.
        job: K,
        /// One of the jobs that it waits for.
        need: K,
    },
    /// A job cannot start twice.
    #[error("job {job:?} has already started")]
    AlreadyStarted {
        /// The job.
        job: K,
    },
    /// Only a started job can go back.
    #[error("job {job:?} has not started")]
    NotStarted {
        /// The job.
        job: K,
    },
    /// A penalty that takes no time has no rank.
    #[error("job {job:?} has a negative weight, so it needs a duration")]
    NegativeWithoutDuration {
        /// The job.
        job: K,
    },
    /// The durations would add up to 2^63 or more.
    #[error("the total duration reaches 2^63 at job {job:?}")]
    TotalDuration {
        /// The job that takes the total past the limit.
        job: K,
    },
    /// The positive weights, or the negative ones, would add up to 2^63 or more in size. In a
    /// snapshot, this is said of the shifted weights.
    #[error("the total weight reaches 2^63 at job {job:?}")]
    TotalWeight {
        /// The job that takes the total past the limit.
        job: K,
    },
    /// There would be 2^31 or more jobs or prerequisites.
    #[error("a backlog holds fewer than 2^31 jobs and 2^31 prerequisites")]
    TooLarge,
}

/// The jobs of a cycle, and its first one again: `a → b → a`.
fn show_cycle<K: Debug>(jobs: &[K]) -> String {
    let show = |job| format!("{job:?}");
    let mut labels: Vec<String> = jobs.iter().take(MAX_KEYS_SHOWN).map(show).collect();
    if jobs.len() > MAX_KEYS_SHOWN {
        labels.push(format!("({} more)", jobs.len() - MAX_KEYS_SHOWN));
    }
    labels.extend(jobs.first().map(show));
    labels.join(" → ")
}
