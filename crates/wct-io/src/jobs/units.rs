//! The user's numbers, from the instance's integers.

use std::fmt;

use wct::{Block, Shift};

use crate::decimal::{Decimal, PLACES};

/// How the instance's integers stand for the user's numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Units {
    pub(crate) time_scale: u32,
    pub(crate) weight_scale: u32,
    pub(crate) time_unit: Option<&'static str>,
    /// Set by `Jobs`, from its instance.
    pub(crate) shift: Shift,
}

impl Units {
    pub(crate) fn time(self, time: u64) -> Decimal {
        Decimal::new(time, self.time_scale)
    }

    /// A weight that is already shifted back.
    pub(crate) fn weight(self, weight: i64) -> Signed {
        Signed::new(weight.into(), self.weight_scale)
    }

    pub(crate) fn block_weight(self, block: Block) -> Signed {
        self.weight(self.shift.block(block).weight())
    }

    /// The cost of a whole schedule of the instance, or a bound on it.
    pub(crate) fn cost(self, cost: u128) -> Signed {
        Signed::new(self.shift.cost(cost), self.cost_scale())
    }

    /// A saving or a flow: weight × time, on which the shift has no bearing.
    pub(crate) fn amount(self, amount: u128) -> Decimal {
        Decimal::new(amount, self.cost_scale())
    }

    pub(crate) fn cost_scale(self) -> u32 {
        self.time_scale + self.weight_scale
    }

    /// A time for a sentence, with its unit.
    pub(crate) fn spoken(self, time: u64) -> String {
        self.time(time).grouped() + &self.time_unit.map_or(String::new(), |unit| format!(" {unit}"))
    }

    /// Weight per unit of time; infinite if the block takes none.
    pub(crate) fn priority(self, block: Block) -> f64 {
        match self.block_weight(block).approximate() {
            0.0 => 0.0,
            weight => weight / self.time(block.duration()).approximate(),
        }
    }
}

/// The fewest decimal places that hold all these counts of 10^-9.
pub(crate) fn fewest_places(nanos: impl Iterator<Item = u128>) -> u32 {
    let mut places = 0;
    for count in nanos {
        while !count.is_multiple_of(10_u128.pow(PLACES - places)) {
            places += 1;
        }
    }
    places
}

/// A [`Decimal`] that may be negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signed {
    is_negative: bool,
    size: Decimal,
}

impl Signed {
    pub(crate) fn new(units: i128, scale: u32) -> Self {
        Self { is_negative: units < 0, size: Decimal::new(units.unsigned_abs(), scale) }
    }

    /// With commas between thousands.
    pub(crate) fn grouped(self) -> String {
        format!("{}{}", self.sign(), self.size.grouped())
    }

    pub(crate) fn approximate(self) -> f64 {
        if self.is_negative { -self.size.approximate() } else { self.size.approximate() }
    }

    fn sign(self) -> &'static str {
        if self.is_negative { "-" } else { "" }
    }
}

impl fmt::Display for Signed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.sign())?;
        self.size.fmt(f)
    }
}
