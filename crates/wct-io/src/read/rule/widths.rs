//! A separator without quotes moves the cells after it, so its row is longer than the header. A
//! cell that was left out moves them back.

use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::Heading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Table, Value};
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::quoted;

/// The question offers no more columns than this.
const MOST_OFFERED: usize = 12;

/// A row may leave out its last cells. But a number where all full rows have words has likely moved.
pub(super) fn ask_about_short_rows(table: &Table, width: usize, reader: &Reader, log: &mut Log) {
    let is_short = |row: u32| usize::from(table.rows[row as usize].width) < width;
    if table.separator.is_none() || !table.row_indices().any(is_short) {
        return;
    }
    let is_settled = settled(table, reader);
    for (at, column) in table.columns.iter().enumerate() {
        // Ids may be words and numbers alike.
        if Heading::new(table.header(at)).role().is_some_and(|it| it == Role::Id || it.is_link()) {
            continue;
        }
        let cells = column.cells.iter().map(|&cell| (cell.row, table.text(cell)));
        let mut full = cells.clone().filter(|&(row, _)| !is_short(row)).peekable();
        if full.peek().is_none() || !full.all(|(_, text)| text.starts_with(char::is_alphabetic)) {
            continue;
        }
        let moved = cells.filter(|&(row, text)| is_short(row) && is_number(text));
        let rows = Vec::from_iter(moved.map(|(row, _)| row).filter(|&row| !is_settled(row)));
        if let Some(&first) = rows.first() {
            let message =
                "this row is short, and has a number among words: which cell does it lack?";
            let question = table.error_at(first, Some(at), message.into());
            let question = question.help("write the cell, or at least its separator");
            return log.ask(with_plain_answers(question, table, &rows));
        }
    }
}

fn with_plain_answers(question: Diagnostic, table: &Table, rows: &[u32]) -> Diagnostic {
    question
        .answer("none: the cells are where they belong", [table.for_rows(Flag::KeepRows, rows)])
        .answer("such rows are no work", [table.for_rows(Flag::SkipRows, rows)])
}

/// Whether an option already says what a row is, or it is a comment.
fn settled(table: &Table, reader: &Reader) -> impl Fn(u32) -> bool {
    let named = Vec::from_iter(reader.rows_of(&table.tag).map(|(_, numbers)| numbers));
    move |row| {
        named.iter().any(|numbers| numbers.contains(&table.number_of(row)))
            || table.text_at(row, &[0]).starts_with("# ")
    }
}

/// Asks which cell lacks its quotes, or puts it together. The header has `width` fields.
pub(super) fn mend_long_rows(
    table: &mut Table,
    width: usize,
    reader: &Reader,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let Some(separator) = table.separator else { return Ok(()) };
    let rows = long_rows(table, width, reader);
    let Some(&first) = rows.first() else { return Ok(()) };

    // Links are likeliest if the cell after theirs names a job, and else the last column is.
    let has_links = |at: usize| Heading::new(table.header(at)).role().is_some_and(Role::is_link);
    let names_job = |at: usize| table.texts(0).any(|name| name == table.text_at(first, &[at]));
    let mut candidates = Vec::from_iter((0..width.min(table.columns.len())).rev());
    candidates
        .sort_by_key(|&at| !(has_links(at) && at + 1 < table.columns.len() && names_job(at + 1)));
    let column = if let Some(header) = &reader.spill {
        let missing = || table.error(format!("there is no column {}", quoted(header)));
        table.find(header).into_iter().find(|&at| at < width).ok_or_else(missing)?
    } else {
        let message = "this row has more cells than the header: which one lacks its quotes?";
        let spilling = |&at: &usize| (table.spoken(at), [Flag::Spill.with(table.reference(at))]);
        let question = (table.error_at(first, None, message.into()))
            .answer_each(candidates.iter().take(MOST_OFFERED).map(spilling));
        log.ask(with_plain_answers(question, table, &rows));
        candidates[0]
    };

    let mended =
        Vec::from_iter(rows.iter().map(|&row| cells_from(table, row, column, width, separator)));
    for later in &mut table.columns[column..] {
        later.cells.retain(|cell| rows.binary_search(&{ cell.row }).is_err());
    }
    for (&row, texts) in rows.iter().zip(mended) {
        (column..).zip(texts).for_each(|(at, text)| table.push(row, at, Value::Text(&text)));
    }
    table.finish()
}

fn long_rows(table: &Table, width: usize, reader: &Reader) -> Vec<u32> {
    let is_long = |&row: &u32| usize::from(table.rows[row as usize].width) > width;
    let mut rows = Vec::from_iter(table.row_indices().filter(is_long));
    // A separator at the end of most rows is only a habit.
    let is_habit = rows.len() * 2 > table.rows.len();
    let reach = if is_habit { width } else { width.saturating_sub(1) };
    let is_settled = settled(table, reader);
    rows.retain(|&row| table.cells_of(row).any(|(at, _)| at >= reach) && !is_settled(row));
    rows
}

/// The cells of `row` from `column` on, where the first takes in the surplus ones.
fn cells_from(table: &Table, row: u32, column: usize, width: usize, separator: u8) -> Vec<String> {
    let fields = usize::from(table.rows[row as usize].width);
    let text = |at: usize| if at < table.columns.len() { table.text_at(row, &[at]) } else { "" };
    let end = column + 1 + fields - width;
    let separator = char::from(separator).to_string();
    let joined = Vec::from_iter((column..end).map(text)).join(&separator);
    let first = joined.trim_end_matches(&separator);
    [first].into_iter().chain((end..fields).map(text)).map(String::from).collect()
}
