//! What programs make of a number that they keep as a 64-bit float.
//!
//! A program such as JavaScript keeps only a float of each number, and prints that float. So what an
//! answer states also stands for a number if it is how that number's float is printed. One that is
//! merely close does not: 2^64 + 1 has the float of 2^64, but no program prints that float so.

use wct::Decimal;

/// A float has at most this many significant decimal digits, written in full.
const MOST_FLOAT_DIGITS: usize = 767;
/// How far a sum of floats may be from the exact sum, as a fraction of it: some fifty roundings.
const FLOAT_NOISE: f64 = 1e-14;

/// Whether `number` is a float as programs print one: in the fewest digits, rounded to more, or whole.
pub(super) fn is_printed_float(number: Decimal) -> bool {
    let float = number.to_f64();
    let digits = number.to_string().replace(['-', '.'], "").trim_matches('0').len();
    let is_printed = |text: String| Decimal::parse(&text) == Some(number);
    is_printed(format!("{float:e}"))
        || [digits.max(1), MOST_FLOAT_DIGITS]
            .into_iter()
            .any(|digits| is_printed(format!("{float:.places$e}", places = digits - 1)))
}

/// Whether `stated` is `exact`, or what floats make of it. `exact` is a multiple of 10^-`places`.
pub(super) fn stands_for(stated: Decimal, exact: Decimal, places: i32) -> bool {
    if stated == exact {
        return true;
    }
    let (own, other) = (stated.to_f64(), exact.to_f64());
    // Noise from adding floats is forgiven only while no other multiple could be meant.
    let noise = FLOAT_NOISE * other.abs();
    let is_noise = (own - other).abs() <= noise && noise < 0.5 / 10_f64.powi(places);
    (own == other || is_noise) && is_printed_float(stated)
}
