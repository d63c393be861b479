//! The typed table that every format, and every object of Python, fills.
//!
//! A column keeps only its filled cells, so memory grows with the input, however ragged that is.

use std::fmt::Write;
use std::ops::Range;

use rayon::prelude::*;
use wct::Decimal;

use super::role::Role;
use super::runs::RUN_ROWS;
use super::unit::Unit;
use crate::diagnostic::Diagnostic;
use crate::source::{MAX_BYTES, Span};
use crate::text::counted;

/// Excel's limit.
const MOST_COLUMNS: usize = 16_384;
/// A sheet holds its file, and again the cells that it has mended.
const MAX_TEXT: usize = 2 * MAX_BYTES;

/// What goes into a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// What a person may have typed: an id, `90 min`, or several links such as `a, b`. A date is
    /// written as in ISO 8601, and a flag as `true` or `false`.
    Text(&'a str),
    /// An item of a list, which names one job whatever separators it holds.
    Item(&'a str),
    /// A number, or with a unit a time. As an id it is its digits.
    Number(Decimal, Option<Unit>),
    /// The same, where it is shown as this text, such as `1.10`. That is its id.
    Shown(&'a str, Decimal, Option<Unit>),
    /// A formula that was saved without its value.
    Uncalculated(&'a str),
}

/// What a table was made from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Cells as a spreadsheet has them. Its header is still among its rows, and so may be titles.
    Sheet,
    /// Named columns, such as a data frame's or the keys of JSON's objects.
    #[default]
    Records,
    /// The nodes of a graph, which are all jobs.
    Nodes,
    /// Links. Those that are listed inside a job have its row as their [parent](Table::set_parent).
    Links,
}

/// Whether a row is a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Standing {
    #[default]
    Work,
    /// A job whose weight is 0, unless it is given one.
    Dummy,
    /// It takes no time, and only hands on its links. With a weight it is a milestone.
    Junction,
    /// It hands on its links, and its numbers do not count.
    Skipped,
    /// It is left out with its links.
    Done,
    /// Nothing, such as a comment.
    Blank,
}

/// Which way the arrows of a graph, or of a table of links, point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrows {
    /// From what comes first, unless the caller reverses them.
    #[default]
    Forward,
    /// Either way. It is a question, unless the nodes have durations or weights.
    Doubtful,
    /// From what comes first, as their tool is known to mean them.
    Settled,
}

/// All of a row but its cells.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Row {
    /// Where it starts in its file, counting from 1; in a workbook, its row.
    pub(super) line: u32,
    /// How many fields it has in a CSV file, empty ones too.
    pub(super) width: u16,
    /// How many blank rows stand right above it.
    pub(super) gap: u8,
    pub(super) is_hidden: bool,
    /// Whether a cell of the row above is merged into it.
    pub(super) is_merged: bool,
    pub(super) standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Text,
    Item,
    Uncalculated,
    Number,
}

// Cells are the largest part of a table, and would else be a quarter larger.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(super) struct Cell {
    pub(super) row: u32,
    /// Where its text starts. For a number, its index among the table's, which says that.
    start: u32,
    end: u32,
    kind: Kind,
}

impl Cell {
    pub(super) fn is_text(self) -> bool {
        self.kind == Kind::Text
    }

    pub(super) fn is_uncalculated(self) -> bool {
        self.kind == Kind::Uncalculated
    }
}

#[derive(Clone, Copy, Debug)]
struct Number {
    digits: i64,
    places: i32,
    unit: Option<Unit>,
    /// Where its text starts.
    start: u32,
}

/// A column of a [`Table`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Column {
    /// What options and messages call it.
    pub header: String,
    /// What the format says that it holds, whatever its header.
    pub role: Option<Role>,
    /// Whether a link in it may name a job that has no row, as in a map from jobs to lists.
    pub is_open: bool,
    /// Whether it labels the rows, as a data frame's index does. Links may name jobs by it, and it has
    /// the ids if no other column does.
    pub is_index: bool,
    /// What its role is read from, if that is not the whole header: `duration` of `data.duration`.
    pub name: Option<String>,
    /// The unit of its times, if the file names one elsewhere.
    pub(super) unit: Option<Unit>,
    /// By row. A list has a cell for each item.
    pub(super) cells: Vec<Cell>,
}

