//! The profile bound.
//!
//! Count the weight of an order in units, as it is delivered. Let U(k) be the least duration of an
//! ideal of weight k or more. The k-th unit cannot be delivered before U(k), so no order costs less
//! than Σ U(k). Any lower bounds on the U(k) serve as well.
//!
//! Units are grouped into *levels* of equal size, and each takes the bound of its first unit. That
//! is exact for small weights, and otherwise loses about one part in the number of levels.

use wct_sched::Instance;

/// The most levels. Reading them all takes about as long as decomposing a small piece.
const MAX_LEVELS: u64 = 4096;

/// A time for each level, before which none of its units can be delivered.
#[derive(Clone)]
pub(crate) struct Profile {
    /// The greatest common divisor of the weights. The weight of any set is a multiple of it.
    divisor: u64,
    /// The units in a level: a multiple of `divisor`. The last level may have fewer.
    level_size: u64,
    total_weight: u64,
    times: Vec<u64>,
    /// For each level and one more, the sum of the times of all units below it.
    areas: Vec<u128>,
}

impl Profile {
    /// The profile that knows nothing: every time is 0.
    pub(crate) fn new(instance: &Instance) -> Self {
        let total_weight = instance.total_gain();
        let divisor = instance.gains().iter().copied().fold(0, gcd).max(1);
        let level_size = divisor * (total_weight / divisor).div_ceil(MAX_LEVELS).max(1);
        let levels = total_weight.div_ceil(level_size) as usize;
        Self {
            divisor,
            level_size,
            total_weight,
            times: vec![0; levels],
            areas: vec![0; levels + 1],
        }
    }

    pub(crate) fn levels(&self) -> usize {
        self.times.len()
    }

    /// The least weight of a set that holds a unit of `level`.
    #[inline]
    pub(crate) fn weight_at(&self, level: usize) -> u64 {
        level as u64 * self.level_size + self.divisor
    }

    /// How many levels a set of this weight holds a unit of.
    #[inline]
    pub(crate) fn levels_reached(&self, weight: u64) -> usize {
        weight.div_ceil(self.level_size) as usize
    }

    pub(crate) fn times(&self) -> &[u64] {
        &self.times
    }

    /// Raises each level to at least its time in `times`, and to the level before it.
    pub(crate) fn raise(&mut self, times: impl IntoIterator<Item = u64>) {
        let mut earlier = 0;
        for (level, time) in times.into_iter().enumerate() {
            earlier = self.times[level].max(time).max(earlier);
            self.times[level] = earlier;
            self.areas[level + 1] =
                self.areas[level] + u128::from(earlier) * u128::from(self.level_size);
        }
    }

    /// Takes the times of `other`, a profile of the same instance.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.times.copy_from_slice(&other.times);
        self.areas.copy_from_slice(&other.areas);
    }

    /// The least that the first `weight` units cost.
    #[inline]
    pub(crate) fn cost_up_to(&self, weight: u64) -> u128 {
        if self.level_size == 1 {
            return self.areas[weight as usize];
        }
        let level = (weight / self.level_size) as usize;
        let time = self.times.get(level).copied().unwrap_or(0);
        self.areas[level] + u128::from(time) * u128::from(weight % self.level_size)
    }

    /// The least that the units after the first `weight` cost.
    pub(crate) fn cost_after(&self, weight: u64) -> u128 {
        self.bound() - self.cost_up_to(weight)
    }

    /// No order costs less.
    pub(crate) fn bound(&self) -> u128 {
        self.cost_up_to(self.total_weight)
    }

    /// About how far the bound would rise if the levels had these times.
    pub(crate) fn shortfall(&self, times: &[u64]) -> u128 {
        let rises = times.iter().zip(&self.times).map(|(new, old)| new.saturating_sub(*old));
        rises.map(u128::from).sum::<u128>() * u128::from(self.level_size)
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}
