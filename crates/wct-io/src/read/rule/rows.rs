//! Which rows are jobs. Those that are done are left out, and those that may be no work are a question.

use wct::Decimal;

use super::dates::is_date;
use super::part::Part;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::words_of;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Shape, Standing};
use crate::read::unit::Unit;
use crate::read::words;
use crate::read::written::{is_number, rough};
use crate::setting::Flag;
use crate::text::{counted, is_same, listed, quoted};

/// A column with more unknown statuses than this holds something else.
const MOST_STATUSES: usize = 12;
/// A last row that is called a total is no question if it adds up this many rows or more.
const FEWEST_ADDED: usize = 3;

/// Sets the standing of each row.
pub(super) fn sort_out(part: &mut Part, reader: &Reader, log: &mut Log) {
    choose_ids(part, reader);
    let has_any_row =
        matches!(part.table.shape, Shape::Sheet | Shape::Records) && !part.table.is_log;
    let mut doubts: [Vec<u32>; 4] = Default::default();
    let hashes = part.table.row_indices().filter(|&row| name(part, row).starts_with('#')).count();
    for row in part.table.row_indices() {
        let standing = match part.said_of(row) {
            Some(Flag::SkipRows) => Standing::Skipped,
            None if has_any_row && is_no_row(part, row) => Standing::Blank,
            None if has_any_row => {
                let are_ids = hashes * 2 > part.table.rows.len();
                let doubt = doubt(part, row, are_ids);
                doubt.inspect(|&doubt| doubts[doubt as usize].push(row));
                doubt.map_or(part.standing(row), |_| Standing::Skipped)
            }
            None if part.table.rows[row as usize].is_hidden => {
                doubts[Doubt::Hidden as usize].push(row);
                Standing::Skipped
            }
            _ => continue,
        };
        part.table.rows[row as usize].standing = standing;
    }
    take_units(part);
    if let [total] = doubts[Doubt::Total as usize][..]
        && is_plain_total(part, total)
    {
        log.note(part.table.note("the row of totals is left out"));
        doubts[Doubt::Total as usize].clear();
    }
    for (rows, what) in doubts.iter().zip(DOUBTS).filter(|(rows, _)| !rows.is_empty()) {
        let (table, more) = (&part.table, others(rows.len() - 1));
        let question = (table.error_at(rows[0], None, format!("is this row a job{more}? {what}")))
            .answer("no", [table.for_rows(Flag::SkipRows, rows)])
            .answer("yes", [table.for_rows(Flag::KeepRows, rows)]);
        log.ask(with_other_cuts(question, part, rows));
    }
    leave_out_done(part, reader, log);
}

/// ", and 2 more like it".
pub(super) fn others(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", and {count} more like it") }
}

/// Adds the answers that these `rows` are headings, and that the table ends before them.
pub(super) fn with_other_cuts(mut question: Diagnostic, part: &Part, rows: &[u32]) -> Diagnostic {
    let table = &part.table;
    if table.shape != Shape::Nodes && rows[0] as usize + rows.len() < table.rows.len() {
        let summaries = [table.for_rows(Flag::SummaryRows, rows)];
        question = question.answer("each is a summary of the rows below it", summaries);
    }
    let gap = (1..=rows[0]).rev().take(4).find(|&row| table.rows[row as usize].gap > 0);
    match gap.filter(|_| table.has_places) {
        Some(row) => {
            let last = table.number_of(row - 1);
            question.answer(format!("the table ends at row {last}"), [Flag::LastRow.with(last)])
        }
        None => question,
    }
}

/// The id is the id column, else the label, else the first column whose cells all differ. An index
/// yields only to the very first.
fn choose_ids(part: &mut Part, reader: &Reader) {
    let (table, roles) = (&part.table, &part.roles);
    if roles.has(Role::Id) || roles.has(Role::Label) || reader.waives(Role::Id) {
        return;
    }
    let has_links = roles.links().next().is_some();
    let is_names = |&at: &usize| {
        let (texts, mut seen) = (table.texts(at), hashbrown::HashSet::new());
        // Other numbers may as well be durations.
        let may_be_names =
            at == 0 && has_links || counts_rows(texts.clone()) || !texts.clone().all(is_number);
        let is_rival = roles.rivals.iter().any(|&(_, rival)| rival == at);
        let is_full = table.columns[at].cells.len() * 2 > table.rows.len();
        may_be_names
            && is_full
            && !is_rival
            && texts.clone().all(|it| seen.insert(it) && !is_date(it))
    };
    let index = table.columns.iter().position(|column| column.is_index);
    let first = part.unused().filter(|&at| at == 0 || index.is_none()).find(is_names).or(index);
    first.inspect(|&at| part.roles.add(Role::Id, at));
}

/// Whether these cells count up from 0 or from 1.
pub(super) fn counts_rows<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0_usize, 1].iter().any(|&first| texts.clone().zip(first..).all(|(it, n)| it.parse() == Ok(n)))
}

