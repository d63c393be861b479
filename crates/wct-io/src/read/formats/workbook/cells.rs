//! Fills a table with the cells of a sheet, each with what it shows and what it holds.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, ExcelDateTime, Xlsx, XlsxFormulaMetadata};
use wct::Decimal;

use super::archive::{Archive, Failure};
use super::number_format::{Format, digits};
use crate::read::heading::Heading;
use crate::read::role::Role;
use crate::read::table::{Shape, Table, Value};
use crate::read::unit::Unit;
use crate::text::shortened;

/// A time of more days than this is a date, whatever its format.
const MOST_DAYS: f64 = 10_000.0;
/// Past this many days, a date has no year that can be shown.
const LAST_DATE: f64 = 3e6;
/// What a cell costs of the archive's room, beside its text.
const BYTES_PER_CELL: usize = 8;
/// Excel has no more columns.
const LAST_COLUMN: u32 = 16_383;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// A row and a column, from 0.
type Address = (u32, u32);

#[derive(Clone, Default)]
struct Content {
    shown: String,
    number: Option<(Decimal, Option<Unit>)>,
    is_uncalculated: bool,
    is_struck: bool,
    /// Whether it is a copy of the merged cell above.
    is_merged: bool,
}

struct Cells<'r, 'a> {
    filled: BTreeMap<Address, Content>,
    archive: &'r mut Archive<'a>,
}

pub(super) fn read(book: &mut Book, archive: &mut Archive, name: &str) -> Result<Table, Failure> {
    let mut cells = Cells { filled: BTreeMap::new(), archive };
    cells.read_values(book, name)?;
    if cells.archive.has_formulas {
        cells.mark_uncalculated(book, name)?;
    }
    if cells.archive.has_merged_cells {
        book.merge_cells_by_sheet_name(name)?.into_iter().try_for_each(|it| cells.spread(it))?;
    }
    cells.into_table(name)
}

impl Cells<'_, '_> {
    fn insert(&mut self, address: Address, content: Content) -> Result<(), Failure> {
        self.archive.spend(BYTES_PER_CELL + content.shown.len())?;
        if address.1 <= LAST_COLUMN && !content.shown.trim().is_empty() {
            self.filled.insert(address, content);
        }
        Ok(())
    }

