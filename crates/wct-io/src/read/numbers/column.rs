//! A column of numbers. What one cell leaves open, such as its decimal mark, the others settle.

use std::cell::OnceCell;

use hashbrown::HashMap;
use wct::Decimal;

use super::written::{Mark, Notation, Term, Written, format_word, other};
use crate::decimal::{Unreadable, count};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::{Numbers, Quantity};
use crate::read::grid::{Cell, Form};
use crate::read::options::Reader;
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::text::quoted;

/// A cell of more bytes is read only once: as a default in DOT, it may stand for every job.
const LONG_CELL: usize = 40;
/// The hours in a day, unless the caller sets them.
const WORKING_HOURS: u8 = 8;

/// A time that no decimal holds, such as 20 min in hours, gets this many places.
const PLACES_OF_A_SHARE: i32 = 9;

/// An exact number with its unit, its job and its place.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub(super) value: Decimal,
    pub(super) unit: Option<Unit>,
    pub(super) job: u32,
    pub(super) place: Span,
}

/// The numbers of one column.
pub(super) struct Layer<'a> {
    pub(super) text: &'a Text,
    pub(super) quantity: Quantity,
    pub(super) amounts: Vec<Amount>,
    /// The first cell in elapsed days.
    pub(super) elapsed: Option<Span>,
    /// Whether any cell is in days, weeks or months of work.
    pub(super) has_working_days: bool,
    /// Whether any cell is like `1:30`, beside which a bare number could be of either part.
    pub(super) has_short_clocks: bool,
}

impl<'a> Layer<'a> {
    /// A cell that cannot be read is logged, and counts as 0.
    pub(super) fn read(
        text: &'a Text,
        quantity: Quantity,
        numbers: &Numbers,
        reader: &Reader,
        log: &mut Log,
    ) -> Self {
        let mut column = Column::new(text, quantity, numbers, reader);
        if quantity != Quantity::Weight {
            check_format_words(text, numbers, log);
        }
        let mut long_cells = HashMap::new();
        let mut amounts = Vec::with_capacity(numbers.cells.len());
        for &cell in &numbers.cells {
            let mut read = || {
                column.amount(cell, log).unwrap_or_else(|why| {
                    log.error(|| unreadable(text, quantity, cell.span, why));
                    Amount {
                        value: Decimal::default(),
                        unit: None,
                        job: cell.row,
                        place: cell.span,
                    }
                })
            };
            amounts.push(if text.at(cell.span).len() > LONG_CELL {
                Amount { job: cell.row, ..*long_cells.entry(cell.span.start).or_insert_with(read) }
            } else {
                read()
            });
        }
        let Column { elapsed, has_working_days, has_short_clocks, .. } = column;
        Self { text, quantity, amounts, elapsed, has_working_days, has_short_clocks }
    }
}

/// A word in a number format that is no known unit is harmless only if all cells have the same.
fn check_format_words(text: &Text, numbers: &Numbers, log: &mut Log) {
    let formatted = numbers.cells.iter().filter(|cell| cell.form == Form::Formatted);
    let mut words = formatted.filter_map(|cell| Some((cell, format_word(text.at(cell.span))?)));
    let is_unknown = |(_, word): &(&Cell, &str)| Unit::parse_any_language(word).is_none();
    let Some((cell, unknown)) = words.clone().find(is_unknown) else { return };
    let is_plural = |word: &str, of: &str| word.starts_with(of) && of.len() > 2;
    let differs =
        |word: &str| word != unknown && !is_plural(word, unknown) && !is_plural(unknown, word);
    if let Some((_, other)) = words.find(|(_, word)| differs(word)) {
        let message =
            format!("{} is no known unit, and other cells show {}", quoted(unknown), quoted(other));
        log.error(|| text.error(cell.span, message).help("use units such as min, h and days"));
    }
}

struct Column<'a> {
    text: &'a Text,
    quantity: Quantity,
    numbers: &'a Numbers,
    reader: &'a Reader,
    /// The decimal mark of the first cell that leaves no doubt.
    shown_mark: OnceCell<Option<char>>,
    elapsed: Option<Span>,
    has_working_days: bool,
    has_short_clocks: bool,
}

impl<'a> Column<'a> {
    fn new(text: &'a Text, quantity: Quantity, numbers: &'a Numbers, reader: &'a Reader) -> Self {
        Self {
            text,
            quantity,
            numbers,
            reader,
            shown_mark: OnceCell::new(),
            elapsed: None,
            has_working_days: false,
            has_short_clocks: false,
        }
    }

    #[inline]
    fn amount(&mut self, cell: Cell, log: &mut Log) -> Result<Amount, Unreadable> {
        let amount = match self.plain(cell) {
            Some(amount) => amount,
            None => self.written(cell, log)?,
        };
        self.has_working_days |= amount.unit >= Some(Unit::Day) && amount.value.signum() != 0;
        Ok(amount)
    }

