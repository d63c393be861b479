//! The rule of reading: **every row, column and key is used, or is plainly harmless, or stops the
//! run.** Where a file has one sensible reading, it is taken, and a note or a warning says so.
//! Where it has two, the error names the option that settles it.
//!
//! Tables, JSON and DOT all arrive here as [`Grids`]. Headers suggest roles, and cells decide.

mod columns;
mod edges;
mod evidence;
mod jobs;
mod links;
mod mentions;
mod others;
mod outline;
mod shifted;
mod summaries;
mod survey;
mod suspects;
mod totals;
mod unused;

use self::survey::Survey;
pub(super) use self::survey::{Context, Purpose};
use super::draft::{Draft, Numbers, Quantity};
use super::grid::{Grid, Grids, Shape};
use super::tools::jira;
use crate::diagnostic::{Diagnostic, Log};

/// Fills `draft`. The nodes of a graph must be in it already.
pub(super) fn read<'t>(
    draft: &mut Draft<'t>,
    grids: Grids<'t>,
    context: Context,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let Grids { jobs: grid, others } = grids;
    if let Some(ends) = edges::ends_of_list(&grid, context) {
        edges::read_list(draft, &grid, ends, context, log)?;
        return others::read(draft, &others, context, log);
    }
    let mut roles = columns::assign(&grid, &others, context, log)?;
    let totals = totals::find(&grid, &roles, log);
    let jobs = jobs::define(draft, &grid, &roles, &totals, log);
    let survey = Survey::new(&grid, &jobs, context);
    shifted::check(draft, &survey, &roles)?;
    links::read(draft, &survey, &mut roles, log)?;
    others::read(draft, &others, context, log)?;
    let parents = outline::find(draft, &survey, &mut roles, log)?;
    unused::account_for(draft, &survey, &roles, log)?;
    move_numbers(draft, grid, &roles.numbers, &jobs);
    parents.map_or(Ok(()), |parents| summaries::bind(draft, &parents, log))
}

/// Hands the cells of each quantity's `columns` to the jobs of their rows.
fn move_numbers(
    draft: &mut Draft,
    mut grid: Grid,
    columns: &[Vec<usize>; 3],
    jobs: &[Option<u32>],
) {
    draft.has_columns = grid.shape == Shape::Table;
    for (quantity, columns) in Quantity::ALL.into_iter().zip(columns) {
        for &at in columns.iter().rev() {
            let (heading, keys) =
                (&grid.columns[at].heading, grid.columns.iter().map(|column| &*column.heading.key));
            let unit = heading.unit.or_else(|| jira::unit_of(&heading.key, keys));
            let mut cells = std::mem::take(&mut grid.columns[at].cells);
            cells.retain_mut(|cell| jobs[cell.row as usize].map(|job| cell.row = job).is_some());
            let unit = unit.filter(|_| quantity != Quantity::Weight);
            let comma_is_likely = grid.comma_is_likely;
            draft.numbers(quantity).push(Numbers { cells, unit, comma_is_likely });
        }
    }
}
