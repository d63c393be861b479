//! Reads the columns of one kind of number.

use wct::Decimal;

use super::cell::{Amount, CellReader, shown_mark};
use super::values::{Form, Values};
use super::{priorities, unreadable};
use crate::decimal::Unreadable;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::dates;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::{Match, Part};
use crate::read::table::{Cell, Shape, Standing, Table};
use crate::read::unit::Unit;
use crate::read::words::{self, says_nothing};
use crate::read::written::{has_currency, other};
use crate::setting::Flag;
use crate::text::quoted;

pub(super) fn read(
    draft: &Draft,
    parts: &[Part],
    role: Role,
    reader: &Reader,
    values: &mut Values,
    log: &mut Log,
) {
    let lists = parts.iter().flat_map(|part| part.matches.iter().map(move |list| (part, list)));
    for (index, (part, matches)) in lists.enumerate() {
        let source = u8::try_from(index + 1).unwrap_or(u8::MAX);
        let mut reading = Reading { draft, part, role, reader, values, source };
        let end = [Role::Finish, Role::Until].into_iter().find(|&end| part.roles.has(end));
        if let Some(end) = end.filter(|_| role == Role::Duration && part.roles.has(Role::Start)) {
            reading.read_dates(matches, end, log);
        } else if part.roles.has(role)
            && (role != Role::Weight || priorities::are_weights(part, reader, log))
        {
            reading.read_cells(matches, log);
        }
    }
}

struct Reading<'a> {
    draft: &'a Draft,
    part: &'a Part,
    role: Role,
    reader: &'a Reader,
    values: &'a mut Values,
    source: u8,
}