/// The id of `row`, or else its label.
#[inline]
pub(super) fn name(part: &Part, row: u32) -> &str {
    match part.text(row, Role::Id) {
        "" => part.text(row, Role::Label),
        id => id,
    }
}

/// Whether `row` cannot be a job: it has no cell that a plan uses, repeats the header, or is a comment.
fn is_no_row(part: &Part, row: u32) -> bool {
    let (table, name) = (&part.table, name(part, row));
    let used = || table.cells_of(row).filter(|&(at, _)| part.roles.is_used(at));
    let is_header = |(at, cell)| is_same(table.text(cell), &table.columns[at as usize].header);
    if table.shape != Shape::Sheet {
        return false;
    }
    let first = table.text_at(row, &[0]);
    if first.starts_with('#') && !used().all(is_header) {
        let is_remark = first.starts_with("# ") && used().count() <= 1;
        let durations = part.text(row, Role::Duration);
        return is_remark
            || part.roles.has(Role::Duration)
                && !is_number(durations)
                && !first.contains(char::is_numeric);
    }
    let has_names = part.roles.has(Role::Id) || part.roles.has(Role::Label);
    let names = [Role::Id, Role::Label].into_iter().flat_map(|role| part.roles.of(role));
    let may_be_header =
        names.into_iter().any(|&at| table.columns[at].header.eq_ignore_ascii_case(name));
    has_names
        && (name.is_empty() && used().count() == 0
            || may_be_header && used().count() > 1 && used().all(is_header))
        || row == 0 && is_units(part)
}

/// Whether the first row only has the units of the columns.
fn is_units(part: &Part) -> bool {
    let is_time = |at: &usize| {
        [Role::Duration, Role::Release].iter().any(|&it| part.roles.of(it).contains(at))
    };
    let cells = || part.table.cells_of(0).map(|(at, cell)| (at, part.table.text(cell)));
    cells().any(|(at, text)| is_time(&at) && unit_in(text).is_some())
        && !cells().any(|it| is_number(it.1))
        && words::NOTHING.holds(if name(part, 0).is_empty() { "-" } else { name(part, 0) })
}

fn unit_in(text: &str) -> Option<Unit> {
    Unit::parse_any_language(text.trim_matches(['(', ')', '[', ']']))
}

fn take_units(part: &mut Part) {
    if part.table.shape == Shape::Sheet && !part.table.rows.is_empty() && is_units(part) {
        for (at, heading) in part.headings.iter_mut().enumerate() {
            heading.unit = unit_in(part.table.text_at(0, &[at])).or(heading.unit);
        }
    }
    // Jira's estimates are in seconds, and do not say so.
    if part.headings.iter().any(|heading| heading.is("issuekey")) {
        for heading in part
            .headings
            .iter_mut()
            .filter(|it| it.is("originalestimate") || it.is("remainingestimate"))
        {
            heading.unit = heading.unit.or(Some(Unit::Second));
        }
    }
}

#[derive(Clone, Copy)]
enum Doubt {
    Hidden,
    Nameless,
    Hash,
    Total,
}

const DOUBTS: [&str; 4] =
    ["It is hidden", "It has no id", "It starts with `#`", "It is named like a total"];

/// Why `row` may be no work.
#[inline]
fn doubt(part: &Part, row: u32, hashes_are_ids: bool) -> Option<Doubt> {
    let names = if part.roles.has(Role::Id) { Role::Id } else { Role::Label };
    let is_total = |name: &str| {
        let may_be = name.len() > 2 && (name.contains(' ') || !name.contains(char::is_numeric));
        let words = if may_be { words_of(name) } else { Vec::new() };
        let is_it = |word: &String| words::TOTAL.has(word) || words::LIKE_TOTAL.has(word);
        words.first().into_iter().chain(words.last()).any(is_it)
    };
    let has_links = || part.roles.links().any(|(at, _)| !part.table.text_at(row, &[at]).is_empty());
    let has_subtasks =
        || part.table.rows.get(row as usize + 1).is_some_and(|it| it.parent == Some(row));
    if part.table.rows[row as usize].is_hidden {
        Some(Doubt::Hidden)
    } else if has_subtasks() {
        None
    } else if !has_links() && is_total(name(part, row)) {
        Some(Doubt::Total)
    } else if part.roles.has(names) && part.text(row, names).is_empty() {
        Some(Doubt::Nameless)
    } else {
        (!hashes_are_ids && name(part, row).starts_with('#')).then_some(Doubt::Hash)
    }
}

