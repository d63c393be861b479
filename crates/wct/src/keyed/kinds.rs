//! The types of times and weights, and the exact decimal that each value stands for.
//!
//! A float stands for the shortest decimal that reads back as it, which is what its author wrote:
//! 0.1 is one tenth, and not the binary fraction nearest to that.

use std::io::Write;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::decimal::{Decimal, FLOAT_INTEGERS, MOST_PLACES};

/// The decimal places of a [`Duration`] in seconds.
const NANO_PLACES: i32 = 9;

/// A type of weights: a float, an integer of 32 or 64 bits, or a [`Decimal`].
pub trait Weight: Copy {
    /// The number that it stands for. NaN and infinity have none.
    fn exact(self) -> Option<Decimal>;
}

/// A type of durations and release dates: `f64`, [`Duration`], `u64` or [`Decimal`]. Costs and
/// priorities count a `Duration` in seconds.
pub trait Time: Copy {
    /// The decimal places at which every time of a schedule can be given back in this type.
    const PLACES: RangeInclusive<i32> = -MOST_PLACES..=MOST_PLACES;
    /// The unit that its numbers are in, if it has one.
    const UNIT: Option<&'static str> = None;

    /// The number that it stands for. NaN and infinity have none.
    fn to_decimal(self) -> Option<Decimal>;

    /// The nearest time.
    fn from_decimal(time: Decimal) -> Self;
}

macro_rules! integer_weights {
    ($($integer:ty),*) => {$(
        impl Weight for $integer {
            fn exact(self) -> Option<Decimal> {
                Some(Decimal::new(self, 0))
            }
        }
    )*};
}

integer_weights!(i32, u32, i64, u64);

impl Weight for f32 {
    fn exact(self) -> Option<Decimal> {
        as_printed(self)
    }
}

impl Weight for f64 {
    fn exact(self) -> Option<Decimal> {
        let is_small_integer = self.fract() == 0.0 && self.abs() < FLOAT_INTEGERS as f64;
        if is_small_integer { (self as i64).exact() } else { as_printed(self) }
    }
}

impl Weight for Decimal {
    fn exact(self) -> Option<Decimal> {
        (-MOST_PLACES..=MOST_PLACES).contains(&self.places()).then_some(self)
    }
}

fn as_printed(float: impl std::fmt::LowerExp) -> Option<Decimal> {
    let mut buffer = std::io::Cursor::new([0_u8; 32]);
    write!(buffer, "{float:e}").ok()?;
    Decimal::parse(str::from_utf8(&buffer.get_ref()[..buffer.position() as usize]).ok()?)
}

impl Time for f64 {
    fn to_decimal(self) -> Option<Decimal> {
        self.exact()
    }

    fn from_decimal(time: Decimal) -> Self {
        time.to_f64()
    }
}

impl Time for Decimal {
    fn to_decimal(self) -> Option<Decimal> {
        self.exact()
    }

    fn from_decimal(time: Decimal) -> Self {
        time
    }
}

impl Time for u64 {
    const PLACES: RangeInclusive<i32> = 0..=0;

    fn to_decimal(self) -> Option<Decimal> {
        self.exact()
    }

    fn from_decimal(time: Decimal) -> Self {
        time.in_places(0) as u64
    }
}

impl Time for Duration {
    const PLACES: RangeInclusive<i32> = 0..=NANO_PLACES;
    const UNIT: Option<&'static str> = Some("s");

    fn to_decimal(self) -> Option<Decimal> {
        Some(Decimal::new(self.as_nanos().cast_signed(), NANO_PLACES))
    }

    fn from_decimal(time: Decimal) -> Self {
        let nanos = time.in_places(NANO_PLACES).max(0).cast_unsigned();
        Self::from_nanos_u128(nanos.min(Self::MAX.as_nanos()))
    }
}
