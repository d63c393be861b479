//! Starts and finishes, from which a duration can be worked out if the caller asks for that.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use wct::Decimal;

use super::unit::Unit;

const TIME_ALONE: &str = "";
/// Where day and month may be swapped, both ways are here.
#[rustfmt::skip]
const DATES: &[&str] = &[
    "%Y-%m-%d", "%d/%m/%y", "%m/%d/%y", "%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d", "%d.%m.%y", "%d.%m.%Y",
    "%d-%m-%Y", "%m-%d-%Y", "%d-%b-%y", "%d-%b-%Y", "%d/%b/%y", "%d %B %Y", "%B %d, %Y",
    "%a %m/%d/%y", "%a %d/%m/%y", "%a %d.%m.%y", TIME_ALONE,
];
const TIMES: &[&str] = &["%H:%M:%S%.f", "%H:%M", "%I:%M %p", "%I:%M:%S %p"];

fn parse(text: &str, format: &str) -> Option<NaiveDateTime> {
    let (date, rest) = match format {
        TIME_ALONE => (NaiveDate::default(), text),
        _ => NaiveDate::parse_and_remainder(text, format).ok()?,
    };
    let time = rest.trim_start_matches(['T', ' ']).trim_end_matches('Z');
    if time.is_empty() {
        return Some(date.into());
    }
    let time = TIMES.iter().find_map(|format| NaiveTime::parse_from_str(time, format).ok())?;
    Some(date.and_time(time))
}

pub(super) fn is_date(text: &str) -> bool {
    let may_be = (6..40).contains(&text.len()) && text.contains(['-', '/', '.', ' ']);
    may_be && DATES.iter().any(|&format| format != TIME_ALONE && parse(text, format).is_some())
}

/// How long each pair of a start and a finish lasts. They are all numbers, or all dates. `None` unless
/// exactly one reading has the fewest finishes before their starts. Their lengths are negative.
pub(super) fn lengths(pairs: &[(&str, &str)]) -> Option<Vec<(Decimal, Option<Unit>)>> {
    let difference = |&(start, finish): &(&str, &str)| {
        let negated = Decimal::parse(start)?.checked_mul(Decimal::new(-1, 0))?;
        Some((Decimal::parse(finish)?.checked_add(negated)?, None))
    };
    let of_numbers = pairs.iter().map(difference).collect::<Option<Vec<_>>>();
    let of_dates = DATES.iter().filter_map(|format| between_dates(pairs, format));
    let mut readings = Vec::from_iter(of_numbers.into_iter().chain(of_dates));
    let faults = |lengths: &[(Decimal, _)]| lengths.iter().filter(|it| it.0.signum() < 0).count();
    let fewest = readings.iter().map(|it| faults(it)).min().filter(|&it| 2 * it < pairs.len())?;
    readings.retain(|lengths| faults(lengths) == fewest);
    let first = readings.pop()?;
    readings.iter().all(|other| *other == first).then_some(first)
}

/// In days, or in minutes if any has a time of day.
fn between_dates(pairs: &[(&str, &str)], format: &str) -> Option<Vec<(Decimal, Option<Unit>)>> {
    let both = |&(start, finish)| parse(start, format).zip(parse(finish, format));
    let dates: Vec<_> = pairs.iter().map(both).collect::<Option<_>>()?;
    let has_times = dates
        .iter()
        .any(|(start, finish)| start.time() != NaiveTime::MIN || finish.time() != NaiveTime::MIN);
    let length = |&(start, finish): &(NaiveDateTime, NaiveDateTime)| match finish - start {
        length if has_times => (Decimal::new(length.num_minutes(), 0), Some(Unit::Minute)),
        length => (Decimal::new(length.num_days(), 0), Some(Unit::Day)),
    };
    Some(dates.iter().map(length).collect())
}
