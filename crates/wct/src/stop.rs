//! How a search is stopped from outside, and why one ended.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops a solver from another thread. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that is not yet thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes each solver that holds this return its best schedule so far. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why a solver stopped searching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum StopReason {
    /// The bound met the cost.
    Optimal,
    /// The cost came within the [gap](crate::Solver::gap) that was asked for.
    Gap,
    /// The counted work ran out: the default amount, or that of
    /// [`work_limit`](crate::Solver::work_limit) or [`fast`](crate::Solver::fast).
    WorkLimit,
    /// The [time limit](crate::Solver::time_limit) passed.
    TimeLimit,
    /// Its [`Cancel`] was thrown.
    Cancelled,
}
