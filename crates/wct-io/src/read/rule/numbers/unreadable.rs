//! The question about cells that are no numbers.

use wct::Decimal;

use super::priorities::{self, distinct, rank_in};
use crate::decimal::Unreadable;
use crate::diagnostic::Diagnostic;
use crate::read::dates;
use crate::read::role::Role;
use crate::read::rule::part::Part;
use crate::read::table::Cell;
use crate::read::unit::Unit;
use crate::read::words;
use crate::read::written::is_number;
use crate::setting::{Flag, Setting};
use crate::text::{and_more, listed, quoted};

/// The usual story points of each line of the list of sizes.
const POINTS: [u8; 6] = [1, 2, 3, 5, 8, 13];
/// A number with its unit is looked for in this many characters.
const LONGEST_NUMBER: usize = 40;

/// A way to get a number from a text.
type Reading = fn(&str) -> Option<String>;

const READINGS: [(&str, Reading); 6] = [
    ("k is a thousand, and M a million", |text| {
        let (digits, places) = match text.strip_suffix(['k', 'K']) {
            Some(digits) => (digits, -3),
            None => (text.strip_suffix('M')?, -6),
        };
        let number =
            Decimal::parse(digits.trim_start_matches(|c: char| !c.is_ascii_digit()).trim())?;
        Some(number.checked_mul(Decimal::new(1, places))?.to_string())
    }),
    ("a range counts as its middle", |text| {
        let (low, high, unit) = range(text)?;
        Some(format!("{}{unit}", low.checked_add(high)?.checked_mul(Decimal::new(5, 1))?))
    }),
    ("as its upper end", |text| range(text).map(|(_, high, unit)| format!("{high}{unit}"))),
    ("as its lower end", |text| range(text).map(|(low, _, unit)| format!("{low}{unit}"))),
    ("sizes count as story points", |text| Some(POINTS.get(words::SIZE.line(text)?)?.to_string())),
    ("only the number counts", first_number),
];

/// The two ends of `2-3 days`, and the unit.
fn range(text: &str) -> Option<(Decimal, Decimal, &str)> {
    let (low, rest) = text.split_once(['-', '–', '~']).or_else(|| text.split_once(" to "))?;
    let rest = rest.trim();
    let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let low = Decimal::parse(low.trim().trim_end_matches(unit.trim()).trim())?;
    let high = Decimal::parse(&rest[..rest.len() - unit.len()])?;
    is_number(&format!("1{unit}")).then_some((low, high, unit))
}

/// The first number in `text`, with its unit if a whole word after it is one.
fn first_number(text: &str) -> Option<String> {
    let rest = Some(text.trim_start_matches(|c: char| !c.is_ascii_digit()))
        .filter(|_| !dates::is_date(text))?;
    let starts = rest.char_indices().take(LONGEST_NUMBER).map(|(at, c)| &rest[..at + c.len_utf8()]);
    let cuts_a_word = |start: &str| {
        start.ends_with(char::is_alphabetic) && rest[start.len()..].starts_with(char::is_alphabetic)
    };
    starts.filter(|start| is_number(start) && !cuts_a_word(start)).last().map(|it| it.trim().into())
}

/// Puts the time since the earliest of these dates in the place of each.
fn since_the_first(dates: &[&str]) -> Vec<Setting> {
    let since = |first| dates::lengths(&Vec::from_iter(dates.iter().map(|&date| (first, date))));
    let is_earliest =
        |lengths: &Vec<(Decimal, _)>| lengths.iter().all(|(length, _)| length.signum() >= 0);
    let lengths =
        dates.iter().filter_map(|&first| since(first)).find(is_earliest).unwrap_or_default();
    let replace = |(date, (length, unit)): (_, (_, Option<Unit>))| {
        Some(Flag::Replace.pair(date, unit?.counted(length)))
    };
    dates.iter().zip(lengths).filter_map(replace).collect()
}

/// Asks about the cells that could not be read. `usual` is what one of the others says.
pub(super) fn ask(
    part: &Part,
    role: Role,
    faults: &[(Cell, Unreadable)],
    usual: Option<&str>,
) -> Diagnostic {
    let (table, (first, why)) = (&part.table, faults[0]);
    let column = table.first(first.row, part.roles.of(role)).map_or(0, |(column, _)| column);
    let texts = distinct(faults.iter().map(|&(cell, _)| table.text(cell))).unwrap_or_default();
    let may_be_priority = |text: &&str| {
        !text.contains(char::is_numeric)
            || rank_in(text).is_some()
            || part.headings[column].is_in(&words::RANK)
    };
    if role == Role::Weight && usual.is_none() && texts.iter().all(may_be_priority) {
        return priorities::ask(table, column);
    }

    let fault = match why {
        Unreadable::Negative => "is negative",
        Unreadable::TooLarge => "is too large",
        Unreadable::Malformed => "is not a number",
    };
    let (text, more) = (quoted(table.text(first)), and_more(faults.len() - 1));
    let message = format!("the {role} {text} {fault}{more}: what does it mean?");
    let replacing = |read: &dyn Fn(&str) -> Option<String>| {
        let replace =
            |text: &&str| Some(Flag::Replace.pair(text, read(text).filter(|new| new != text)?));
        Vec::from_iter(texts.iter().filter_map(replace))
    };
    let readings = READINGS.into_iter().map(|(words, read)| (words, replacing(&read)));
    let mut question = table.error_at(first.row, Some(column), message).answer_each(readings);
    if role == Role::Release {
        question = question
            .answer("the plan starts at the earliest of these dates", since_the_first(&texts));
    }
    if let Some(usual) = usual {
        let mut rows = Vec::from_iter(faults.iter().map(|(cell, _)| cell.row));
        rows.sort_unstable();
        let names = listed(texts.iter().map(|text| quoted(text)));
        let counting = |value: &str| {
            (format!("count {names} as {}", quoted(value)), replacing(&|_| Some(value.into())))
        };
        question =
            question.answer_each(part.ways_to_drop(&rows)).answer_each([usual, "0"].map(counting));
    }
    question.answer(format!("{} is not the {role}", table.spoken(column)), table.ignoring(column))
}
