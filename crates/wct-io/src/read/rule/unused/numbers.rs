//! While a number has no column, asks about other columns that could be it.

use super::column::Unused;
use crate::diagnostic::Log;
use crate::read::dates::{is_date, lengths};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::numbers::{
    are_priorities_used, is_priority_word, may_be_ranks, usual_weights,
};
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::unit::Unit;
use crate::read::words;
use crate::read::written::{Written, has_currency, is_number};
use crate::setting::{Flag, Setting};
use crate::text::listed;

/// A question offers no more columns than this.
const MOST_OFFERED: usize = 20;
/// A longer text that starts with a number is a sentence, and no amount.
const LONGEST_AMOUNT: usize = 20;

type Answer = (String, Vec<Setting>);

pub(super) fn ask(unused: &[Unused], parts: &[Part], reader: &Reader, log: &mut Log) {
    let is_open =
        |role| !reader.settles(role) && !parts.iter().any(|part| part.roles.may_have(role));
    let candidates = Vec::from_iter(unused.iter().filter(|it| !it.is_index()));
    if is_open(Role::Duration) && is_open(Role::Start) {
        ask_for_duration(&candidates, log);
    }
    if is_open(Role::Weight) {
        ask_for_weight(&candidates, is_open(Role::Release), reader, log);
    }
    if is_open(Role::Release) {
        let is_release =
            |it: &&Unused| it.heading.has_word_in(&words::RELEASE_WORD) && it.holds(is_number);
        let columns = Vec::from_iter(candidates.iter().copied().filter(is_release));
        let answers = columns.iter().map(|it| it.answer(Role::Release));
        offer(Role::Release, &columns, answers.chain([none(Role::Release, "none")]), log);
    }
    let are_in_vain =
        !reader.priorities.is_empty() && !parts.iter().any(|it| are_priorities_used(it, reader));
    if are_in_vain && !reader.waives(Role::Weight) && log.is_empty() {
        let question =
            parts[0].table.error("weights are given for priorities, but no column has them");
        log.ask(question.answer_each([none(Role::Weight, "plan without weights")]));
    }
}

fn ask_for_duration(candidates: &[&Unused], log: &mut Log) {
    let is_size = |text: &str| words::SIZE.holds(text) && !is_priority_word(text);
    let may_be_it = |it: &&Unused| {
        it.holds(is_amount)
            || !it.heading.is_harmless() && (it.holds(is_size) || it.holds(speaks_of_time))
    };
    let is_likely = |it: &&Unused| {
        it.heading.has_word_in(&words::DURATION) || it.heading.unit.is_some() || it.holds(is_time)
    };
    let mut columns = Vec::from_iter(candidates.iter().copied().filter(may_be_it));
    columns.sort_by_key(|it| (it.heading.is_harmless(), !is_likely(it)));
    let mut answers =
        Vec::from_iter(columns.iter().take(MOST_OFFERED).map(|it| it.answer(Role::Duration)));

    columns.extend(candidates.iter().copied().filter(|it| it.holds(is_date)));
    let named = |list| {
        columns.iter().filter(move |it| {
            it.heading.has_word_in(list) || !it.heading.is_harmless() && it.holds(is_date)
        })
    };
    let pairs = named(&words::START)
        .flat_map(|start| named(&words::FINISH).map(move |finish| (start, finish)));
    answers.extend(pairs.take(MOST_OFFERED).flat_map(|(start, finish)| start.spans_to(finish)));
    answers.push(none(Role::Duration, "none: all jobs take equally long"));
    // In a table on its side, the headers stand in the first column.
    let names_durations = |text: &str| Role::of_header(text) == Some(Role::Duration);
    if let Some(table) = columns.first().map(|it| it.table)
        && let Some(cell) = table.columns[0]
            .cells
            .iter()
            .take(MOST_OFFERED)
            .find(|it| names_durations(table.text(**it)))
    {
        let message = "this table seems to lie on its side: each job needs a row".into();
        let question = table.error_at(cell.row, None, message);
        log.ask(question.answer_each([none(Role::Duration, "it does not, and has no durations")]));
    }
    offer(Role::Duration, &columns, answers, log);
}

