//! CSV, TSV and the like, as a sheet.

use crate::diagnostic::Diagnostic;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::{Score, header_score};
use crate::read::table::{Shape, Table, Value};
use crate::read::written::is_number;
use crate::source::Text;
use crate::syntax::csv::{Rows, candidates};

/// The separator is told from this many rows.
const SAMPLED_ROWS: usize = 50;

/// This many columns get room for a cell in each line, so that they need not grow.
const ROOMY_COLUMNS: usize = 8;

pub(super) fn read(text: &Text, reader: &Reader) -> Result<Table, Diagnostic> {
    match best_rows(text, reader) {
        Some((rows, _)) => fill(text, rows, usize::MAX).and_then(with_one_separator),
        None => Ok(Table::new(&text.name, Shape::Sheet)),
    }
}

/// Whether `text` has a header with several known names.
pub(super) fn has_clear_header(text: &Text, reader: &Reader) -> bool {
    best_rows(text, reader).is_some_and(|(rows, known)| known > 1 && rows.separator() != b' ')
}

/// The first separator under which the header has most known names, or else the rows most cells.
/// Also returns the number of those names.
fn best_rows<'t>(text: &'t Text, reader: &Reader) -> Option<(Rows<'t>, usize)> {
    let scored = candidates(text).into_iter().rev().map(|rows| {
        let sample = fill(text, rows.clone(), SAMPLED_ROWS).ok();
        let is_split = sample.as_ref().is_some_and(|it| it.columns.len() > 1);
        let score = sample.as_ref().and_then(|it| header_score(it, reader));
        let split_rows = sample.map_or(0, |it| it.rows.iter().filter(|row| row.width > 1).count());
        (rows, (score.filter(|_| is_split).map(|it| Score { numbers: None, ..it }), split_rows))
    });
    let (rows, (score, split_rows)) = scored.max_by_key(|&(_, score)| score)?;
    let spaced = Rows::new(text, b' ', 0);
    let sample =
        fill(text, spaced.clone(), SAMPLED_ROWS).ok().filter(|it| is_spaced(it, split_rows));
    match sample.filter(|_| score.is_none()) {
        Some(sample) => Some((spaced, header_score(&sample, reader).map_or(0, |it| it.known))),
        None => Some((rows, score.map_or(0, |it| it.known))),
    }
}

/// Whether spaces separate the cells: nearly each row then has a number after its first, and no other
/// separator splits more than half of them.
fn is_spaced(sample: &Table, split_otherwise: usize) -> bool {
    let has_number =
        |&row: &u32| sample.cells_of(row).skip(1).any(|(_, it)| is_number(sample.text(it)));
    let (rows, with_numbers) = (sample.rows.len(), sample.row_indices().filter(has_number).count());
    let is_a_list =
        sample.cells_of(0).count() == 1 && Role::of_header(sample.text_at(0, &[0])).is_some();
    2 * split_otherwise <= rows && 4 * with_numbers >= 3 * (rows.max(2) - 1) && !is_a_list
}

/// Refuses a table whose rows have another separator than its header.
fn with_one_separator(table: Table) -> Result<Table, Diagnostic> {
    let is_unsplit = |row: u32| {
        table.rows[row as usize].width == 1
            && table.text_at(row, &[0]).contains([',', ';', '\t', '|'])
    };
    if table.rows.len() > 1
        && table.rows[0].width > 1
        && table.row_indices().skip(1).all(is_unsplit)
    {
        let message = "the rows have another separator than the header".into();
        return Err(table.error_at(1, None, message).help("use the same in both"));
    }
    Ok(table)
}

fn fill(text: &Text, mut rows: Rows, most: usize) -> Result<Table, Diagnostic> {
    // A sample copies its few cells, and not the file.
    let is_whole = most == usize::MAX;
    let mut table =
        Table::over(&text.name, if is_whole { text.body.clone() } else { String::new() });
    let room = if is_whole { text.lines().count() } else { 0 };
    table.rows.reserve(room);
    table.separator = Some(rows.separator());
    let (mut fields, mut lines) = (Vec::new(), text.lines());
    while table.rows.len() < most {
        match rows.next(&mut fields) {
            Ok(true) => {}
            // A sample may end at a quote that belongs to another separator.
            Err(error) if is_whole => return Err(error),
            _ => break,
        }
        if rows.separator() == b' ' {
            fields.retain(|field| !field.span(text).is_empty());
        }
        let row = table.add_row_on(lines.at(fields[0].start()));
        let facts = &mut table.rows[row as usize];
        facts.width = fields.len().try_into().unwrap_or(u16::MAX);
        facts.gap = rows.blank_rows().try_into().unwrap_or(u8::MAX);
        for (column, field) in fields.iter().map(|field| field.indented(text)).enumerate() {
            let span = field.verbatim();
            if span.is_some_and(|span| span.is_empty()) {
                continue;
            }
            while table.columns.len() <= column {
                let new = table.add_column("");
                table.columns[new].cells.reserve(if new < ROOMY_COLUMNS { room } else { 0 });
                table.check_limits()?;
            }
            match span.filter(|_| is_whole) {
                Some(span) => table.push_span(row, column, span),
                None => table.push(row, column, Value::Text(&field.exact(text))),
            }
        }
    }
    Ok(table)
}
