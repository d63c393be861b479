//! The user's numbers, from the instance's integers.

use std::ops::Deref;

use wct::Scale;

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

    /// A time for a sentence, with its unit.
    pub(crate) fn spoken(self, time: u64) -> String {
        self.time(time).grouped() + &self.time_unit.map_or(String::new(), |unit| format!(" {unit}"))
    }
}
