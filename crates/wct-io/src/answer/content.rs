//! An answer as it was read, before it is checked.

use wct::{Flow, Instance, JobId};

use super::claims::Claims;
use super::fault::Fault;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug)]
pub(super) enum Content {
    Order(Vec<JobId>),
    Timed(Vec<Row>),
    Blocks(Vec<Vec<JobId>>, Vec<Flow>),
    Closure(Vec<JobId>, Vec<Flow>),
}

impl Content {
    /// Its jobs by start time, with milestones before other jobs of the same start.
    pub(super) fn order(&self, instance: &Instance) -> Vec<JobId> {
        match self {
            Self::Order(order) | Self::Closure(order, _) => order.clone(),
            Self::Blocks(blocks, _) => blocks.concat(),
            Self::Timed(rows) => {
                let mut rows = rows.clone();
                rows.sort_by_key(|row| (row.start, instance.duration(row.job) > 0));
                rows.iter().map(|row| row.job).collect()
            }
        }
    }
}

/// An answer may be this many decimal places finer than its jobs.
pub(super) const EXTRA_PLACES: i32 = 9;
/// The ticks in a unit of the instance's time.
pub(super) const TICKS: u128 = 10_u128.pow(EXTRA_PLACES as u32);

/// Times are in [ticks](TICKS).
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) job: JobId,
    pub(super) start: u128,
    pub(super) end: Option<u128>,
    pub(super) machine: Option<usize>,
}

impl Row {
    pub(super) fn times(&self) -> impl Iterator<Item = u128> + use<> {
        [Some(self.start), self.end].into_iter().flatten()
    }
}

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
