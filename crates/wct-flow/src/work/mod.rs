//! Counted work: how much a step may do, how a share is carried from one round to the next, and
//! how much it takes to make a second thread worth while.

mod budget;
mod credit;
pub mod parallel;

pub use budget::Budget;
pub use credit::Credit;

/// Why a run that can be taken up again returned without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// It did the work that it was given for this turn.
    SliceOver,
    /// The budget ran out.
    Stopped,
}
