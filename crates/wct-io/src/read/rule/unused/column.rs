//! A column without a role, and what its first cells show.

use crate::diagnostic::Diagnostic;
use crate::read::heading::Heading;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::table::{Cell, Standing, Table};
use crate::read::words::says_nothing;
use crate::setting::Setting;

pub(super) struct Unused<'a> {
    pub(super) part: &'a Part,
    pub(super) table: &'a Table,
    pub(super) at: usize,
    pub(super) heading: &'a Heading,
    /// For a sentence.
    pub(super) name: String,
    /// Its first cells that are of jobs, and say something.
    pub(super) cells: Vec<Cell>,
}

impl<'a> Unused<'a> {
    /// `entries` are those of the rows of `part`.
    pub(super) fn new(draft: &Draft, part: &'a Part, entries: &[Option<u32>], at: usize) -> Self {
        let table = &part.table;
        let counts = |cell: &Cell| {
            let standing = entries[cell.row as usize].map(|entry| draft.standings[entry as usize]);
            matches!(standing, Some(Standing::Work | Standing::Junction))
                && !says_nothing(table.text(*cell))
        };
        let cells = table.columns[at].cells.iter().copied().filter(counts).take(SAMPLE).collect();
        Self { part, table, at, heading: &part.headings[at], name: table.spoken(at), cells }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|&cell| self.table.text(cell))
    }

    /// Whether half or more of its cells pass `test`.
    pub(super) fn holds(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.texts().filter(|text| test(text)).count() >= self.cells.len().max(1)
    }

    pub(super) fn giving(&self, role: Role) -> Setting {
        self.table.giving(role, self.at)
    }

    pub(super) fn ask(&self, message: String) -> Diagnostic {
        self.table.error_in(self.at, message)
    }

    /// A question to which the only answer is to do without the column.
    pub(super) fn refuse(&self, message: String) -> Diagnostic {
        self.ask(message).answer("plan without them", [self.giving(Role::Ignore)])
    }
}
