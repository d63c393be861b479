//! Why a method gives up.

use wct_sched::Budget;

/// Why an exact method gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Declined {
    /// The instance needs more states or memory than were allowed.
    #[error("the instance needs more states or memory than were allowed")]
    TooLarge,
    /// The budget ran out first.
    #[error("the budget ran out")]
    Stopped,
}

/// Counts `work`, and declines to go on if the budget has run out.
#[inline]
pub(crate) fn spend(budget: &mut Budget, work: u64) -> Result<(), Declined> {
    if budget.spend(work) { Ok(()) } else { Err(Declined::Stopped) }
}

impl From<std::collections::TryReserveError> for Declined {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::TooLarge
    }
}

impl From<hashbrown::TryReserveError> for Declined {
    fn from(_: hashbrown::TryReserveError) -> Self {
        Self::TooLarge
    }
}
