//! Why a solver could not run.

use wct_sched::{JobId, OrderError};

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
    /// The solver's own order failed its final check. This is a bug; please report it.
    #[error("internal error: {0}")]
    Internal(#[from] OrderError),
}
