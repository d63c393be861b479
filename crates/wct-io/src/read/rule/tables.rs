//! Sorts the tables of a file: that of the jobs, those that add to them, and those of links.

use super::part::{Part, SAMPLE};
use super::sheet::{header_score, split};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::Heading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Shape, Table};
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::{is_same, listed, nearest, quoted};

/// The tag of the table of `--jobs`. From the second on, its number follows.
const BESIDE: &str = "jobs";

pub(super) struct Tables {
    /// The first is the jobs' own. It has no rows if the file only lists links.
    pub(super) parts: Vec<Part>,
    /// Those of links, and those that may turn out to be.
    pub(super) link_tables: Vec<Part>,
}

impl Tables {
    pub(super) fn sort(
        tables: Vec<Table>,
        beside: Vec<Vec<Table>>,
        reader: &Reader,
        log: &mut Log,
    ) -> Result<Self, Diagnostic> {
        // Places and lines are those of the file's sheet, or else of the first table beside it.
        let has_places = beside.is_empty() || tables.iter().any(|it| it.shape == Shape::Sheet);
        let main_sheet = main_tag(&tables, reader);
        let mut own = parts_of(tables, "", has_places, reader, log)?;
        let mut files = Vec::new();
        for (tables, number) in beside.into_iter().zip(1..) {
            let tag = if number == 1 { BESIDE.into() } else { format!("{BESIDE}{number}") };
            files.push(parts_of(tables, &tag, !has_places && number == 1, reader, log)?);
        }
        check_options(own.iter().chain(files.iter().flatten()), reader)?;
        if own.is_empty() {
            return Err(Diagnostic::error("there is no table"));
        }

        let mut main = own.remove(0);
        main.is_main = true;
        let mut sorted = Self { parts: Vec::new(), link_tables: Vec::new() };
        if lists_links(&main) {
            let mut nodes = Part::new(Table::new(&main.table.name, Shape::Nodes), reader);
            nodes.is_main = true;
            sorted.link_tables.push(std::mem::replace(&mut main, nodes));
        }
        sorted.parts.push(main);
        own.into_iter().for_each(|part| sorted.add_further(part, &main_sheet, reader, log));
        for mut parts in files.into_iter().map(Vec::into_iter) {
            let first = parts.next();
            parts.for_each(|part| sorted.add_further(part, &main_sheet, reader, log));
            match first {
                Some(part) if lists_links(&part) => sorted.link_tables.push(part),
                part => sorted.parts.extend(part.map(|part| Part { is_beside: true, ..part })),
            }
        }
        for part in &mut sorted.parts {
            part.roles.ask_about_rivals(&part.table, reader, log);
        }
        Ok(sorted)
    }

    /// A further table that has numbers of jobs is a question.
    fn add_further(&mut self, part: Part, main_sheet: &str, reader: &Reader, log: &mut Log) {
        let tag = &part.table.tag;
        let is_sheet = !main_sheet.is_empty() && part.table.shape == Shape::Sheet;
        match reader.joins(tag) {
            Some(false) => {}
            _ if lists_links(&part) => self.link_tables.push(part),
            Some(true) => self.parts.push(part),
            None if !may_add_to_jobs(&part) => self.link_tables.push(part),
            None => {
                let kind = if is_sheet { "sheet" } else { "table" };
                let message =
                    format!("the {kind} {} has jobs too, or numbers of jobs", quoted(tag));
                let mut question = (part.table.error_in(0, message))
                    .answer("read it too", [Flag::Join.with(tag)])
                    .answer("leave it out", [Flag::SkipTable.with(tag)]);
                if is_sheet && !tag.contains(" line ") {
                    let text = format!("read it in place of {}", quoted(main_sheet));
                    question = question.answer(text, [Flag::Sheet.with(tag)]);
                }
                log.ask(question);
            }
        }
    }
}

