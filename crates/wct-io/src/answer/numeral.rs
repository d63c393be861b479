//! A number as an answer spells it, compared exactly at any size.
//!
//! A program such as JavaScript keeps only a 64-bit float of each number, and prints that float. So
//! a numeral also stands for a number if it is how that number's float is printed. One that is merely
//! close does not: 2^64 + 1 has the float of 2^64, but no program prints that float so.

use std::cmp::Ordering;
use std::fmt::Display;

/// A float has at most this many significant decimal digits, written in full.
const MOST_FLOAT_DIGITS: usize = 767;
/// How far a sum of floats may be from the exact sum, as a fraction of it: some fifty roundings.
const FLOAT_NOISE: f64 = 1e-14;

/// ±0.`digits` × 10^`exponent`, with no zero at either end of the digits. Zero has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Numeral {
    is_negative: bool,
    exponent: i64,
    digits: String,
}

impl Numeral {
    const ZERO: Self = Self { is_negative: false, exponent: i64::MIN, digits: String::new() };

    /// Reads digits with an optional sign, point and exponent.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent: i32 = exponent.parse().ok()?;
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let from_first = all.trim_start_matches('0');
        if from_first.is_empty() {
            return Some(Self::ZERO);
        }
        Some(Self {
            is_negative: text.starts_with('-'),
            exponent: i64::from(exponent) + from_first.len() as i64 - fraction.len() as i64,
            digits: from_first.trim_end_matches('0').to_owned(),
        })
    }

    /// `number` must be shown as a plain decimal.
    pub(super) fn of(number: impl Display) -> Self {
        Self::parse(&number.to_string()).unwrap_or(Self::ZERO)
    }

    /// The nearest float.
    pub(super) fn float(&self) -> f64 {
        let sign = if self.is_negative { "-" } else { "" };
        if self.digits.is_empty() {
            return 0.0;
        }
        format!("{sign}0.{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    /// Whether it is a float as programs print one: in the fewest digits, or rounded to more.
    pub(super) fn is_printed_float(&self) -> bool {
        let float = self.float();
        let places = self.digits.len().clamp(1, MOST_FLOAT_DIGITS) - 1;
        let is_printed = |text: String| Self::parse(&text).as_ref() == Some(self);
        is_printed(format!("{float:e}")) || is_printed(format!("{float:.places$e}"))
    }

    /// Whether it is `exact`, or what floats make of it. `exact` is a multiple of 10^-`scale`.
    pub(super) fn stands_for(&self, exact: &Self, scale: u32) -> bool {
        if self == exact {
            return true;
        }
        let (own, other) = (self.float(), exact.float());
        // Noise from adding floats is forgiven only while no other multiple could be meant.
        let noise = FLOAT_NOISE * other.abs();
        let is_noise = (own - other).abs() <= noise && noise < 0.5 / 10_f64.powi(scale as i32);
        (own == other || is_noise) && self.is_printed_float()
    }
}

impl Ord for Numeral {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = (self.exponent, &self.digits).cmp(&(other.exponent, &other.digits));
        match (self.is_negative, other.is_negative) {
            (false, false) => by_size,
            (true, true) => by_size.reverse(),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }
}

impl PartialOrd for Numeral {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
