//! Duration over weight, compared exactly.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::Add;

/// The duration and weight of a job or a set of jobs. Lower ranks go first, and have more weight
/// for their duration.
///
/// Ranks are compared by cross-multiplying, so 1/2 equals 2/4. Whatever takes no time has the lowest
/// rank. The jobs of an instance or a backlog add up to less than 2^63 in each field, so a product
/// fits in 127 bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rank {
    /// The sum of the durations.
    pub duration: u64,
    /// The sum of the weights.
    pub weight: i64,
}

impl Rank {
    /// The lowest rank.
    pub const FIRST: Self = Self::new(0, 1);

    /// The rank of jobs with these totals.
    #[inline]
    pub const fn new(duration: u64, weight: i64) -> Self {
        Self { duration, weight }
    }

    /// Weight per unit of time, rounded. It is infinite if there is weight and no duration.
    pub fn priority(self) -> f64 {
        if self.weight == 0 { 0.0 } else { self.weight as f64 / self.duration as f64 }
    }

    /// Whether there is neither duration nor weight. Any rank would fit such a *void* job.
    #[inline]
    pub fn is_void(self) -> bool {
        (self.duration | self.weight.cast_unsigned()) == 0
    }

    /// The weight beyond what this duration would have at the rank `price`, times the duration of
    /// `price`. It is positive if this rank is lower.
    #[inline]
    pub fn value_at(self, price: Self) -> i128 {
        self.cross(price) - price.cross(self)
    }

    /// Both factors are signed, which makes it one instruction.
    #[inline]
    fn cross(self, other: Self) -> i128 {
        i128::from(self.weight) * i128::from(other.duration.cast_signed())
    }

    /// Reads 0/0 as 0/1. It has no branch, since sorting calls it.
    #[inline]
    fn comparable(self) -> Self {
        Self { weight: self.weight | i64::from(self.is_void()), ..self }
    }
}

/// The rank of two disjoint sets of one instance together.
impl Add for Rank {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.duration + other.duration, self.weight + other.weight)
    }
}

impl Sum for Rank {
    fn sum<I: Iterator<Item = Self>>(ranks: I) -> Self {
        ranks.fold(Self::default(), Add::add)
    }
}

impl Ord for Rank {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.comparable().cross(*self).cmp(&self.comparable().cross(*other))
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
    let (long, heavy) = (i64::MAX as u64, i64::MAX);
    let rank = |(duration, weight)| Rank { duration, weight };
    let rising = [
        (0, 0),
        (1, heavy),
        (long - 2, heavy - 1),
        (long - 1, heavy),
        (1, 1),
        (long, 1),
        (5, 0),
        (long, -1),
        (1, -1),
        (1, -heavy),
    ];
    assert!(rising.map(rank).is_sorted_by(|a, b| a < b));
    assert_eq!(rank((0, 0)), rank((0, 7)));
    assert_eq!(rank((3, 0)), rank((7, 0)));
    assert_eq!(rank((2, -4)), rank((3, -6)));
}