    fn read_values(&mut self, book: &mut Book, name: &str) -> Result<(), Failure> {
        let mut reader = book.worksheet_cells_reader(name)?;
        let mut styles: BTreeMap<usize, (Format, u8, bool)> = BTreeMap::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let (format, indent, is_struck) = styles.entry(style).or_insert_with(|| {
                let style = reader.styles().get(style);
                let code = style.and_then(|style| style.number_format.as_ref());
                let format = code.map(|code| Format::parse(&code.format_code));
                let indent = style.and_then(|style| style.alignment.as_ref()?.indent);
                let is_struck =
                    style.and_then(|style| style.font.as_ref()).is_some_and(|it| it.strikethrough);
                (format.unwrap_or_default(), indent.unwrap_or(0), is_struck)
            });
            let mut content =
                Content { is_struck: *is_struck, ..content(cell.get_value(), format) };
            content.shown.insert_str(0, &"  ".repeat(usize::from(*indent)));
            self.insert(cell.get_position(), content)?;
        }
        Ok(())
    }

    /// A program that writes formulas cannot calculate them. It saves no value, or 0 for each
    /// that it was not given a result for.
    fn mark_uncalculated(&mut self, book: &mut Book, name: &str) -> Result<(), Failure> {
        let mut reader = book.worksheet_cells_reader(name)?;
        let (mut missing, mut zeros) = (Vec::new(), Vec::new());
        let mut columns_with_results = BTreeSet::new();
        while let Some(cell) = reader.next_cell_with_formula_metadata()? {
            let formula = match &cell.formula {
                Some(
                    XlsxFormulaMetadata::Normal { formula }
                    | XlsxFormulaMetadata::Shared { formula, .. },
                ) => formula,
                Some(_) => "…",
                None => continue,
            };
            let entry = || (cell.pos, format!("={}", shortened(formula, 60)));
            match &cell.value {
                DataRef::Empty => missing.push(entry()),
                DataRef::Float(value) if *value == 0.0 => zeros.push(entry()),
                DataRef::DateTime(time) if time.as_f64() == 0.0 => zeros.push(entry()),
                DataRef::String(text) if text.is_empty() => zeros.push(entry()),
                _ => _ = columns_with_results.insert(cell.pos.1),
            }
        }
        if self.archive.is_stale {
            zeros.retain(|((_, column), _)| !columns_with_results.contains(column));
            missing.append(&mut zeros);
        }
        missing.into_iter().try_for_each(|(address, shown)| {
            self.insert(address, Content { shown, is_uncalculated: true, ..Content::default() })
        })
    }

    /// A merged cell stands in each of its rows. Across columns it is a title or one wide cell, and
    /// only a header of links stands for each of them.
    fn spread(&mut self, Dimensions { start, end }: Dimensions) -> Result<(), Failure> {
        let Some(first) = self.filled.get(&start).cloned() else { return Ok(()) };
        if Heading::new(&first.shown).role().is_some_and(Role::is_link) {
            (start.1..=end.1)
                .try_for_each(|column| self.insert((start.0, column), first.clone()))?;
        }
        let last_row = self.filled.last_key_value().map_or(0, |(&(row, _), _)| row);
        let copy = Content { is_merged: true, ..first };
        (start.0..=end.0.min(last_row))
            .skip(1)
            .try_for_each(|row| self.insert((row, start.1), copy.clone()))
    }

    /// The groups of rows become a last column, so that they are an outline like any other.
    fn into_table(self, name: &str) -> Result<Table, Failure> {
        let styles = self.archive.row_styles(name)?;
        let mut table = Table::new(name, Shape::Sheet);
        for _ in 0..self.filled.keys().map(|&(_, column)| column + 1).max().unwrap_or(0) {
            table.add_column("");
        }
        let groups = styles.values().any(|it| it.level > 0).then(|| table.add_column("Row group"));
        let (mut row, mut previous) = (0, 0);
        for ((index, column), content) in &self.filled {
            let line = index.saturating_add(1);
            if line != previous {
                let style = styles.get(&line).copied().unwrap_or_default();
                row = table.add_row_on(line);
                let facts = &mut table.rows[row as usize];
                facts.gap = (line - previous - 1).try_into().unwrap_or(u8::MAX);
                facts.is_hidden = style.is_hidden;
                if let Some(groups) = groups.filter(|_| style.level > 0) {
                    table.push(row, groups, Value::Number(Decimal::new(style.level, 0), None));
                }
                previous = line;
            }
            let facts = &mut table.rows[row as usize];
            facts.is_hidden |= content.is_struck;
            facts.is_merged |= content.is_merged;
            let value = match content.number {
                Some((number, unit)) => Value::Shown(&content.shown, number, unit),
                None if content.is_uncalculated => Value::Uncalculated(&content.shown),
                None => Value::Text(&content.shown),
            };
            table.push(row, *column as usize, value);
        }
        Ok(table)
    }
}

fn content(value: &DataRef, format: &Format) -> Content {
    let text = |shown| Content { shown, ..Content::default() };
    let number = |value: f64, shown: Option<String>| {
        let word = shown.as_deref().map(|it| it.trim_matches(|c: char| !c.is_alphabetic()));
        let unit = word.and_then(Unit::parse_any_language);
        let number = Decimal::parse(&digits(value)).map(|number| (number, unit));
        Content { number, ..text(shown.unwrap_or_else(|| digits(value))) }
    };
    let is_time = |time: &ExcelDateTime| {
        time.is_duration() || time.as_f64() < if format.is_a_time() { MOST_DAYS } else { 1.0 }
    };
    match value {
        DataRef::Float(value) => number(*value, format.show(*value)),
        DataRef::DateTime(days) if is_time(days) => {
            let seconds = (days.as_f64() * 86_400_000.0).round() / 1000.0;
            let (value, unit) =
                if seconds % 60.0 == 0.0 { (seconds / 60.0, "min") } else { (seconds, "s") };
            number(value, Some(format!("{value} {unit}")))
        }
        DataRef::DateTime(date) if date.as_f64() < LAST_DATE => {
            text(match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
            })
        }
        DataRef::DateTime(_) => text("(a date)".into()),
        other => text(calamine::Data::from(other.clone()).to_string()),
    }
}
