//! The result of a parametric closure.

/// The nodes that join the best closure at one breakpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layer {
    pub(super) start: u32,
    pub(super) len: u32,
    pub(super) totals: Totals,
    pub(super) finished: bool,
}

impl Layer {
    /// Where its nodes are in [`Parametric::order`](crate::Parametric::order).
    #[inline]
    pub fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    /// The sum of its costs.
    #[inline]
    pub fn cost(&self) -> u64 {
        self.totals.cost
    }

    /// The sum of its gains.
    #[inline]
    pub fn gain(&self) -> u64 {
        self.totals.gain
    }

    /// False if the budget ran out on it, so that it may be several layers.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.finished
    }
}

/// The cost and the gain of some nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Totals {
    pub(super) cost: u64,
    pub(super) gain: u64,
}

impl Totals {
    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        self.cost = self.cost.saturating_add(other.cost);
        self.gain = self.gain.saturating_add(other.gain);
    }

    #[inline]
    pub(super) fn without(self, part: Self) -> Self {
        Self { cost: self.cost - part.cost, gain: self.gain - part.gain }
    }

    /// This cost times the other's gain, for comparing ratios.
    #[inline]
    pub(super) fn product(self, other: Self) -> u128 {
        u128::from(self.cost) * u128::from(other.gain)
    }
}
