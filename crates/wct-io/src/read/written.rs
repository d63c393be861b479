//! One number as people write it: with group separators, a decimal comma, or units of time.

use wct::Decimal;

use super::unit::Unit;
use crate::decimal::Unreadable;

/// No number that people write is longer.
const LONGEST_NUMBER: usize = 64;
const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// Sums of floats that are this close, as a fraction, are equal.
const CLOSE: f64 = 1e-9;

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
    pub(super) digits: String,
    pub(super) unit: Option<Unit>,
    /// How many of `unit` the written unit has. It is 1 but for elapsed days and longer.
    pub(super) factor: u32,
}

/// How a number is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Plain,
    Percent,
    /// `1:30`, which does not say whether it is hours and minutes, or minutes and seconds.
    ShortClock,
}

/// A number as a sum of terms, such as `1h 30 min`. A plain number is one term.
pub(super) struct Written {
    /// At least one, in ever shorter units.
    pub(super) terms: Vec<Term>,
    pub(super) is_negative: bool,
    pub(super) notation: Notation,
}

impl Written {
    /// Reads a cell. `unit` is that of the first part of `1:30`.
    pub(super) fn parse(cell: &str, unit: Option<Unit>) -> Result<Self, Unreadable> {
        if cell.len() > LONGEST_NUMBER || !cell.contains(char::is_numeric) {
            return Err(Unreadable::Malformed);
        }
        let plain = |c: char| match c {
            '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
            '−' => '-',
            '’' => '\'',
            _ if c.is_whitespace() => ' ',
            _ => c,
        };
        let text: String = cell.chars().map(plain).collect();
        let is_dress = |c: char| c == ' ' || CURRENCIES.contains(&c);
        // A question mark flags an estimate in MS Project, and a tilde does in Smartsheet.
        let signed = text.trim_matches(is_dress).trim_end_matches('?').trim_start_matches('~');
        // Accountants put a loss in brackets.
        let negated = signed
            .strip_prefix('-')
            .or(signed.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')));
        let rest = negated.unwrap_or(signed).trim_matches(is_dress);
        let (terms, notation) = if let Some(digits) = rest.strip_suffix('%') {
            (vec![Term::new(digits, None)], Notation::Percent)
        } else if rest.contains(':') {
            clock(rest, unit).ok_or(Unreadable::Malformed)?
        } else if let Some(period) = rest
            .strip_prefix("PT")
            .or(rest.strip_prefix('P').filter(|rest| !rest.contains('M') || rest.contains('T')))
            .filter(|period| period.ends_with(char::is_alphabetic))
        {
            // ISO 8601, without the months. `P1` has no unit, and is a priority or an id.
            let mut terms = terms(&period.replace('T', ""))?;
            // Beside a time of day, its days are those of the calendar.
            for term in
                terms.iter_mut().filter(|it| it.unit == Some(Unit::Day) && period.contains('T'))
            {
                (term.unit, term.factor) = (Some(Unit::Hour), 24);
            }
            (terms, Notation::Plain)
        } else {
            (terms(rest)?, Notation::Plain)
        };
        Ok(Self { terms, is_negative: negated.is_some(), notation })
    }

    pub(super) fn unit(&self) -> Option<Unit> {
        self.terms.last().and_then(|term| term.unit)
    }
}

/// `1:30`, `1:30:00`, or Python's `2 days, 1:30:00`, whose days have 24 hours.
fn clock(text: &str, unit: Option<Unit>) -> Option<(Vec<Term>, Notation)> {
    let (days, time) = match text.split_once("day") {
        Some((days, rest)) => (Some(days), rest.trim_start_matches(['s', ',', ' '])),
        None => (None, text),
    };
    let last = time.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
    let own_unit = Some(time[last.len()..].trim()).filter(|word| !word.is_empty());
    let unit = own_unit.map_or(Some(unit), |word| Unit::parse(word).map(Some))?;
    let parts: Vec<&str> = last.splitn(4, ':').collect();
    let (units, notation): (&[Unit], _) = match (&parts[..], unit) {
        ([_, _, _], _) => (&[Unit::Hour, Unit::Minute, Unit::Second], Notation::Plain),
        ([_, second], _) if second.find(['.', ',']).unwrap_or(second.len()) != 2 => return None,
        ([_, _], Some(Unit::Hour)) => (&[Unit::Hour, Unit::Minute], Notation::Plain),
        ([_, _], Some(Unit::Minute | Unit::Second)) => {
            (&[Unit::Minute, Unit::Second], Notation::Plain)
        }
        ([_, _], _) => (&[Unit::Hour, Unit::Minute], Notation::ShortClock),
        _ => return None,
    };
    let days = days.map(|days| Term { factor: 24, ..Term::new(days, Some(Unit::Hour)) });
    let rest = parts.iter().zip(units).map(|(digits, &unit)| Term::new(digits, Some(unit)));
    Some((days.into_iter().chain(rest).collect(), notation))
}

/// Splits `1h 30 min` into its terms.
fn terms(mut rest: &str) -> Result<Vec<Term>, Unreadable> {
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
        let mut term = Term::new(digits, Unit::parse_any_language(word));
        if let Some((unit, factor)) = Unit::parse_elapsed(word) {
            (term.unit, term.factor) = (Some(unit), factor);
        }
        // As in `1h30`.
        if word.is_empty()
            && digits.len() == 2
            && terms.last().is_some_and(|it| it.unit == Some(Unit::Hour))
        {
            term.unit = Some(Unit::Minute);
        }
        let follows = terms.last().is_none_or(|last| term.unit.is_some() && term.unit < last.unit);
        if !follows || term.unit.is_none() && !word.is_empty() {
            return Err(Unreadable::Malformed);
        }
        terms.push(term);
        rest = after.trim_start_matches([' ', ',']);
        rest = if rest == "." { "" } else { rest };
    }
    if terms.is_empty() { Err(Unreadable::Malformed) } else { Ok(terms) }
}

/// What `cell` says, well enough to compare it with a sum. A time is in hours, with days of 8.
pub(super) fn rough(cell: &str) -> Option<f64> {
    if let Some(plain) = Decimal::parse(cell) {
        return Some(plain.to_f64());
    }
    let written = Written::parse(cell, None).ok()?;
    let hours = |unit: Unit| unit.nanoseconds(8) as f64 / Unit::Hour.nanoseconds(8) as f64;
    let mut value = 0.0;
    for term in &written.terms {
        value +=
            term.value('.').ok()?.to_f64() * f64::from(term.factor) * term.unit.map_or(1.0, hours);
    }
    Some(if written.is_negative { -value } else { value })
}

pub(super) fn is_close(sum: f64, total: f64) -> bool {
    (sum - total).abs() <= CLOSE * total.abs()
}

pub(super) fn has_currency(cell: &str) -> bool {
    cell.contains(CURRENCIES)
}

/// Whether `cell` is a number or a time.
pub(super) fn is_number(cell: &str) -> bool {
    rough(cell).is_some()
}

impl Term {
    fn new(digits: &str, unit: Option<Unit>) -> Self {
        Self { digits: digits.trim().into(), unit, factor: 1 }
    }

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

    /// Its value. `decimal` settles an ambiguous mark.
    pub(super) fn value(&self, decimal: char) -> Result<Decimal, Unreadable> {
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
        match Decimal::parse(&format!("{}{point}{fraction}", groups.concat())) {
            Some(value) if value.signum() < 0 => Err(Unreadable::Negative),
            value => value.ok_or(Unreadable::Malformed),
        }
    }
}

pub(super) fn other(mark: char) -> char {
    if mark == ',' { '.' } else { ',' }
}
