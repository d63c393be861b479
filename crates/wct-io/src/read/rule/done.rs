//! Leaves out the rows that are marked as done. A status that is on no list is a question.

use wct::Decimal;

use super::part::Part;
use crate::diagnostic::Log;
use crate::read::dates::is_date;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Cell, Standing};
use crate::read::words;
use crate::read::written::rough;
use crate::setting::Flag;
use crate::text::{counted, is_same, listed, quoted};

/// A column with more unknown statuses than this holds something else.
const MOST_STATUSES: usize = 12;

pub(super) fn leave_out(part: &mut Part, reader: &Reader, log: &mut Log) {
    let (table, columns) = (&part.table, part.roles.of(Role::Done));
    let Some(&first) = columns.first() else { return };
    // A row is done if any column says so.
    let mut verdicts = vec![None; table.rows.len()];
    for &at in columns {
        let verdict = judge(part, at, reader);
        for &cell in &table.columns[at].cells {
            verdicts[cell.row as usize] = verdicts[cell.row as usize].max(verdict(cell));
        }
    }
    let is_open = |row: u32| part.standing(row) == Standing::Work && part.said_of(row).is_none();
    for &at in columns {
        let cells = table.columns[at].cells.iter().copied();
        let unknown = cells.filter(|it| is_open(it.row) && verdicts[it.row as usize].is_none());
        ask_about_statuses(part, at, unknown, log);
    }

    let is_done = |&row: &u32| is_open(row) && verdicts[row as usize] == Some(true);
    let done = Vec::from_iter(table.row_indices().filter(is_done));
    let work = table.row_indices().filter(|&row| part.standing(row) == Standing::Work);
    let plan_them = [Flag::Column.pair(Role::Done, "")];
    if done.is_empty() {
        return;
    } else if done.len() == work.count() && part.is_main && !reader.settles(Role::Done) {
        let question = (table.error_in(first, "all jobs are done: plan them all the same?".into()))
            .answer("yes", plan_them)
            .answer("no, nothing is left", columns.iter().map(|&at| table.giving(Role::Done, at)));
        return log.ask(question);
    }
    let names = listed(done.iter().map(|&row| quoted(part.name(row))));
    let note = table.note(format!("left out as done, {}: {names}", counted(done.len(), "job")));
    log.note(note.answer("to plan them too", plan_them));
    done.into_iter().for_each(|row| part.table.rows[row as usize].standing = Standing::Done);
}

/// Tells whether a cell of `column` says that its job is done, if it is known to say either.
fn judge(part: &Part, column: usize, reader: &Reader) -> impl Fn(Cell) -> Option<bool> {
    let (table, heading) = (&part.table, &part.headings[column]);
    // The numbers of a status are codes.
    let has_progress = !heading.is_in(&words::STATUS);
    let progress = move |cell: Cell| {
        let typed = || Decimal::parse(&table.text(cell).replace(',', "."));
        table.number(cell).map(|(number, _)| number).or_else(typed).filter(|_| has_progress)
    };
    let most = table.columns[column].cells.iter().filter_map(|&cell| progress(cell)).max();
    let whole = Decimal::new(if most > Some(Decimal::new(1, 0)) { 100 } else { 1 }, 0);
    let is_inverse = heading.is_in(&words::ACTIVE);
    move |cell| {
        let text = table.text(cell);
        let said = reader.statuses.get(&text.to_lowercase()).copied();
        let read = (known_state(text))
            .or_else(|| known_state(text.trim_matches(|c: char| !c.is_alphanumeric())))
            .or_else(|| Some(rough(text.strip_suffix('%')?)? >= 100.0))
            .or_else(|| Some(progress(cell)? == whole))
            .or_else(|| (reader.settles(Role::Done) && is_date(text)).then_some(true));
        let is_nothing = words::NOTHING.holds(text);
        said.or(read.map(|is_done| is_done != is_inverse)).or(is_nothing.then_some(false))
    }
}

fn known_state(text: &str) -> Option<bool> {
    let is_done =
        words::DONE_WORD.holds(text) || words::DONE_STATE.holds(text) || words::YES.holds(text);
    (is_done || words::OPEN_STATE.holds(text) || words::NO.holds(text)).then_some(is_done)
}

fn ask_about_statuses(
    part: &Part,
    column: usize,
    unknown: impl Iterator<Item = Cell>,
    log: &mut Log,
) {
    let (table, name) = (&part.table, part.table.spoken(column));
    let mut statuses: Vec<(u32, &str)> = Vec::new();
    for (row, text) in unknown.map(|cell| (cell.row, table.text(cell))) {
        if statuses.len() <= MOST_STATUSES && !statuses.iter().any(|it| is_same(it.1, text)) {
            statuses.push((row, text));
        }
    }
    let has_dates = statuses.iter().any(|(_, text)| is_date(text));
    if has_dates || statuses.len() > MOST_STATUSES && !part.roles.is_chosen(Role::Done) {
        let all = part.roles.of(Role::Done).iter().map(|&at| table.giving(Role::Done, at));
        let question = (table.error_in(column, format!("does {name} say which jobs are done?")))
            .answer("no", table.ignoring(column))
            .answer(if has_dates { "yes: those with a date" } else { "yes" }, all);
        return log.ask(question);
    }
    for (row, text) in statuses {
        let message = format!("is a job done if its {name} is {}?", quoted(text));
        let question = (table.error_at(row, Some(column), message))
            .answer("no", [Flag::Status.pair(text, "open")])
            .answer("yes", [Flag::Status.pair(text, "done")])
            .answer("the column is no status", table.ignoring(column));
        log.ask(question);
    }
}