/// Whether `total` is the last row, is called just that, and has the sums of the rows above.
fn is_plain_total(part: &Part, total: u32) -> bool {
    let work = || part.table.row_indices().filter(|&row| part.standing(row) == Standing::Work);
    let is_sum = |role: Role| {
        let sum: f64 = work().filter_map(|row| rough(part.text(row, role))).sum();
        let stated = part.text(total, role);
        stated.is_empty()
            || rough(stated).is_some_and(|stated| (stated - sum).abs() <= 1e-9 * sum.abs())
    };
    words::TOTAL.holds(name(part, total).trim_end_matches(':'))
        && part.roles.has(Role::Duration)
        && work().count() >= FEWEST_ADDED
        && work().all(|row| row < total)
        && is_sum(Role::Duration)
        && is_sum(Role::Weight)
}

/// Whether `text` says that its job is done, if it is known to say either.
pub(super) fn says_done(text: &str, reader: &Reader) -> Option<bool> {
    let said = (!reader.statuses.is_empty()).then(|| reader.statuses.get(&text.to_lowercase()));
    let word = text.trim_matches(|c: char| !c.is_alphanumeric());
    let known = |it| {
        words::DONE_STATE.holds(it).then_some(true).or(words::OPEN_STATE.holds(it).then_some(false))
    };
    said.flatten().copied().or_else(|| known(text)).or_else(|| known(word))
}

fn leave_out_done(part: &mut Part, reader: &Reader, log: &mut Log) {
    let table = &part.table;
    let columns = part.roles.of(Role::Done);
    let mut verdicts = vec![None; if columns.is_empty() { 0 } else { table.rows.len() }];
    for &at in columns {
        let share = |cell| {
            table
                .number(cell)
                .map(|it| it.0)
                .or_else(|| Decimal::parse(&table.text(cell).replace(',', ".")))
        };
        let cells = table.columns[at].cells.iter().copied();
        let one = Decimal::new(1, 0);
        let whole = if cells.clone().filter_map(share).all(|it| it <= one) {
            one
        } else {
            Decimal::new(100, 0)
        };
        let is_inverse = part.headings[at].is_in(&words::ACTIVE);
        for cell in cells {
            let text = table.text(cell);
            let percent = text.strip_suffix('%').and_then(rough).map(|percent| percent >= 100.0);
            // Any other number may be the code of a status.
            let by_share = share(cell)
                .filter(|_| !part.headings[at].is_in(&words::STATUS))
                .map(|it| it == whole);
            let by_date = || is_date(text).then_some(true).filter(|_| reader.settles(Role::Done));
            let verdict = says_done(text, reader).or(percent).or(by_share).or_else(by_date);
            let verdict = verdict
                .map(|is_done| is_done != is_inverse)
                .or(words::NOTHING.holds(text).then_some(false));
            verdicts[cell.row as usize] = verdicts[cell.row as usize].max(verdict);
        }
    }
    let is_work = |row: u32| part.standing(row) == Standing::Work && part.said_of(row).is_none();
    for &at in columns {
        let cells = table.columns[at].cells.iter().copied();
        let unknown =
            cells.filter(|cell| is_work(cell.row) && verdicts[cell.row as usize].is_none());
        ask_about_statuses(part, at, unknown.map(|cell| (cell.row, table.text(cell))), log);
    }
    let done = Vec::from_iter(
        (0..verdicts.len() as u32)
            .filter(|&row| is_work(row) && verdicts[row as usize] == Some(true)),
    );
    if !done.is_empty() {
        let names = listed(done.iter().map(|&row| quoted(name(part, row))));
        let note = table.note(format!("left out as done, {}: {names}", counted(done.len(), "job")));
        log.note(note.answer("to plan them too", [Flag::Column.pair(Role::Done, "")]));
    }
    done.into_iter().for_each(|row| part.table.rows[row as usize].standing = Standing::Done);
}

fn ask_about_statuses<'a>(
    part: &Part,
    column: usize,
    unknown: impl Iterator<Item = (u32, &'a str)>,
    log: &mut Log,
) {
    let (table, mut statuses) = (&part.table, Vec::<(u32, &str)>::new());
    for (row, text) in unknown {
        if statuses.len() <= MOST_STATUSES && !statuses.iter().any(|it| is_same(it.1, text)) {
            statuses.push((row, text));
        }
    }
    let ignore = || [table.giving(Role::Ignore, column)];
    if statuses.len() > MOST_STATUSES || statuses.iter().any(|(_, text)| is_date(text)) {
        let message = format!("does {} say which jobs are done?", table.spoken(column));
        let question = table.error_in(column, message).answer("no", ignore());
        return log
            .ask(question.answer("yes: those with a date", [table.giving(Role::Done, column)]));
    }
    for (row, text) in statuses {
        let message = format!("is a job done if its {} is {}?", table.spoken(column), quoted(text));
        let question = (table.error_at(row, Some(column), message))
            .answer("no", [Flag::Status.pair(text, "open")])
            .answer("yes", [Flag::Status.pair(text, "done")]);
        log.ask(question.answer("the column is no status", ignore()));
    }
}
