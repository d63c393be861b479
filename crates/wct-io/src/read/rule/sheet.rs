//! Finds the header of a sheet, and cuts the sheet into its tables.
//!
//! The header is the row with the most known names. It is a question if there is none, or if data
//! lies above it.

use super::widths;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::{Heading, link_ends};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Table;
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::is_same;

/// The header must be among this many rows that are not blank.
const SEARCHED_ROWS: u32 = 50;
/// A sheet is cut into no more tables than this.
const MOST_TABLES: usize = 20;

/// How much a row looks like the header of a table of jobs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// If it has numbers of jobs, whether durations are among them.
    pub(crate) numbers: Option<bool>,
    /// How many roles it names.
    pub(crate) roles: usize,
    /// How many of its names have a role or are harmless.
    pub(crate) known: usize,
}

fn headings(table: &Table, row: u32) -> Vec<Heading> {
    Vec::from_iter((0..table.columns.len()).map(|at| Heading::new(table.text_at(row, &[at]))))
}

fn has_numbers(table: &Table, row: u32) -> bool {
    table.cells_of(row).any(|(_, cell)| is_number(table.text(cell)))
}

fn score(table: &Table, row: u32, reader: &Reader) -> Score {
    let (mut roles, mut known) = (Vec::new(), 0);
    let mut all = Vec::new();
    for (_, cell) in table.cells_of(row) {
        let (text, heading) = (table.text(cell), Heading::new(table.text(cell)));
        let chosen = reader.columns.iter().find(|(_, header)| is_same(header, text));
        let role = chosen.map(|&(role, _)| role).or(heading.role());
        known += usize::from(role.is_some() || heading.is_harmless());
        roles.extend(role.filter(|role| !roles.contains(role)));
        all.push(heading);
    }
    let ends = if link_ends(&all).is_some() && !has_numbers(table, row) { 2 } else { 0 };
    let has_durations = roles.contains(&Role::Duration);
    let has_numbers = has_durations || roles.contains(&Role::Weight) && ends == 0;
    let numbers = (has_numbers && roles.len() > 1).then_some(has_durations);
    Score { numbers, roles: roles.len().max(ends), known: known.max(ends) }
}

/// The first row with the best score. One with numbers in it needs several names to be no job.
fn search(table: &Table, reader: &Reader) -> Option<(u32, Score)> {
    let rows = table.row_indices().take(SEARCHED_ROWS as usize).rev();
    let scored = rows.map(|row| (row, score(table, row, reader)));
    let is_enough = |&(row, Score { roles, known, .. }): &(u32, Score)| {
        roles > 1 || (roles == 1 || known > 1) && !has_numbers(table, row)
    };
    scored.filter(is_enough).max_by_key(|&(_, score)| (score.roles, score.known))
}

pub(in crate::read) fn header_score(table: &Table, reader: &Reader) -> Option<Score> {
    search(table, reader).map(|(_, score)| score)
}

/// The tables of `sheet`, each below its header. Options on lines apply only if it has places.
pub(super) fn split(
    mut sheet: Table,
    reader: &Reader,
    log: &mut Log,
) -> Result<Vec<Table>, Diagnostic> {
    let is_chosen = sheet.has_places;
    if let Some(last) = reader.last_row.filter(|_| is_chosen) {
        let count = sheet.rows.partition_point(|row| row.line <= last);
        sheet.retain_rows(|row| (row as usize) < count);
    }
    let header = match reader.header_line.filter(|_| is_chosen) {
        Some(0) => None,
        Some(line) => {
            let row = sheet.rows.iter().position(|row| row.line >= line);
            let missing = || sheet.error(format!("there is no header on line {line}"));
            Some(row.ok_or_else(missing)? as u32)
        }
        None if is_chosen => {
            sheet.is_header_in_doubt = search(&sheet, reader).is_none();
            find(&sheet, reader, log)
        }
        None => search(&sheet, reader).map(|(row, _)| row).or(first_wide_row(&sheet)),
    };
    let Some(header) = header else { return Ok(vec![sheet]) };

    let mut tables = Vec::new();
    let starts = Vec::from_iter(further_headers(&sheet, header, reader));
    let first_link_header = (0..header).find(|&row| is_of_links(&sheet, row));
    let ends = starts.iter().skip(1).copied().chain([u32::MAX]);
    for (start, end) in starts.iter().copied().zip(ends).chain(first_link_header.zip(Some(header)))
    {
        let mut table = sheet.clone();
        (table.has_places, table.is_header_in_doubt) = (false, false);
        table.tag = format!("{} line {}", sheet.tag, sheet.rows[start as usize].line).trim().into();
        take_header(&mut table, start, |row| (start + 1..end).contains(&row));
        tables.push(table);
    }
    let kept = Vec::from_iter(reader.rows_of(&sheet.tag).filter(|it| it.0 == Flag::KeepRows));
    let is_kept = |&row: &u32| kept.iter().any(|it| it.1.contains(&sheet.number_of(row)));
    let above = Vec::from_iter((0..header).filter(is_kept));
    let end = starts.first().copied().unwrap_or(u32::MAX);
    let width = sheet.rows[header as usize].width;
    take_header(&mut sheet, header, |row| (header + 1..end).contains(&row) || above.contains(&row));
    widths::ask_about_short_rows(&sheet, width.into(), reader, log);
    widths::mend_long_rows(&mut sheet, width.into(), reader, log)?;
    tables.insert(0, sheet);
    Ok(tables)
}

