//! Keeps the sums over some jobs within the overflow contract of [`Rank`].

use super::error::Error;
use super::rank::Rank;

/// Totals and times stay below this, so that a cost or a product of two totals fits in 127 bits.
pub(super) const LIMIT: u64 = 1 << 63;

/// The sums over the jobs of an instance or a backlog. Each is below 2^63.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    duration: u64,
    gains: u64,
    penalties: u64,
}

impl Totals {
    /// The totals with one more job, or why they cannot have it.
    #[inline]
    pub fn with<K: Clone>(self, job: &K, own: Rank) -> Result<Self, Error<K>> {
        let totals = Self {
            duration: self.duration.saturating_add(own.duration),
            gains: self.gains + own.weight.max(0).unsigned_abs(),
            penalties: self.penalties + own.weight.min(0).unsigned_abs(),
        };
        if totals.duration >= LIMIT {
            Err(Error::TotalDuration { job: job.clone() })
        } else if totals.gains.max(totals.penalties) >= LIMIT {
            Err(Error::TotalWeight { job: job.clone() })
        } else if own.duration == 0 && own.weight < 0 {
            Err(Error::NegativeWithoutDuration { job: job.clone() })
        } else {
            Ok(totals)
        }
    }

    /// The totals without one of their jobs.
    #[must_use]
    pub fn without(self, own: Rank) -> Self {
        Self {
            duration: self.duration - own.duration,
            gains: self.gains - own.weight.max(0).unsigned_abs(),
            penalties: self.penalties - own.weight.min(0).unsigned_abs(),
        }
    }

    pub(super) fn sum(self) -> Rank {
        Rank::new(self.duration, self.gains.cast_signed() - self.penalties.cast_signed())
    }

    pub(super) fn has_penalties(self) -> bool {
        self.penalties > 0
    }
}
