//! Sorts the rows below a header: data, decoration, units, or the header of a further table.

use hashbrown::HashMap;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::grid::{Cell, Column, Form, Grid, Grids, Shape, Sheet};
use crate::read::heading::{Heading, Sketch};
use crate::read::roles::{Choices, Role};
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::syntax::csv::Field;

/// A file may have this many tables that do not go on with the first.
const MOST_TABLES: usize = 100;
/// This many rows show how much room the others need.
const SAMPLED_ROWS: u32 = 1 << 14;
/// What people write where they have no number yet. No column is called so.
const PLACEHOLDERS: &[&str] =
    &["tbd", "tbc", "todo", "n/a", "na", "none", "unknown", "?", "??", "-", "x"];

/// Words in the headers of tables of people and things.
#[rustfmt::skip]
const HEADER_WORDS: &[&str] = &[
    "name", "person", "people", "member", "role", "email", "phone", "capacity", "machine", "cost",
];

#[derive(Default)]
pub(in crate::read) struct Row {
    /// The filled cells, each with its column. A list has a cell for each item.
    pub(in crate::read) cells: Vec<(usize, Cell)>,
    /// How many fields it has, the empty ones too.
    pub(in crate::read) width: usize,
    pub(in crate::read) blanks_above: u32,
}

impl Row {
    /// Takes the filled ones among `fields`.
    #[inline]
    pub(super) fn fill(&mut self, sheet: &Sheet, fields: &[Field]) {
        self.width = fields.len();
        self.cells.clear();
        for (at, field) in fields.iter().enumerate() {
            let span = field.span(&sheet.text);
            if span.is_empty() {
                continue;
            }
            let form = if field.is_escaped() { Form::CsvEscaped } else { Form::Text };
            let cell = match sheet.special_cell(span) {
                Some(special) if special.form == Form::Text => Cell { span, form, ..special },
                Some(special) => Cell { span, ..special },
                None => Cell::new(0, span, form),
            };
            self.cells.push((at, cell));
        }
    }

    #[inline]
    pub(super) fn at(&self, column: usize) -> Option<Cell> {
        self.cells.iter().find(|&&(at, _)| at == column).map(|&(_, cell)| cell)
    }

    pub(super) fn place(&self) -> Span {
        self.cells.first().map_or(Span::default(), |(_, cell)| cell.span)
    }

    fn contents<'t>(&self, text: &'t Text) -> impl Iterator<Item = &'t str> {
        self.cells.iter().map(|(_, cell)| text.at(cell.span))
    }

    /// The text of each field up to the last that is filled.
    pub(super) fn names<'t>(&self, text: &'t Text) -> Vec<&'t str> {
        let mut names = vec![""; self.cells.last().map_or(0, |&(at, _)| at + 1)];
        self.cells.iter().for_each(|&(at, cell)| names[at] = text.at(cell.span));
        names
    }

    pub(super) fn has_numbers(&self, text: &Text) -> bool {
        self.contents(text).any(|content| content.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// `#12` may be an id, and `# 12` is a comment.
    pub(super) fn is_comment(&self, text: &Text) -> bool {
        let rest = text.at(self.place()).strip_prefix('#');
        rest.is_some_and(|rest| {
            rest.starts_with([' ', '#']) || rest.is_empty() && self.cells.len() == 1
        })
    }

    /// A grid with no rows yet, whose header this row is.
    pub(super) fn as_header<'t>(&self, text: &'t Text) -> Grid<'t> {
        let mut grid = Grid::new(text, Shape::Table, self.place());
        for &(at, cell) in &self.cells {
            let unnamed = (grid.columns.len()..at).map(|at| Column::unnamed(at, cell.span));
            grid.columns.extend(unnamed.chain([Column::new(&cell.value(text), cell.span)]));
        }
        grid
    }
}

/// Where the rows go.
enum Target {
    /// To the table of jobs, field for field.
    Jobs,
    /// To the table of jobs, below a header that has its columns in another order.
    Reordered(Vec<Option<usize>>),
    /// To the last of the other tables.
    Other,
}

