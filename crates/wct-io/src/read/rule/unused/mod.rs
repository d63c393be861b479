//! Asks about the columns without a role that could change the plan.

mod links;
mod numbers;

use self::links::Survey;
use super::draft::Draft;
use super::links::{ask_about_lag, has_lag, is_other_kind};
use super::part::Part;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::Cell;
use crate::read::words;
use crate::read::written::is_number;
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
    (heading.is_in(&words::DEADLINE) && survey.texts(column).any(is_number)).then(|| {
        let message = format!("no plan here can honour the deadlines in {}", table.spoken(column));
        table.error_in(column, message).answer("plan without them", table.ignoring(column))
    })
}

fn about_being_done(survey: &Survey, column: usize, reader: &Reader) -> Option<Diagnostic> {
    let (part, table) = (survey.part, &survey.part.table);
    let heading = &part.headings[column];
    let is_open = !reader.settles(Role::Done) && !part.roles.has(Role::Done);
    let says_done = |text: &str| {
        words::DONE_WORD.holds(text)
            || text == "100%" && !heading.is_harmless()
            || heading.has_word_in(&words::DONE) && (text == "100" || words::DONE_STATE.holds(text))
    };
    (is_open && survey.texts(column).any(says_done)).then(|| {
        let message = format!("does {} say which jobs are done?", table.spoken(column));
        (table.error_in(column, message))
            .answer("yes", [table.giving(Role::Done, column)])
            .answer("no", table.ignoring(column))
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
