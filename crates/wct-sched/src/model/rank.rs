//! Duration over weight, compared exactly.

use std::cmp::Ordering;

/// The rank of a job or a set of jobs: its duration over its weight. Lower ranks go first.
///
/// Ranks are compared by cross-multiplying, so 1/2 equals 2/4. Zero weight is rank ∞ and zero
/// duration is rank 0. With both zero any rank would fit; it compares as rank 0.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    duration: u64,
    weight: u64,
}

impl Rank {
    /// The rank of jobs with these totals.
    #[inline]
    pub const fn new(duration: u64, weight: u64) -> Self {
        Self { duration, weight }
    }

    /// The numerator, as it was given.
    #[inline]
    pub const fn duration(self) -> u64 {
        self.duration
    }

    /// The denominator, as it was given.
    #[inline]
    pub const fn weight(self) -> u64 {
        self.weight
    }

    /// The rank of two disjoint sets of one instance together.
    #[inline]
    pub(crate) fn join(self, other: Self) -> Self {
        Self::new(self.duration + other.duration, self.weight + other.weight)
    }

    /// The weight, except that 0/0 is read as 0/1. It has no branch, since sorting calls it.
    #[inline]
    fn denominator(self) -> u128 {
        let is_empty = (self.duration | self.weight) == 0;
        u128::from(self.weight | u64::from(is_empty))
    }
}

impl Ord for Rank {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (u128::from(self.duration) * other.denominator())
            .cmp(&(u128::from(other.duration) * self.denominator()))
    }
}

impl PartialOrd for Rank {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank {}

#[test]
fn ranks_are_totally_ordered() {
    let big = u64::MAX;
    let rising = [(0, 0), (1, big), (big - 2, big - 1), (big - 1, big), (1, 1), (big, 1), (1, 0)];
    assert!(rising.map(|(p, w)| Rank::new(p, w)).is_sorted_by(|a, b| a < b));
    assert_eq!(Rank::new(0, 0), Rank::new(0, 5));
    assert_eq!(Rank::new(3, 0), Rank::new(7, 0));
}
