//! The result of a parametric closure.

use crate::amount::Amount;

/// The nodes that join the best closure at one breakpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layer {
    pub(super) start: u32,
    pub(super) len: u32,
    pub(super) totals: Totals,
    pub(super) proof: Proof,
}

/// What is known of the closed subsets of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Proof {
    /// Nothing: the budget ran out.
    Unfinished,
    /// None has a better ratio than the whole.
    OneRatio,
    /// Each but the whole has a worse one.
    Indivisible,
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
        self.proof != Proof::Unfinished
    }

    /// True only if no proper closed subset of it has its ratio. It may be false all the same.
    #[inline]
    pub fn is_indivisible(&self) -> bool {
        self.proof == Proof::Indivisible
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

    /// The value of these nodes at the ratio of `piece`, which holds them or is part of a piece
    /// that does. It is positive if they have more gain for their cost.
    #[inline(always)]
    pub(super) fn value_in<A: Amount>(self, piece: Self) -> A {
        A::product(self.gain, piece.cost) - A::product(self.cost, piece.gain)
    }

    /// Whether a piece of `len` nodes with these totals is plainly one layer: all its values are 0.
    #[inline]
    pub(super) fn is_one_layer(self, len: usize) -> bool {
        len == 1 || self.cost == 0 || self.gain == 0
    }

    /// This cost times the other's gain, for comparing ratios.
    #[inline]
    pub(super) fn product(self, other: Self) -> u128 {
        u128::from(self.cost) * u128::from(other.gain)
    }
}

/// The nodes of one problem, whose totals are known to fit.
impl std::iter::Sum for Totals {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(nodes: I) -> Self {
        let add =
            |sum: Self, own: Self| Self { cost: sum.cost + own.cost, gain: sum.gain + own.gain };
        nodes.fold(Self::default(), add)
    }
}
