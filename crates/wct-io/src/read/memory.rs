//! A table that is already in memory, such as a data frame.
//!
//! Its values are written out as text, a line for each row, so that messages can show them and the
//! rules of files apply. They are never split or searched again: each keeps its place and its form.

use std::borrow::Cow;
use std::fmt::Write;
use std::time::Duration;

use super::grid::{Cell, Column, Form, Grid, Grids, MOST_COLUMNS, Shape};
use super::roles::Choices;
use super::table::{Row, Sieve};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::{MAX_BYTES, Span, Text};
use crate::text::{counted, quoted};

/// What a cell of a [`Table`] holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// An empty cell.
    #[default]
    Missing,
    /// Read as in a file: an id, `"90 min"`, or several links such as `"a, b"`.
    Text(Cow<'a, str>),
    /// As an id, it is its digits.
    Integer(i128),
    /// NaN is an empty cell. As an id, 3.0 is `3`.
    Float(f64),
    /// A time, which is counted in seconds.
    Duration(Duration),
    /// Links, each of which is one id.
    List(Vec<Value<'a>>),
}

macro_rules! value_from {
    ($($from:ty => $variant:ident),*) => {$(
        impl<'a> From<$from> for Value<'a> {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(&'a str => Text, String => Text, i32 => Integer, u32 => Integer, i64 => Integer, u64 => Integer, f64 => Float, Duration => Duration);

impl<'a, T: Into<Self>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

impl<'a, T: Into<Self>> From<Vec<T>> for Value<'a> {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// A cell of a [`Table`]. Rows and columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// Not counting the header.
    pub row: usize,
    /// In the order in which the columns were added.
    pub column: usize,
}

/// A table for [`Reader::read_table`](crate::Reader::read_table), built column by column.
///
/// ```
/// use std::time::Duration;
/// use wct_io::{Reader, Table};
///
/// let mut table = Table::new("plan");
/// table
///     .column("task", ["prep", "launch"])
///     .column("duration", [Duration::from_secs(240), Duration::from_millis(1500)])
///     .column("weight", [None, Some(20.5)])
///     .column("needs", [vec![], vec!["prep"]]);
/// let (jobs, positions) = Reader::new().default_weight("0").read_table(&table)?;
///
/// let launch = jobs.find("launch")?;
/// assert_eq!((jobs.instance().duration(launch), jobs.scale().time_places), (15, 1));
/// assert_eq!(positions[launch.index()].row, 1);
/// # Ok::<(), wct_io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    name: String,
    columns: Vec<WrittenColumn>,
    is_graph: bool,
}

/// A value, or an item of a list, as text.
#[derive(Clone, Copy, Debug)]
struct Piece {
    row: usize,
    /// Where it ends in its column's text. It starts where the one before ends.
    end: usize,
    form: Form,
    is_item: bool,
}

#[derive(Clone, Debug, Default)]
struct WrittenColumn {
    header: String,
    text: String,
    pieces: Vec<Piece>,
    rows: usize,
}

impl WrittenColumn {
    fn push(&mut self, value: Value, is_item: bool) {
        // Writing to a `String` cannot fail.
        match &value {
            Value::Text(text) if !text.trim().is_empty() => self.text.push_str(text),
            Value::Integer(number) => self.text.push_str(itoa::Buffer::new().format(*number)),
            Value::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                self.text.push_str(itoa::Buffer::new().format(*number as i64));
            }
            Value::Float(number) if !number.is_nan() => _ = write!(self.text, "{number}"),
            Value::Duration(time) if time.subsec_nanos() == 0 => {
                _ = write!(self.text, "{} s", time.as_secs())
            }
            Value::Duration(time) => {
                _ = write!(self.text, "{}.{:09} s", time.as_secs(), time.subsec_nanos())
            }
            _ => return,
        }
        let form = if matches!(value, Value::Text(_)) { Form::Text } else { Form::Number };
        self.pieces.push(Piece { row: self.rows, end: self.text.len(), form, is_item });
    }
}

impl Table {
    /// A table with no columns. `name` stands for a file's name in messages.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), columns: Vec::new(), is_graph: false }
    }

    /// A table whose rows are the nodes of a graph. They are read as objects in JSON are: none is
    /// taken for a total, a comment or a header, and a missing duration is only a warning.
    pub fn graph(name: impl Into<String>) -> Self {
        Self { is_graph: true, ..Self::new(name) }
    }

    /// Adds a column. All must have the same length.
    pub fn column<'a>(
        &mut self,
        header: impl Into<String>,
        values: impl IntoIterator<Item = impl Into<Value<'a>>>,
    ) -> &mut Self {
        let mut column = WrittenColumn { header: header.into(), ..WrittenColumn::default() };
        let values = values.into_iter();
        // A hint is no promise, and a column of empty cells needs no room.
        let room = values.size_hint().0.min(1 << 20);
        column.pieces.reserve(room);
        column.text.reserve(4 * room);
        for value in values {
            match value.into() {
                Value::List(items) => {
                    // A list in a list is more of its items.
                    let (mut items, mut outer) = (items.into_iter(), Vec::new());
                    loop {
                        match items.next() {
                            Some(Value::List(inner)) => {
                                outer.push(std::mem::replace(&mut items, inner.into_iter()))
                            }
                            Some(item) => column.push(item, true),
                            None => match outer.pop() {
                                Some(rest) => items = rest,
                                None => break,
                            },
                        }
                    }
                }
                value => column.push(value, false),
            }
            column.rows += 1;
        }
        self.columns.push(column);
        self
    }

    fn check_shape(&self) -> Result<usize, Diagnostic> {
        let error = |message: String| Err(Diagnostic::error(message).in_file(&self.name));
        let Some(first) = self.columns.first() else {
            return error("the table has no columns".into());
        };
        if self.columns.len() > MOST_COLUMNS {
            return error(format!(
                "the table has too many columns: the limit is {}",
                counted(MOST_COLUMNS, "column")
            ));
        }
        if let Some(other) = self.columns.iter().find(|column| column.rows != first.rows) {
            let [first, other] = [first, other].map(|column| {
                format!("{} has {}", quoted(&column.header), counted(column.rows, "row"))
            });
            return error(format!("the columns differ in length: {first}, and {other}"));
        }
        let bytes = |column: &WrittenColumn| {
            column.header.len() + column.text.len() + column.pieces.len() + column.rows + 1
        };
        let size = self.columns.iter().map(bytes).sum();
        if size > MAX_BYTES { error("the table is larger than 1 GiB".into()) } else { Ok(size) }
    }

    pub(super) fn lay_out(&self) -> Result<LaidOut, Diagnostic> {
        let mut body = String::with_capacity(self.check_shape()?);
        let append = |body: &mut String, part: &str| {
            body.push_str(part);
            Span::new(body.len() - part.len(), body.len())
        };
        let (width, rows) = (self.columns.len(), self.columns[0].rows);
        let separator = |at: usize| if at + 1 == width { '\n' } else { ',' };
        let mut headers = Vec::new();
        for (at, column) in self.columns.iter().enumerate() {
            headers.push(append(&mut body, column.header.trim()));
            body.push(separator(at));
        }
        let mut line_starts = vec![0];
        let mut cells =
            Vec::with_capacity(self.columns.iter().map(|column| column.pieces.len()).sum());
        let mut next_pieces = vec![0_usize; width];
        for row in 0..rows {
            line_starts.push(body.len() as u32);
            for (at, (column, next)) in self.columns.iter().zip(&mut next_pieces).enumerate() {
                let first = *next;
                while let Some(piece) = column.pieces.get(*next).filter(|piece| piece.row == row) {
                    if *next > first {
                        body.push(' ');
                    }
                    let start = next.checked_sub(1).map_or(0, |before| column.pieces[before].end);
                    let span = append(&mut body, &column.text[start..piece.end]);
                    cells.push((
                        at,
                        Cell { is_item: piece.is_item, ..Cell::new(row as u32, span, piece.form) },
                    ));
                    *next += 1;
                }
                body.push(separator(at));
            }
        }
        let text = Text::with_lines(self.name.clone(), body, line_starts);
        let shape = if self.is_graph { Shape::Objects } else { Shape::Table };
        Ok(LaidOut { text, shape, headers, cells })
    }
}

/// A [`Table`] as one text.
pub(super) struct LaidOut {
    pub(super) text: Text,
    shape: Shape,
    headers: Vec<Span>,
    /// In the order of the text, each with its column.
    cells: Vec<(usize, Cell)>,
}

impl LaidOut {
    pub(super) fn grids(&self, choices: &Choices, log: &mut Log) -> Result<Grids<'_>, Diagnostic> {
        let text = &self.text;
        let end = self.headers.last().map_or(0, |span| span.end);
        let mut grid = Grid::new(text, self.shape, Span { start: 0, end });
        for (at, &span) in self.headers.iter().enumerate() {
            grid.columns.push(if span.is_empty() {
                Column::unnamed(at, span)
            } else {
                Column::new(text.at(span), span)
            });
        }
        let mut sieve = match self.shape {
            Shape::Table => Sieve::new(grid, choices),
            _ => Sieve::taking_all(grid),
        };
        let mut row = Row { width: self.headers.len(), ..Row::default() };
        let mut next_row = 0;
        for cells in self.cells.chunk_by(|(_, a), (_, b)| a.row == b.row) {
            row.cells.clear();
            row.cells.extend(cells);
            row.blanks_above = cells[0].1.row - next_row;
            next_row = cells[0].1.row + 1;
            sieve.add(&row, log)?;
        }
        Ok(sieve.finish(log))
    }

    /// The cell that holds `place`.
    pub(super) fn position(&self, place: Span) -> Position {
        let after = self.cells.partition_point(|(_, cell)| cell.span.start <= place.start);
        let (column, cell) = self.cells.get(after.saturating_sub(1)).copied().unwrap_or_default();
        Position { row: cell.row as usize, column }
    }
}