pub(in crate::read) struct Sieve<'t> {
    text: &'t Text,
    jobs: Grid<'t>,
    others: Vec<Grid<'t>>,
    target: Target,
    /// The columns of the jobs' header, by their names in lower case.
    columns: HashMap<String, usize>,
    id: Option<usize>,
    duration: Option<usize>,
    release: Option<usize>,
    /// Whether the last column holds links, so that fields past it can be more of them.
    ends_with_links: bool,
    /// Whether all rows are taken as they are.
    takes_all: bool,
    /// A row of one cell after a gap. It is a title if a header follows.
    title: Option<Row>,
    /// The fewest fields that a row has had, and the rows with more than the header.
    narrowest: usize,
    wide_rows: Vec<(u32, usize)>,
}

impl<'t> Sieve<'t> {
    /// `jobs` has the header's columns.
    pub(in crate::read) fn new(jobs: Grid<'t>, choices: &Choices) -> Self {
        let headers = jobs.columns.iter().map(|column| (&*column.header, &column.heading));
        let sketch = Sketch::of_headings(headers.clone(), choices);
        let last = Sketch::of_headings(headers.clone().rev().take(1), choices);
        Self {
            text: jobs.text,
            others: Vec::new(),
            target: Target::Jobs,
            columns: headers
                .enumerate()
                .rev()
                .map(|(at, (name, _))| (name.to_lowercase(), at))
                .collect(),
            id: sketch.column(Role::Id),
            duration: sketch.column(Role::Duration),
            release: sketch.column(Role::Release),
            ends_with_links: last.has_links(),
            takes_all: false,
            title: None,
            narrowest: usize::MAX,
            wide_rows: Vec::new(),
            jobs,
        }
    }

    /// For rows that need no sorting, or of which nothing is known.
    pub(in crate::read) fn taking_all(grid: Grid<'t>) -> Self {
        Self { takes_all: true, ..Self::new(grid, &Choices::default()) }
    }

    #[inline]
    pub(in crate::read) fn add(&mut self, row: &Row, log: &mut Log) -> Result<(), Diagnostic> {
        let starts_with_digit =
            |cell: Cell| self.text.at(cell.span).starts_with(|c: char| c.is_ascii_digit());
        let is_plainly_data = self.title.is_none()
            && self.duration.and_then(|at| row.at(at)).is_some_and(starts_with_digit)
            && !self.text.at(row.place()).starts_with('#');
        if is_plainly_data || self.takes_all {
            self.push(row, log);
            return Ok(());
        }
        self.sort(row, log)
    }

