//! While the duration or the weight has no column, asks about other columns that could be it.

use super::dates::is_date;
use super::numbers::lengths;
use super::part::Part;
use super::rows::counts_rows;
use super::unreadable::{is_priority_word, may_be_ranks, spoken_order, weights_of_priorities};
use super::unused::SAMPLE;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::words::{self, Words, says_nothing};
use crate::read::written::{Written, is_number};
use crate::setting::Flag;
use crate::text::listed;

/// A question offers no more columns than this.
const MOST_OFFERED: usize = 20;

/// A part, and a column of it.
type Candidate<'a> = (&'a Part, usize);

/// Whether half or more of the first cells that say something pass `test`.
fn holds(&(part, column): &Candidate, test: impl Fn(&str) -> bool) -> bool {
    let texts = || part.table.texts(column).filter(|text| !says_nothing(text)).take(SAMPLE);
    2 * texts().filter(|text| test(text)).count() >= texts().count().max(1)
}

fn is_time(text: &str) -> bool {
    Written::parse(text, None).is_ok_and(|written| written.unit().is_some())
}

/// Such as `3`, `2 sprints` or `2-3 days`.
fn starts_with_a_number(text: &str) -> bool {
    is_number(text)
        || text.starts_with(char::is_numeric)
            && text.len() < 20
            && text.ends_with(char::is_alphabetic)
            && !is_date(text)
}

pub(super) fn ask(parts: &[Part], reader: &Reader, log: &mut Log) {
    let has = |role: Role| {
        reader.settles(role)
            || parts
                .iter()
                .any(|it| it.roles.has(role) || it.roles.rivals.iter().any(|it| it.0 == role))
    };
    let is_index = |&(part, at): &Candidate| {
        let is_nameless =
            part.table.columns[at].header.is_empty() && at == 0 && part.table.header_line.is_some();
        part.headings[at].role() == Some(Role::Id)
            || is_nameless && counts_rows(part.table.texts(at))
    };
    let unused = parts.iter().flat_map(|part| part.unused().map(move |at| (part, at)));
    let unused = Vec::from_iter(unused.filter(|it| !is_index(it)));
    let among =
        |test: &dyn Fn(&Candidate) -> bool| Vec::from_iter(unused.iter().copied().filter(test));
    let has_word = |&(part, at): &Candidate, list: &Words| part.headings[at].has_word_in(list);
    let is_harmless = |&(part, at): &Candidate| part.headings[at].is_harmless();

    if !has(Role::Duration) && !has(Role::Start) {
        let is_size = |it: &Candidate| {
            !is_harmless(it) && holds(it, |text| words::SIZE.holds(text) && !is_priority_word(text))
        };
        let mut columns = among(&|it| holds(it, starts_with_a_number) || is_size(it));
        columns.sort_by_key(|it| {
            (
                is_harmless(it),
                !has_word(it, &words::DURATION)
                    && it.0.headings[it.1].unit.is_none()
                    && !holds(it, is_time),
            )
        });
        let dates = among(&|it| holds(it, is_date));
        if let Some(question) = offer(Role::Duration, &[columns.clone(), dates].concat()) {
            let question = with_columns(question, Role::Duration, &columns);
            let question = parts.iter().fold(question, with_start_and_finish);
            log.ask(question.answer(
                "none: all jobs take equally long",
                [Flag::Column.pair(Role::Duration, "")],
            ));
        }
    }
    if !has(Role::Weight) {
        let is_ranks = |it: &Candidate| {
            has_word(it, &words::RANK_WORD)
                && !holds(it, is_date)
                && weights_of_priorities(&it.0.table, it.1).is_some()
        };
        let is_weights = |it: &Candidate| {
            holds(it, |text| is_number(text) && !is_time(text))
                && it.0.headings[it.1].unit.is_none()
        };
        let mut columns = among(&|it| {
            !is_harmless(it) && (is_weights(it) || holds(it, is_priority_word) || is_ranks(it))
        });
        columns.sort_by_key(|it| !has_word(it, &words::WEIGHT) && !has_word(it, &words::RANK_WORD));
        let none = |it: Diagnostic| {
            it.answer("none: all jobs matter equally", [Flag::Column.pair(Role::Weight, "")])
        };
        match offer(Role::Weight, &columns) {
            Some(question)
                if has_word(&columns[0], &words::WEIGHT)
                    || has_word(&columns[0], &words::RANK_WORD) =>
            {
                log.ask(none(with_columns(question, Role::Weight, &columns)));
            }
            Some(question) => log.ask(with_columns(none(question), Role::Weight, &columns)),
            None if !reader.priorities.is_empty() => {
                log.ask(
                    parts[0].table.error("weights are given for priorities, but no column has any"),
                );
            }
            None => {}
        }
    }
    let releases = among(&|it| has_word(it, &words::RELEASE_WORD) && holds(it, is_number));
    if let Some(question) = offer(Role::Release, &releases).filter(|_| !has(Role::Release)) {
        let question = with_columns(question, Role::Release, &releases);
        log.ask(question.answer("none", [Flag::Column.pair(Role::Release, "")]));
    }
}

fn offer(role: Role, columns: &[Candidate]) -> Option<Diagnostic> {
    let &(part, first) = columns.first()?;
    let names = listed(columns.iter().map(|(part, at)| part.table.spoken(*at)));
    Some(part.table.error_in(
        first,
        format!("which column is the {role}, if any? There may be one among {names}"),
    ))
}

fn with_columns(mut question: Diagnostic, role: Role, columns: &[Candidate]) -> Diagnostic {
    for candidate @ &(part, at) in columns.iter().take(MOST_OFFERED) {
        let (table, name) = (&part.table, part.table.spoken(at));
        let is_numbers = holds(candidate, is_number);
        let is_rank = part.headings[at].has_word_in(&words::RANK_WORD);
        let plain = |it: Diagnostic| {
            if is_numbers || role != Role::Weight {
                it.answer(&name, [table.giving(role, at)])
            } else {
                it
            }
        };
        let weights = (role == Role::Weight && (!is_numbers || is_rank && may_be_ranks(table, at)))
            .then(|| weights_of_priorities(table, at));
        if let Some(weights) = weights.flatten() {
            let text = format!("{name}, where {}", spoken_order(&weights));
            question = question.answer(text, [table.giving(role, at)].into_iter().chain(weights));
        }
        question = plain(question);
    }
    question
}

/// Offers the time between a start and a finish, if that can be worked out.
fn with_start_and_finish(mut question: Diagnostic, part: &Part) -> Diagnostic {
    let table = &part.table;
    let named =
        |list: &'static Words| part.unused().filter(move |&at| part.headings[at].is_in(list));
    for (start, finish) in named(&words::START)
        .flat_map(|it| named(&words::FINISH).map(move |finish| (it, finish)))
        .take(MOST_OFFERED)
    {
        let pairs = table
            .row_indices()
            .map(|row| (table.text_at(row, &[start]), table.text_at(row, &[finish])));
        if lengths(&Vec::from_iter(pairs.filter(|(a, b)| !a.is_empty() && !b.is_empty()))).is_some()
        {
            let text = format!("the time from {} to {}", table.spoken(start), table.spoken(finish));
            question = question.answer(
                text,
                [table.giving(Role::Start, start), table.giving(Role::Finish, finish)],
            );
        }
    }
    question
}
