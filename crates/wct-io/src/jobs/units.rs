//! The user's numbers, from the instance's integers.

use wct::Block;

use crate::decimal::Decimal;

/// How the instance's integers stand for the user's numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Units {
    pub(crate) time_scale: u32,
    pub(crate) weight_scale: u32,
    pub(crate) time_unit: Option<&'static str>,
}

impl Units {
    pub(crate) fn time(self, time: u64) -> Decimal {
        Decimal::new(time, self.time_scale)
    }

    pub(crate) fn weight(self, weight: u64) -> Decimal {
        Decimal::new(weight, self.weight_scale)
    }

    pub(crate) fn cost(self, cost: u128) -> Decimal {
        Decimal::new(cost, self.time_scale + self.weight_scale)
    }

    /// A time for a sentence, with its unit.
    pub(crate) fn spoken(self, time: u64) -> String {
        self.time(time).grouped() + &self.time_unit.map_or(String::new(), |unit| format!(" {unit}"))
    }

    /// Weight per unit of time; infinite if the block takes none.
    pub(crate) fn priority(self, block: Block) -> f64 {
        match block.weight() {
            0 => 0.0,
            weight => self.weight(weight).approximate() / self.time(block.duration()).approximate(),
        }
    }
}
