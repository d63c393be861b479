//! Which rows are jobs. One that may be no work is a question.

use std::collections::BTreeMap;

use super::part::Part;
use crate::diagnostic::Log;
use crate::read::role::Role;
use crate::read::table::{Shape, Standing};
use crate::read::unit::Unit;
use crate::read::words::{self, says_nothing};
use crate::read::written::{is_close, is_number, rough};
use crate::setting::Flag;
use crate::text::{and_more, is_same};

/// A last row that is called a total is no question if it adds up this many rows or more.
const FEWEST_ADDED: usize = 3;
const LIKE_A_TOTAL: &str = "It is named like a total";

/// Sets the standing of each row.
pub(super) fn sort_out(part: &mut Part, log: &mut Log) {
    take_units(part);
    let rows = part.table.row_indices();
    let hashes = rows.clone().filter(|&row| part.name(row).starts_with('#')).count();
    let hashes_are_ids = hashes * 2 > rows.len();
    let mut doubts: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
    for row in rows {
        part.table.rows[row as usize].standing = match part.said_of(row) {
            Some(Flag::SkipRows) => Standing::Skipped,
            Some(_) => continue,
            None if part.table.shape == Shape::Sheet && is_no_row(part, row) => Standing::Blank,
            None => {
                let Some(why) = doubt(part, row, hashes_are_ids) else { continue };
                doubts.entry(why).or_default().push(row);
                Standing::Skipped
            }
        };
    }
    for (why, rows) in doubts {
        if why == LIKE_A_TOTAL && rows.len() == 1 && is_plain_total(part, rows[0]) {
            log.note(part.table.note("the row of totals is left out"));
            continue;
        }
        let message = format!("is this row a job{}? {why}", and_more(rows.len() - 1));
        let question = (part.table.error_at(rows[0], None, message))
            .answer_each(part.ways_to_drop(&rows))
            .answer("it is a job", [part.table.for_rows(Flag::KeepRows, &rows)]);
        log.ask(question);
    }
    ask_about_formulas(part, log);
}

/// Whether a row of a sheet cannot be a job.
#[inline]
fn is_no_row(part: &Part, row: u32) -> bool {
    let (table, name) = (&part.table, part.name(row));
    let used = || table.cells_of(row).filter(|&(at, _)| part.roles.is_used(at));
    let is_empty = || name.is_empty() && part.roles.names().count() > 0 && used().count() == 0;
    let repeats_header = || {
        let is_header = |(at, cell)| is_same(table.text(cell), table.header(at));
        part.roles.names().any(|at| table.header(at).eq_ignore_ascii_case(name))
            && used().count() > 1
            && used().all(is_header)
    };
    // Markdown has such a line below its header.
    let is_rule = || {
        let is_dashes = |text: &str| text.len() > 2 && text.chars().all(|c| "-:=".contains(c));
        is_dashes(name) && table.cells_of(row).all(|(_, cell)| is_dashes(table.text(cell)))
    };
    let is_comment = || {
        let Some(rest) = table.text_at(row, &[0]).strip_prefix('#') else { return false };
        let lacks_duration =
            part.roles.has(Role::Duration) && !is_number(part.text(row, Role::Duration));
        rest.starts_with(' ') && used().count() <= 1
            || lacks_duration && !rest.contains(char::is_numeric)
    };
    is_empty() || repeats_header() || is_rule() || is_comment() || row == 0 && is_units(part)
}

/// Whether the first row only has the units of the columns.
fn is_units(part: &Part) -> bool {
    let (table, name) = (&part.table, part.name(0));
    let is_nameless = says_nothing(name) || part.roles.names().any(|at| table.header(at) == name);
    [Role::Duration, Role::Release].iter().any(|&role| unit_in(part.text(0, role)).is_some())
        && !table.cells_of(0).any(|(_, cell)| is_number(table.text(cell)))
        && is_nameless
}

fn unit_in(text: &str) -> Option<Unit> {
    Unit::parse_any_language(text.trim_matches(['(', ')', '[', ']']))
}

fn take_units(part: &mut Part) {
    let has_row_of_units = part.table.shape == Shape::Sheet && is_units(part);
    let is_from_jira = part.headings.iter().any(|heading| heading.is("issuekey"));
    for (at, heading) in part.headings.iter_mut().enumerate() {
        if has_row_of_units {
            heading.unit = unit_in(part.table.text_at(0, &[at])).or(heading.unit);
        }
        // Jira's estimates are in seconds, and do not say so.
        if is_from_jira && (heading.is("originalestimate") || heading.is("remainingestimate")) {
            heading.unit = heading.unit.or(Some(Unit::Second));
        }
    }
}

/// Why `row` may be no work.
#[inline]
fn doubt(part: &Part, row: u32, hashes_are_ids: bool) -> Option<&'static str> {
    let table = &part.table;
    let names = if part.roles.has(Role::Id) { Role::Id } else { Role::Label };
    let has_links = || part.roles.links().any(|(at, _)| !table.text_at(row, &[at]).is_empty());
    let has_subtasks = table.rows.get(row as usize + 1).is_some_and(|it| it.parent == Some(row));
    if table.rows[row as usize].is_hidden {
        Some("It is hidden")
    } else if table.shape == Shape::Nodes || table.is_log || has_subtasks {
        None
    } else if is_like_a_total(part.name(row)) && !has_links() {
        Some(LIKE_A_TOTAL)
    } else if part.roles.has(names) && part.text(row, names).is_empty() {
        Some("It has no id")
    } else {
        (!hashes_are_ids && part.name(row).starts_with('#')).then_some("It starts with `#`")
    }
}

/// Whether its first or last word is one for a total. A code such as `sum3` is none.
#[inline]
fn is_like_a_total(name: &str) -> bool {
    let is_code = name.contains(char::is_numeric) && !name.contains(' ');
    let mut words = name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_it = |word: &str| words::TOTAL.holds(word) || words::LIKE_TOTAL.holds(word);
    !is_code && (words.next().is_some_and(is_it) || words.next_back().is_some_and(is_it))
}

/// Whether `total` is the last row, is called just that, and has the sums of the rows above.
fn is_plain_total(part: &Part, total: u32) -> bool {
    let work = || part.table.row_indices().filter(|&row| part.standing(row) == Standing::Work);
    let is_sum = |role: Role| {
        let sum = work().filter_map(|row| rough(part.text(row, role))).sum();
        let stated = part.text(total, role);
        stated.is_empty() || rough(stated).is_some_and(|stated| is_close(stated, sum))
    };
    words::TOTAL.holds(part.name(total).trim_end_matches(':'))
        && part.roles.has(Role::Duration)
        && work().count() >= FEWEST_ADDED
        && work().all(|row| row < total)
        && is_sum(Role::Duration)
        && is_sum(Role::Weight)
}

fn ask_about_formulas(part: &Part, log: &mut Log) {
    let table = &part.table;
    let matters = |at: &usize| {
        let is_known = part.roles.is_used(*at) || !part.headings[*at].is_harmless();
        is_known && !part.roles.of(Role::Ignore).contains(at)
    };
    for at in (0..table.columns.len()).filter(matters) {
        let mut cells = table.columns[at].cells.iter().filter(|cell| cell.is_uncalculated());
        if let Some(cell) = cells.find(|cell| part.standing(cell.row) == Standing::Work) {
            let message = "this formula was never calculated, so the file does not hold its value";
            let question = (table.error_at(cell.row, Some(at), message.into()))
                .help("open the workbook in a spreadsheet program, and save it again")
                .answer("plan without this column", table.ignoring(at));
            log.ask(question);
        }
    }
}
