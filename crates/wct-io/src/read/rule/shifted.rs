//! Catches a row whose cells have moved right, because a separator in one of them lacks its quotes.
//!
//! If a filled cell is pushed past the last column, the table's reader sees that. Otherwise the
//! signs are a row with more fields than the others, and cells that do not fit their columns.

use super::survey::{Roles, Survey};
use crate::diagnostic::Diagnostic;
use crate::read::draft::Draft;
use crate::read::grid::{Cell, Shape};
use crate::read::numbers::written::{Rough, holds_numbers};

pub(super) fn check(draft: &Draft, survey: &Survey, roles: &Roles) -> Result<(), Diagnostic> {
    let grid = survey.grid;
    if grid.shape != Shape::Table {
        return Ok(());
    }
    let is_link = |at: usize| roles.links.iter().any(|&(column, _)| column == at);
    let after_links = roles
        .links
        .iter()
        .map(|&(at, _)| at + 1)
        .filter(|&at| at < grid.columns.len() && !is_link(at));
    let spilled = after_links
        .filter(|at| !roles.ids.contains(at))
        .find_map(|at| spilled_link(draft, survey, at));
    let misfit = || {
        let columns = if grid.long_rows.is_empty() { 0..0 } else { 0..grid.columns.len() };
        columns.into_iter().find_map(|at| misfit(survey, roles, at, is_link(at)))
    };
    match spilled.or_else(misfit) {
        None => Ok(()),
        Some(cell) => Err(grid
            .text
            .error(cell.span, "this row seems to be shifted by a separator that is not in quotes")
            .help("put quotes around a field that contains the separator, or remove the empty field at the row's end")),
    }
}

fn is_long(survey: &Survey, cell: &Cell) -> bool {
    survey.grid.long_rows.binary_search(&cell.row).is_ok()
}

/// A cell of column `at` that goes on with the list of links to its left.
fn spilled_link(draft: &Draft, survey: &Survey, at: usize) -> Option<Cell> {
    let (text, columns) = (survey.grid.text, &survey.grid.columns);
    let follows_link = |cell: &Cell| columns[at - 1].at(cell.row).is_some();
    let names_other_job = |job: u32, cell: &Cell| {
        draft.ids.find(text.at(cell.span)).is_some_and(|other| other != job)
    };
    let is_numeric = holds_numbers(&columns[at], text);
    let is_word = |cell: &Cell| {
        !text.at(cell.span).bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && Rough::of(*cell, text).is_none()
    };
    let stands_out = |cell: &Cell| is_long(survey, cell) || is_numeric && is_word(cell);
    let mut cells = survey.cells(at);
    cells
        .find(|(job, cell)| stands_out(cell) && names_other_job(*job, cell) && follows_link(cell))
        .map(|(_, cell)| cell)
}

/// A cell of a long row that is a number among words, or a word among numbers, or a number that a
/// decimal comma may have pushed into the last column.
fn misfit(survey: &Survey, roles: &Roles, at: usize, is_link: bool) -> Option<Cell> {
    let (text, columns) = (survey.grid.text, &survey.grid.columns);
    let is_number = |cell: &Cell| Rough::of(*cell, text).is_some();
    let (long, usual): (Vec<Cell>, Vec<Cell>) =
        columns[at].cells.iter().partition(|cell| is_long(survey, cell));
    let numbers = usual.iter().filter(|cell| is_number(cell)).count();
    let is_last = at > 0 && at + 1 == columns.len();
    let is_whole = |cell: Cell| text.at(cell.span).bytes().all(|byte| byte.is_ascii_digit());
    let may_be_split = |row: u32| {
        let has_digits =
            |at: usize| columns.get(at).and_then(|column| column.at(row)).is_some_and(is_whole);
        roles.numbers.iter().flatten().any(|&at| has_digits(at) && has_digits(at + 1))
    };
    long.into_iter().find(|cell| match is_number(cell) {
        true => numbers == 0 && !is_link || is_last && may_be_split(cell.row),
        false => numbers > 0 && numbers == usual.len() && !is_link,
    })
}
