//! CSV, TSV and the like, as a sheet.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::{Score, header_score};
use crate::read::runs::{RUN_BYTES, in_order};
use crate::read::table::{Shape, Table};
use crate::read::written::is_number;
use crate::source::{Span, Text};
use crate::syntax::csv::{Rows, candidates, unescape};

/// The separator is told from this many rows.
const SAMPLED_ROWS: usize = 50;

/// This many columns get room for a cell in each line, so that they need not grow.
const ROOMY_COLUMNS: usize = 8;

pub(super) fn read(mut text: Text, reader: &Reader) -> Result<Table, Diagnostic> {
    let Some((rows, _)) = best_rows(&text, reader) else {
        return Ok(Table::new(&text.name, Shape::Sheet));
    };
    let (table, escaped) = split(&text, &rows)?;
    unescape(&mut text.body, &escaped);
    with_one_separator(table.over(text.body))
}

/// Whether `text` has a header with several known names.
pub(super) fn has_clear_header(text: &Text, reader: &Reader) -> bool {
    best_rows(text, reader).is_some_and(|(rows, known)| known > 1 && rows.separator() != b' ')
}

/// The first separator under which the header has most known names, or else the rows most cells.
/// Also returns the number of those names.
fn best_rows<'t>(text: &'t Text, reader: &Reader) -> Option<(Rows<'t>, usize)> {
    let scored = candidates(text).into_iter().rev().map(|rows| {
        let sample = sample(text, &rows);
        let is_split = sample.as_ref().is_some_and(|it| it.columns.len() > 1);
        let score = sample.as_ref().and_then(|it| header_score(it, reader));
        let split_rows = sample.map_or(0, |it| it.rows.iter().filter(|row| row.width > 1).count());
        (rows, (score.filter(|_| is_split).map(|it| Score { numbers: None, ..it }), split_rows))
    });
    let (rows, (score, split_rows)) = scored.max_by_key(|&(_, score)| score)?;
    let spaced = Rows::new(text, b' ', 0);
    let sample = sample(text, &spaced).filter(|it| is_spaced(it, split_rows));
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

/// The first rows. They may end at a quote that belongs to another separator.
fn sample(text: &Text, rows: &Rows) -> Option<Table> {
    let Run { table, escaped, end, .. } = Run::read(text, rows.clone(), SAMPLED_ROWS);
    table.check_limits().ok()?;
    let mut body = text.body[..text.body.ceil_char_boundary(end)].to_owned();
    unescape(&mut body, &escaped);
    Some(table.over(body))
}

/// All rows, still without their text, and the fields that have escapes.
///
/// Each run starts on a line as if a row did. If that line is inside quotes, the run before it ends
/// elsewhere, and it is read again from there.
fn split(text: &Text, rows: &Rows) -> Result<(Table, Vec<Span>), Diagnostic> {
    let (lines, mut all) = (text.lines().count(), Run::new(text, rows));
    all.table.rows.reserve(lines);
    let start = |run: usize| text.line_from(run * RUN_BYTES).max(rows.at());
    let read = |range: Range<usize>| Run::read(text, rows.within(range), usize::MAX);
    let guess = |run: usize| (start(run)..start(run + 1), read(start(run)..start(run + 1)));
    in_order(text.body.len().div_ceil(RUN_BYTES), guess, |(range, run)| {
        if all.fault.is_none() {
            all.append(if range.start == all.end { run } else { read(all.end..range.end) }, lines);
        }
    });
    all.fault.map_or(Ok((all.table, all.escaped)), Err)
}

/// Rows that follow each other.
struct Run {
    table: Table,
    escaped: Vec<Span>,
    /// Where the next row starts.
    end: usize,
    /// How many blank rows stand right above that.
    blank_rows: u32,
    /// What ended it early.
    fault: Option<Diagnostic>,
}

impl Run {
    fn new(text: &Text, rows: &Rows) -> Self {
        let mut table = Table::new(&text.name, Shape::Sheet);
        table.separator = Some(rows.separator());
        Self { table, escaped: Vec::new(), end: rows.at(), blank_rows: 0, fault: None }
    }

    fn read(text: &Text, mut rows: Rows, most: usize) -> Self {
        let mut run = Self::new(text, &rows);
        run.fault = run.fill(text, &mut rows, most).err();
        Self { end: rows.at(), blank_rows: rows.blank_rows(), ..run }
    }

    fn fill(&mut self, text: &Text, rows: &mut Rows, most: usize) -> Result<(), Diagnostic> {
        let (table, mut fields, mut lines) = (&mut self.table, Vec::new(), text.lines());
        while table.rows.len() < most && rows.next(&mut fields)? {
            if rows.separator() == b' ' {
                fields.retain(|field| !field.span(text).is_empty());
            }
            let row = table.add_row_on(lines.at(fields[0].start()));
            let facts = &mut table.rows[row as usize];
            facts.width = fields.len().try_into().unwrap_or(u16::MAX);
            facts.gap = rows.blank_rows().try_into().unwrap_or(u8::MAX);
            for (column, field) in fields.iter().enumerate() {
                let span = field.indented(text).content(text, &mut self.escaped);
                if span.is_empty() {
                    continue;
                }
                while table.columns.len() <= column {
                    table.add_column("");
                    table.check_limits()?;
                }
                table.push_span(row, column, span);
            }
        }
        Ok(())
    }

    fn append(&mut self, mut next: Self, lines: usize) {
        if let Some(first) = next.table.rows.first_mut() {
            let gap = std::mem::take(&mut self.blank_rows) + u32::from(first.gap);
            first.gap = gap.try_into().unwrap_or(u8::MAX);
        }
        self.table.append(next.table, |column| if column < ROOMY_COLUMNS { lines } else { 0 });
        self.escaped.extend(next.escaped);
        self.blank_rows += next.blank_rows;
        (self.end, self.fault) = (next.end, next.fault);
    }
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn runs_give_the_rows_that_one_pass_does(body in "([a,\"\n é]|\r\n|\r|\"\"){0,60}") {
        let text = Text::new("jobs.csv".into(), body);
        let rows = Rows::new(&text, b',', 0);
        let Run { table, escaped, fault, .. } = Run::read(&text, rows.clone(), usize::MAX);
        let whole = fault.map_or(Ok((table, escaped)), Err);
        assert_eq!(format!("{:?}", split(&text, &rows)), format!("{whole:?}"));
    }
}
