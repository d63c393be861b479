//! An answer as it was read, before it is checked.

use wct::{Flow, JobId};

use super::fault::Fault;
use crate::diagnostic::Diagnostic;

/// All that reading an answer found beside its [`Content`].
#[derive(Clone, Debug, Default)]
pub(super) struct Findings {
    /// Ids that belong to no job.
    pub(super) unknown: Vec<String>,
    /// Faults that showed while reading.
    pub(super) faults: Vec<Fault>,
    pub(super) claims: Claims,
    pub(super) notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Order(Vec<JobId>),
    Timed(Vec<Row>),
    Blocks(Vec<Vec<JobId>>, Vec<Flow>),
}

/// Times are in 10^-9 of the file's unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) job: JobId,
    pub(super) start: u128,
    pub(super) end: Option<u128>,
    pub(super) machine: Option<usize>,
}

/// What the answer says of itself, as it is written.
#[derive(Clone, Debug, Default)]
pub(super) struct Claims {
    pub(super) cost: Option<String>,
    pub(super) lower_bound: Option<String>,
    pub(super) is_optimal: bool,
    /// Each block's duration and weight.
    pub(super) totals: Vec<[Option<String>; 2]>,
}
