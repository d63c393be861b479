//! Asks about the columns without a role that could change the plan.

mod column;
mod links;
mod numbers;

use self::column::Unused;
use self::links::Survey;
use super::draft::Draft;
use super::links::{ask_about_lag, has_lag, is_other_kind};
use super::part::Part;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::dates::is_date;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Cell;
use crate::read::unit::Unit;
use crate::read::words;
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::listed;

pub(super) fn ask(draft: &Draft, parts: &[Part], reader: &Reader, log: &mut Log) {
    let mut all = Vec::new();
    for part in parts.iter().filter(|part| part.unused().next().is_some()) {
        let survey = Survey::new(draft, part, reader);
        let columns = Vec::from_iter(part.unused().map(|at| survey.column(at)));
        let open = Vec::from_iter(columns.iter().filter(|it| !part.roles.is_rival(it.at)));
        let events = survey.ask_about_events(&open, log);
        for column in open.iter().filter(|it| !events.contains(&it.at)) {
            let question = (about_lags(column).filter(|_| survey.has_links && !reader.ignore_lags))
                .or_else(|| about_deadlines(column))
                .or_else(|| about_units(column))
                .or_else(|| survey.question_about_links(column, reader))
                .or_else(|| about_being_done(column, reader));
            question.into_iter().for_each(|question| log.ask(question));
            log.on_machines.extend(about_assignees(column));
        }
        if !open.is_empty() {
            let names = listed(open.iter().map(|it| it.name.clone()));
            log.note(part.table.note(format!("ignored {names}")).routine());
        }
        all.extend(columns);
    }
    numbers::ask(&all, parts, reader, log);
}

fn about_lags(column: &Unused) -> Option<Diagnostic> {
    let Unused { table, heading, .. } = column;
    let has_lags = heading.has_word_in(&words::LAG_WORD) && !heading.is_harmless();
    let is_lag =
        |&&cell: &&Cell| is_other_kind(table.text(cell)) || has_lags && has_lag(table.text(cell));
    let cell = *column.cells.iter().find(is_lag)?;
    let question = ask_about_lag(table, cell.row, column.at, table.text(cell));
    Some(question.answer("it is about something else", [column.giving(Role::Ignore)]))
}

/// A date is no deadline on the plan's clock, which has no calendar.
fn about_deadlines(column: &Unused) -> Option<Diagnostic> {
    let is_on_the_clock = |text: &str| {
        let day = text.split_once(' ').filter(|(unit, _)| Unit::parse_any_language(unit).is_some());
        is_number(day.map_or(text, |(_, number)| number))
    };
    (column.heading.is_in(&words::DEADLINE) && column.texts().any(is_on_the_clock))
        .then(|| column.refuse(format!("no plan here can honour the deadlines in {}", column.name)))
}

fn about_units(column: &Unused) -> Option<Diagnostic> {
    let units: Vec<Unit> = column.texts().map(Unit::parse_any_language).collect::<Option<_>>()?;
    let differ = units.iter().any(|unit| *unit != units[0]);
    (differ && !column.part.roles.has(Role::Unit)).then(|| {
        (column.ask(format!("does {} have the unit of each row's times?", column.name)))
            .answer("yes", [column.giving(Role::Unit)])
            .answer("no", [column.giving(Role::Ignore)])
    })
}

/// A column may say so in a word, under a header that speaks of it, or as a flag that some rows have.
fn about_being_done(column: &Unused, reader: &Reader) -> Option<Diagnostic> {
    let Unused { part, table, heading, .. } = column;
    if reader.settles(Role::Done) || part.roles.has(Role::Done) {
        return None;
    }
    let has_gaps = table.has_gaps(column.at);
    let lists = [&words::DONE, &words::DONE_WORD, &words::SHARE_WORD];
    let speaks_of_it = lists.iter().any(|list| heading.has_word_in(list));
    let has_ends =
        speaks_of_it || heading.has_word("actual") && heading.has_word_in(&words::FINISH);
    let says_done = column.texts().any(|text| {
        words::DONE_WORD.holds(text)
            || speaks_of_it && (["100", "100%"].contains(&text) || words::DONE_STATE.holds(text))
            || has_ends && has_gaps && is_date(text)
    });
    let is_flag = !heading.is_harmless()
        && !heading.speaks_of_links()
        && column.texts().all(|it| words::YES.holds(it) || words::NO.holds(it));
    let yes = column.texts().find(|text| is_flag && words::YES.holds(text));
    let no = table.texts(column.at).find(|text| is_flag && words::NO.holds(text));
    let is_mixed = yes.is_some() && (has_gaps || no.is_some());
    (is_mixed || says_done).then(|| {
        let done = column.giving(Role::Done);
        let inverse = yes.zip(no).map(|(yes, no)| {
            let settings =
                [done.clone(), Flag::Status.pair(yes, "open"), Flag::Status.pair(no, "done")];
            ("it says which jobs are to be planned", settings)
        });
        let mut answers = [("yes", [done]), ("no", [Flag::Column.pair(Role::Done, "")])];
        answers.rotate_left(usize::from(!says_done));
        let question = column.ask(format!("does {} say which jobs are done?", column.name));
        question.answer_each(answers).answer_each(inverse)
    })
}

/// A number of people is no assignee, but the number of a machine is.
fn about_assignees(column: &Unused) -> Option<Diagnostic> {
    let Unused { heading, name, .. } = column;
    let has_names = || heading.has_word("machine") || !column.texts().all(is_number);
    let message = || {
        format!("no plan here can honour an assignee, as in {name}: any machine may get any job")
    };
    (heading.is_in(&words::ASSIGNEE) && has_names()).then(|| column.refuse(message()))
}