    pub(in crate::read) fn finish(mut self, log: &mut Log) -> Grids<'t> {
        self.keep_title(log);
        let usual = self.narrowest.max(self.jobs.columns.len());
        self.jobs.long_rows = self
            .wide_rows
            .iter()
            .filter(|&&(_, width)| width > usual)
            .map(|&(row, _)| row)
            .collect();
        Grids { jobs: self.jobs, others: self.others }
    }

    fn sort(&mut self, row: &Row, log: &mut Log) -> Result<(), Diagnostic> {
        if self.is_decoration(row, log) || self.is_units(row, log) {
            return Ok(());
        }
        let follows_gap = row.blanks_above > 0 || self.title.is_some();
        if let Some(target) = self.as_header(row, follows_gap) {
            if let Some(title) = self.title.take() {
                log.once("title", || {
                    self.text.warning(title.place(), "this row is taken as a title, not as a job")
                });
            }
            return self.begin(target, row, log);
        }
        self.keep_title(log);
        if row.blanks_above > 0 && row.cells.len() == 1 && self.jobs.columns.len() > 1 {
            self.title = Some(Row { cells: row.cells.clone(), ..*row });
        } else {
            self.push(row, log);
        }
        Ok(())
    }

    /// No header has followed the row that might have been its title.
    fn keep_title(&mut self, log: &mut Log) {
        if let Some(row) = self.title.take() {
            self.push(&row, log);
        }
    }

    /// A comment, a code fence, the rule under a Markdown table's header, or the lower half of
    /// merged cells.
    fn is_decoration(&self, row: &Row, log: &mut Log) -> bool {
        let (text, first) = (self.text, self.text.at(row.place()));
        let is_rule = |content: &str| {
            content.contains("--") && content.bytes().all(|byte| b"-:".contains(&byte))
        };
        if row.cells.iter().all(|(_, cell)| cell.is_merged) {
            return true;
        }
        if self.jobs.columns.len() == 1 {
            return false;
        }
        if row.width > 1 && row.contents(text).all(is_rule)
            || row.width == 1 && first.starts_with("```")
        {
            return true;
        }
        let Some(rest) = first.strip_prefix('#') else { return false };
        let duration = self.duration.and_then(|at| row.at(at));
        let has_duration = duration
            .is_some_and(|cell| text.at(cell.span).starts_with(|c: char| c.is_ascii_digit()));
        if row.is_comment(text) && row.cells.len() > 1 && (has_duration || self.duration.is_none())
        {
            log.once("commented", || {
                text.warning(
                    row.place(),
                    "this row starts with `#`, but has the cells of a job, and is read as one",
                )
                .help("remove it if it is no job")
            });
            return false;
        }
        if row.is_comment(text)
            || row.width == 1
                && rest.contains(' ')
                && !rest.starts_with(|c: char| c.is_ascii_digit())
        {
            return true;
        }
        let ids = &self.jobs.columns[row.cells[0].0.min(self.jobs.columns.len() - 1)].cells;
        let is_like_an_id = rest.starts_with(|c: char| c.is_ascii_digit())
            || ids.last().is_some_and(|cell| text.at(cell.span).starts_with('#'));
        // Without a column of durations, a name is all that a job needs.
        let is_skipped = row.width == 1 && !is_like_an_id && self.duration.is_some();
        if is_skipped {
            log.once("comment", || {
                text.warning(row.place(), "this row is taken as a comment, not as a job")
            });
        }
        is_skipped
    }

    /// A row without digits below the header that names the unit of the durations.
    fn is_units(&mut self, row: &Row, log: &mut Log) -> bool {
        let text = self.text;
        let Some(cell) =
            self.duration.and_then(|at| row.at(at)).filter(|_| self.jobs.rows.is_empty())
        else {
            return false;
        };
        let bare = |cell: Cell| text.at(cell.span).trim_matches(['(', ')', '[', ']']);
        let unit = Unit::parse(bare(cell));
        let has_digits =
            row.contents(text).any(|content| content.contains(|c: char| c.is_ascii_digit()));
        let is_units = !has_digits
            && (unit.is_some()
                || bare(cell) == "-" && row.at(0).is_none()
                || bare(cell).len() + 2 == text.at(cell.span).len());
        if is_units {
            for at in self.duration.into_iter().chain(self.release) {
                let own = row.at(at).and_then(|cell| Unit::parse(bare(cell)));
                let heading = &mut self.jobs.columns[at].heading;
                heading.unit = own.or(heading.unit).or(unit);
            }
            log.notes.push(text.warning(cell.span, "this row is taken as units, not as a job"));
        }
        is_units
    }

    /// If `row` is a header, where the rows below it go.
    fn as_header(&self, row: &Row, follows_gap: bool) -> Option<Target> {
        let text = self.text;
        let is_own_name = |&(at, cell): &(usize, Cell)| {
            self.jobs
                .columns
                .get(at)
                .is_some_and(|column| column.header.eq_ignore_ascii_case(text.at(cell.span)))
        };
        let own_names = row.cells.iter().filter(|cell| is_own_name(cell)).count();
        // A job may be called `task`, in a table whose header is `task,needs`.
        if own_names == row.cells.len()
            && (own_names > 1 || self.jobs.columns.len() == 1 && follows_gap)
        {
            return Some(Target::Jobs);
        }
        if row.cells.len() < 2
            || !follows_gap && own_names == 0
            || row.has_numbers(text)
            || row.cells.iter().any(|(_, cell)| cell.is_item)
        {
            return None;
        }
        let names = row.names(text);
        let columns: Vec<Option<usize>> =
            names.iter().map(|name| self.columns.get(&name.to_lowercase()).copied()).collect();
        let has = |column: Option<usize>| column.is_none_or(|at| columns.contains(&Some(at)));
        let mut distinct: Vec<usize> = columns.iter().flatten().copied().collect();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() == row.cells.len() && has(self.id) && has(self.duration) {
            return Some(Target::Reordered(columns));
        }
        let sketch = Sketch::new(&names, &Choices::default());
        let is_known = sketch.role_count() > 1
            || sketch.has_link_ends && follows_gap
            || own_names > 0 && follows_gap;
        // A job with a word for its duration must get its error, so one word must be a header's.
        let is_header_word = |name: &&str| {
            let heading = Heading::new(name);
            heading.words.len() <= 2 && (heading.is_harmless() || heading.has_word(HEADER_WORDS))
        };
        let is_word = |cell: Cell| !PLACEHOLDERS.contains(&&*text.at(cell.span).to_lowercase());
        let is_unlike_jobs = follows_gap
            && match self.duration {
                Some(at) => {
                    row.at(at).map_or(row.width <= at, is_word)
                        && (names.iter().filter(|name| name.len() > 1).any(is_header_word)
                            || self.has_numbered_rows())
                }
                None => names.iter().all(is_header_word),
            };
        (is_known || is_unlike_jobs && matches!(self.target, Target::Jobs | Target::Reordered(_)))
            .then_some(Target::Other)
    }

    /// Whether the ids so far are numbers, so that a row without any is no job.
    fn has_numbered_rows(&self) -> bool {
        let ids = self.id.map_or(&[][..], |at| &self.jobs.columns[at].cells);
        let is_number = |cell: &Cell| self.text.at(cell.span).parse::<u64>().is_ok();
        ids.len() > 1 && ids.iter().rev().take(10).all(is_number)
    }

    fn begin(&mut self, target: Target, header: &Row, log: &mut Log) -> Result<(), Diagnostic> {
        let text = self.text;
        if matches!(target, Target::Other) {
            if self.others.len() == MOST_TABLES {
                return Err(text.error(
                    header.place(),
                    format!("the file has more than {MOST_TABLES} tables"),
                ));
            }
            self.others.push(header.as_header(text));
        } else {
            log.once("repeated header", || {
                text.note(format!(
                    "the header comes again on line {}, and the jobs go on below it",
                    text.line(header.place()).0
                ))
            });
        }
        self.target = target;
        Ok(())
    }

    #[inline]
    fn push(&mut self, row: &Row, log: &mut Log) {
        let is_jobs = !matches!(self.target, Target::Other) && !self.takes_all;
        let grid = match self.others.last_mut() {
            Some(other) if matches!(self.target, Target::Other) => other,
            _ => &mut self.jobs,
        };
        let (number, width) = (grid.add_row(row.place()), grid.columns.len());
        if number == SAMPLED_ROWS && is_jobs {
            grid.reserve_for_the_rest();
        }
        if row.blanks_above > 0 {
            grid.gaps.push((number, row.blanks_above));
        }
        let mut has_surplus = false;
        for &(at, cell) in &row.cells {
            let column = match &self.target {
                Target::Reordered(columns) => columns.get(at).copied().flatten(),
                _ => (at < width).then_some(at),
            };
            let cell = Cell { row: number, ..cell };
            match column {
                Some(at) => grid.columns[at].cells.push(cell),
                None if !is_jobs => grid.has_surplus = true,
                None if self.ends_with_links && matches!(self.target, Target::Jobs) => {
                    log.once("surplus", || {
                        grid.text.warning(
                            cell.span,
                            "fields past the last column are read as more of its links",
                        )
                    });
                    grid.columns[width - 1].cells.push(cell);
                }
                None if has_surplus => {}
                None => log.error(|| {
                    let error =
                        grid.text.error(cell.span, "this row has more fields than the header");
                    error.help("put quotes around a field that contains the separator")
                }),
            }
            has_surplus |= column.is_none();
        }
        if is_jobs {
            self.narrowest = self.narrowest.min(row.width);
            if row.width > width && !has_surplus {
                self.wide_rows.push((number, row.width));
            }
        }
    }
}
