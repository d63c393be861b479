//! What options and messages call the rows and the columns of a table.

use std::ops::{Range, RangeInclusive};

use super::role::Role;
use super::table::{Shape, Table};
use crate::diagnostic::Diagnostic;
use crate::setting::{Flag, Setting};
use crate::text::{is_same, quoted, shortened};

/// A message shows this many cells on each side of the one that it is about.
const SHOWN_BESIDE: usize = 5;

impl Table {
    /// What options call `row`: its line in a sheet, and else its place from 1.
    pub(super) fn number_of(&self, row: u32) -> u32 {
        if self.shape == Shape::Sheet { self.rows[row as usize].line } else { row + 1 }
    }

    /// The rows with these [numbers](Self::number_of).
    pub(super) fn rows_numbered(&self, numbers: RangeInclusive<u32>) -> Range<usize> {
        let up_to = |number: u32| match self.shape {
            Shape::Sheet => self.rows.partition_point(|row| row.line <= number),
            _ => self.rows.len().min(number as usize),
        };
        let start = up_to(numbers.start().saturating_sub(1));
        start..up_to(*numbers.end()).max(start)
    }

    /// `flag` for these rows, which rise.
    pub(super) fn for_rows(&self, flag: Flag, rows: &[u32]) -> Setting {
        let range = |run: &[u32]| match (self.number_of(run[0]), self.number_of(run[run.len() - 1]))
        {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        let ranges = Vec::from_iter(rows.chunk_by(|a, b| a + 1 >= *b).map(range)).join(",");
        flag.with(if self.tag.is_empty() { ranges } else { format!("{}:{ranges}", self.tag) })
    }

    /// What options call `column`: its header, or its place if that does not tell it apart.
    pub(super) fn reference(&self, column: usize) -> String {
        let header = &self.columns[column].header;
        let is_shared = self.columns.iter().filter(|other| other.header == *header).count() > 1;
        let is_unfit = header.is_empty() || is_shared || header.contains(char::is_control);
        if is_unfit && self.has_places || self.is_header_in_doubt {
            format!("#{}", column + 1)
        } else {
            header.clone()
        }
    }

    /// The columns that an option names: by their header, or as `#2`.
    pub(super) fn find(&self, reference: &str) -> Vec<usize> {
        let columns = 0..self.columns.len();
        let named =
            Vec::from_iter(columns.filter(|&at| is_same(&self.columns[at].header, reference)));
        let place =
            reference.strip_prefix('#').and_then(|it| it.parse::<usize>().ok()?.checked_sub(1));
        let place =
            place.filter(|&at| self.has_places && at < self.columns.len() && named.is_empty());
        place.map_or(named, |at| vec![at])
    }

    /// The setting that gives `role` to `column`.
    pub(super) fn giving(&self, role: Role, column: usize) -> Setting {
        Flag::Column.pair(role, self.reference(column))
    }

    pub(super) fn ignoring(&self, column: usize) -> [Setting; 1] {
        [self.giving(Role::Ignore, column)]
    }

    /// `column` for a sentence.
    pub(super) fn spoken(&self, column: usize) -> String {
        match &*self.columns[column].header {
            "" => format!("column {}", column + 1),
            header => quoted(header),
        }
    }

    pub(super) fn note(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::note(message).in_file(&self.name)
    }

    /// An error that shows `row`, and marks its cell in `column`, or else its first.
    pub(super) fn error_at(&self, row: u32, column: Option<usize>, message: String) -> Diagnostic {
        let cells = Vec::from_iter(self.cells_of(row));
        let marked = cells.iter().position(|&(at, _)| Some(at) == column).unwrap_or(0);
        let first = marked.saturating_sub(SHOWN_BESIDE);
        let shown = cells.iter().skip(first).take(2 * SHOWN_BESIDE + 1);
        let shown = Vec::from_iter(shown.map(|&(_, cell)| shortened(self.text(cell), 40)));
        self.error(message).show_cells(self.rows[row as usize].line, &shown, marked - first)
    }

    /// An error that shows the first cell of `column`.
    pub(super) fn error_in(&self, column: usize, message: String) -> Diagnostic {
        match self.columns[column].cells.first() {
            Some(cell) => self.error_at(cell.row, Some(column), message),
            None => self.error(message),
        }
    }
}
