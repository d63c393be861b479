//! A column of numbers. What one cell leaves open, such as its decimal mark, the others settle.

use super::number::{Mark, Term, Unit, other, terms};
use crate::decimal::{Decimal, PLACES, Unreadable};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::{Span, Text};
use crate::text::quoted;

/// Where a column's numbers stand in the text.
#[derive(Default)]
pub(super) struct Cells {
    /// For each job. A job past the end, or with an empty span, has no number.
    pub(super) spans: Vec<Span>,
    /// The unit that the header names.
    pub(super) unit: Option<Unit>,
    /// Whether a semicolon separates the fields, as where the comma is the decimal mark.
    pub(super) comma_is_likely: bool,
}

impl Cells {
    #[inline]
    pub(super) fn set(&mut self, job: u32, span: Span) {
        if self.spans.len() <= job as usize {
            self.spans.resize(job as usize + 1, Span::default());
        }
        self.spans[job as usize] = span;
    }
}

/// A number in 10^-9 of its unit.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub(super) nanos: u128,
    pub(super) unit: Option<Unit>,
    pub(super) place: Span,
}

/// Reads one kind of number.
pub(super) struct Column<'a> {
    pub(super) text: &'a Text,
    /// "duration", "weight" or "release date".
    pub(super) what: &'static str,
    pub(super) hours_per_day: Option<u8>,
}

impl Column<'_> {
    /// Each job's number. A cell that cannot be read is logged, and counts as 0.
    pub(super) fn read(&self, cells: &Cells, log: &mut Log) -> Vec<Option<Amount>> {
        let mut shown = None;
        let mut read = |place: Span| {
            let cell = self.text.at(place);
            // Nearly all cells of a large file are like this.
            if let Ok(whole) = cell.parse::<u64>() {
                return Amount {
                    nanos: u128::from(whole) * 10_u128.pow(PLACES),
                    unit: cells.unit,
                    place,
                };
            }
            let shown = *shown.get_or_insert_with(|| self.shown_mark(cells));
            match terms(cell).and_then(|terms| self.add_up(&terms, place, cells, shown, log)) {
                Ok(amount) => amount,
                Err(why) => {
                    log.error(|| self.unreadable(place, why));
                    Amount { nanos: 0, unit: None, place }
                }
            }
        };
        cells.spans.iter().map(|&place| (!place.is_empty()).then(|| read(place))).collect()
    }

    /// The decimal mark of the first cell that leaves no doubt.
    fn shown_mark(&self, cells: &Cells) -> Option<char> {
        let marked = cells
            .spans
            .iter()
            .map(|&span| self.text.at(span))
            .filter(|cell| cell.contains(['.', ',']));
        let mut terms = marked.filter_map(|cell| terms(cell).ok()).flatten();
        terms.find_map(|term| if let Mark::Decimal(mark) = term.mark() { Some(mark) } else { None })
    }

    fn add_up(
        &self,
        terms: &[Term],
        place: Span,
        cells: &Cells,
        shown: Option<char>,
        log: &mut Log,
    ) -> Result<Amount, Unreadable> {
        let unit = terms[terms.len() - 1].unit;
        if unit.is_some() && self.what == "weight" {
            return Err(Unreadable::Malformed);
        }
        let mut sum = Amount { nanos: 0, unit: unit.or(cells.unit), place };
        for term in terms {
            let decimal = match term.mark() {
                Mark::Ambiguous(mark) => {
                    shown.unwrap_or(if cells.comma_is_likely { mark } else { '.' })
                }
                _ => '.',
            };
            let (nanos, is_exact) = term.value(decimal)?;
            if let Mark::Ambiguous(mark) = term.mark()
                && (mark == ',' || decimal == ',' || cells.comma_is_likely && shown.is_none())
            {
                log.once(self.what, || {
                    let (cell, value) = (quoted(self.text.at(place)), Decimal::new(nanos, PLACES));
                    let role = if mark == decimal {
                        "the decimal mark"
                    } else {
                        "a separator of thousands"
                    };
                    let help = format!(
                        "if it should be {}, write such numbers another way",
                        Decimal::new(term.value(other(decimal)).map_or(0, |v| v.0), PLACES)
                    );
                    self.text
                        .warning(
                            place,
                            format!("{cell} is read as {value}, with `{mark}` as {role}"),
                        )
                        .help(help)
                });
            }
            if !is_exact {
                log.once("rounded", || {
                    self.text.warning(place, "numbers are rounded to nine decimal places")
                });
            }
            let term = self.convert(Amount { nanos, unit: term.unit, place }, unit, log);
            sum.nanos = sum.nanos.saturating_add(term);
        }
        Ok(sum)
    }

    /// `amount` in a unit that is no longer than its own.
    pub(super) fn convert(&self, amount: Amount, unit: Option<Unit>, log: &mut Log) -> u128 {
        let Some((from, to)) = amount.unit.zip(unit).filter(|(from, to)| from > to) else {
            return amount.nanos;
        };
        if from >= Unit::Day && amount.nanos > 0 && self.hours_per_day.is_none() {
            log.once("working time", || {
                let assumed = "a day is taken as 8 hours, a week as 5 days and a month as 4 weeks";
                let warning =
                    self.text.warning(amount.place, format!("units are mixed: {assumed}"));
                warning.help("set --hours-per-day to change that; with 24, a week has 7 days")
            });
        }
        let hours = self.hours_per_day.unwrap_or(8);
        amount.nanos.saturating_mul(from.microseconds(hours) / to.microseconds(hours))
    }

    pub(super) fn unreadable(&self, place: Span, why: Unreadable) -> Diagnostic {
        let (what, cell) = (self.what, quoted(self.text.at(place)));
        let (message, help) = match (why, what) {
            (Unreadable::Negative, _) => {
                (format!("the {what} {cell} is negative"), "it must be 0 or more")
            }
            (Unreadable::TooLarge, _) => (
                format!("the {what} {cell} is too large"),
                "the limit is 2^63, counting the decimal places; use a larger unit",
            ),
            (_, "weight") => (
                format!("the {what} {cell} is not a number"),
                "write a number such as 3 or 0.5; a larger one is more important",
            ),
            (_, "duration") => (
                format!("the {what} {cell} is not a number"),
                "write it like 3, 1.5h, 90 min, 5 days or 1:30:00",
            ),
            _ => (
                format!("the {what} {cell} is not a number"),
                "write the time from the start of the plan, like 3 or 2 days",
            ),
        };
        self.text.error(place, message).help(help)
    }
}

