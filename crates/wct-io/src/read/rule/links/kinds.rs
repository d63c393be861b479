//! What a link says beside its ends. Its kind may turn it round or say that it sets no order, and a
//! kind that is on no list is a question. So is a number.

use hashbrown::HashMap;

use super::ends::Ends;
use super::lags;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::heading::Heading;
use crate::read::options::{Meaning, Reader};
use crate::read::role::Role;
use crate::read::rule::part::{Part, SAMPLE};
use crate::read::table::{Cell, Table};
use crate::read::words;
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::text::quoted;

/// More unknown kinds than this are labels, and no kinds.
const MOST_KINDS: usize = 12;

/// Adds the two answers that say what every arrow means.
pub(super) fn with_directions(question: Diagnostic) -> Diagnostic {
    (question.answer("each link from a to b means that a comes first", [Flag::ForwardEdges.on()]))
        .answer("each means that a needs b", [Flag::ReverseEdges.on()])
}

/// What the rows mean whose kind says more than their direction.
pub(super) fn meanings(
    part: &Part,
    ends: &Ends,
    reader: &Reader,
    log: &mut Log,
) -> HashMap<u32, Meaning> {
    let (table, mut meanings) = (&part.table, HashMap::new());
    for at in ends.rest(part) {
        let is_kinds = part.headings[at].is_in(&words::KIND_HEADER);
        // A label or a style is a kind too, until the caller says what every arrow means.
        let is_remarks = ends.is_arrow && part.headings[at].is_in(&words::REMARK_HEADER);
        let may_matter = |kind: &str| {
            let is_telling = is_remarks && reader.direction.is_none() && may_be_words(kind);
            (is_kinds || is_telling || words::NEEDING_KIND.holds(kind))
                && !agrees(kind, ends, reader)
        };
        let (mut unknown, mut lag) = (Vec::<Cell>::new(), None);
        let mut judge = |cell: Cell, kind: &str| {
            let is_loose = (is_kinds || is_remarks) && words::LOOSE_KIND.holds(kind);
            let said = reader.link_kinds.get(&kind.to_lowercase()).copied();
            let meaning = said.or(is_loose.then_some(Meaning::None));
            if meaning.is_none() && lags::is_other_kind(kind) {
                lag = lag.or(Some(cell));
            } else if meaning.is_none() && unknown.len() <= MOST_KINDS && may_matter(kind) {
                unknown.push(cell);
            }
            meaning
        };
        let mut judged = HashMap::new();
        for &cell in &table.columns[at].cells {
            let kind = table.text(cell);
            if let Some(meaning) = *judged.entry(kind).or_insert_with(|| judge(cell, kind))
                && meanings.get(&{ cell.row }) != Some(&Meaning::None)
            {
                meanings.insert(cell.row, meaning);
            }
        }
        if let Some(cell) = lag.filter(|_| !reader.ignore_lags) {
            log.ask(lags::ask(table, cell.row, at, table.text(cell)));
        }
        let mut ask =
            |question| log.ask(if is_remarks { with_directions(question) } else { question });
        if unknown.len() > MOST_KINDS {
            let message = format!("does {} change what a link means?", table.spoken(at));
            ask(table.error_in(at, message).answer("no", table.ignoring(at)));
        } else {
            unknown.iter().for_each(|&cell| ask(about_kind(table, at, cell, ends)));
        }
    }
    meanings
}

/// Whether a label is more than a number or the name of a file.
fn may_be_words(label: &str) -> bool {
    let is_path = !label.contains(' ') && label.trim_end_matches('.').contains(['.', '/']);
    !is_path && !is_number(label)
}

/// Whether a link of this kind means what it would without one.
fn agrees(kind: &str, ends: &Ends, reader: &Reader) -> bool {
    if words::NEEDING_KIND.holds(kind) {
        return ends.role == Role::Predecessors || ends.is_arrow && reader.direction.is_some();
    }
    words::PLAIN_KIND.holds(kind) || lags::is_plain_link(kind)
}

fn about_kind(table: &Table, column: usize, cell: Cell, ends: &Ends) -> Diagnostic {
    let kind = table.text(cell);
    let plain = if ends.role == Role::Predecessors {
        "a prerequisite"
    } else {
        "from a to b: a comes first"
    };
    let mut answers = [
        (plain, "forward"),
        ("the other way round", "reverse"),
        ("nothing about the order", "none"),
    ];
    let has_word_in = |list| Heading::new(kind).has_word_in(list);
    if words::NEEDING_KIND.holds(kind) || has_word_in(&words::NEEDING_KIND) {
        answers.swap(0, 1);
    }
    if has_word_in(&words::LOOSE_KIND) {
        answers.rotate_right(1);
    }
    let message = format!("what does a link of the kind {} mean?", quoted(kind));
    let answers = answers.map(|(text, meaning)| (text, [Flag::LinkKind.pair(kind, meaning)]));
    table.error_at(cell.row, Some(column), message).answer_each(answers)
}

/// A number on a link may be a lag, or the duration of a job that is drawn as an arrow.
pub(super) fn ask_about_numbers(part: &Part, ends: &Ends, reader: &Reader, log: &mut Log) {
    let table = &part.table;
    for at in ends.rest(part) {
        let (heading, mut cells) = (&part.headings[at], table.columns[at].cells.iter());
        let Some(&cell) = cells.find(|&&it| lags::has_lag(table.text(it))) else { continue };
        let is_known = heading.is_harmless() || heading.role() == Some(Role::Id);
        if heading.has_word_in(&words::LAG_WORD) {
            if !reader.ignore_lags {
                log.ask(lags::ask(table, cell.row, at, table.text(cell)));
            }
        } else if !is_known && table.texts(at).take(SAMPLE).all(is_number) {
            let as_jobs = ends.own.filter(|_| part.is_main).map(|from| {
                let roles = [(Role::From, from), (Role::To, ends.other), (Role::Duration, at)];
                let settings = roles.map(|(role, at)| table.giving(role, at));
                ("durations: each row is a job between two events", settings)
            });
            let message = format!("the links have numbers in {}: what are they?", table.spoken(at));
            let question = table.error_at(cell.row, Some(at), message);
            log.ask(
                question.answer("nothing that matters", table.ignoring(at)).answer_each(as_jobs),
            );
        }
    }
}
