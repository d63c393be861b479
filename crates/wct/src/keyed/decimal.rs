//! Exact decimal numbers.

use std::cmp::Ordering;
use std::fmt;

/// Every integer up to this is a float.
pub(super) const FLOAT_INTEGERS: u64 = 1 << 53;
/// Every power of ten up to 10 to this is a float.
const FLOAT_PLACES: i32 = 22;
/// No number is read whose point is further from its digits. Floats need 340.
pub(super) const MOST_PLACES: i32 = 400;

/// An exact number: some digits, and the place of the point.
///
/// ```
/// use wct::Decimal;
///
/// assert_eq!(Decimal::parse("1.250e-2"), Some(Decimal::new(125, 4)));
/// assert_eq!(Decimal::new(-1_234_567_050, 3).to_string(), "-1234567.05");
/// ```
#[derive(Clone, Copy, Debug, Default)]
// A million jobs have millions of these, which would else be 32 bytes each.
#[repr(Rust, packed(4))]
pub struct Decimal {
    /// It has no zero at its end that would be behind the point.
    digits: i128,
    places: i32,
}

impl Decimal {
    /// `digits` × 10^-`places`.
    #[inline]
    pub fn new(digits: impl Into<i128>, mut places: i32) -> Self {
        let mut digits = digits.into();
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        Self { digits, places }
    }

    /// Reads digits with an optional sign, point and exponent, such as `-1.5e3`. Beyond 38 digits or
    /// so, the last one that is kept is made odd if any are lost.
    #[inline]
    pub fn parse(text: &str) -> Option<Self> {
        text.parse::<i64>()
            .map_or_else(|_| Self::parse_any(text), |whole| Some(Self::new(whole, 0)))
    }

    fn parse_any(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes();
        let (mantissa, exponent) = match unsigned.iter().position(|it| b"eE".contains(it)) {
            Some(e) => (&unsigned[..e], str::from_utf8(&unsigned[e + 1..]).ok()?.parse().ok()?),
            None => (unsigned, 0_i32),
        };
        let (mut digits, mut places) = (0_i128, -i64::from(exponent));
        let (mut has_point, mut is_full) = (false, false);
        for &byte in mantissa {
            if byte == b'.' && !has_point {
                has_point = true;
                continue;
            }
            let digit = i128::from(char::from(byte).to_digit(10)?);
            is_full |= digits > (i128::MAX - digit) / 10;
            digits = if is_full { digits | digit.signum() } else { 10 * digits + digit };
            places += i64::from(has_point) - i64::from(is_full);
        }
        let places = if digits == 0 { 0 } else { i32::try_from(places).ok()? };
        let number = Self::new(if text.starts_with('-') { -digits } else { digits }, places);
        let has_digits = mantissa.len() > usize::from(has_point);
        (has_digits && (-MOST_PLACES..=MOST_PLACES).contains(&number.places)).then_some(number)
    }

    /// The decimal places that it needs. That may be below 0 for a multiple of ten.
    #[inline]
    pub fn places(self) -> i32 {
        self.places
    }

    /// −1, 0 or 1.
    #[inline]
    pub fn signum(self) -> i8 {
        self.digits.signum() as i8
    }

    /// The digits before its point: 2 for 12.5, and −1 for 0.05. Zero has no magnitude.
    pub fn magnitude(self) -> Option<i32> {
        Some((self.digits.unsigned_abs().checked_ilog10()? as i32 + 1).saturating_sub(self.places))
    }

    /// As a count of 10^-`places`, rounded half away from 0. It saturates.
    #[inline]
    pub fn in_places(self, places: i32) -> i128 {
        if places == self.places {
            return self.digits;
        }
        let Some(step) = 10_i128.checked_pow(places.abs_diff(self.places)) else {
            return if places > self.places { self.digits.signum() * i128::MAX } else { 0 };
        };
        if places > self.places {
            self.digits.saturating_mul(step)
        } else {
            self.digits / step + self.digits % step / (step / 2)
        }
    }

