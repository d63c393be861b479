//! Rows and columns of cells: what a table, a list in JSON and the nodes of a graph all come to.
//!
//! A column keeps only its filled cells, so memory grows with the text, however ragged it is.

use std::borrow::Cow;

use super::heading::Heading;
use crate::diagnostic::Diagnostic;
use crate::source::{Span, Text};
use crate::text::quoted;

/// Excel's limit.
pub(super) const MOST_COLUMNS: usize = 16_384;

/// How a cell's text stands for its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Form {
    #[default]
    Text,
    /// Its quotes are doubled.
    CsvEscaped,
    /// It has backslashes, and stands between quotes.
    JsonEscaped,
    /// A JSON list that serves as one id, such as `[0, 1]`. Its spaces do not count.
    Tuple,
    /// A number that a program wrote: a point in it is the decimal mark.
    Number,
    /// A number as a workbook shows it, perhaps with padding, separators and text around it.
    Formatted,
    /// A time of 24 hours or more, which a workbook shows as a time of day.
    Wrapped,
    /// A formula that was saved without its value.
    Uncalculated,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) span: Span,
    pub(super) form: Form,
    /// An item of a list, which names one job whatever separators it holds.
    pub(super) is_item: bool,
    /// A copy of the cell above, with which it is merged.
    pub(super) is_merged: bool,
}

impl Cell {
    pub(super) fn new(row: u32, span: Span, form: Form) -> Self {
        Self { row, span, form, ..Self::default() }
    }

    #[inline]
    pub(super) fn value(self, text: &Text) -> Cow<'_, str> {
        let raw = text.at(self.span);
        match self.form {
            Form::CsvEscaped => raw.replace("\"\"", "\"").into(),
            Form::JsonEscaped => {
                let string = text.at(Span { start: self.span.start - 1, end: self.span.end + 1 });
                serde_json::from_str::<String>(string).map_or(raw.into(), Cow::Owned)
            }
            Form::Tuple => raw.split_whitespace().collect::<String>().into(),
            _ => raw.into(),
        }
    }

    /// The error for a formula without its value.
    pub(super) fn uncalculated(self, text: &Text) -> Diagnostic {
        text.error(
            self.span,
            "this formula was never calculated, so the file does not hold its value",
        )
        .help("open the workbook in a spreadsheet program, let it recalculate, and save it again")
    }
}

/// The text of a table, and what a workbook knows of its cells beside their text.
pub(super) struct Sheet {
    pub(super) text: Text,
    /// In the order of the text. Of their places, only the starts count.
    pub(super) special_cells: Vec<Cell>,
}

impl Sheet {
    pub(super) fn plain(text: Text) -> Self {
        Self { text, special_cells: Vec::new() }
    }

    #[inline]
    pub(super) fn special_cell(&self, span: Span) -> Option<Cell> {
        let at = self.special_cells.binary_search_by_key(&span.start, |cell| cell.span.start);
        at.ok().map(|at| self.special_cells[at])
    }
}

pub(super) struct Column {
    pub(super) header: String,
    pub(super) heading: Heading,
    pub(super) place: Span,
    /// By row. A list has a cell for each item.
    pub(super) cells: Vec<Cell>,
}

impl Column {
    pub(super) fn new(header: &str, place: Span) -> Self {
        Self { header: header.into(), heading: Heading::new(header), place, cells: Vec::new() }
    }

    /// The column at `index`, which has no header. It is called by its number.
    pub(super) fn unnamed(index: usize, place: Span) -> Self {
        Self { header: format!("column {}", index + 1), ..Self::new("", place) }
    }

