//! Asks about the columns without a role that could change the plan.

mod links;
mod numbers;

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
    for part in parts {
        let unused = Vec::from_iter(part.unused().filter(|&at| !part.roles.is_rival(at)));
        if unused.is_empty() {
            continue;
        }
        let survey = Survey::new(draft, part, reader);
        let events = survey.ask_about_events(&unused, log);
        for &at in unused.iter().filter(|at| !events.contains(at)) {
            let question = (about_lags(&survey, at, reader))
                .or_else(|| about_deadlines(&survey, at))
                .or_else(|| about_units(&survey, at))
                .or_else(|| survey.question_about_links(at, reader))
                .or_else(|| about_being_done(&survey, at, reader));
            question.into_iter().for_each(|question| log.ask(question));
            log.on_machines.extend(about_assignees(&survey, at));
        }
        let names = listed(unused.iter().map(|&at| part.table.spoken(at)));
        log.note(part.table.note(format!("ignored {names}")).routine());
    }
    numbers::ask(parts, reader, log);
}

fn about_lags(survey: &Survey, column: usize, reader: &Reader) -> Option<Diagnostic> {
    let (table, heading) = (&survey.part.table, &survey.part.headings[column]);
    let has_lags = heading.has_word_in(&words::LAG_WORD) && !heading.is_harmless();
    let is_lag =
        |&cell: &Cell| is_other_kind(table.text(cell)) || has_lags && has_lag(table.text(cell));
    let cell =
        survey.cells(column).find(is_lag).filter(|_| survey.has_links && !reader.ignore_lags)?;
    let question = ask_about_lag(table, cell.row, column, table.text(cell));
    Some(question.answer("it is about something else", table.ignoring(column)))
}

/// A date is no deadline on the plan's clock, which has no calendar.
fn about_deadlines(survey: &Survey, column: usize) -> Option<Diagnostic> {
    let (table, heading) = (&survey.part.table, &survey.part.headings[column]);
    let is_on_the_clock = |text: &str| {
        let day = text.split_once(' ').filter(|(unit, _)| Unit::parse_any_language(unit).is_some());
        is_number(day.map_or(text, |(_, number)| number))
    };
    (heading.is_in(&words::DEADLINE) && survey.texts(column).any(is_on_the_clock)).then(|| {
        let message = format!("no plan here can honour the deadlines in {}", table.spoken(column));
        table.error_in(column, message).answer("plan without them", table.ignoring(column))
    })
}

fn about_units(survey: &Survey, column: usize) -> Option<Diagnostic> {
    let (part, table) = (survey.part, &survey.part.table);
    let units: Vec<Unit> =
        survey.texts(column).map(Unit::parse_any_language).collect::<Option<_>>()?;
    let differ = units.iter().any(|unit| *unit != units[0]);
    (differ && !part.roles.has(Role::Unit)).then(|| {
        let message = format!("does {} have the unit of each row's times?", table.spoken(column));
        (table.error_in(column, message))
            .answer("yes", [table.giving(Role::Unit, column)])
            .answer("no", table.ignoring(column))
    })
}

/// A column may say so in a word, under a header that speaks of it, or as a flag that some rows have.
fn about_being_done(survey: &Survey, column: usize, reader: &Reader) -> Option<Diagnostic> {
    let (part, table) = (survey.part, &survey.part.table);
    if reader.settles(Role::Done) || part.roles.has(Role::Done) {
        return None;
    }
    let (heading, texts) = (&part.headings[column], survey.texts(column));
    let has_gaps = table.columns[column].cells.len() < table.rows.len();
    let speaks_of_it = heading.has_word_in(&words::DONE) || heading.has_word_in(&words::DONE_WORD);
    let has_ends =
        speaks_of_it || heading.has_word("actual") && heading.has_word_in(&words::FINISH);
    let says_done = |text: &str| {
        words::DONE_WORD.holds(text)
            || speaks_of_it && (["100", "100%"].contains(&text) || words::DONE_STATE.holds(text))
            || has_ends && has_gaps && is_date(text)
    };
    let is_flag = !heading.is_harmless()
        && !heading.speaks_of_links()
        && texts.clone().all(|it| words::YES.holds(it) || words::NO.holds(it));
    let yes = texts.clone().find(|text| is_flag && words::YES.holds(text));
    let no = table.texts(column).find(|text| is_flag && words::NO.holds(text));
    let is_mixed = yes.is_some() && (has_gaps || no.is_some());
    (is_mixed || texts.clone().any(says_done)).then(|| {
        let done = table.giving(Role::Done, column);
        let inverse = yes.zip(no).map(|(yes, no)| {
            let settings =
                [done.clone(), Flag::Status.pair(yes, "open"), Flag::Status.pair(no, "done")];
            ("it says which jobs are to be planned", settings)
        });
        let mut answers = [("yes", [done]), ("no", [Flag::Column.pair(Role::Done, "")])];
        if !texts.clone().any(says_done) {
            answers.swap(0, 1);
        }
        let message = format!("does {} say which jobs are done?", table.spoken(column));
        table.error_in(column, message).answer_each(answers).answer_each(inverse)
    })
}

/// A number of people is no assignee, but the number of a machine is.
fn about_assignees(survey: &Survey, column: usize) -> Option<Diagnostic> {
    let (table, heading) = (&survey.part.table, &survey.part.headings[column]);
    let has_names = || heading.has_word("machine") || !survey.texts(column).all(is_number);
    (heading.is_in(&words::ASSIGNEE) && has_names()).then(|| {
        let name = table.spoken(column);
        let message = format!(
            "no plan here can honour an assignee, as in {name}: any machine may get any job"
        );
        table.error_in(column, message).answer("plan without them", table.ignoring(column))
    })
}
