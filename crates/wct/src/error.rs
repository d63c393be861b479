//! Why a solver could not run.

use wct_sched::{JobId, OrderError, PresentError};

/// Why a solver could not run. A limit or a cancellation is not an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The number of machines is 0.
    #[error("there must be at least one machine")]
    NoMachines,
    /// The gap is negative or not a number.
    #[error("the gap must be a number that is not negative")]
    InvalidGap,
    /// The job to explain is not of this instance.
    #[error("job {job} does not exist")]
    UnknownJob {
        /// The id.
        job: JobId,
    },
    /// A job cannot be running, or the present is too late.
    #[error(transparent)]
    Present(#[from] PresentError),
    /// More jobs are running than there are machines.
    #[error("{running} jobs are running, which is more than the number of machines, {machines}")]
    TooManyRunning {
        /// How many jobs are running.
        running: usize,
        /// How many machines there are.
        machines: usize,
    },
    /// Negative weights come with several machines, or with release dates.
    #[error(
        "negative weights need one machine that never idles: \
         otherwise a job of negative weight would gain by waiting for ever"
    )]
    NegativeWeights,
    /// `now` or `running` was called on a solver for negative weights.
    #[error("with negative weights, set the present with SignedInstance::at")]
    PresentAfterNegativeWeights,
    /// The solver's own order failed its final check. This is a bug; please report it.
    #[error("internal error: {0}")]
    Internal(#[from] OrderError),
}
