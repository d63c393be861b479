//! What can be wrong with an answer, as data. The wording belongs to whoever knows the jobs'
//! names and the user's units.

use crate::JobId;

/// One fault in an order, a schedule or a certificate. Blocks and machines count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// The answer names a job that the instance does not have.
    UnknownJob {
        /// The id, which must not be used to look anything up.
        job: JobId,
    },
    /// A job is listed again.
    Repeated {
        /// The job.
        job: JobId,
    },
    /// A job is not listed.
    Missing {
        /// The job.
        job: JobId,
    },
    /// A job comes before its predecessor in an order, or starts before it ends in a schedule.
    Precedence {
        /// The job that is too early.
        job: JobId,
        /// What it had to wait for.
        predecessor: JobId,
    },
    /// The time from a job's start to its end is not its duration.
    WrongDuration {
        /// The job.
        job: JobId,
        /// Its start in the answer.
        start: u64,
        /// Its end in the answer.
        end: u64,
    },
    /// A job starts before its release date.
    BeforeRelease {
        /// The job.
        job: JobId,
        /// Its start in the answer.
        start: u64,
    },
    /// A running job does not go on at the present.
    Postponed {
        /// The job.
        job: JobId,
        /// Its start in the answer.
        start: u64,
    },
    /// A job that takes time is on no machine.
    NoMachine {
        /// The job.
        job: JobId,
    },
    /// A job is on a machine that does not exist.
    UnknownMachine {
        /// The job.
        job: JobId,
        /// Its machine in the answer.
        machine: usize,
    },
    /// A job starts while its machine is busy.
    Overlap {
        /// The job that starts.
        job: JobId,
        /// Of the jobs still running there, the one that ends last.
        other: JobId,
        /// The machine.
        machine: usize,
    },
    /// Some weights are negative, and the machine idles. A job of negative weight would gain by
    /// any delay, so such a schedule cannot be compared with others.
    Idle {
        /// The first job that starts late.
        job: JobId,
        /// When the machine became free.
        since: u64,
    },
    /// A block has no jobs.
    EmptyBlock {
        /// The block.
        block: usize,
    },
    /// A block's rank is not strictly above that of the block before it. A block with neither
    /// duration nor weight has no rank, so it is above none and none is above it.
    RankNotRising {
        /// The later of the two blocks.
        block: usize,
    },
    /// A job is in an earlier block than its predecessor.
    BlockPrecedence {
        /// The job.
        job: JobId,
        /// Its predecessor.
        predecessor: JobId,
    },
    /// A flow does not run from a job to one of its direct predecessors.
    FlowOffArc {
        /// Where it starts.
        from: JobId,
        /// Where it ends.
        to: JobId,
    },
    /// A flow runs from one block into another.
    FlowAcrossBlocks {
        /// Where it starts.
        from: JobId,
        /// Where it ends.
        to: JobId,
    },
    /// A job is in a closure, and its predecessor is not.
    NotClosed {
        /// The job.
        job: JobId,
        /// Its predecessor.
        predecessor: JobId,
    },
    /// The flows of a closure leave room for one of more weight.
    NotProven {
        /// The weight of the closure.
        weight: i64,
        /// The most that the flows allow, at most `u128::MAX`.
        bound: u128,
    },
    /// A job's outflow minus its inflow is not what its block requires.
    Unbalanced {
        /// The job.
        job: JobId,
        /// The job's weight × its block's duration − the job's duration × its block's weight.
        required: i128,
        /// The sum of the amounts that leave it, at most `u128::MAX`.
        outflow: u128,
        /// The sum of the amounts that reach it, at most `u128::MAX`.
        inflow: u128,
    },
}
