//! What the steps of the rule share: the caller's choices, each row's job and each column's role.

use std::cell::OnceCell;

use crate::read::draft::{Draft, Names, Quantity};
use crate::read::grid::{Cell, Column, Grid};
use crate::read::numbers::written::holds_numbers;
use crate::read::options::Reader;
use crate::read::roles::{Choices, Role};

/// Only this many columns are tried as other names of the jobs.
const MOST_KEYS: usize = 8;

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Purpose {
    /// It is the only file.
    Whole,
    /// Another file gives the numbers.
    Graph,
    /// It gives the numbers for another file.
    Numbers,
}

#[derive(Clone, Copy)]
pub(in crate::read) struct Context<'a> {
    pub(in crate::read) reader: &'a Reader,
    /// The caller's choices that bear on this file.
    pub(in crate::read) choices: &'a Choices,
    pub(in crate::read) purpose: Purpose,
}

impl Context<'_> {
    pub(super) fn ignores(self, column: &Column) -> bool {
        self.choices.gives(Role::Ignore, &column.header)
    }
}

/// The columns of each role. Where objects differ in their keys, a role has several: the first that
/// an object has counts.
#[derive(Default)]
pub(super) struct Roles {
    pub(super) ids: Vec<usize>,
    /// Whether the ids are a column of names, for want of a better one.
    pub(super) ids_are_names: bool,
    pub(super) labels: Vec<usize>,
    /// For each [`Quantity`].
    pub(super) numbers: [Vec<usize>; 3],
    pub(super) links: Vec<(usize, Role)>,
    /// Columns that were looked at for another reason, and need no more thought.
    pub(super) settled: Vec<usize>,
}

impl Roles {
    pub(super) fn of(&self, quantity: Quantity) -> Option<usize> {
        self.numbers[quantity as usize].first().copied()
    }

    /// For each of `len` columns, whether it has a role.
    pub(super) fn used(&self, len: usize) -> Vec<bool> {
        let mut is_used = vec![false; len];
        let lists = [&self.ids, &self.labels, &self.settled].into_iter().chain(&self.numbers);
        let links = self.links.iter().map(|(at, _)| at);
        lists.flatten().chain(links).for_each(|&at| is_used[at] = true);
        is_used
    }
}

/// Names by which links may refer to jobs, other than their ids.
pub(super) struct Key<'t> {
    pub(super) column: usize,
    pub(super) names: Names<'t>,
}

/// A grid whose rows have their jobs.
pub(super) struct Survey<'a, 't> {
    pub(super) grid: &'a Grid<'t>,
    /// For each row. A row of totals has none, and a job may have several rows.
    jobs: &'a [Option<u32>],
    pub(super) context: Context<'a>,
    keys: OnceCell<Vec<Key<'t>>>,
}

impl<'a, 't> Survey<'a, 't> {
    pub(super) fn new(grid: &'a Grid<'t>, jobs: &'a [Option<u32>], context: Context<'a>) -> Self {
        Self { grid, jobs, context, keys: OnceCell::new() }
    }

    /// The cells of a column, each with the job of its row.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = (u32, Cell)> {
        let cells = self.grid.columns[column].cells.iter();
        cells.filter_map(|&cell| Some((self.jobs[cell.row as usize]?, cell)))
    }

    pub(super) fn job(&self, row: u32) -> Option<u32> {
        self.jobs[row as usize]
    }

    /// Each row that has a job, with that job.
    pub(super) fn rows(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(self.jobs).filter_map(|(row, &job)| Some((row, job?)))
    }

    /// The other columns that give each job a name of its own.
    pub(super) fn keys(&self, draft: &Draft, roles: &Roles) -> &[Key<'t>] {
        self.keys.get_or_init(|| {
            let is_free = |at: &usize| {
                let is_number = roles.numbers.iter().any(|columns| columns.contains(at));
                roles.ids.first() != Some(at)
                    && !is_number
                    && !self.context.ignores(&self.grid.columns[*at])
            };
            let is_full = |at: &usize| self.grid.columns[*at].cells.len() >= draft.len();
            let mut columns: Vec<usize> =
                self.grid.filled().filter(is_full).filter(is_free).collect();
            let is_named = |at: usize| is_named_like_a_key(&self.grid.columns[at]);
            columns.retain(|&at| {
                is_named(at) || !holds_numbers(&self.grid.columns[at], self.grid.text)
            });
            columns.sort_by_key(|&at| !is_named(at));
            columns
                .into_iter()
                .filter_map(|column| self.key(column, draft))
                .take(MOST_KEYS)
                .collect()
        })
    }

    fn key(&self, column: usize, draft: &Draft) -> Option<Key<'t>> {
        let heading = &self.grid.columns[column].heading;
        if heading.hints_at_links() {
            return None;
        }
        let mut names = Names::default();
        for (job, cell) in self.cells(column) {
            let name = cell.value(self.grid.text);
            if job as usize != names.len() || names.find(&name).is_some() {
                return None;
            }
            names.push(name);
        }
        (names.len() == draft.len()).then_some(Key { column, names })
    }
}

/// Whether a header suggests that its numbers are names. An index often has no header.
pub(super) fn is_named_like_a_key(column: &Column) -> bool {
    #[rustfmt::skip]
    const WORDS: &[&str] = &[
        "id", "uid", "key", "no", "nr", "num", "number", "#", "code", "ref", "wbs", "row", "index", "idx",
        "line", "seq", "step", "item", "ticket", "issue", "unnamed",
    ];
    column.heading.words.is_empty() || column.heading.has_word(WORDS)
}
