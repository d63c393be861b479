//! One number as people write it: with group separators, a decimal comma, or units of time.

use crate::decimal::{Decimal, PLACES, Unreadable};

/// A unit of time, from the shortest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unit {
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

impl Unit {
    pub(super) fn parse(word: &str) -> Option<Self> {
        Some(match &*word.to_lowercase() {
            "us" | "µs" | "μs" | "microsecond" | "microseconds" => Self::Microsecond,
            "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Self::Millisecond,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Second,
            "m" | "min" | "mins" | "minute" | "minutes" => Self::Minute,
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Hour,
            "d" | "dy" | "dys" | "day" | "days" => Self::Day,
            "w" | "wk" | "wks" | "week" | "weeks" => Self::Week,
            "mo" | "mon" | "mons" | "month" | "months" => Self::Month,
            _ => return None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        ["µs", "ms", "s", "min", "h", "days", "weeks", "months"][self as usize]
    }

    /// Each unit is a whole number of any shorter one.
    pub(super) fn microseconds(self, hours_per_day: u8) -> u128 {
        let steps =
            [1000, 1000, 60, 60, hours_per_day.into(), if hours_per_day == 24 { 7 } else { 5 }, 4];
        steps[..self as usize].iter().product()
    }
}

/// What a number shows about its writer's decimal mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// It has none.
    Unknown,
    Decimal(char),
    /// Like `1,234`: this character is either the decimal mark or stands between thousands.
    Ambiguous(char),
}

/// Digits and separators in plain ASCII, and the unit after them.
pub(super) struct Term {
    digits: String,
    pub(super) unit: Option<Unit>,
}

/// Splits `1h 30 min` or `1:30:00` into terms. A plain number is one term.
pub(super) fn terms(cell: &str) -> Result<Vec<Term>, Unreadable> {
    let plain = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        '−' => '-',
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    let text: String = cell.chars().map(plain).collect();
    // A question mark flags an estimate in MS Project.
    let mut rest = text.trim_matches(['$', '€', '£', '¥', ' ']).trim_end_matches('?');
    if let [hours, minutes, seconds] = rest.splitn(4, ':').collect::<Vec<_>>()[..] {
        let parts = [(hours, Unit::Hour), (minutes, Unit::Minute), (seconds, Unit::Second)];
        return Ok(parts
            .map(|(digits, unit)| Term { digits: digits.into(), unit: Some(unit) })
            .into());
    }
    let mut terms: Vec<Term> = Vec::new();
    while !rest.is_empty() {
        let is_exponent = |at: usize| {
            let after = rest[at..]
                .strip_prefix(['e', 'E'])
                .map(|after| after.trim_start_matches(['+', '-']));
            after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        };
        let letter = rest.char_indices().find(|&(at, c)| c.is_alphabetic() && !is_exponent(at));
        let (digits, after) = rest.split_at(letter.map_or(rest.len(), |(at, _)| at));
        let (word, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let unit = Unit::parse(word);
        let follows = terms.last().is_none_or(|last| unit.is_some() && unit < last.unit);
        if !follows || unit.is_none() && !word.is_empty() {
            return Err(Unreadable::Malformed);
        }
        terms.push(Term { digits: digits.trim().into(), unit });
        rest = after.trim_start_matches([' ', ',']);
        rest = if rest == "." { "" } else { rest };
    }
    if terms.is_empty() { Err(Unreadable::Malformed) } else { Ok(terms) }
}

impl Term {
    pub(super) fn mark(&self) -> Mark {
        let digits = self.digits.trim_start_matches(['+', '-']);
        let Some(at) = digits.rfind(['.', ',']) else { return Mark::Unknown };
        let (whole, last) = (&digits[..at], char::from(digits.as_bytes()[at]));
        let is_group =
            digits.len() == at + 4 && digits[at + 1..].bytes().all(|byte| byte.is_ascii_digit());
        if whole.contains(last) {
            Mark::Decimal(other(last))
        } else if is_group
            && (1..=3).contains(&at)
            && !whole.starts_with('0')
            && !whole.contains(other(last))
        {
            Mark::Ambiguous(last)
        } else {
            Mark::Decimal(last)
        }
    }

    /// Its value in 10^-9, and whether that is exact. `decimal` settles an ambiguous mark.
    pub(super) fn value(&self, decimal: char) -> Result<(u128, bool), Unreadable> {
        let decimal = if let Mark::Decimal(own) = self.mark() { own } else { decimal };
        let (whole, fraction) = self.digits.split_once(decimal).unwrap_or((&self.digits, ""));
        let groups: Vec<&str> = whole.split([other(decimal), ' ', '\'', '_']).collect();
        let first = groups[0].trim_start_matches(['+', '-']).len();
        if groups.len() > 1
            && (!(1..=3).contains(&first) || groups[1..].iter().any(|group| group.len() != 3))
        {
            return Err(Unreadable::Malformed);
        }
        let point = if fraction.is_empty() { "" } else { "." };
        Decimal::parse(&format!("{}{point}{fraction}", groups.concat()), PLACES)
    }
}

pub(super) fn other(mark: char) -> char {
    if mark == ',' { '.' } else { ',' }
}