fn ask_for_weight(candidates: &[&Unused], lacks_releases: bool, reader: &Reader, log: &mut Log) {
    let is_rank = |it: &&Unused| it.heading.has_word_in(&words::RANK_WORD);
    let may_be_it = |it: &&Unused| {
        let has_numbers = it.heading.unit.is_none() && it.holds(is_value);
        let has_ranks = is_rank(it) && !it.holds(is_date);
        let is_other = it.heading.is_harmless() || it.heading.is_link_in(&words::PARENT);
        !is_other && !it.is_constant() && (has_numbers || has_ranks || it.holds(is_priority_word))
    };
    let is_likely = |it: &&Unused| is_rank(it) || it.heading.has_word_in(&words::WEIGHT);
    let mut columns = Vec::from_iter(candidates.iter().copied().filter(may_be_it));
    columns.sort_by_key(|it| !is_likely(it));
    let mut answers = Vec::new();
    for column in columns.iter().take(MOST_OFFERED) {
        let (table, has_numbers) = (column.table, column.holds(is_number));
        let (name, giving) = column.answer(Role::Weight);
        let may_count_down = !has_numbers || is_likely(column) && may_be_ranks(table, column.at);
        let ranked = usual_weights(table, column.at)
            .filter(|_| may_count_down && !column.holds(|it| is_value(it) && !has_numbers));
        let ranked = ranked.map(|(order, weights)| {
            (format!("{name}, where {order}"), [giving.clone(), weights].concat())
        });
        let mut both = [Some((name, giving)), ranked];
        if is_rank(column) || column.holds(is_priority_word) {
            both.reverse();
        }
        answers.extend(both.into_iter().flatten());
    }
    let place = if columns.first().is_some_and(is_likely) { answers.len() } else { 0 };
    let text = if reader.weights.is_empty() { "none: all jobs matter equally" } else { "none" };
    answers.insert(place, none(Role::Weight, text));
    // Release dates have too many names for a list, but nearly always start at 0.
    let from_zero = columns.iter().filter(|it| lacks_releases && it.texts().any(|it| it == "0"));
    answers.extend(from_zero.take(MOST_OFFERED).map(|it| {
        let (text, mut settings) =
            none(Role::Weight, &format!("none, and {} is the release", it.name));
        settings.push(it.giving(Role::Release));
        (text, settings)
    }));
    offer(Role::Weight, &columns, answers, log);
}

fn none(role: Role, text: &str) -> Answer {
    (text.into(), vec![Flag::Column.pair(role, "")])
}

fn offer(
    role: Role,
    columns: &[&Unused],
    answers: impl IntoIterator<Item = Answer>,
    log: &mut Log,
) {
    let Some(first) = columns.first() else { return };
    let names = listed(columns.iter().map(|it| it.name.clone()));
    let message = format!("which column is the {role}, if any? It may be among {names}");
    log.ask(first.ask(message).answer_each(answers));
}

impl Unused<'_> {
    /// Whether it is a second id, or the count of rows that a data frame writes.
    fn is_index(&self) -> bool {
        let table = self.table;
        let is_nameless = self.at == 0 && table.header(0).is_empty() && table.header_line.is_some();
        self.heading.role() == Some(Role::Id) || is_nameless && table.counts_rows(self.at)
    }

    fn is_constant(&self) -> bool {
        let (table, first) = (self.table, self.table.text_at(0, &[self.at]));
        table.rows.len() > 1
            && table.row_indices().all(|row| table.text_at(row, &[self.at]) == first)
    }

    fn answer(&self, role: Role) -> Answer {
        (self.name.clone(), vec![self.giving(role)])
    }

    /// The answers that a job lasts from this column to `finish`, if that can be worked out.
    fn spans_to(&self, finish: &Self) -> Vec<Answer> {
        let table = self.table;
        if !std::ptr::eq(self.part, finish.part) || self.at == finish.at {
            return Vec::new();
        }
        let ends = |row: u32| (table.text_at(row, &[self.at]), table.text_at(row, &[finish.at]));
        let pairs = table.row_indices().map(ends).filter(|(a, b)| !a.is_empty() && !b.is_empty());
        let ways: &[_] = match lengths(&Vec::from_iter(pairs.take(SAMPLE))).as_deref() {
            Some([(_, Some(Unit::Day)), ..]) => {
                &[(Role::Finish, ", both days counted"), (Role::Until, ", without the last day")]
            }
            Some(_) => &[(Role::Until, "")],
            None => &[],
        };
        let answer = |&(role, how): &(Role, &str)| {
            let ((from, start), (to, finish)) = (self.answer(Role::Start), finish.answer(role));
            (format!("the time from {from} to {to}{how}"), [start, finish].concat())
        };
        ways.iter().map(answer).collect()
    }
}

/// Such as `about 3 hours` or `two weeks`.
fn speaks_of_time(text: &str) -> bool {
    let unit = text
        .rsplit_once(' ')
        .and_then(|(_, last)| Unit::parse_any_language(last.trim_end_matches('.')));
    unit.is_some() && text.len() < LONGEST_AMOUNT
}

/// Such as `3`, `90k`, `100 kr`, `USD 9000` or `★★`.
fn is_value(text: &str) -> bool {
    let is_code = |(code, _): &(&str, &str)| {
        code.len() == 3 && code.bytes().all(|it| it.is_ascii_uppercase())
    };
    let bare = text.split_once(' ').filter(is_code).map_or(text, |(_, rest)| rest);
    let is_money = has_currency(bare) && bare.len() < LONGEST_AMOUNT;
    let is_counted = is_amount(bare) && bare.ends_with(char::is_alphabetic);
    (is_number(bare) || is_money || is_counted || text.starts_with(['★', '⭐'])) && !is_time(text)
}

fn is_time(text: &str) -> bool {
    Written::parse(text, None).is_ok_and(|written| written.unit().is_some())
}

/// Such as `3`, `2 sprints` or `2-3 days`.
fn is_amount(text: &str) -> bool {
    let is_counted = text.starts_with(char::is_numeric) && text.len() < LONGEST_AMOUNT;
    is_number(text) || is_counted && !is_date(text) && !text.contains([',', ';'])
}