impl Column {
    /// The first cell of `row`.
    #[inline]
    pub(super) fn first_at(&self, row: u32) -> Option<Cell> {
        match self.cells.get((row as usize).wrapping_sub(1)..) {
            // Most columns have one cell in each row.
            Some([above, own, ..]) if above.row != row && own.row == row => Some(*own),
            _ => self.all_at(row).first().copied(),
        }
    }

    /// The cells of `row`.
    #[inline]
    pub(super) fn all_at(&self, row: u32) -> &[Cell] {
        self.all_from(&mut (row as usize), row)
    }

    /// The same, where the first of them is likely at `cursor`. That moves past them.
    #[inline]
    pub(super) fn all_from(&self, cursor: &mut usize, row: u32) -> &[Cell] {
        let row_at = |at: usize| self.cells.get(at).map(|cell| cell.row);
        let is_after_earlier = *cursor == 0 || row_at(*cursor - 1).is_some_and(|it| it < row);
        if !is_after_earlier || row_at(*cursor).is_some_and(|it| it < row) {
            *cursor = self.cells.partition_point(|cell| cell.row < row);
        }
        let first = *cursor;
        *cursor += (first..).take_while(|&at| row_at(at) == Some(row)).count();
        &self.cells[first..*cursor]
    }
}

/// An arrow between two rows, or two jobs, and the line that has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) before: u32,
    pub(super) after: u32,
    pub(super) line: u32,
}

/// Rows and columns of typed cells, for [`Reader::read_tables`](crate::Reader::read_tables).
///
/// ```
/// use wct::Decimal;
/// use wct_io::{Reader, Shape, Table, Unit, Value};
///
/// let mut table = Table::new("plan", Shape::Records);
/// let [task, duration, needs] = ["task", "duration", "needs"].map(|it| table.add_column(it));
/// for (name, minutes) in [("prep", 240), ("launch", 15)] {
///     let row = table.add_row();
///     table.push(row, task, Value::Text(name));
///     table.push(row, duration, Value::Number(Decimal::new(minutes, 0), Some(Unit::Minute)));
/// }
/// table.push(1, needs, Value::Item("prep"));
///
/// let (jobs, _) = Reader::new().read_tables(vec![table])?;
/// assert_eq!(jobs.instance().predecessors(jobs.find("launch")?), [jobs.find("prep")?]);
/// # Ok::<(), wct_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// What options call it, such as a sheet's name or its key in JSON. The jobs' own has none.
    pub tag: String,
    /// Its rows.
    pub rows: Vec<Row>,
    /// Its columns.
    pub columns: Vec<Column>,
    /// The file, for messages.
    pub(super) name: String,
    pub(super) shape: Shape,
    /// The line of the header, if there is one.
    pub(super) header_line: Option<u32>,
    /// The separator of a CSV file.
    pub(super) separator: Option<u8>,
    /// Arrows between its rows that carry nothing else.
    pub(super) arcs: Vec<Link>,
    /// Which way its links point.
    pub arrows: Arrows,
    /// Whether people know its rows by their labels, where they have any.
    pub(super) has_opaque_ids: bool,
    /// Whether a label only says what kind of job it is.
    pub(super) has_rules_as_labels: bool,
    /// Other names of its rows, such as the further outputs of a command.
    pub(super) aliases: Vec<(String, u32)>,
    /// The ids that its rows have in the file, where they get others. Only an answer may use them.
    pub(super) former_ids: Vec<(String, u32)>,
    /// Whether it is a tool's record of earlier runs, which may hold jobs that are gone.
    pub(super) is_log: bool,
    /// Whether it is a sheet that its workbook does not show.
    pub(super) is_hidden: bool,
    /// Whether options can name its columns by their places.
    pub(super) has_places: bool,
    /// Whether they must, since which row is its header is a question.
    pub(super) is_header_in_doubt: bool,
    text: String,
    numbers: Vec<Number>,
    /// For the first rows; the others have none.
    parents: Vec<Option<u32>>,
}

