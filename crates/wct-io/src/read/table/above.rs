//! The rows above a table's header. A title is skipped, but nothing that could be a job or a link.

use super::header::Header;
use super::sieve::{Row, Sieve};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::grid::{Cell, Grid, Sheet};
use crate::read::heading::Sketch;
use crate::read::numbers::written::Rough;
use crate::read::roles::{Choices, Role};
use crate::source::Text;

/// Returns the table that stands above the header, if there is one.
pub(super) fn read<'t>(
    sheet: &'t Sheet,
    header: &Header,
    log: &mut Log,
) -> Result<Option<Grid<'t>>, Diagnostic> {
    let text = &sheet.text;
    let (mut rows, mut fields, mut row) = (header.top.clone(), Vec::new(), Row::default());
    let mut table: Option<Sieve> = None;
    while rows.next(&mut fields)? && fields[0].span(text).start < header.place().start {
        row.fill(sheet, &fields);
        if let Some(table) = &mut table {
            table.add(&row, log)?;
            continue;
        }
        let sketch = Sketch::new(&row.names(text), &Choices::default());
        let is_header = sketch.has_link_ends
            || sketch.role_count() > 1
                && (sketch.has_links() || sketch.column(Role::Duration).is_some());
        if is_header && !row.has_numbers(text) && !row.is_comment(text) {
            table = Some(Sieve::taking_all(row.as_header(text)));
            continue;
        }
        let (place, line) = (row.place(), text.line(header.place()).0);
        match likeness(&row, header, text) {
            Likeness::Job => {
                return Err(text
                    .error(place, format!("this row looks like a job, but it stands above the header on line {line}"))
                    .help(format!("move the header to the top; to skip all that is above it, say --header-line {line}")));
            }
            Likeness::Doubtful => log.once("above", || {
                text.warning(place, "this row is skipped, since it stands above the header")
                    .help(format!("if it is a job, move it down; if not, say --header-line {line}"))
            }),
            Likeness::Title => {}
        }
    }
    Ok(table.map(|table| table.finish(log).jobs).filter(|grid| !grid.rows.is_empty()))
}

enum Likeness {
    Title,
    /// Like `Budget,5000`, the numbers of the columns, or a job that is commented out.
    Doubtful,
    Job,
}

fn likeness(row: &Row, header: &Header, text: &Text) -> Likeness {
    let column = |role: Role| header.sketch.column(role);
    let cell = |role: Role| row.at(column(role)?);
    let is_number = |role: Role| cell(role).is_some_and(|cell| Rough::of(cell, text).is_some());
    let Some(name) = row.at(column(Role::Id).unwrap_or(0)).map(|cell| text.at(cell.span)) else {
        return Likeness::Title;
    };
    let is_own_number = |&(at, cell): &(usize, Cell)| text.at(cell.span).parse() == Ok(at + 1);
    if row.cells.len() > 2
        && row.cells.len() == header.fields.len()
        && row.cells.iter().all(is_own_number)
    {
        return Likeness::Doubtful;
    }
    let is_as_wide = row.width == header.fields.len();
    let numbers: Vec<Role> =
        [Role::Duration, Role::Weight].into_iter().filter(|&role| column(role).is_some()).collect();
    let has_link = cell(Role::Predecessors).or(cell(Role::Successors)).is_some();
    let is_remark = name.ends_with(':') || row.is_comment(text);
    let fits = match numbers[..] {
        // The supposed header may itself be a row of a table that has none.
        [] if header.has_numbers() => is_as_wide && row.has_numbers(text),
        [] if is_as_wide && row.cells.len() > 1 && !is_remark => return Likeness::Doubtful,
        [] => false,
        [first, ..] if !is_number(first) => false,
        // Like `Team size,3`, in a block of its own.
        [_] if header.follows_gap() && !has_link && !is_remark => return Likeness::Doubtful,
        _ if numbers.iter().all(|&role| is_number(role)) || has_link => true,
        _ if name.ends_with(':') => false,
        _ => return Likeness::Doubtful,
    };
    match fits {
        true if name.ends_with(':') => Likeness::Title,
        true if is_remark => Likeness::Doubtful,
        true => Likeness::Job,
        false => Likeness::Title,
    }
}