/// Reads a column of times by the rules of a job table, each in 10^-9 of `unit`. A number without
/// a unit is in `unit`, and an empty cell is 0.
#[allow(dead_code)]
pub(crate) fn times(
    text: &Text,
    spans: &[Span],
    unit: Option<&'static str>,
    hours_per_day: Option<u8>,
    comma_is_likely: bool,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Result<u128, Unreadable>> {
    let unit = unit.and_then(Unit::parse);
    let cells = Cells { spans: spans.to_vec(), unit, comma_is_likely };
    let column = Column { text, what: "time", hours_per_day };
    let (shown, mut log) = (column.shown_mark(&cells), Log::default());
    log.once("rounded", || Diagnostic::note(""));
    log.notes.clear();
    let microseconds = |unit: Unit| unit.microseconds(hours_per_day.unwrap_or(8));
    let mut read = |place: Span| {
        let amount = column.add_up(&terms(text.at(place))?, place, &cells, shown, &mut log)?;
        match (amount.unit.map(microseconds), unit.map(microseconds)) {
            (None, _) => Ok(amount.nanos),
            (Some(_), None) => Err(Unreadable::Malformed),
            (Some(from), Some(to)) if from >= to => {
                amount.nanos.checked_mul(from / to).ok_or(Unreadable::TooLarge)
            }
            (Some(from), Some(to)) => Ok(amount.nanos.saturating_add(to / from / 2) / (to / from)),
        }
    };
    let times =
        spans.iter().map(|&span| if span.is_empty() { Ok(0) } else { read(span) }).collect();
    notes.append(&mut log.notes);
    times
}
