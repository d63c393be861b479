//! The user's numbers, from the instance's integers.

use std::ops::Deref;

use wct::{Decimal, Scale};

use crate::decimal::Grouped;

/// A scale, and the unit of the times that it gives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Units {
    pub(crate) scale: Scale,
    pub(crate) time_unit: Option<&'static str>,
}

impl Deref for Units {
    type Target = Scale;

    fn deref(&self) -> &Scale {
        &self.scale
    }
}

impl Units {
    pub(crate) fn cost_places(self) -> i32 {
        self.time_places + self.weight_places
    }

    /// The unit of time after a 1, as in "1 day" and "weight per day".
    pub(crate) fn singular(self) -> Option<&'static str> {
        self.time_unit.map(|unit| match unit {
            "seconds" | "minutes" | "hours" | "days" | "weeks" | "months" => {
                &unit[..unit.len() - 1]
            }
            _ => unit,
        })
    }

    /// The unit that follows `time`.
    pub(crate) fn unit_of(self, time: u64) -> Option<&'static str> {
        if self.time(time) == Decimal::new(1, 0) { self.singular() } else { self.time_unit }
    }

    /// A time for a sentence, with its unit.
    pub(crate) fn spoken(self, time: u64) -> String {
        self.time(time).grouped()
            + &self.unit_of(time).map_or(String::new(), |unit| format!(" {unit}"))
    }
}