/// Whether a table has numbers of jobs. In a sheet, a status or other numbers that are not harmless count
/// beside names. Under a key that is not harmless, names are enough.
fn may_add_to_jobs(part: &Part) -> bool {
    let has_numbers = |at: usize| {
        let is_other = part.headings[at].is_harmless() || part.headings[at].role().is_some();
        !is_other && part.table.texts(at).take(SAMPLE).all(is_number)
    };
    let has_names = part.roles.names().next().is_some();
    let has_links = part.roles.links().next().is_some();
    let may_be_jobs = match part.table.shape {
        Shape::Sheet => {
            has_names
                && !has_links
                && (part.roles.has(Role::Done) || part.unused().any(has_numbers))
        }
        _ => has_links || has_names && !Heading::new(&part.table.tag).is_harmless(),
    };
    part.roles.has_numbers() || may_be_jobs
}

/// Beside durations or chosen ids, the two ends are events, and each row is a job.
fn lists_links(part: &Part) -> bool {
    let has_ends = part.roles.has(Role::From) && part.roles.has(Role::To);
    let has_jobs = part.roles.has(Role::Duration) || part.roles.is_chosen(Role::Id);
    part.table.shape == Shape::Links || has_ends && !has_jobs
}

/// The place of the table that holds the jobs: the first, or the first sheet most like one.
fn main_place(tables: &[Table], reader: &Reader) -> usize {
    let is_choice = tables.len() > 1 && reader.sheet.is_none();
    let sheets = (0..tables.len()).filter(|&at| is_choice && tables[at].shape == Shape::Sheet);
    sheets
        .rev()
        .max_by_key(|&at| (!tables[at].is_hidden, header_score(&tables[at], reader)))
        .unwrap_or(0)
}

fn main_tag(tables: &[Table], reader: &Reader) -> String {
    tables.get(main_place(tables, reader)).map_or(String::new(), |table| table.tag.clone())
}

/// The tables of one file, that of the jobs first and under this `tag`.
fn parts_of(
    mut tables: Vec<Table>,
    tag: &str,
    has_places: bool,
    reader: &Reader,
    log: &mut Log,
) -> Result<Vec<Part>, Diagnostic> {
    if tables.is_empty() {
        return Ok(Vec::new());
    }
    tables.iter_mut().try_for_each(Table::finish)?;
    let main = main_place(&tables, reader);
    tables[..=main].rotate_right(1);
    if tables.len() > 1 && tables[0].shape == Shape::Sheet && reader.sheet.is_none() {
        log.note(tables[0].note(format!("the jobs are on the sheet {}", quoted(&tables[0].tag))));
    }
    (tables[0].tag, tables[0].has_places) = (tag.into(), has_places);
    let mut parts = Vec::new();
    for table in tables {
        let pieces =
            if table.shape == Shape::Sheet { split(table, reader, log)? } else { vec![table] };
        parts.extend(pieces.into_iter().map(|table| Part::new(table, reader)));
    }
    Ok(parts)
}

/// Refuses an option that names a column or a table that is not there.
fn check_options<'a>(
    parts: impl Iterator<Item = &'a Part> + Clone,
    reader: &Reader,
) -> Result<(), Diagnostic> {
    let tables = parts.map(|part| &part.table);
    let Some(main) = tables.clone().next() else { return Ok(()) };
    let is_there = |header: &str| tables.clone().any(|table| !table.find(header).is_empty());
    for (_, header) in reader.columns.iter().filter(|(_, it)| !it.is_empty() && !is_there(it)) {
        let headers = tables.clone().flat_map(|table| &table.columns).map(|it| it.header.as_str());
        let headers = Vec::from_iter(headers.filter(|header| !header.is_empty()));
        let help = match nearest(header, headers.iter().copied()) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None if headers.is_empty() => String::new(),
            None => format!("there are {}", listed(headers.iter().map(|header| quoted(header)))),
        };
        if !main.is_header_in_doubt {
            return Err(main.error(format!("there is no column {}", quoted(header))).help(help));
        }
    }
    let is_read = |tag: &&str| reader.joins(tag) == Some(true);
    let is_missing = |tag: &&str| !tables.clone().any(|table| is_same(&table.tag, tag));
    match reader.named_tables().filter(is_read).find(is_missing) {
        Some(tag) if reader.sheet.is_none() => {
            Err(main.error(format!("there is no further table {}", quoted(tag))))
        }
        _ => Ok(()),
    }
}
