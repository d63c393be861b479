//! What an instance's integers stand for.

use wct_sched::Rank;

use super::decimal::Decimal;

/// The powers of ten by which the caller's times and weights were multiplied. It turns the solver's
/// integers back, exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scale {
    /// The decimal places of times.
    pub time_places: i32,
    /// The decimal places of weights.
    pub weight_places: i32,
}

impl Scale {
    /// A duration, or a point in time.
    #[inline]
    pub fn time(self, units: u64) -> Decimal {
        Decimal::new(units, self.time_places)
    }

    /// A weight.
    #[inline]
    pub fn weight(self, units: i64) -> Decimal {
        Decimal::new(units, self.weight_places)
    }

    /// A weight × a time: a cost, a bound, a saving or a flow.
    #[inline]
    pub fn cost(self, units: i128) -> Decimal {
        Decimal::new(units, self.time_places.saturating_add(self.weight_places))
    }

    /// The [priority](Rank::priority) of a rank.
    pub fn priority(self, rank: Rank) -> f64 {
        match rank.weight {
            0 => 0.0,
            weight => self.weight(weight).to_f64() / self.time(rank.duration).to_f64(),
        }
    }
}