    /// Digits with at most a decimal point, as nearly all cells of a large file are.
    #[inline]
    fn plain(&self, cell: Cell) -> Option<Amount> {
        let (mut content, mut unit) = (self.text.at(cell.span), self.numbers.unit);
        if let Some(seconds) = content.strip_suffix(" s").filter(|_| cell.form == Form::Number) {
            (content, unit) = (seconds, Some(Unit::Second));
        }
        let (mut digits, mut point) = (0_u64, None);
        for (at, byte) in content.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if at < 19 => digits = 10 * digits + u64::from(byte - b'0'),
                b'.' if point.is_none() && at > 0 => point = Some(at),
                _ => return None,
            }
        }
        let places = point.map_or(0, |at| content.len() - at - 1);
        let may_be_thousands = places == 3
            && !is_exact(cell)
            && (self.numbers.comma_is_likely || self.shown_mark() == Some(','));
        let is_timed_weight = unit.is_some() && self.quantity == Quantity::Weight;
        if content.is_empty() || may_be_thousands || is_timed_weight {
            return None;
        }
        let (job, place) = (cell.row, cell.span);
        Some(Amount { value: Decimal::new(digits, places as i32), unit, job, place })
    }

    fn shown_mark(&self) -> Option<char> {
        let own_mark = |&cell: &Cell| {
            let content = self.text.at(cell.span);
            let is_marked =
                !is_exact(cell) && content.len() <= LONG_CELL && content.contains(['.', ',']);
            let written = is_marked.then(|| Written::parse(content, None).ok())??;
            written.terms.iter().find_map(|term| match term.mark() {
                Mark::Decimal(mark) => Some(mark),
                _ => None,
            })
        };
        *self.shown_mark.get_or_init(|| self.numbers.cells.iter().find_map(own_mark))
    }

    #[cold]
    fn written(&mut self, cell: Cell, log: &mut Log) -> Result<Amount, Unreadable> {
        let (text, place) = (self.text, cell.span);
        let is_weight = self.quantity == Quantity::Weight;
        let written = match self.reader.weight_of_word(text.at(place)).filter(|_| is_weight) {
            Some(weight) => Written::parse(weight, None)?,
            None => Written::of(cell, text, self.numbers.unit)?,
        };
        let is_percent = written.notation == Notation::Percent;
        // A format may put a unit after any number, but one that was typed is a mistake.
        let is_timed = written.unit().is_some() && cell.form != Form::Formatted;
        if is_weight && is_timed || !is_weight && is_percent {
            return Err(Unreadable::Malformed);
        }
        let unit = written.unit().or(self.numbers.unit).filter(|_| !is_weight);
        let mut sum = Amount { value: Decimal::default(), unit, job: cell.row, place };
        for term in &written.terms {
            let value = self.value(term, cell, log)?.checked_mul(Decimal::new(term.factor, 0));
            let value = value.ok_or(Unreadable::TooLarge)?;
            self.has_working_days |= term.unit >= Some(Unit::Day) && value.signum() != 0;
            let own = Amount { value, unit: term.unit, ..sum };
            let own = convert(own, unit, text, self.reader.hours_per_day, log);
            sum.value = sum.value.checked_add(own.value).ok_or(Unreadable::TooLarge)?;
        }
        if written.is_negative && sum.value.signum() > 0 && !is_weight {
            return Err(Unreadable::Negative);
        }
        self.remark_on(cell, written.notation, log);
        let sign = if written.is_negative { -1 } else { 1 };
        let factor = Decimal::new(sign, if is_percent { 2 } else { 0 });
        Ok(Amount { value: sum.value.checked_mul(factor).ok_or(Unreadable::TooLarge)?, ..sum })
    }

    fn remark_on(&mut self, cell: Cell, notation: Notation, log: &mut Log) {
        let (text, place) = (self.text, cell.span);
        let content = || quoted(text.at(place));
        self.has_short_clocks |= notation == Notation::ShortClock;
        match notation {
            Notation::ShortClock => log.once("short clock", || {
                text.warning(place, format!("{} is read as hours and minutes", content()))
                    .help("a header such as `duration (h)` or `duration (min)` names the first part's unit")
            }),
            Notation::Elapsed => self.elapsed = self.elapsed.or(Some(place)),
            Notation::Plain | Notation::Percent => {}
        }
        if cell.form == Form::Wrapped {
            log.once("wrapped", || {
                let message =
                    format!("this cell holds {}, though it shows a time of day", content());
                text.warning(place, message).help("the format [h]:mm shows all its hours")
            });
        }
    }

    /// The value of one term.
    fn value(&self, term: &Term, cell: Cell, log: &mut Log) -> Result<Decimal, Unreadable> {
        let (text, comma_is_likely) = (self.text, self.numbers.comma_is_likely);
        let doubtful = match term.mark() {
            Mark::Ambiguous(mark) if !is_exact(cell) => Some(mark),
            _ => None,
        };
        let decimal = doubtful.map_or('.', |mark| {
            self.shown_mark().unwrap_or(if comma_is_likely { mark } else { '.' })
        });
        let value = term.value(decimal)?;
        if let Some(mark) = doubtful
            && (mark == ',' || decimal == ',' || comma_is_likely && self.shown_mark().is_none())
        {
            log.once(self.quantity.noun(), || {
                let content = quoted(text.at(cell.span));
                let role =
                    if mark == decimal { "the decimal mark" } else { "a separator of thousands" };
                let otherwise = term.value(other(decimal)).unwrap_or_default();
                text.warning(
                    cell.span,
                    format!("{content} is read as {value}, with `{mark}` as {role}"),
                )
                .help(format!("if it should be {otherwise}, write such numbers another way"))
            });
        }
        Ok(value)
    }
}