    /// Its header, for a message.
    pub(super) fn name(&self) -> String {
        quoted(&self.header)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// The first cell of `row`.
    #[inline]
    pub(super) fn at(&self, row: u32) -> Option<Cell> {
        self.all_at(row).first().copied()
    }

    #[inline]
    pub(super) fn all_at(&self, row: u32) -> &[Cell] {
        let is_in_row = |at: usize| self.cells.get(at).is_some_and(|cell| cell.row == row);
        // Most columns have one cell in each row.
        let guess = row as usize;
        let first = if is_in_row(guess) && !is_in_row(guess.wrapping_sub(1)) {
            guess
        } else {
            self.cells.partition_point(|cell| cell.row < row)
        };
        let len = (first..).take_while(|&at| is_in_row(at)).count();
        &self.cells[first..first + len]
    }

    /// Whether its cells say the same as those of `other`.
    pub(super) fn repeats(&self, other: &Self, text: &Text) -> bool {
        let content = |cell: &Cell| (cell.row, text.at(cell.span));
        self.cells.iter().map(content).eq(other.cells.iter().map(content))
    }
}

/// What a grid was made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Every row has a place for a cell of each column.
    Table,
    /// JSON objects, which need not have the same keys.
    Objects,
    /// The attributes of a graph's nodes, which are jobs already.
    Nodes,
}

impl Shape {
    /// What it calls a column.
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Table => "column",
            Self::Objects => "key",
            Self::Nodes => "attribute",
        }
    }
}

pub(super) struct Grid<'t> {
    pub(super) text: &'t Text,
    pub(super) shape: Shape,
    /// The header, or the start of the list.
    pub(super) place: Span,
    /// The key that it stands under, in JSON.
    pub(super) name: String,
    pub(super) columns: Vec<Column>,
    /// Where each row starts.
    pub(super) rows: Vec<Span>,
    /// The column of ids, if the format says which that is.
    pub(super) id_column: Option<usize>,
    /// The rows that stand inside others, as objects in JSON can, each with that other row.
    pub(super) nested_rows: Vec<(u32, u32)>,
    /// Whether its rows are pairs with no header. Their halves are the first two columns.
    pub(super) has_pairs: bool,
    /// Whether a row has cells past the header, which are not kept.
    pub(super) has_surplus: bool,
    /// The rows with more fields than the others, all of those past the header being empty.
    pub(super) long_rows: Vec<u32>,
    /// Each row that follows blank ones, and how many of those there are.
    pub(super) gaps: Vec<(u32, u32)>,
    /// Whether a semicolon separates the fields, as where the comma is the decimal mark.
    pub(super) comma_is_likely: bool,
}

impl<'t> Grid<'t> {
    pub(super) fn new(text: &'t Text, shape: Shape, place: Span) -> Self {
        Self {
            text,
            shape,
            place,
            name: String::new(),
            columns: Vec::new(),
            rows: Vec::new(),
            id_column: None,
            nested_rows: Vec::new(),
            has_pairs: false,
            has_surplus: false,
            long_rows: Vec::new(),
            gaps: Vec::new(),
            comma_is_likely: false,
        }
    }

    #[inline]
    pub(super) fn add_row(&mut self, place: Span) -> u32 {
        self.rows.push(place);
        self.rows.len() as u32 - 1
    }

    /// Makes room for the rest of the text, as if its rows were like those so far. Growing by
    /// doubling would copy each column, and touch twice the memory.
    pub(super) fn reserve_for_the_rest(&mut self) {
        let (Some(first), Some(last)) = (self.rows.first(), self.rows.last()) else { return };
        let bytes_left = self.text.body.len() - last.start as usize;
        let times_as_many = bytes_left / (last.start - first.start).max(1) as usize + 1;
        // Room that cannot be had now is no error: the rest may be shorter.
        _ = self.rows.try_reserve(self.rows.len() * times_as_many);
        for Column { cells, .. } in &mut self.columns {
            _ = cells.try_reserve(cells.len() * times_as_many);
        }
    }

    /// What its name says.
    pub(super) fn heading(&self) -> Heading {
        Heading::new(&self.name)
    }

    /// The indices of the columns that have a cell.
    pub(super) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&at| !self.columns[at].is_empty())
    }

    /// "the column `x`", or the key, or the attribute.
    pub(super) fn spoken(&self, column: usize) -> String {
        format!("the {} {}", self.shape.noun(), self.columns[column].name())
    }
}

/// All that a file holds.
pub(super) struct Grids<'t> {
    pub(super) jobs: Grid<'t>,
    /// Further tables, or the members beside the jobs in JSON.
    pub(super) others: Vec<Grid<'t>>,
}
