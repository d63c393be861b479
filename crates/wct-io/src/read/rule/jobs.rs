//! Makes a job of each row.

use super::survey::Roles;
use crate::diagnostic::Log;
use crate::read::draft::Draft;
use crate::read::grid::{Cell, Form, Grid, Shape};
use crate::read::numbers::written::plain_digits;
use crate::text::{quoted, shortened};

/// A label that may stand for many jobs, as a default in DOT does, is cut to this many characters.
const LONGEST_SHARED_LABEL: usize = 500;

/// Returns each row's job. The rows in `totals`, and those that are refused, have none.
pub(super) fn define<'t>(
    draft: &mut Draft<'t>,
    grid: &Grid<'t>,
    roles: &Roles,
    totals: &[u32],
    log: &mut Log,
) -> Vec<Option<u32>> {
    let text = grid.text;
    let mut jobs = Vec::with_capacity(grid.rows.len());
    let mut first_rows = Vec::with_capacity(grid.rows.len());
    for (row, &place) in (0..).zip(&grid.rows) {
        let first_of = |columns: &[usize]| columns.iter().find_map(|&at| grid.columns[at].at(row));
        let job = match first_of(&roles.ids) {
            _ if grid.shape == Shape::Nodes => Some(row),
            _ if totals.binary_search(&row).is_ok() => None,
            Some(cell) => job_of(draft, grid, roles, cell, &mut first_rows, log),
            None => {
                log.error(|| match grid.shape {
                    Shape::Table => draft.without_id(place),
                    _ => text.error(place, "this object has no `id`"),
                });
                None
            }
        };
        if let Some((job, label)) = job.zip(first_of(&roles.labels))
            && label.form != Form::Uncalculated
            && draft.label(job).is_none()
        {
            let label = label.value(text);
            let most = if grid.shape == Shape::Nodes { LONGEST_SHARED_LABEL } else { label.len() };
            draft.set_label(job, &shortened(&label, most));
        }
        jobs.push(job);
    }
    for column in roles.numbers.iter().flatten().map(|&at| &grid.columns[at]) {
        if let Some(pair) = column.cells.windows(2).find(|pair| pair[0].row == pair[1].row) {
            log.error(|| {
                text.error(
                    pair[1].span,
                    format!("this job has several values of {}", column.name()),
                )
            });
        }
        if let Some(cell) = column.cells.iter().find(|cell| cell.is_merged) {
            log.once("merged", || {
                text.warning(cell.span, "a merged cell counts in full for each of its rows")
            });
        }
    }
    jobs
}

/// The job that the id in `cell` stands for. `first_rows` has the row that made each job.
#[inline]
fn job_of<'t>(
    draft: &mut Draft<'t>,
    grid: &Grid<'t>,
    roles: &Roles,
    cell: Cell,
    first_rows: &mut Vec<u32>,
    log: &mut Log,
) -> Option<u32> {
    let text = grid.text;
    let mut id = cell.value(text);
    if cell.form == Form::Formatted && id.contains(',') {
        id = id.replace(',', "").into();
    }
    let Some(earlier) = draft.ids.find(&id) else {
        if cell.form == Form::Formatted {
            draft.aliases.push((plain_digits(&id), draft.len() as u32));
        }
        first_rows.push(cell.row);
        return Some(draft.push(id, cell.span));
    };
    if roles.ids_are_names && !starts_with_digit(&id) && links_are_numbers(grid, roles) {
        let job = draft.push_unnamed(&id, cell.span);
        log.once("namesakes", || {
            let message = format!(
                "several jobs are called {}, so this one gets the id {}",
                quoted(&id),
                quoted(draft.ids.of(job))
            );
            text.warning(cell.span, message)
        });
        first_rows.push(cell.row);
        return Some(job);
    }
    if adds_only_links(grid, roles, first_rows[earlier as usize], cell) {
        log.once("more links", || {
            let message = format!(
                "{} has several rows, which are read as one job with all their links",
                quoted(&id)
            );
            text.warning(cell.span, message)
        });
        return Some(earlier);
    }
    log.error(|| draft.used_again(earlier, cell.span));
    None
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn links_are_numbers(grid: &Grid, roles: &Roles) -> bool {
    let mut firsts =
        roles.links.iter().filter_map(|&(at, _)| grid.columns[at].cells.first()).peekable();
    firsts.peek().is_some() && firsts.all(|cell| starts_with_digit(grid.text.at(cell.span)))
}

/// Whether the row of `id` has a link of its own, and otherwise says nothing new to row `first`.
fn adds_only_links(grid: &Grid, roles: &Roles, first: u32, id: Cell) -> bool {
    let content =
        |at: usize, row: u32| grid.columns[at].at(row).map(|cell| grid.text.at(cell.span));
    let differs =
        |at: usize| content(at, id.row).is_some_and(|own| Some(own) != content(at, first));
    let has_new_link = id.is_merged || roles.links.iter().any(|&(at, _)| differs(at));
    has_new_link && !roles.numbers.iter().flatten().chain(&roles.labels).any(|&at| differs(at))
}
