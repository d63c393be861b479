//! The rank of jobs whose weight may be negative, compared exactly.
//!
//! Overflow contract: a backlog keeps its total duration, its positive weights and its negative
//! weights each below 2^63 in size. So the sums over any set of its jobs fit in these fields, and
//! a product of two sums fits in 127 bits.

use std::cmp::Ordering;
use std::iter::Sum;

use crate::totals::LIMIT;

/// The duration and weight of some jobs. Lower ranks go first, and have more weight for their
/// duration. Whatever takes no time has the lowest rank.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SignedRank {
    pub(crate) duration: u64,
    pub(crate) weight: i64,
}

impl SignedRank {
    /// The lowest rank.
    pub(crate) const FIRST: Self = Self { duration: 0, weight: 1 };

    /// The rank of this duration and weight, if some jobs of a backlog could add up to them.
    pub(crate) fn checked((duration, weight): (u64, i64)) -> Option<Self> {
        let fits = duration.max(weight.unsigned_abs()) < LIMIT && (duration > 0 || weight >= 0);
        fits.then_some(Self { duration, weight })
    }

    /// Whether there is neither duration nor weight. Any rank would fit such a *void* job.
    #[inline]
    pub(crate) fn is_void(self) -> bool {
        self.duration == 0 && self.weight == 0
    }

    /// The weight beyond what this duration would have at the rank `price`, times the duration of
    /// `price`. It is positive if this rank is lower.
    #[inline]
    pub(crate) fn value_at(self, price: Self) -> i128 {
        i128::from(self.weight) * i128::from(price.duration)
            - i128::from(price.weight) * i128::from(self.duration)
    }

    /// The least c for which weight + c × duration is not negative.
    pub(crate) fn least_shift(self) -> u64 {
        if self.weight >= 0 { 0 } else { self.weight.unsigned_abs().div_ceil(self.duration) }
    }

    /// The weight plus `shift` × duration.
    #[inline]
    pub(crate) fn shifted_weight(self, shift: u64) -> i128 {
        i128::from(self.weight) + i128::from(shift) * i128::from(self.duration)
    }

    #[inline]
    fn comparable(self) -> Self {
        Self { weight: self.weight | i64::from(self.is_void()), ..self }
    }
}

impl Sum for SignedRank {
    fn sum<I: Iterator<Item = Self>>(ranks: I) -> Self {
        ranks.fold(Self::default(), |total, rank| Self {
            duration: total.duration + rank.duration,
            weight: total.weight + rank.weight,
        })
    }
}

impl Ord for SignedRank {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        0.cmp(&self.comparable().value_at(other.comparable()))
    }
}

impl PartialOrd for SignedRank {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SignedRank {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for SignedRank {}

#[test]
fn ranks_are_totally_ordered() {
    let (long, heavy) = (i64::MAX as u64, i64::MAX);
    let rank = |(duration, weight)| SignedRank { duration, weight };
    let rising = [(0, 0), (1, heavy), (1, 1), (long, 1), (5, 0), (long, -1), (1, -1), (1, -heavy)];
    assert!(rising.map(rank).is_sorted_by(|a, b| a < b));
    assert_eq!(rank((0, 0)), rank((0, 7)));
    assert_eq!(rank((2, -4)), rank((3, -6)));
}
