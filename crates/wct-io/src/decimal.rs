//! Exact decimal numbers.

use std::fmt;

/// Places that are kept when a duration or a weight is read.
pub(crate) const PLACES: u32 = 9;

/// `units` × 10^-`scale`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    units: u128,
    scale: u32,
}

/// Why text is not a [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Malformed,
    Negative,
    TooLarge,
}

impl Decimal {
    pub(crate) fn new(units: impl Into<u128>, scale: u32) -> Self {
        Self { units: units.into(), scale }
    }

    /// Reads digits with an optional sign, point and exponent as a count of 10^-`scale`, rounding
    /// half up. Also says whether that was exact.
    pub(crate) fn parse(text: &str, scale: u32) -> Result<(u128, bool), Unreadable> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let exponent: i32 = exponent.parse().map_err(|_| Unreadable::Malformed)?;
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err(Unreadable::Malformed);
        }
        if digits().all(|digit| digit == b'0') {
            return Ok((0, true));
        }
        if text.starts_with('-') {
            return Err(Unreadable::Negative);
        }
        let kept = whole.len() as i64 + i64::from(exponent) + i64::from(scale);
        let mut rest = digits().map(|digit| u128::from(digit - b'0'));
        let mut units: u128 = 0;
        for _ in 0..kept {
            let shifted =
                units.checked_mul(10).and_then(|units| units.checked_add(rest.next().unwrap_or(0)));
            units = shifted.ok_or(Unreadable::TooLarge)?;
        }
        let rounds_up = kept >= 0 && rest.clone().next() >= Some(5);
        Ok((units.saturating_add(rounds_up.into()), rest.all(|digit| digit == 0)))
    }

    /// With commas between thousands.
    pub(crate) fn grouped(self) -> String {
        let mut text = self.to_string();
        let whole = text.find('.').unwrap_or(text.len());
        (1..whole)
            .rev()
            .filter(|at| (whole - at).is_multiple_of(3))
            .for_each(|at| text.insert(at, ','));
        text
    }

    pub(crate) fn approximate(self) -> f64 {
        self.units as f64 / 10_f64.powi(self.scale as i32)
    }
}

/// In full, without an exponent or trailing zeros.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut buffer, scale) = (itoa::Buffer::new(), self.scale as usize);
        let digits = buffer.format(self.units);
        if scale == 0 {
            return f.write_str(digits);
        }
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
        f.write_str(if whole.is_empty() { "0" } else { whole })?;
        match fraction.trim_end_matches('0') {
            "" => Ok(()),
            shown => write!(f, ".{shown:0>width$}", width = scale - fraction.len() + shown.len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_is_exact_or_says_that_it_rounded() {
        let read = |text| Decimal::parse(text, 3);
        assert_eq!(read("12.5"), Ok((12_500, true)));
        assert_eq!(read(".0005"), Ok((1, false)));
        assert_eq!(read("0.00049"), Ok((0, false)));
        assert_eq!(read("1.5E+2"), Ok((150_000, true)));
        assert_eq!(read("9e-2000000000"), Ok((0, false)));
        assert_eq!(read("-0.0"), Ok((0, true)));
        assert_eq!(read("-1"), Err(Unreadable::Negative));
        assert_eq!(read("1e2000000000"), Err(Unreadable::TooLarge));
        for bad in ["", ".", "1.2.3", "e5", "1e", "NaN", "1 2"] {
            assert_eq!(read(bad), Err(Unreadable::Malformed), "{bad}");
        }
    }

    #[test]
    fn writing_keeps_every_digit() {
        let shown = [(0_u64, 2), (5, 3), (1500, 3), (1_234_567_050, 3)]
            .map(|(n, scale)| Decimal::new(n, scale).grouped());
        assert_eq!(shown, ["0", "0.005", "1.5", "1,234,567.05"]);
    }
}
