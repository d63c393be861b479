//! CSV, TSV and the like, as a sheet.

use crate::diagnostic::Diagnostic;
use crate::read::options::Reader;
use crate::read::rule::header_score;
use crate::read::table::{Shape, Table, Value};
use crate::source::Text;
use crate::syntax::csv::{Rows, candidates};

/// The separator is told from this many rows.
const SAMPLED_ROWS: usize = 50;

pub(super) fn read(text: &Text, reader: &Reader) -> Result<Table, Diagnostic> {
    match best_rows(text, reader) {
        Some((rows, _)) => fill(text, rows, usize::MAX),
        None => Ok(Table::new(&text.name, Shape::Sheet)),
    }
}

/// Whether `text` has a header with several known names.
pub(super) fn has_clear_header(text: &Text, reader: &Reader) -> bool {
    best_rows(text, reader).is_some_and(|(_, known)| known > 1)
}

/// The first separator under which the header has most known names, or else the rows most cells.
/// Also returns the number of those names.
fn best_rows<'t>(text: &'t Text, reader: &Reader) -> Option<(Rows<'t>, usize)> {
    let scored = candidates(text).into_iter().rev().map(|rows| {
        let sample = fill(text, rows.clone(), SAMPLED_ROWS).ok();
        let is_split = sample.as_ref().is_some_and(|it| it.columns.len() > 1);
        let score = sample.as_ref().and_then(|it| header_score(it, reader)).map(|(_, score)| score);
        let split_rows = sample.map_or(0, |it| it.rows.iter().filter(|row| row.width > 1).count());
        (rows, (score.filter(|_| is_split), split_rows))
    });
    let (rows, (score, _)) = scored.max_by_key(|&(_, score)| score)?;
    Some((rows, score.map_or(0, |(_, known)| known)))
}

fn fill(text: &Text, mut rows: Rows, most: usize) -> Result<Table, Diagnostic> {
    let mut table = Table::new(&text.name, Shape::Sheet);
    table.separator = Some(rows.separator());
    let (mut fields, mut lines) = (Vec::new(), text.lines());
    while table.rows.len() < most {
        match rows.next(&mut fields) {
            Ok(true) => {}
            // A sample may end at a quote that belongs to another separator.
            Err(error) if most == usize::MAX => return Err(error),
            _ => break,
        }
        let row = table.add_row_on(lines.at(fields[0].start()));
        let facts = &mut table.rows[row as usize];
        facts.width = fields.len().try_into().unwrap_or(u16::MAX);
        facts.gap = rows.blank_rows().try_into().unwrap_or(u8::MAX);
        for (column, field) in fields.iter().enumerate().filter(|(_, it)| !it.span(text).is_empty())
        {
            while table.columns.len() <= column {
                table.add_column("");
                table.check_limits()?;
            }
            table.push(row, column, Value::Text(&field.indented(text)));
        }
    }
    Ok(table)
}