/// Whether a point in this cell is surely the decimal mark.
fn is_exact(cell: Cell) -> bool {
    matches!(cell.form, Form::Number | Form::Formatted | Form::Wrapped)
}

/// `amount` in a unit that is no longer than its own.
pub(super) fn convert(
    amount: Amount,
    unit: Option<Unit>,
    text: &Text,
    hours_per_day: Option<u8>,
    log: &mut Log,
) -> Amount {
    let Some((from, to)) = amount.unit.zip(unit).filter(|(from, to)| from > to) else {
        return amount;
    };
    if from >= Unit::Day && amount.value.signum() > 0 && hours_per_day.is_none() {
        log.once("working time", || {
            let assumed = "a day is taken as 8 hours, a week as 5 days and a month as 4 weeks";
            let warning = text.warning(amount.place, format!("units are mixed: {assumed}"));
            warning.help("set --hours-per-day to change that; with 24, a week has 7 days")
        });
    }
    let hours = hours_per_day.unwrap_or(WORKING_HOURS);
    let factor = (from.microseconds(hours) / to.microseconds(hours)) as i128;
    // A product of too many digits is too large at any scale.
    let value = amount.value.checked_mul(Decimal::new(factor, 0));
    Amount { value: value.unwrap_or(Decimal::new(i128::MAX, 0)), unit, ..amount }
}

pub(in crate::read) fn unreadable(
    text: &Text,
    quantity: Quantity,
    place: Span,
    why: Unreadable,
) -> Diagnostic {
    let (fault, help) = match why {
        Unreadable::Negative => ("is negative", "it must be 0 or more"),
        Unreadable::TooLarge => ("is too large", "the limit is 2^63; use a larger unit"),
        Unreadable::Malformed => ("is not a number", how_to_write(quantity)),
    };
    let message = format!("the {} {} {fault}", quantity.noun(), quoted(text.at(place)));
    text.error(place, message).help(help)
}

pub(in crate::read) fn how_to_write(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Duration => "write it like 3, 1.5h, 90 min, 5 days or 1:30:00",
        Quantity::Weight => "write a number such as 3 or 0.5; a larger one is more important",
        Quantity::Release => "write the time from the start of the plan, like 3 or 2 days",
    }
}

/// Reads a column of times by the rules of a job table, each in `unit`. A number without
/// a unit is in `unit`, and an empty cell is 0.
pub(crate) fn times(
    text: &Text,
    cells: &[Span],
    unit: Option<&'static str>,
    hours_per_day: Option<u8>,
    comma_is_likely: bool,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Result<Decimal, Unreadable>> {
    let unit = unit.and_then(Unit::parse);
    let cells = cells.iter().map(|&span| Cell::new(0, span, Form::Text)).collect();
    let numbers = Numbers { cells, unit, comma_is_likely };
    let reader = Reader { hours_per_day, ..Reader::default() };
    let mut column = Column::new(text, Quantity::Release, &numbers, &reader);
    let mut log = Log::default();
    let microseconds = |unit: Unit| unit.microseconds(hours_per_day.unwrap_or(WORKING_HOURS));
    let mut read = |cell: Cell| {
        let amount = column.amount(cell, &mut log)?;
        match (amount.unit.map(microseconds), unit.map(microseconds)) {
            (None, _) => Ok(amount.value),
            (Some(_), None) => Err(Unreadable::Malformed),
            (Some(from), Some(to)) if from >= to => {
                let factor = Decimal::new((from / to) as i128, 0);
                amount.value.checked_mul(factor).ok_or(Unreadable::TooLarge)
            }
            (Some(from), Some(to)) => {
                let share = count(amount.value, PLACES_OF_A_SHARE)?;
                Ok(Decimal::new(((share + to / from / 2) / (to / from)) as i128, PLACES_OF_A_SHARE))
            }
        }
    };
    let times = numbers
        .cells
        .iter()
        .map(|&cell| if cell.span.is_empty() { Ok(Decimal::default()) } else { read(cell) })
        .collect();
    notes.extend(log.notes);
    times
}
