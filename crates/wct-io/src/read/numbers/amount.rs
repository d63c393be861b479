//! An exact number with its unit, its job and its place.

use crate::decimal::PLACES;
use crate::read::unit::Unit;
use crate::source::Span;

/// `digits` × 10^-`places`, with as few places as hold it.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub(super) digits: i128,
    pub(super) places: u8,
    pub(super) unit: Option<Unit>,
    pub(super) job: u32,
    pub(super) place: Span,
}

impl Amount {
    /// Drops the zeros that end its fraction.
    #[inline]
    pub(super) fn trimmed(mut self) -> Self {
        while self.places > 0 && self.digits % 10 == 0 {
            self.digits /= 10;
            self.places -= 1;
        }
        self
    }

    pub(super) fn nanos(self) -> i128 {
        self.in_places(PLACES)
    }

    /// As a count of 10^-`places`, rounded half away from 0.
    #[inline]
    pub(super) fn in_places(self, places: u32) -> i128 {
        match places.checked_sub(self.places.into()) {
            Some(0) => self.digits,
            Some(more) => self.digits.saturating_mul(10_i128.pow(more)),
            None => {
                let step = 10_i128.pow(u32::from(self.places) - places);
                self.digits.saturating_add(self.digits.signum() * step / 2) / step
            }
        }
    }
}