impl Reading<'_> {
    /// Whether the number in this row counts.
    #[inline]
    fn counts(&self, at: &Match) -> bool {
        match self.draft.standings[at.entry as usize] {
            Standing::Work | Standing::Dummy => true,
            Standing::Junction => self.role != Role::Duration,
            _ => false,
        }
    }

    fn read_cells(&mut self, matches: &[Match], log: &mut Log) {
        let (part, reader) = (self.part, self.reader);
        let (table, columns) = (&part.table, part.roles.of(self.role));
        self.values.resize(self.draft.len());
        let find_mark = || {
            let cells = columns.iter().flat_map(|&at| &table.columns[at].cells);
            let typed = cells.filter(|cell| cell.is_text()).map(|&cell| table.text(cell));
            reader.decimal_mark.or_else(|| shown_mark(typed))
        };
        let cells = CellReader::new(self.role, reader.hours_per_day, &find_mark);
        let (mut faults, mut doubtful, mut usual) = (Vec::new(), None, None);
        for at in matches {
            let first = table.first(at.row, columns).filter(|_| self.counts(at));
            let Some((column, cell)) = first else { continue };
            match self.amount(&cells, column, cell) {
                Ok(None) => {}
                Ok(Some(amount)) => {
                    self.values.set(at.entry, self.source, amount.value, amount.form);
                    usual = usual.or(Some(cell));
                    doubtful = doubtful.or(amount.doubtful_mark.map(|mark| (mark, column, cell)));
                }
                Err(why) => {
                    self.values.set(at.entry, self.source, Decimal::default(), Form::default());
                    faults.extend((!cell.is_uncalculated()).then_some((cell, why)));
                }
            }
        }
        if !faults.is_empty() {
            let usual = usual.map(|cell| table.text(cell));
            log.ask(unreadable::ask(part, self.role, &faults, usual));
        }
        if let Some((mark, column, cell)) = doubtful
            && (mark == ',' || may_group_by_points(table, column))
        {
            log.ask(ask_about_mark(table, column, cell, mark));
        }
    }

    /// `None` if the cell says that it has no number.
    #[inline]
    fn amount(
        &self,
        cells: &CellReader,
        column: usize,
        cell: Cell,
    ) -> Result<Option<Amount>, Unreadable> {
        let table = &self.part.table;
        let own = table.text(cell);
        let text = self.meant(own, column).ok_or(Unreadable::Malformed)?;
        let unit = self.unit_at(cell.row, column);
        let read = match table.number(cell).filter(|_| std::ptr::eq(text, own)) {
            Some((value, own_unit)) => cells.checked(Amount::new(value, own_unit.or(unit))),
            None => cells.read(text, unit),
        };
        match read {
            Ok(_)
                if table.shape != Shape::Sheet
                    && table.columns[column].all_at(cell.row).len() > 1 =>
            {
                Err(Unreadable::Malformed)
            }
            Err(Unreadable::Malformed) if says_nothing(text) => Ok(None),
            read => read.map(Some),
        }
    }

    /// What the caller has put in the place of `text`. A rank with no weight must not count as itself.
    #[inline]
    fn meant<'t>(&'t self, text: &'t str, column: usize) -> Option<&'t str> {
        let (priorities, replaced) = (&self.reader.priorities, self.reader.replaced(text));
        if self.role != Role::Weight || priorities.is_empty() || replaced != text {
            return Some(replaced);
        }
        let is_rank = || self.part.headings[column].is_in(&words::RANK);
        let weight = priorities.get(&text.to_lowercase()).map(String::as_str);
        weight.or_else(|| (!is_rank()).then_some(text))
    }

    /// The unit of a time that has none of its own.
    #[inline]
    fn unit_at(&self, row: u32, column: usize) -> Option<Unit> {
        let stated = Some(self.part.text(row, Role::Unit)).filter(|text| !text.is_empty());
        let of_row = stated.and_then(Unit::parse_any_language);
        of_row.or(self.part.headings[column].unit).or(self.reader.time_unit)
    }

    fn read_dates(&mut self, matches: &[Match], end: Role, log: &mut Log) {
        let (part, column) = (self.part, self.part.roles.of(Role::Start)[0]);
        let ends = |at: &Match| (part.text(at.row, Role::Start), part.text(at.row, end));
        let has_ends = |at: &&Match| !ends(at).0.is_empty() && !ends(at).1.is_empty();
        let filled = Vec::from_iter(matches.iter().filter(|at| self.counts(at)).filter(has_ends));
        let Some(lengths) = dates::lengths(&Vec::from_iter(filled.iter().map(|at| ends(at))))
        else {
            let error = part.table.error_in(column, "these dates give no durations".into());
            return log.ask(error.help("write them like 2031-03-25"));
        };
        self.values.resize(self.draft.len());
        // A job that ends before it starts has no duration, which is a question.
        let possible =
            filled.into_iter().zip(lengths).filter(|(_, (length, _))| length.signum() >= 0);
        for (at, (length, unit)) in possible {
            let last_day =
                Decimal::new(u8::from(end == Role::Finish && unit == Some(Unit::Day)), 0);
            let length = length.checked_add(last_day).unwrap_or(length);
            let amount = Amount::new(length, unit.or(self.unit_at(at.row, column)));
            self.values.set(at.entry, self.source, amount.value, amount.form);
        }
    }
}

/// Whether `1.200` may be over a thousand: where commas are decimal, in money, or where it ends in a
/// zero that says nothing while other numbers have no point.
fn may_group_by_points(table: &Table, column: usize) -> bool {
    let ends_in_zero = |text: &str| {
        text.contains('.') && text.trim_end_matches(|c: char| !c.is_numeric()).ends_with('0')
    };
    let is_whole = |text: &str| !text.contains('.') && text != "0";
    table.separator == Some(b';')
        || table.texts(column).any(has_currency)
        || table.texts(column).any(ends_in_zero) && table.texts(column).any(is_whole)
}

fn ask_about_mark(table: &Table, column: usize, cell: Cell, mark: char) -> Diagnostic {
    let message = format!("is the `{mark}` in {} the decimal mark?", quoted(table.text(cell)));
    let mut answers = [("yes", mark), ("no, it stands between thousands", other(mark))];
    let usual = if table.separator == Some(b';') { ',' } else { '.' };
    answers.sort_by_key(|&(_, mark)| mark != usual);
    let answers = answers.map(|(text, mark)| (text, [Flag::DecimalMark.with(mark)]));
    table.error_at(cell.row, Some(column), message).answer_each(answers)
}
