//! Calendar dates, from which a duration can be worked out if the caller asks for that.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};

/// Where day and month may be swapped, both ways are here.
const DATES: &[&str] = &[
    "%Y-%m-%d",
    "%d/%m/%y",
    "%m/%d/%y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%Y/%m/%d",
    "%d.%m.%y",
    "%d.%m.%Y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%d-%b-%y",
    "%d-%b-%Y",
    "%d/%b/%y",
    "%d %B %Y",
    "%B %d, %Y",
    "%a %m/%d/%y",
    "%a %d/%m/%y",
    "%a %d.%m.%y",
];
const TIMES: &[&str] = &["%H:%M:%S%.f", "%H:%M", "%I:%M %p", "%I:%M:%S %p"];

/// A date, and whether it has a time of day.
fn parse(text: &str, format: &str) -> Option<(NaiveDateTime, bool)> {
    let (date, rest) = NaiveDate::parse_and_remainder(text, format).ok()?;
    let time = rest.trim_start_matches(['T', ' ']).trim_end_matches('Z');
    if time.is_empty() {
        return Some((date.into(), false));
    }
    let time = TIMES.iter().find_map(|format| NaiveTime::parse_from_str(time, format).ok())?;
    Some((date.and_time(time), time != NaiveTime::MIN))
}

pub(super) fn is_date(text: &str) -> bool {
    let may_be = (6..40).contains(&text.len()) && text.contains(['-', '/', '.', ' ']);
    may_be && DATES.iter().any(|format| parse(text, format).is_some())
}

/// How long each pair of a start and a finish lasts, as a table would say it: in days with both ends
/// counted, or in minutes if any has a time of day. `None` unless that has exactly one reading.
pub(super) fn lengths(pairs: &[(&str, &str)]) -> Option<Vec<String>> {
    let read = |format: &&str| {
        let both = |&(start, finish)| parse(start, format).zip(parse(finish, format));
        let dates: Vec<_> = pairs.iter().map(both).collect::<Option<_>>()?;
        let has_times = dates.iter().any(|(start, finish)| start.1 || finish.1);
        let length =
            |(start, finish): &((NaiveDateTime, _), (NaiveDateTime, _))| match finish.0 - start.0 {
                length if length.num_seconds() < 0 => None,
                length if has_times => Some(format!("{} min", length.num_minutes())),
                length => Some(format!("{} days", length.num_days() + 1)),
            };
        dates.iter().map(length).collect::<Option<Vec<_>>>()
    };
    let mut readings = DATES.iter().filter_map(read);
    let first = readings.next()?;
    readings.all(|other| other == first).then_some(first)
}
