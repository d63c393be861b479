//! Which rows are jobs. One that may be no work is a question.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::links;
use super::part::{Part, SAMPLE};
use crate::diagnostic::Log;
use crate::read::role::Role;
use crate::read::table::{Shape, Standing};
use crate::read::unit::Unit;
use crate::read::words::{self, Words, says_nothing};
use crate::read::written::{is_close, is_number, rough};
use crate::setting::Flag;
use crate::text::{and_more, is_same};

/// A last row that is called a total is no question if it adds up this many rows or more.
const FEWEST_ADDED: usize = 2;
/// A total, a mean and the like may take this many rows below the jobs.
const ROWS_OF_A_FOOT: usize = 4;
const LIKE_A_TOTAL: &str = "It is named like a total";

/// Sets the standing of each row.
pub(super) fn sort_out(part: &mut Part, log: &mut Log) {
    take_units(part);
    let rows = part.table.row_indices();
    let hashes = rows.clone().take(SAMPLE).filter(|&row| part.name(row).starts_with('#')).count();
    let hashes_are_ids = hashes * 2 > rows.len().min(SAMPLE);
    let mut doubts: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
    for row in rows {
        if is_plain(part, row) {
            continue;
        }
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
    if let Some(totals) = doubts.get_mut(LIKE_A_TOTAL) {
        keep_those_linked_to(part, totals);
    }
    for (why, rows) in doubts.into_iter().filter(|(_, rows)| !rows.is_empty()) {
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

/// Whether `row` is surely a job, as most are: it shows, and has an id such as `17` or `job-17`.
#[inline]
fn is_plain(part: &Part, row: u32) -> bool {
    let id = part.text(row, Role::Id).as_bytes();
    let is_code = id.first().is_some_and(u8::is_ascii_alphanumeric)
        && id.last().is_some_and(u8::is_ascii_digit)
        && !id.contains(&b' ');
    is_code
        && part.roles.of(Role::Id) == [0]
        && part.said_of(row).is_none()
        && !part.table.rows[row as usize].is_hidden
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
    // Markdown has such a line below its header, and at the end of a fence.
    let is_rule = || {
        let is_dashes = |text: &str| text.chars().all(|c| "-:=`".contains(c));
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
    let is_nameless = says_nothing(name)
        || name.starts_with(['(', '['])
        || part.roles.names().any(|at| table.header(at) == name);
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

    let has_subtasks = table.parent(row + 1) == Some(row);
    if table.rows[row as usize].is_hidden {
        Some("It is hidden, or struck through")
    } else if table.shape == Shape::Nodes || table.is_log || has_subtasks {
        None
    } else if is_ticked(part.name(row)) {
        Some("Its name marks it as done")
    } else if may_be_a_total(part, row) {
        Some(LIKE_A_TOTAL)
    } else if part.roles.has(names) && part.text(row, names).is_empty() {
        Some("It has no id")
    } else {
        (!hashes_are_ids && part.name(row).starts_with('#')).then_some("It starts with `#`")
    }
}

#[inline]
fn is_ticked(name: &str) -> bool {
    ["[x]", "[X]", "~~", "✓", "✔", "✅"].iter().any(|mark| name.starts_with(mark))
        || name.ends_with("(done)")
}

/// Whether `row` has a word for a total in its name, no links, and numbers that could sum up those above.
/// A code such as `sum3` is no such word.
#[inline]
fn may_be_a_total(part: &Part, row: u32) -> bool {
    let (table, name) = (&part.table, part.name(row));
    if row == 0 || name.contains(char::is_numeric) && !name.contains(' ') {
        return false;
    }
    let has_word_in =
        |list: &Words| name.split(|c: char| !c.is_alphabetic()).any(|word| list.holds(word));
    let is_no_less = || {
        let duration = |row| rough(part.text(row, Role::Duration));
        duration(row).is_none() || duration(row) >= duration(row - 1)
    };
    let is_at_the_foot = table.rows.len() - row as usize <= ROWS_OF_A_FOOT;
    let is_named_so = has_word_in(&words::TOTAL) && (is_at_the_foot || is_no_less())
        || is_at_the_foot && has_word_in(&words::LIKE_TOTAL);
    is_named_so && part.roles.links().all(|(at, _)| says_nothing(table.text_at(row, &[at])))
}

/// A row that another waits for is a job, whatever its name.
fn keep_those_linked_to(part: &mut Part, rows: &mut Vec<u32>) {
    let texts = part.roles.links().flat_map(|(at, _)| part.table.texts(at));
    let named: HashSet<&str> = texts.flat_map(|text| links::words(text).chain([text])).collect();
    let jobs = Vec::from_iter(rows.extract_if(.., |row| named.contains(part.name(*row))));
    drop(named);
    jobs.into_iter().for_each(|row| part.table.rows[row as usize].standing = Standing::Work);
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
