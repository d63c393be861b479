//! Tables in text: CSV, TSV and the like, and the sheets of a workbook.

mod above;
mod header;
mod sieve;

use self::header::Header;
pub(super) use self::sieve::{Row, Sieve};
use super::grid::{Grid, Grids, Sheet};
use super::roles::{Choices, Role};
use crate::diagnostic::{Diagnostic, Log};
use crate::source::Text;
use crate::syntax::csv::Rows;

/// Passes the rest of `rows` through `sieve`.
fn sift<'t>(
    sheet: &Sheet,
    mut rows: Rows,
    mut sieve: Sieve<'t>,
    log: &mut Log,
) -> Result<Grids<'t>, Diagnostic> {
    let (mut fields, mut row) = (Vec::new(), Row::default());
    while !log.is_full() && rows.next(&mut fields)? {
        row.fill(sheet, &fields);
        row.blanks_above = rows.blank_rows();
        sieve.add(&row, log)?;
    }
    Ok(sieve.finish(log))
}

/// How many roles the best header of `text` has. The two ends of a link count as two.
pub(super) fn roles_in_header(text: &Text, choices: &Choices) -> usize {
    Header::search(text, choices).map_or(0, |header| header.roles)
}

/// Whether `text` has a header of several columns, of which at least one has a role.
pub(super) fn has_clear_header(text: &Text, choices: &Choices) -> bool {
    Header::search(text, choices).is_some_and(|header| header.fields.len() > 1)
}

/// How much `text` looks like a table of jobs. A list of links comes after any table with numbers.
pub(super) fn likeness(text: &Text, choices: &Choices) -> (bool, usize) {
    Header::search(text, choices).map_or((false, 0), |header| {
        let has = |role| header.sketch.column(role).is_some();
        (
            header.roles > 1
                && (has(Role::Duration) || has(Role::Weight) && !header.sketch.has_link_ends),
            header.roles,
        )
    })
}

/// The header is searched for, unless its line is given.
pub(super) fn read<'t>(
    sheet: &'t Sheet,
    header_line: Option<usize>,
    choices: &Choices,
    log: &mut Log,
) -> Result<Grids<'t>, Diagnostic> {
    let header = match header_line {
        Some(line) => Header::on_line(&sheet.text, line, choices)?,
        None => Header::find(&sheet.text, choices)?,
    };
    let above = if header_line.is_none() { above::read(sheet, &header, log)? } else { None };
    let mut grids = sift(sheet, header.rows.clone(), Sieve::new(header.grid(), choices), log)?;
    grids.others.extend(above);
    Ok(grids)
}

/// A sheet beside that of the jobs, as far as it can be read.
pub(super) fn read_other(sheet: &Sheet) -> Option<Grid<'_>> {
    let choices = Choices::default();
    let header =
        Header::search(&sheet.text, &choices).or_else(|| Header::first_wide_row(&sheet.text))?;
    let sieve = Sieve::taking_all(header.grid());
    sift(sheet, header.rows, sieve, &mut Log::default()).ok().map(|grids| grids.jobs)
}
