//! The types of times and weights, and the exact decimal that each value stands for.
//!
//! A float stands for the shortest decimal that reads back as it, which is what its author wrote:
//! 0.1 is one tenth, and not the binary fraction nearest to that.

use std::io::Write;
use std::time::Duration;

use self::sealed::{Decimal, Exact, FromUnits};

/// A type of durations and release dates: `f64`, [`Duration`] or `u64`. Costs and priorities count
/// a `Duration` in seconds.
pub trait Time: Copy + Exact + FromUnits {}

/// A type of weights: `f64`, `f32`, or an integer of 32 or 64 bits.
pub trait Weight: Copy + Exact {}

impl Time for f64 {}
impl Time for Duration {}
impl Time for u64 {}

/// The decimal places of a [`Duration`] in seconds.
const NANO_PLACES: i32 = 9;
/// Every integer up to this is a float.
pub(super) const FLOAT_INTEGERS: u64 = 1 << 53;
/// Every power of ten up to 10 to this is a float.
const FLOAT_PLACES: i32 = 22;

/// Other crates cannot name these, so they can neither implement the traits nor rely on them.
pub(super) mod sealed {
    use std::ops::RangeInclusive;

    /// `digits` × 10^-`places`, with no zero at the end of `digits` that `places` could drop.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Decimal {
        pub(in crate::keyed) digits: i128,
        pub(in crate::keyed) places: i32,
    }

    pub trait Exact {
        /// `None` for NaN and infinity.
        fn exact(self) -> Option<Decimal>;
    }

    pub trait FromUnits {
        /// The scales at which every time of a schedule can be given back in this type.
        const PLACES: RangeInclusive<i32>;
        const UNIT: Option<&'static str> = None;

        fn from_units(units: u64, places: i32) -> Self;
    }
}

impl Decimal {
    fn new(mut digits: i128, mut places: i32) -> Self {
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        Self { digits, places }
    }

    /// Reads the text of `{:e}`, such as `-1.25e-3`. That has no `e` for NaN and infinity.
    fn of_float(float: impl std::fmt::LowerExp) -> Option<Self> {
        let mut buffer = std::io::Cursor::new([0_u8; 32]);
        write!(buffer, "{float:e}").ok()?;
        let text = std::str::from_utf8(&buffer.get_ref()[..buffer.position() as usize]).ok()?;
        let (mantissa, exponent) = text.split_once('e')?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        let size = digits.clone().fold(0, |size, digit| 10 * size + i64::from(digit - b'0'));
        let places = digits.count() as i32 - 1 - exponent.parse::<i32>().ok()?;
        Some(Self { digits: if mantissa.starts_with('-') { -size } else { size }.into(), places })
    }

    /// The digits before its point: 2 for 12.5, and −1 for 0.05. Zero has no magnitude.
    pub(super) fn magnitude(self) -> Option<i32> {
        Some(self.digits.unsigned_abs().checked_ilog10()? as i32 + 1 - self.places)
    }

    /// As a count of 10^-`places`, rounded half away from 0. It saturates.
    pub(super) fn in_places(self, places: i32) -> i128 {
        let step = 10_i128.saturating_pow(places.abs_diff(self.places));
        if places >= self.places {
            self.digits.saturating_mul(step)
        } else {
            (self.digits + self.digits.signum() * (step / 2)) / step
        }
    }

    /// Whether [`in_places`](Self::in_places) loses nothing.
    pub(super) fn is_exact_in(self, places: i32) -> bool {
        places >= self.places
            || self.digits % 10_i128.saturating_pow(places.abs_diff(self.places)) == 0
    }
}

/// The float nearest to `units` × 10^-`places`.
pub(super) fn nearest_float(units: i128, places: i32) -> f64 {
    if units.unsigned_abs() <= FLOAT_INTEGERS.into() && (0..=FLOAT_PLACES).contains(&places) {
        // Both are floats, so the division is the only rounding.
        units as f64 / 10_u128.pow(places.unsigned_abs()) as f64
    } else {
        format!("{units}e{}", -places).parse().unwrap_or(f64::NAN)
    }
}

macro_rules! integer_weights {
    ($($integer:ty),*) => {$(
        impl Weight for $integer {}

        impl Exact for $integer {
            fn exact(self) -> Option<Decimal> {
                Some(Decimal::new(self.into(), 0))
            }
        }
    )*};
}

integer_weights!(i32, u32, i64, u64);

impl Weight for f32 {}
impl Weight for f64 {}

impl Exact for f32 {
    fn exact(self) -> Option<Decimal> {
        Decimal::of_float(self)
    }
}

impl Exact for f64 {
    fn exact(self) -> Option<Decimal> {
        let is_small_integer = self.fract() == 0.0 && self.abs() < FLOAT_INTEGERS as f64;
        if is_small_integer { (self as i64).exact() } else { Decimal::of_float(self) }
    }
}

impl Exact for Duration {
    fn exact(self) -> Option<Decimal> {
        Some(Decimal::new(self.as_nanos().cast_signed(), NANO_PLACES))
    }
}

impl FromUnits for f64 {
    /// Wider than the exponents of floats.
    const PLACES: std::ops::RangeInclusive<i32> = -400..=400;

    fn from_units(units: u64, places: i32) -> Self {
        nearest_float(units.into(), places)
    }
}

impl FromUnits for Duration {
    const PLACES: std::ops::RangeInclusive<i32> = 0..=NANO_PLACES;
    const UNIT: Option<&'static str> = Some("s");

    fn from_units(units: u64, places: i32) -> Self {
        let per_second = 10_u64.pow(places.unsigned_abs());
        let nanos = units % per_second * 10_u64.pow(NANO_PLACES.abs_diff(places));
        Self::new(units / per_second, nanos as u32)
    }
}

impl FromUnits for u64 {
    const PLACES: std::ops::RangeInclusive<i32> = 0..=0;

    fn from_units(units: u64, _: i32) -> Self {
        units
    }
}
