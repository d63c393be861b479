//! A table with the roles of its columns, and the jobs of its rows.

use super::roles::Roles;
use crate::read::heading::Heading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Column, Shape, Standing, Table};
use crate::setting::{Flag, Setting};

/// This many filled cells show what a column holds.
pub(super) const SAMPLE: usize = 1000;
/// The cells of a table are worth freeing early if it has more rows than this.
const LARGE: usize = 100_000;
/// What follows the end of a table starts at most this many rows above the first that is in doubt.
const MOST_TITLE_ROWS: usize = 4;

/// An entry of the draft, and a row that is about it.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) entry: u32,
    pub(super) row: u32,
}

pub(super) struct Part {
    pub(super) table: Table,
    pub(super) headings: Vec<Heading>,
    pub(super) roles: Roles,
    /// Whether it is the file's own table, and not one beside it.
    pub(super) is_main: bool,
    /// Whether it is the table of `--jobs`, whose rows may name several jobs or none.
    pub(super) is_beside: bool,
    /// For each row, what the caller has said of it. Empty if nothing has been.
    pub(super) said: Vec<Option<Flag>>,
    /// A later list overrides an earlier one. The last has the rows that name their job by its id.
    pub(super) matches: Vec<Vec<Match>>,
}

impl Part {
    pub(super) fn new(table: Table, reader: &Reader) -> Self {
        let heading = |column: &Column| {
            let heading = Heading::new(column.name.as_ref().unwrap_or(&column.header));
            heading.or_unit(column.unit)
        };
        let headings = Vec::from_iter(table.columns.iter().map(heading));
        let roles = Roles::new(&table, &headings, reader);
        let mut said = Vec::new();
        for (flag, numbers) in reader.rows_of(&table.tag) {
            said.resize(table.rows.len(), None);
            said[table.rows_numbered(numbers)].fill(Some(flag));
        }
        Self { table, headings, roles, is_main: false, is_beside: false, said, matches: Vec::new() }
    }

    #[inline]
    pub(super) fn said_of(&self, row: u32) -> Option<Flag> {
        self.said.get(row as usize).copied().flatten()
    }

    #[inline]
    pub(super) fn standing(&self, row: u32) -> Standing {
        self.table.rows[row as usize].standing
    }

    /// The text of `row` in the first filled column of this role.
    #[inline]
    pub(super) fn text(&self, row: u32, role: Role) -> &str {
        self.table.text_at(row, self.roles.of(role))
    }

    /// The id of `row`, or else its label.
    #[inline]
    pub(super) fn name(&self, row: u32) -> &str {
        match self.text(row, Role::Id) {
            "" => self.text(row, Role::Label),
            id => id,
        }
    }

    /// The filled columns that have no role.
    pub(super) fn unused(&self) -> impl Iterator<Item = usize> {
        let is_filled = |at: &usize| !self.table.columns[*at].cells.is_empty();
        (0..self.headings.len()).filter(is_filled).filter(|&at| !self.roles.is_used(at))
    }

    pub(super) fn all_matches(&self) -> impl Iterator<Item = Match> + Clone {
        self.matches.iter().flatten().copied()
    }

    /// For each row, the entry that it is about, or the last of them.
    pub(super) fn entries(&self) -> Vec<Option<u32>> {
        let mut entries = vec![None; self.table.rows.len()];
        self.all_matches().for_each(|it| entries[it.row as usize] = Some(it.entry));
        entries
    }

    /// Frees the memory of a large table, but for the names by which an error shows a row.
    pub(super) fn shed(&mut self) {
        if self.table.rows.len() > LARGE {
            self.table.retain_cells(|at| self.roles.names().any(|names| names == at));
        }
    }

    /// Whether it has links and nothing else that a plan uses.
    pub(super) fn has_only_links(&self) -> bool {
        self.roles.links().next().is_some() && !self.roles.has_numbers()
    }

    /// The answers by which these `rows` are no jobs: they are no work, they are headings, or the
    /// table has ended above them.
    pub(super) fn ways_to_drop(&self, rows: &[u32]) -> Vec<(String, [Setting; 1])> {
        let table = &self.table;
        let mut answers = vec![("it is no work".into(), [table.for_rows(Flag::SkipRows, rows)])];
        let has_rows_below = rows[0] as usize + rows.len() < table.rows.len();
        if table.shape != Shape::Nodes && has_rows_below {
            let text = "it is a summary of the rows below it".into();
            answers.push((text, [table.for_rows(Flag::SummaryRows, rows)]));
        }
        let mut above = (1..=rows[0]).rev().take(MOST_TITLE_ROWS);
        let after_gap = above.find(|&row| table.rows[row as usize].gap > 0);
        let next = after_gap.or((rows[0] > 0 && has_rows_below).then_some(rows[0]));
        if let Some(last) = next.filter(|_| table.has_places).map(|row| table.number_of(row - 1)) {
            answers.push((format!("the table ends at row {last}"), [Flag::LastRow.with(last)]));
        }
        answers
    }
}
