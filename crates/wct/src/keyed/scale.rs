//! Chooses the power of ten that turns a list of decimals into integers.
//!
//! The scale is exact if the total then stays below 2^63. Otherwise the numbers are rounded so that
//! the total is at most 2^53. Adding them up as floats would keep no more digits than that, and it
//! leaves room for the shift of negative weights. A pass stops as soon as its total is too large,
//! and the first scale tried is one at which the largest number fits, so O(n log n) at worst.

use super::number::FLOAT_INTEGERS;
use super::number::sealed::Decimal;

/// An instance keeps its totals at or below this.
const MOST_UNITS: i128 = i64::MAX as i128;
/// A number of more digits is above [`MOST_UNITS`].
const MOST_DIGITS: i32 = 19;
/// Making room for the shift must leave the largest weight this many digits, or fail.
const FEWEST_WEIGHT_DIGITS: i32 = 6;

/// A duration in units. Work never rounds to a milestone, which would need no machine.
pub(super) fn work_units(duration: Decimal, places: i32) -> i128 {
    duration.in_places(places).max(duration.digits.signum())
}

/// The decimal places of times, from `least` to `most`. `dates` are release dates and the present.
pub(super) fn time_places(
    durations: &[Decimal],
    dates: &[Decimal],
    (least, most): (i32, i32),
    needs_shift: bool,
) -> i32 {
    // The shift is at least the total duration, and has to fit beside the weights.
    let room = if needs_shift { MOST_UNITS / 2 } else { MOST_UNITS };
    let fits = |places, limit: i128| {
        let latest = dates.iter().map(|date| date.in_places(places)).max();
        let units = durations.iter().map(|&duration| work_units(duration, places));
        sum_within(latest.into_iter().chain(units), limit.min(room)).is_some()
    };
    most_that_fit(durations.iter().chain(dates), (least, most), fits)
}

/// The decimal places of weights, up to `most`, for jobs whose `durations` are already in units.
pub(super) fn weight_places(weights: &[Decimal], durations: &[u64], most: i32) -> i32 {
    let total_duration: i128 = durations.iter().map(|&duration| i128::from(duration)).sum();
    let fits = |places, limit| {
        let sizes = weights.iter().map(|weight| weight.in_places(places).saturating_abs());
        sum_within(sizes, limit).is_some_and(|total| {
            shift_rate(weights, durations, places).saturating_mul(total_duration)
                <= MOST_UNITS - total
        })
    };
    let least = largest_magnitude(weights.iter()).map_or(0, |size| FEWEST_WEIGHT_DIGITS - size);
    most_that_fit(weights.iter(), (least, most), fits)
}

/// What each unit of duration must add to a weight, so that none is negative.
fn shift_rate(weights: &[Decimal], durations: &[u64], places: i32) -> i128 {
    let penalties = weights.iter().zip(durations).filter(|(weight, _)| weight.digits < 0);
    let rate = |(weight, &duration): (&Decimal, &u64)| {
        weight.in_places(places).unsigned_abs().div_ceil(duration.max(1).into())
    };
    penalties.map(rate).max().unwrap_or(0).cast_signed()
}

/// The exact places if they fit, or else the most at which the total is a float. Where nothing down
/// to `least` fits, building the instance will name the job at which the total overflows.
fn most_that_fit<'a>(
    numbers: impl Iterator<Item = &'a Decimal> + Clone,
    (least, most): (i32, i32),
    fits: impl Fn(i32, i128) -> bool,
) -> i32 {
    let needed = numbers.clone().filter(|number| number.digits != 0).map(|number| number.places);
    let needed = needed.max().unwrap_or(0).min(most);
    // Whole numbers stay as they are, unless they fit only without their last zeros.
    let least = least.min(needed.max(0));
    let exact = [needed.max(0), needed.max(least)];
    exact.into_iter().find(|&places| fits(places, MOST_UNITS)).unwrap_or_else(|| {
        let highest = largest_magnitude(numbers).map_or(0, |size| MOST_DIGITS - size).min(needed);
        (least..=highest).rev().find(|&places| fits(places, FLOAT_INTEGERS.into())).unwrap_or(least)
    })
}

fn largest_magnitude<'a>(numbers: impl Iterator<Item = &'a Decimal>) -> Option<i32> {
    numbers.filter_map(|number| number.magnitude()).max()
}

fn sum_within(mut sizes: impl Iterator<Item = i128>, limit: i128) -> Option<i128> {
    sizes.try_fold(0_i128, |sum, size| sum.checked_add(size).filter(|&sum| sum <= limit))
}
