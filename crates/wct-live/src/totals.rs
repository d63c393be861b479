//! Keeps the sums over a backlog within the overflow contract of [`SignedRank`].

use crate::BacklogError;
use crate::rank::SignedRank;

/// Each total stays below this.
pub(crate) const LIMIT: u64 = 1 << 63;

/// The sums over all live jobs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    duration: u64,
    gains: u64,
    penalties: u64,
}

impl Totals {
    /// The totals with one more job, or why they cannot have it.
    pub(crate) fn with<K: Clone>(self, key: &K, own: SignedRank) -> Result<Self, BacklogError<K>> {
        let totals = Self {
            duration: self.duration.saturating_add(own.duration),
            gains: self.gains + own.weight.max(0).unsigned_abs(),
            penalties: self.penalties + own.weight.min(0).unsigned_abs(),
        };
        if own.duration == 0 && own.weight < 0 {
            Err(BacklogError::NegativeWithoutDuration { job: key.clone() })
        } else if totals.duration >= LIMIT {
            Err(BacklogError::TotalDuration { job: key.clone() })
        } else if totals.gains.max(totals.penalties) >= LIMIT {
            Err(BacklogError::TotalWeight { job: key.clone() })
        } else {
            Ok(totals)
        }
    }

    /// The totals without one of their jobs.
    pub(crate) fn without(self, own: SignedRank) -> Self {
        Self {
            duration: self.duration - own.duration,
            gains: self.gains - own.weight.max(0).unsigned_abs(),
            penalties: self.penalties - own.weight.min(0).unsigned_abs(),
        }
    }
}
