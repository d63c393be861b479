//! Priorities in words or in small ranks, which have no weights until the caller gives some.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashSet;
use wct::Decimal;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::part::Part;
use crate::read::table::Table;
use crate::read::words::{self, says_nothing};
use crate::read::written::{is_number, rough};
use crate::setting::{Flag, Setting};
use crate::text::quoted;

/// An answer spells out no more different cells than this.
const MOST_TEXTS: usize = 500;
/// Numbers up to this may be ranks, and so may those up to the number of rows.
const SMALL_RANKS: usize = 100;

/// The different `texts`, in the order in which they come. `None` if there are too many.
pub(super) fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<&'a str>> {
    let mut seen = HashSet::new();
    let distinct = Vec::from_iter(texts.filter(|text| seen.insert(*text)).take(MOST_TEXTS + 1));
    (distinct.len() <= MOST_TEXTS).then_some(distinct)
}

/// The rank in `1`, `P1` or `1 - High`, of which the least is usually the most important.
pub(super) fn rank_in(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(['P', 'p']).split([' ', '-', ':', ')']).next()?;
    digits.parse::<u32>().ok().map(f64::from)
}

/// The level of a priority, whatever marks stand around the word.
fn level_of(text: &str) -> Option<usize> {
    let word = text.trim_matches(|c: char| !c.is_alphabetic());
    words::PRIORITY
        .line(word)
        .or_else(|| words::PRIORITY.line(word.to_lowercase().strip_suffix(" priority")?))
}

pub(crate) fn is_priority_word(text: &str) -> bool {
    let is_code = text.starts_with(['P', 'p']) && text.len() == 2 && rank_in(text).is_some();
    is_code || level_of(text).is_some() && !says_nothing(text)
}

/// Whether the numbers of `column` may count down from the most important.
pub(crate) fn may_be_ranks(table: &Table, column: usize) -> bool {
    let is_rank = |number: f64| number.abs() <= SMALL_RANKS.max(table.rows.len()) as f64;
    table.texts(column).all(|text| says_nothing(text) || rough(text).is_some_and(is_rank))
}

/// Whether the column of weights can be read. Small ranks may count either way, and are a question.
pub(super) fn are_weights(part: &Part, reader: &Reader, log: &mut Log) -> bool {
    let (table, column) = (&part.table, part.roles.of(Role::Weight)[0]);
    let is_settled = !reader.priorities.is_empty() || reader.settles(Role::Weight);
    if is_settled || !part.headings[column].is_in(&words::RANK) {
        return true;
    }
    let is_full = table.columns[column].cells.len() == table.rows.len();
    if let Some([only]) = distinct(table.texts(column)).as_deref().filter(|_| is_full) {
        // Equal priorities are equal weights, though they are words or 0.
        return rough(only).is_some_and(|number| number != 0.0);
    }
    let are_ranks = may_be_ranks(table, column);
    if are_ranks {
        log.ask(ask(table, column));
    }
    !are_ranks
}

/// Whether some weight comes from the caller's priorities.
pub(crate) fn are_priorities_used(part: &Part, reader: &Reader) -> bool {
    let mut texts = part.roles.of(Role::Weight).iter().flat_map(|&at| part.table.texts(at));
    texts.any(|text| reader.priorities.contains_key(&text.to_lowercase()))
}

/// Weights for the priorities in `column`, and how they read: from 1 for the least, by the usual
/// meaning of its words or of its ranks. Other numbers and unknown words rank in their
/// own order, as `A` before `B`.
pub(crate) fn usual_weights(table: &Table, column: usize) -> Option<(String, Vec<Setting>)> {
    let texts = distinct(table.texts(column))?;
    let weights =
        if let Some(ranks) = texts.iter().map(|it| rank_in(it)).collect::<Option<Vec<_>>>() {
            let last = ranks.iter().copied().fold(0.0, f64::max);
            Vec::from_iter(ranks.iter().map(|rank| last + 1.0 - rank))
        } else {
            let level = |text: &str| {
                (
                    level_of(text),
                    Reverse(Decimal::parse(text)),
                    Reverse(level_of(text).is_none().then(|| text.to_owned())),
                )
            };
            let levels = BTreeSet::from_iter(texts.iter().map(|text| level(text)));
            Vec::from_iter(texts.iter().map(|text| levels.range(..=level(text)).count() as f64))
        };
    let mut pairs = Vec::from_iter(texts.iter().zip(weights));
    pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (most, least) = (quoted(pairs.first()?.0), quoted(pairs.last()?.0));
    let settings = pairs.into_iter().map(|(text, weight)| Flag::Priorities.pair(text, weight));
    Some((format!("{most} matters most, and {least} least"), settings.collect()))
}

/// Asks what the priorities in `column` weigh.
pub(super) fn ask(table: &Table, column: usize) -> Diagnostic {
    let message = format!("what do the priorities in {} weigh?", table.spoken(column));
    let usual = usual_weights(table, column);
    let opposite = if table.texts(column).all(is_number) {
        Some(("a larger number matters more", vec![table.giving(Role::Weight, column)]))
    } else {
        usual.as_ref().map(|(_, weights)| {
            let pairs = weights.iter().zip(weights.iter().rev());
            let swapped = pairs.map(|(own, other)| Flag::Priorities.pair(&own.key, &other.value));
            ("the other way round", swapped.collect())
        })
    };
    (table.error_in(column, message))
        .help("you can give weights of your own")
        .with_option(Flag::Priorities.name())
        .answer_each(usual)
        .answer_each(opposite)
        .answer("nothing", table.ignoring(column))
}
