//! Reads the cells of a column of numbers. What one leaves open, the others may settle.

use std::cell::OnceCell;

use wct::Decimal;

use super::values::Form;
use crate::decimal::{Unreadable, count};
use crate::read::role::Role;
use crate::read::unit::Unit;
use crate::read::written::{Mark, Notation, Written, has_currency};

/// The hours in a day while that is still a question, and in an answer.
pub(crate) const WORKING_HOURS: u8 = 8;
/// A time that no decimal holds, such as 20 min in hours, gets this many places.
const PLACES_OF_A_SHARE: i32 = 9;

/// A number, and what it leaves open.
#[derive(Clone, Copy, Default)]
pub(super) struct Amount {
    pub(super) value: Decimal,
    pub(super) form: Form,
    /// It has a mark that may be decimal or stand between thousands, and nothing settles which.
    pub(super) doubtful_mark: Option<char>,
}

impl Amount {
    #[inline]
    pub(super) fn new(value: Decimal, unit: Option<Unit>) -> Self {
        Self { value, form: Form { unit, ..Form::default() }, doubtful_mark: None }
    }
}

/// How the cells of one column are read.
pub(super) struct CellReader<'a> {
    role: Role,
    hours_per_day: Option<u8>,
    /// The decimal mark, if the caller or a cell that leaves no doubt shows it.
    mark: OnceCell<Option<char>>,
    find_mark: &'a dyn Fn() -> Option<char>,
}

/// The decimal mark of the first of `cells` that leaves no doubt.
pub(super) fn shown_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let written =
        cells.filter(|it| it.contains(['.', ','])).filter_map(|it| Written::parse(it, None).ok());
    written.flat_map(|written| written.terms).find_map(|term| match term.mark() {
        Mark::Decimal(mark) => Some(mark),
        _ => None,
    })
}

/// `value` in a unit that is no longer than its own.
pub(super) fn convert(
    value: Decimal,
    from: Unit,
    to: Unit,
    hours_per_day: Option<u8>,
) -> Option<Decimal> {
    let hours = hours_per_day.unwrap_or(WORKING_HOURS);
    value.checked_mul(Decimal::new((from.nanoseconds(hours) / to.nanoseconds(hours)) as i128, 0))
}

impl<'a> CellReader<'a> {
    pub(super) fn new(
        role: Role,
        hours_per_day: Option<u8>,
        find_mark: &'a dyn Fn() -> Option<char>,
    ) -> Self {
        Self { role, hours_per_day, mark: OnceCell::new(), find_mark }
    }

    /// `unit` is that of a number that has none of its own.
    #[inline]
    pub(super) fn read(&self, text: &str, unit: Option<Unit>) -> Result<Amount, Unreadable> {
        let has_three_places = text.len() > 4 && text.as_bytes()[text.len() - 4] == b'.';
        match Decimal::parse(text).filter(|_| !has_three_places) {
            Some(value) => self.checked(Amount::new(value, unit)),
            None => self.written(text, unit),
        }
    }

    #[inline]
    pub(super) fn checked(&self, amount: Amount) -> Result<Amount, Unreadable> {
        match self.role {
            Role::Weight => Ok(Amount { form: Form::default(), ..amount }),
            _ if amount.value.signum() < 0 => Err(Unreadable::Negative),
            _ => Ok(amount),
        }
    }

    #[cold]
    fn written(&self, text: &str, unit: Option<Unit>) -> Result<Amount, Unreadable> {
        let written = Written::parse(text, unit)?;
        let is_percent = written.notation == Notation::Percent;
        let is_no_time = is_percent || has_currency(text);
        let is_of_other_role =
            if self.role == Role::Weight { written.unit().is_some() } else { is_no_time };
        if is_of_other_role {
            return Err(Unreadable::Malformed);
        }
        let form = Form {
            unit: written.unit().or(unit),
            is_short_clock: written.notation == Notation::ShortClock,
            mixes_days: false,
        };
        let mut sum = Amount { form, ..Amount::default() };
        for term in &written.terms {
            let mut mark = None;
            if let Mark::Ambiguous(own) = term.mark() {
                mark = *self.mark.get_or_init(self.find_mark);
                sum.doubtful_mark = mark.is_none().then_some(own);
            }
            let mut value =
                term.value(mark.unwrap_or('.'))?.checked_mul(Decimal::new(term.factor, 0));
            if let Some((from, to)) = term.unit.zip(form.unit).filter(|(from, to)| from > to) {
                sum.form.mixes_days |=
                    from >= Unit::Day && value.is_some_and(|it| it.signum() != 0);
                value = value.and_then(|value| convert(value, from, to, self.hours_per_day));
            }
            sum.value =
                value.and_then(|it| it.checked_add(sum.value)).ok_or(Unreadable::TooLarge)?;
        }
        let sign = if written.is_negative { -1 } else { 1 };
        let factor = Decimal::new(sign, if is_percent { 2 } else { 0 });
        self.checked(Amount {
            value: sum.value.checked_mul(factor).ok_or(Unreadable::TooLarge)?,
            ..sum
        })
    }
}

/// Reads times as a job table has them, each in `unit`. An empty cell is 0. `mark` is the decimal
/// mark unless a cell shows another.
pub(crate) fn times(
    cells: &[&str],
    unit: Option<&str>,
    hours_per_day: Option<u8>,
    mark: char,
) -> Vec<Result<Decimal, Unreadable>> {
    let unit = unit.and_then(Unit::parse);
    let find_mark = || shown_mark(cells.iter().copied()).or(Some(mark));
    let reader = CellReader::new(Role::Release, hours_per_day, &find_mark);
    let read = |&cell: &&str| {
        let Amount { value, form, .. } =
            reader.read(if cell.is_empty() { "0" } else { cell }, unit)?;
        match (form.unit, unit) {
            (None, _) => Ok(value),
            (Some(_), None) => Err(Unreadable::Malformed),
            (Some(from), Some(to)) if from >= to => {
                convert(value, from, to, hours_per_day).ok_or(Unreadable::TooLarge)
            }
            (Some(from), Some(to)) => {
                let ratio = convert(Decimal::new(1, 0), to, from, hours_per_day);
                let ratio = count(ratio.ok_or(Unreadable::TooLarge)?, 0)?;
                let share = (count(value, PLACES_OF_A_SHARE)? + ratio / 2) / ratio;
                Ok(Decimal::new(share as i128, PLACES_OF_A_SHARE))
            }
        }
    };
    cells.iter().map(read).collect()
}
