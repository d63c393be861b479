//! How far the cells of a column look like links.

use std::ops::ControlFlow;

use hashbrown::HashSet;

use super::mentions::{Finder, Mention, is_preposition, says_nothing};
use super::survey::Survey;
use crate::read::draft::{Link, Names};
use crate::read::grid::Cell;
use crate::read::splice::topological_order;

/// A cell of more bytes is looked at only once: as a default in DOT, it may stand for every job.
const LONG_CELL: usize = 200;

/// Where every row is filled, one must say "no link" somehow, and often does so with 0 or -1.
pub(super) struct Zeros {
    are_blanks: bool,
}

impl Zeros {
    pub(super) fn of(survey: &Survey, column: usize) -> Self {
        Self { are_blanks: survey.grid.columns[column].cells.len() >= survey.grid.rows.len() }
    }

    #[inline]
    pub(super) fn is_blank(&self, content: &str, finder: &Finder) -> bool {
        self.are_blanks && matches!(content, "0" | "-1") && !finder.is_id(content)
    }
}

#[derive(Default)]
pub(super) struct Evidence {
    /// Cells that say something.
    pub(super) cells: usize,
    /// Cells that name jobs and nothing else.
    pub(super) whole: usize,
    /// Cells that name a job, perhaps among other words.
    pub(super) naming: usize,
    /// The first cell that names another job.
    pub(super) example: Option<Cell>,
    /// From the job that is named to the job of the row.
    pub(super) links: Vec<Link>,
    pub(super) names_own_job: bool,
    pub(super) has_lists: bool,
    /// Whether a job is named after a word such as "after".
    pub(super) has_phrases: bool,
    /// Whether a job is named by more than a number.
    pub(super) has_words: bool,
    pub(super) has_zeros_as_blanks: bool,
}

impl Evidence {
    /// Reads `column` as links, until more than `patience` cells have named no job.
    pub(super) fn gather(survey: &Survey, column: usize, finder: &Finder, patience: usize) -> Self {
        let (text, zeros) = (survey.grid.text, Zeros::of(survey, column));
        let (mut evidence, mut long_cells, mut misses) = (Self::default(), HashSet::new(), 0);
        for (job, cell) in survey.cells(column) {
            if text.at(cell.span).len() > LONG_CELL && !long_cells.insert(cell.span.start) {
                continue;
            }
            let content = finder.content(cell, text);
            if zeros.is_blank(&content, finder) {
                evidence.has_zeros_as_blanks = true;
            } else if finder.is_id(&content) || !says_nothing(&content) {
                misses += usize::from(!evidence.add(job, cell, &content, finder));
            }
            if misses > patience {
                break;
            }
        }
        evidence
    }

    /// Returns whether the cell names a job.
    pub(super) fn add(&mut self, own: u32, cell: Cell, content: &str, finder: &Finder) -> bool {
        let (mut jobs, mut is_whole, mut follows_link_word) = (0, true, false);
        let separated = separated(content, finder);
        let is_item = cell.is_item && separated.is_none();
        finder.read(separated.as_deref().unwrap_or(content), is_item, |run, mention| {
            is_whole &= mention != Mention::Unknown;
            if let Some(job) = mention.job() {
                jobs += 1;
                self.has_words |= run.contains(char::is_alphabetic) || run.starts_with('#');
                self.has_phrases |= follows_link_word && job != own;
                self.names_own_job |= job == own;
                if job != own {
                    self.links.push(Link { before: job, after: own, place: cell.span });
                    self.example = self.example.or(Some(cell));
                }
            }
            follows_link_word =
                mention == Mention::LinkWord && (follows_link_word || !is_preposition(run));
            ControlFlow::Continue(())
        });
        self.cells += 1;
        self.naming += usize::from(jobs > 0);
        self.whole += usize::from(is_whole && jobs > 0);
        self.has_lists |= is_whole && (jobs > 1 || cell.is_item && jobs > 0);
        jobs > 0
    }

    /// Whether every cell names other jobs, and nothing else.
    pub(super) fn is_complete(&self) -> bool {
        self.cells > 0 && self.whole == self.cells && !self.names_own_job
    }

    /// Whether each link is to a row above, as in a plan that was written from start to end.
    pub(super) fn looks_back(&self) -> bool {
        self.links.iter().all(|link| link.before < link.after)
    }

    pub(super) fn is_acyclic(&self, jobs: usize) -> bool {
        let mut outgoing = vec![Vec::new(); jobs];
        self.links.iter().for_each(|&link| outgoing[link.before as usize].push(link));
        !self.names_own_job && topological_order(&outgoing).is_some()
    }

    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let ends = |link: &Link| (link.before, link.after);
        self.links.iter().map(ends).eq(other.links.iter().map(ends))
    }
}

/// `content` with commas between its ids, if it joins them in a way that no column of links may,
/// like `a/b` or `a->b`. Between numbers, a slash or a hyphen makes a date.
fn separated(content: &str, finder: &Finder) -> Option<String> {
    let has_letters = content.contains(char::is_alphabetic);
    let is_joint = |c: char| "+&<>→".contains(c) || has_letters && c == '/';
    if content.len() > LONG_CELL || !content.contains(is_joint) || finder.is_id(content) {
        return None;
    }
    let parts = content.split(is_joint).map(|part| part.trim_end_matches('-').trim());
    let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
    (parts.len() > 1 && parts.iter().all(|part| finder.is_id(part))).then(|| parts.join(","))
}

/// Names each job by the number that `number` gives its first row.
pub(super) fn row_numbers(survey: &Survey, mut number: impl FnMut(u32) -> usize) -> Names<'static> {
    let mut names = Names::default();
    for (row, job) in survey.rows() {
        if job as usize == names.len() {
            let name = number(row).to_string();
            names.push(if names.find(&name).is_none() { name.into() } else { "".into() });
        }
    }
    names
}
