//! Writes a sheet as CSV, with one line for each row and each cell as it is shown.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Xlsx, XlsxError, XlsxFormulaMetadata};

use super::format::{Format, digits};
use crate::read::grid::{Cell, Form, Sheet};
use crate::read::heading::Heading;
use crate::read::roles::Role;
use crate::source::{Span, Text};
use crate::text::shortened;

/// A time of more days than this is a date, whatever its format.
const MOST_DAYS: f64 = 10_000.0;
/// Past this many days, a date has no year that can be shown.
const LAST_DATE: f64 = 3e6;
/// What a cell costs of the room, beside its text.
const BYTES_PER_CELL: usize = 8;

pub(super) type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// A row and a column.
type Address = (u32, u32);

/// What a workbook's files show that it has, so that no time is spent looking for the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    pub(super) has_formulas: bool,
    pub(super) has_merged_cells: bool,
    /// Its writer asks for all formulas to be calculated when it is opened, as those do that cannot.
    pub(super) is_stale: bool,
}

pub(super) enum Failure {
    Broken(XlsxError),
    TooLarge,
}

impl From<XlsxError> for Failure {
    fn from(error: XlsxError) -> Self {
        Self::Broken(error)
    }
}

#[derive(Clone)]
struct Shown {
    text: String,
    form: Form,
    indent: u8,
    is_merged: bool,
}

/// The filled cells of a sheet.
pub(super) struct Cells<'r> {
    shown: BTreeMap<Address, Shown>,
    /// The bytes that the sheets may still take.
    room: &'r mut usize,
}

impl<'r> Cells<'r> {
    pub(super) fn read(
        book: &mut Book,
        name: &str,
        features: Features,
        room: &'r mut usize,
    ) -> Result<Self, Failure> {
        let mut cells = Self { shown: BTreeMap::new(), room };
        cells.read_values(book, name)?;
        if features.has_formulas {
            cells.mark_uncalculated(book, name, features.is_stale)?;
        }
        if features.has_merged_cells {
            book.merge_cells_by_sheet_name(name)?
                .into_iter()
                .try_for_each(|region| cells.spread(region))?;
        }
        Ok(cells)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Failure> {
        *self.room = self.room.checked_sub(bytes).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    fn insert(&mut self, address: Address, shown: Shown) -> Result<(), Failure> {
        self.spend(BYTES_PER_CELL + shown.text.len() + 2 * usize::from(shown.indent))?;
        self.shown.insert(address, shown);
        Ok(())
    }

    fn read_values(&mut self, book: &mut Book, name: &str) -> Result<(), Failure> {
        let mut reader = book.worksheet_cells_reader(name)?;
        let mut styles: BTreeMap<usize, (Format, u8)> = BTreeMap::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let (format, indent) = styles.entry(style).or_insert_with(|| {
                let style = reader.styles().get(style);
                let code = style.and_then(|style| style.number_format.as_ref());
                let indent = style.and_then(|style| style.alignment.as_ref()?.indent);
                (
                    code.map(|code| Format::parse(&code.format_code)).unwrap_or_default(),
                    indent.unwrap_or(0),
                )
            });
            let (text, form) = show(cell.get_value(), format);
            if !text.is_empty() {
                self.insert(
                    cell.get_position(),
                    Shown { text, form, indent: *indent, is_merged: false },
                )?;
            }
        }
        Ok(())
    }

    /// A program that writes formulas cannot calculate them. It saves no value, or 0 for each
    /// that it was not given a result for.
    fn mark_uncalculated(
        &mut self,
        book: &mut Book,
        name: &str,
        is_stale: bool,
    ) -> Result<(), Failure> {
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
        if is_stale {
            zeros.retain(|((_, column), _)| !columns_with_results.contains(column));
            missing.append(&mut zeros);
        }
        missing.into_iter().try_for_each(|(address, text)| {
            self.insert(
                address,
                Shown { text, form: Form::Uncalculated, indent: 0, is_merged: false },
            )
        })
    }

    /// A merged cell stands in each of its rows. Across columns it is a title or one wide cell, and
    /// only a header of links stands for each of them.
    fn spread(&mut self, Dimensions { start, end }: Dimensions) -> Result<(), Failure> {
        let Some(first) = self.shown.get(&start).cloned() else { return Ok(()) };
        let last_row = self.shown.last_key_value().map_or(0, |(&(row, _), _)| row);
        if Heading::new(&first.text).role().is_some_and(Role::is_link) {
            (start.1..=end.1)
                .skip(1)
                .try_for_each(|column| self.insert((start.0, column), first.clone()))?;
        }
        let copy = Shown { is_merged: true, ..first };
        (start.0..=end.0.min(last_row))
            .skip(1)
            .try_for_each(|row| self.insert((row, start.1), copy.clone()))
    }

    pub(super) fn into_sheet(mut self, name: String) -> Result<Sheet, Failure> {
        let (mut csv, mut special_cells) = (String::new(), Vec::new());
        let mut at: Address = (0, 0);
        for ((row, column), shown) in std::mem::take(&mut self.shown) {
            let lines = (row - at.0) as usize;
            let commas = (if lines > 0 { column } else { column - at.1 }) as usize;
            self.spend(lines + commas)?;
            at = (row, column);
            csv.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n(',', commas)));
            // A line break in a cell separates links as a space does, and must not shift the row numbers.
            let text = shown.text.replace(['\n', '\r'], " ").replace('"', "\"\"");
            let quote = if text.contains([',', ';', '\t', '|', '"']) { "\"" } else { "" };
            csv += quote;
            csv.extend(std::iter::repeat_n("  ", shown.indent.into()));
            if shown.form != Form::Text || shown.is_merged {
                let start = csv.len() + text.len() - text.trim_start().len();
                let cell = Cell::new(0, Span::new(start, start), shown.form);
                special_cells.push(Cell { is_merged: shown.is_merged, ..cell });
            }
            csv += &text;
            csv += quote;
        }
        Ok(Sheet { text: Text::new(name, csv), special_cells })
    }
}

fn show(value: &DataRef, format: &Format) -> (String, Form) {
    let time = |days: f64| match (days * 86_400_000.0).round() {
        millis if millis % 60_000.0 == 0.0 => format!("{} min", millis / 60_000.0),
        millis => format!("{} s", millis / 1000.0),
    };
    match value {
        DataRef::Float(value) => match format.show(*value) {
            Some(shown) => (shown, Form::Formatted),
            None => (digits(*value), if value.fract() == 0.0 { Form::Text } else { Form::Number }),
        },
        DataRef::DateTime(days) if days.is_duration() || days.as_f64() < 1.0 => {
            (time(days.as_f64()), Form::Number)
        }
        DataRef::DateTime(days) if format.is_a_time() && days.as_f64() < MOST_DAYS => {
            (time(days.as_f64()), if format.shows_days() { Form::Number } else { Form::Wrapped })
        }
        DataRef::DateTime(date) if date.as_f64() < LAST_DATE => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), Form::Text)
        }
        DataRef::DateTime(_) => ("(a date)".into(), Form::Text),
        other => (calamine::Data::from(other.clone()).to_string(), Form::Text),
    }
}