impl Table {
    /// A table with no cells. `name` stands for a file's name in messages.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self { name: name.into(), shape, ..Self::default() }
    }

    /// Adds a column, and returns its index.
    pub fn add_column(&mut self, header: &str) -> usize {
        self.columns.push(Column { header: header.trim().into(), ..Column::default() });
        self.columns.len() - 1
    }

    /// Adds a row, and returns its index. Messages and options count rows from 1.
    #[inline]
    pub fn add_row(&mut self) -> u32 {
        self.add_row_on(self.rows.len() as u32 + 1)
    }

    #[inline]
    pub(super) fn add_row_on(&mut self, line: u32) -> u32 {
        self.rows.push(Row { line, ..Row::default() });
        self.rows.len() as u32 - 1
    }

    /// Says that `row` stands inside this row of the jobs' table, as a subtask or a link in JSON does.
    pub fn set_parent(&mut self, row: u32, parent: u32) {
        self.parents.resize(self.parents.len().max(row as usize + 1), None);
        self.parents[row as usize] = Some(parent);
    }

    pub(super) fn parent(&self, row: u32) -> Option<u32> {
        *self.parents.get(row as usize)?
    }

    pub(super) fn has_parents(&self) -> bool {
        !self.parents.is_empty()
    }

    /// Adds a cell, or a further item to it. Blank text is no cell. Cells may come in any order.
    #[inline]
    pub fn push(&mut self, row: u32, column: usize, value: Value) {
        let start = self.text.len();
        let (text, kind) = match value {
            _ if start > MAX_TEXT || column >= self.columns.len() => return,
            Value::Text(text) | Value::Item(text) if text.trim().is_empty() => return,
            Value::Text(text) if self.shape == Shape::Sheet => (text.trim_end(), Kind::Text),
            Value::Text(text) => (text, Kind::Text),
            Value::Item(text) => (text, Kind::Item),
            Value::Uncalculated(text) => (text, Kind::Uncalculated),
            Value::Shown(text, number, unit) => (text, self.store(number, unit, start)),
            Value::Number(number, unit) => {
                // Most numbers are small and whole, and print faster as such.
                _ = match i64::try_from(number.in_places(0)) {
                    Ok(whole) if number.places() == 0 => write!(self.text, "{whole}"),
                    _ => write!(self.text, "{number}"),
                };
                unit.inspect(|unit| _ = write!(self.text, " {}", unit.name()));
                ("", self.store(number, unit, start))
            }
        };
        self.text.push_str(text);
        let start = if kind == Kind::Number { self.numbers.len() - 1 } else { start };
        let cell = Cell { row, start: start as u32, end: self.text.len() as u32, kind };
        self.columns[column].cells.push(cell);
    }

    /// Gives a sheet the text that its cells are [spans](Self::push_span) of.
    pub(super) fn over(self, text: String) -> Self {
        Self { text, ..self }
    }

    /// Adds the rows of a sheet over the same text. A new column gets `room` for its cells.
    pub(super) fn append(&mut self, below: Self, room: impl Fn(usize) -> usize) {
        let above = self.rows.len() as u32;
        self.rows.extend(below.rows);
        for (at, Column { cells, .. }) in below.columns.into_iter().enumerate() {
            if at == self.columns.len() {
                self.columns
                    .push(Column { cells: Vec::with_capacity(room(at)), ..Column::default() });
            }
            let moved = cells.into_iter().map(|cell| Cell { row: above + cell.row, ..cell });
            self.columns[at].cells.extend(moved);
        }
    }

    #[inline]
    pub(super) fn push_span(&mut self, row: u32, column: usize, Span { start, end }: Span) {
        self.columns[column].cells.push(Cell { row, start, end, kind: Kind::Text });
    }

    /// A number of over 18 digits stays text, which then has one reading.
    fn store(&mut self, number: Decimal, unit: Option<Unit>, start: usize) -> Kind {
        let Ok(digits) = number.in_places(number.places()).try_into() else { return Kind::Text };
        self.numbers.push(Number { digits, places: number.places(), unit, start: start as u32 });
        Kind::Number
    }

    /// Puts the cells in the order of their rows, and refuses a table past the limits.
    pub(super) fn finish(&mut self) -> Result<(), Diagnostic> {
        for Column { cells, .. } in &mut self.columns {
            if !cells.is_sorted_by_key(|cell| cell.row) {
                cells.sort_by_key(|cell| cell.row);
            }
            cells.truncate(cells.partition_point(|cell| (cell.row as usize) < self.rows.len()));
        }
        self.check_limits()
    }

    pub(super) fn check_limits(&self) -> Result<(), Diagnostic> {
        if self.columns.len() > MOST_COLUMNS {
            let limit = counted(MOST_COLUMNS, "column");
            Err(self.error(format!("there are too many columns or keys: the limit is {limit}")))
        } else if self.text.len() > MAX_TEXT {
            Err(self.error("the table is larger than 2 GiB"))
        } else {
            Ok(())
        }
    }

    /// The text of `cell`, with its indent.
    #[inline]
    pub(super) fn indented(&self, cell: Cell) -> &str {
        let start = self.stored(cell).map_or(cell.start, |number| number.start);
        &self.text[start as usize..cell.end as usize]
    }

    #[inline]
    fn stored(&self, cell: Cell) -> Option<&Number> {
        (cell.kind == Kind::Number).then(|| &self.numbers[cell.start as usize])
    }

    /// In a sheet, spaces around a cell are layout. Elsewhere they are part of an id.
    #[inline(always)]
    pub(super) fn text(&self, cell: Cell) -> &str {
        let text = self.indented(cell);
        let is_bare = text.as_bytes().first().is_some_and(u8::is_ascii_graphic);
        if is_bare || self.shape != Shape::Sheet { text } else { text.trim_start() }
    }

    /// The number in `cell`, if it came as one.
    #[inline]
    pub(super) fn number(&self, cell: Cell) -> Option<(Decimal, Option<Unit>)> {
        self.stored(cell).map(|number| (Decimal::new(number.digits, number.places), number.unit))
    }

    /// The first cell of `row` in the first of `columns` that has one.
    #[inline(always)]
    pub(super) fn first(&self, row: u32, columns: &[usize]) -> Option<(usize, Cell)> {
        match *columns {
            [] => None,
            [only] => Some((only, self.columns[only].first_at(row)?)),
            _ => columns.iter().find_map(|&at| Some((at, self.columns[at].first_at(row)?))),
        }
    }

    /// The text of that cell, or nothing.
    #[inline]
    pub(super) fn text_at(&self, row: u32, columns: &[usize]) -> &str {
        self.first(row, columns).map_or("", |(_, cell)| self.text(cell))
    }

    pub(super) fn header(&self, column: usize) -> &str {
        &self.columns[column].header
    }

    pub(super) fn has_gaps(&self, column: usize) -> bool {
        self.columns[column].cells.len() < self.rows.len()
    }

    pub(super) fn is_mostly_filled(&self, column: usize) -> bool {
        self.columns[column].cells.len() * 2 > self.rows.len()
    }

    /// Whether the cells of `column` count up from 0 or from 1.
    pub(super) fn counts_rows(&self, column: usize) -> bool {
        let counts_from =
            |first: usize| self.texts(column).zip(first..).all(|(it, n)| it.parse() == Ok(n));
        counts_from(0) || counts_from(1)
    }

    pub(super) fn texts(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.columns[column].cells.iter().map(|&cell| self.text(cell))
    }

    /// The filled columns of `row`, each with its first cell.
    pub(super) fn cells_of(&self, row: u32) -> impl Iterator<Item = (usize, Cell)> + Clone {
        (0..self.columns.len()).filter_map(move |column| self.first(row, &[column]))
    }

    pub(super) fn row_indices(&self) -> Range<u32> {
        0..self.rows.len() as u32
    }

    /// Keeps only some rows of a sheet.
    pub(super) fn retain_rows(&mut self, keep: impl Fn(u32) -> bool) {
        let (mut kept, mut row) = (0, 0);
        let mut places = Vec::with_capacity(self.rows.len());
        self.rows.retain(|_| {
            let is_kept = keep(row);
            places.push(if is_kept { kept } else { u32::MAX });
            (kept, row) = (kept + u32::from(is_kept), row + 1);
            is_kept
        });
        let retain = |column: &mut Column| {
            column.cells.retain_mut(|cell| {
                cell.row = places[cell.row as usize];
                cell.row != u32::MAX
            });
        };
        match places.len() {
            ..=RUN_ROWS => self.columns.iter_mut().for_each(retain),
            _ => self.columns.par_iter_mut().for_each(retain),
        }
    }

    /// Keeps only the cells of some columns, as mere text.
    pub(super) fn retain_cells(&mut self, keep: impl Fn(usize) -> bool) {
        let (kept, others): (Vec<_>, Vec<_>) = (0..self.columns.len()).partition(|&at| keep(at));
        // These go first, so that the new text can have their memory.
        others.into_iter().for_each(|at| self.columns[at].cells = Vec::new());
        let mut text = String::new();
        for at in kept {
            let mut cells = std::mem::take(&mut self.columns[at].cells);
            for cell in &mut cells {
                let start = text.len() as u32;
                text.push_str(self.indented(*cell));
                *cell = Cell { start, end: text.len() as u32, kind: Kind::Text, ..*cell };
            }
            self.columns[at].cells = cells;
        }
        (self.text, self.numbers) = (text, Vec::new());
    }

    /// An error about the whole table.
    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).in_file(&self.name)
    }
}