    /// Whether [`in_places`](Self::in_places) rounds nothing off.
    #[inline]
    pub fn is_exact_in(self, places: i32) -> bool {
        places >= self.places || Self::new(self.in_places(places), places) == self
    }

    /// The sum, unless it has too many digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        let widened =
            |it: Self| 10_i128.checked_pow(places.abs_diff(it.places))?.checked_mul(it.digits);
        Some(Self::new(widened(self)?.checked_add(widened(other)?)?, places))
    }

    /// The product, unless it has too many digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let places = self.places.checked_add(other.places)?;
        Some(Self::new(self.digits.checked_mul(other.digits)?, places))
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        let Self { digits, places } = self;
        if digits.unsigned_abs() <= FLOAT_INTEGERS.into() && (0..=FLOAT_PLACES).contains(&places) {
            // Both are floats, so the division is the only rounding.
            digits as i64 as f64 / 10_u128.pow(places.unsigned_abs()) as f64
        } else {
            format!("{digits}e{}", -i64::from(places)).parse().unwrap_or(f64::NAN)
        }
    }
}

/// In full, without an exponent or trailing zeros.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.places.unsigned_abs() as usize;
        if self.places == 0 || self.digits == 0 {
            return write!(f, "{}", { self.digits });
        } else if self.places < 0 {
            return write!(f, "{}{}", { self.digits }, "0".repeat(width));
        }
        let (sign, size) = (if self.digits < 0 { "-" } else { "" }, self.digits.unsigned_abs());
        match 10_u128.checked_pow(self.places.unsigned_abs()) {
            Some(one) => write!(f, "{sign}{}.{:0width$}", size / one, size % one),
            None => write!(f, "{sign}0.{}{size}", "0".repeat(width - 1 - size.ilog10() as usize)),
        }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        // The one with fewer places saturates only where it is the larger in size.
        let places = self.places.max(other.places);
        let order = self.in_places(places).cmp(&other.in_places(places));
        let is_saturated = self.in_places(places).unsigned_abs() >= i128::MAX.unsigned_abs();
        let by_places = (other.places.cmp(&self.places) as i8 * self.signum()).cmp(&0);
        if is_saturated { order.then(by_places) } else { order }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Decimal {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn text_is_read_and_written_exactly() {
        let texts = ["12.50", ".0005", "1.5E+2", "-0.0", "+7.", "4e-10", "0e999999"];
        let shown = ["12.5", "0.0005", "150", "0", "7", "0.0000000004", "0"];
        assert_eq!(texts.map(|text| read(text).to_string()), shown);
        let long = [i128::MAX.to_string(), format!("-0.{}12", "0".repeat(50))];
        assert_eq!(long.clone().map(|text| read(&text).to_string()), long);
        for bad in ["", ".", "-", "1.2.3", "e5", "1e", "NaN", "1 2", "1e2000000000", "--1"] {
            assert_eq!(Decimal::parse(bad), None, "{bad}");
        }
    }

    #[test]
    fn lost_digits_leave_a_trace() {
        assert_eq!(read(&format!("757.{}", "0".repeat(60))), read("757"));
        assert!(read(&format!("757.{}1", "0".repeat(60))) > read("757"));
    }

    #[test]
    fn rounding_is_half_away_from_zero() {
        let rounded =
            ["0.0005", "0.00049", "-1.2345", "9e-300", "12"].map(|it| read(it).in_places(3));
        assert_eq!(rounded, [1, 0, -1235, 0, 12_000]);
        assert_eq!(["1.25", "1.2", "1e3"].map(|it| read(it).is_exact_in(1)), [false, true, true]);
    }

    #[test]
    fn numbers_are_totally_ordered() {
        let most = i128::MAX.to_string();
        let rising =
            ["-1e300", "-2", "-1e-300", "0", "1e-12", "4e-10", "1", &most, "1e39", "1e300"];
        for (a, b) in (0..rising.len()).flat_map(|a| (0..rising.len()).map(move |b| (a, b))) {
            assert_eq!(read(rising[a]).cmp(&read(rising[b])), a.cmp(&b), "{a} {b}");
        }
        assert_eq!(read("1e2"), read("100"));
    }
}
