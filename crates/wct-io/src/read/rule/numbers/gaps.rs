//! Gives the jobs without a number the default. Beside jobs with one, that is a question.

use super::cell::{CellReader, WORKING_HOURS};
use super::values::{Numbers, Values};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::Part;
use crate::read::table::{Shape, Standing};
use crate::setting::Flag;
use crate::text::{and_more, counted, listed, printable, quoted};

/// A row with no more cells than this, and no duration, is likely a heading.
const CELLS_OF_A_HEADING: usize = 2;

pub(super) fn fill(
    numbers: &mut Numbers,
    draft: &Draft,
    parts: &[Part],
    reader: &Reader,
    log: &mut Log,
) {
    let only_unit = Some(numbers.units()).filter(|units| units.len() == 1).map(|units| units[0]);
    let default_weight = match reader.default_weight.as_deref() {
        _ if reader.is_for_makespan => Some("0"),
        None if !reader.weights.is_empty() => Some("0"),
        given => given,
    };
    let kinds = [
        (Role::Duration, &mut numbers.durations, reader.default_duration.as_deref()),
        (Role::Weight, &mut numbers.weights, default_weight),
    ];
    for (role, values, default) in kinds {
        let text = default.unwrap_or("1");
        let find_mark = || reader.decimal_mark.or(Some('.'));
        let cells = CellReader::new(role, reader.hours_per_day, &find_mark);
        let Ok(amount) = cells.read(text, reader.time_unit.or(only_unit)) else {
            let message = format!("the default {role} {} cannot be read", quoted(text));
            return log.ask(Diagnostic::error(message));
        };
        values.resize(draft.len());
        let work = (0..draft.len()).filter(|&it| draft.standings[it as usize] == Standing::Work);
        let gaps = Vec::from_iter(work.clone().filter(|&entry| values.get(entry).is_none()));
        if gaps.is_empty() {
            continue;
        } else if default.is_none() && gaps.len() < work.count() {
            log.ask(ask(draft, &parts[0], values, &gaps, role));
            continue;
        } else if default.is_none() {
            log.note(parts[0].table.note(format!("no {role}s are given, so each is 1")).assumed());
        } else if role == Role::Duration || !reader.is_for_makespan {
            let names = listed(gaps.iter().map(|&it| quoted(draft.shown(it, &parts[0].table))));
            let (jobs, text) = (counted(gaps.len(), "job"), printable(text));
            let note = format!("the {role} is taken to be {text} for {jobs}: {names}");
            log.note(parts[0].table.note(note).routine().assumed());
        }
        gaps.iter().for_each(|&entry| values.set(entry, u8::MAX, amount.value, amount.form));
    }
}

fn ask(draft: &Draft, main: &Part, values: &Values, gaps: &[u32], role: Role) -> Diagnostic {
    let (table, is_duration) = (&main.table, role == Role::Duration);
    let name = quoted(draft.shown(gaps[0], table));
    let message = format!("{name} has no {role}{}: what is it?", and_more(gaps.len() - 1));
    let rows: Option<Vec<u32>> = gaps.iter().map(|&entry| draft.own_row(entry)).collect();
    let question = match &rows {
        Some(rows) => table.error_at(rows[0], None, message),
        None => table.error(message),
    };

    let size = |entry: u32| Some((values.size(entry, WORKING_HOURS)?, entry as usize));
    let mut filled = Vec::from_iter((0..draft.len()).filter_map(size));
    filled.sort_by(|a, b| a.0.total_cmp(&b.0));
    let [median, least] = [filled[filled.len() / 2], filled[0]].map(|(_, at)| {
        let value = values.list[at];
        values.forms[at].unit.map_or(value.to_string(), |unit| unit.counted(value))
    });
    let flag = if is_duration { Flag::DefaultDuration } else { Flag::DefaultWeight };
    let counting = |value: &str, why: &str| (format!("{value}{why}"), [flag.with(value)]);
    let mut answers = vec![
        counting("0", if is_duration { ", as for a milestone" } else { "" }),
        counting(&median, ", the median"),
        counting(&least, ", the least"),
        counting("1", ""),
    ];
    if is_duration && !main.roles.has(role) {
        // What a table beside the file lacks has not been measured yet.
        answers.swap(0, 1);
    }
    if let Some(rows) = rows.filter(|_| is_duration) {
        let is_heading = |&row: &u32| table.cells_of(row).count() <= CELLS_OF_A_HEADING;
        let are_headings =
            table.shape == Shape::Sheet && main.roles.has(role) && rows.iter().all(is_heading);
        let at = if are_headings { 0 } else { answers.len() };
        answers.splice(at..at, main.ways_to_drop(&rows));
    }
    question.answer_each(answers)
}