fn is_of_links(sheet: &Table, row: u32) -> bool {
    link_ends(&headings(sheet, row)).is_some() && !has_numbers(sheet, row)
}

fn take_header(table: &mut Table, header: u32, keep: impl Fn(u32) -> bool) {
    for at in 0..table.columns.len() {
        if table.columns[at].header.is_empty() {
            table.columns[at].header = table.text_at(header, &[at]).into();
        }
    }
    table.header_line = Some(table.rows[header as usize].line);
    table.retain_rows(keep);
}

/// The first row that fills more than half as many cells as any of the first rows does.
fn first_wide_row(sheet: &Table) -> Option<u32> {
    let rows = sheet.row_indices().take(SEARCHED_ROWS as usize);
    let most = rows.clone().map(|row| sheet.cells_of(row).count()).max()?;
    rows.into_iter().find(|&row| sheet.cells_of(row).count() * 2 > most.min(3))
}

/// The likeliest header, with a question if it is not sure.
fn find(sheet: &Table, reader: &Reader, log: &mut Log) -> Option<u32> {
    let line = |row: u32| Flag::HeaderLine.with(sheet.rows[row as usize].line);
    let Some((header, _)) = search(sheet, reader) else {
        let first = first_wide_row(sheet)?;
        let is_data = has_numbers(sheet, first) || sheet.columns.len() == 1;
        let mut answers = vec![
            ("it is the header", [line(first)]),
            ("there is no header", [Flag::HeaderLine.with(0)]),
        ];
        if is_data {
            answers.swap(0, 1);
        }
        if first + 1 < sheet.rows.len() as u32 && !has_numbers(sheet, first + 1) {
            answers.push(("the next row is the header", [line(first + 1)]));
        }
        if sheet.columns.len() <= 2 {
            answers.push((
                "each line has a job, and then one that waits for it",
                [Flag::InputFormat.with("edges")],
            ));
        }
        log.ask(sheet.error_at(first, None, "is this row the header?".into()).answer_each(answers));
        return (!is_data).then_some(first);
    };
    let first_of_links = (0..header).find(|&row| is_of_links(sheet, row)).unwrap_or(header);
    let data = Vec::from_iter((0..first_of_links).filter(|&row| is_data(sheet, row, header)));
    if let Some(&first) = data.first() {
        let header_line = sheet.rows[header as usize].line;
        let message = format!("the header seems to be on line {header_line}; what lies above it?");
        let question = (sheet.error_at(first, None, message))
            .answer("nothing that matters", [line(header)])
            .answer("more jobs", [line(header), sheet.for_rows(Flag::KeepRows, &data)])
            .answer("the real header", [line(first)])
            .answer("jobs, and there is no header", [Flag::HeaderLine.with(0)]);
        log.ask(question);
    }
    Some(header)
}

/// Whether a row above the `header` is more than a title: it has a name and a number where a job
/// has, or it stands right above and fills most of a table that has no numbers.
fn is_data(sheet: &Table, row: u32, header: u32) -> bool {
    let Some((_, first)) = sheet.cells_of(row).next() else { return false };
    let filled = sheet.cells_of(row).count();
    if sheet.text(first).ends_with(':') || sheet.text(first).starts_with('#') {
        return false;
    }
    let headings = headings(sheet, header);
    let is_numeric = |&at: &usize| headings[at].role().is_some_and(|it| it.is_number());
    let numeric = Vec::from_iter((0..headings.len()).filter(is_numeric));
    if numeric.is_empty() {
        let is_near = (row + 1..=header).all(|below| sheet.rows[below as usize].gap == 0);
        return is_near && filled * 2 > sheet.cells_of(header).count();
    }
    filled > 1 && numeric.iter().any(|&at| is_number(sheet.text_at(row, &[at])))
}

/// The rows that begin further tables: they follow a gap, and have several known names.
fn further_headers(sheet: &Table, header: u32, reader: &Reader) -> impl Iterator<Item = u32> {
    let same = move |row: u32, at: usize| sheet.text_at(row, &[at]) == sheet.text_at(header, &[at]);
    let is_header = move |&row: &u32| {
        if sheet.rows[row as usize].gap == 0 || has_numbers(sheet, row) {
            return false;
        }
        let Score { roles, known, .. } = score(sheet, row, reader);
        let first = sheet.cells_of(row).next().map(|(_, cell)| Heading::new(sheet.text(cell)));
        let starts_well = first.is_some_and(|it| it.role().is_some() || it.is_harmless());
        (starts_well && known > 1 || roles > 1) && !sheet.cells_of(row).all(|(at, _)| same(row, at))
    };
    (header + 1..sheet.rows.len() as u32).filter(is_header).take(MOST_TABLES)
}
