//! Questions about cells that are no numbers, and about priorities.

use wct::Decimal;

use super::part::Part;
use super::rows::{others, with_other_cuts};
use crate::decimal::Unreadable;
use crate::diagnostic::Diagnostic;
use crate::read::role::Role;
use crate::read::table::{Cell, Table};
use crate::read::words::{self, Words};
use crate::read::written::{is_number, rough};
use crate::setting::{Flag, Setting};
use crate::text::{listed, quoted};

/// An answer spells out no more different cells than this.
const MOST_TEXTS: usize = 500;
/// Whole numbers below this may be ranks, and so may those up to the number of rows.
const SMALL_RANKS: f64 = 100.0;

/// The different `texts`, in the order in which they come. `None` if there are too many.
pub(super) fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Vec<&'a str>> {
    let mut seen = hashbrown::HashSet::new();
    let distinct = Vec::from_iter(texts.filter(|text| seen.insert(*text)).take(MOST_TEXTS + 1));
    (distinct.len() <= MOST_TEXTS).then_some(distinct)
}

/// The rank in `1`, `P1` or `1 - High`, of which the least is usually the most important.
fn rank_in(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(['P', 'p']).split([' ', '-', ':', ')']).next()?;
    digits.parse::<f64>().ok().filter(|rank| rank.fract() == 0.0 && *rank >= 0.0)
}

/// The level of `text` in `list`, whatever marks stand around the word.
fn level_in(list: &Words, text: &str) -> Option<(usize, usize)> {
    let word = text.trim_matches(|c: char| !c.is_alphabetic());
    list.find(word).or_else(|| list.find(word.to_lowercase().strip_suffix(" priority")?))
}

pub(super) fn is_priority_word(text: &str) -> bool {
    level_in(&words::PRIORITY, text).is_some_and(|_| !words::says_nothing(text))
        || text.starts_with(['P', 'p']) && text.len() == 2 && rank_in(text).is_some()
}

/// Whether the numbers of `column` may count down from the most important.
pub(super) fn may_be_ranks(table: &Table, column: usize) -> bool {
    let most = SMALL_RANKS.max(table.rows.len() as f64 + 1.0);
    table
        .texts(column)
        .all(|it| rough(it).is_some_and(|it| it.fract() == 0.0 && (0.0..most).contains(&it)))
}

/// Weights for the priorities in `column`: from 1 for the least, by the usual meaning of its words
/// or of its ranks. A word that is on no list counts as the least.
pub(super) fn weights_of_priorities(table: &Table, column: usize) -> Option<Vec<Setting>> {
    let texts = distinct(table.texts(column))?;
    let ranks: Option<Vec<f64>> = texts.iter().map(|text| rank_in(text)).collect();
    let weights = match ranks {
        Some(ranks) => {
            let last = ranks.iter().copied().fold(0.0, f64::max);
            Vec::from_iter(ranks.iter().map(|rank| last + 1.0 - rank))
        }
        None => {
            let level = |text: &&str| level_in(&words::PRIORITY, text).map_or(0, |(line, _)| line);
            let mut levels = Vec::from_iter(texts.iter().map(level));
            levels.sort_unstable();
            levels.dedup();
            Vec::from_iter(
                texts.iter().map(|it| levels.partition_point(|&low| low <= level(it)) as f64),
            )
        }
    };
    let mut pairs = Vec::from_iter(texts.into_iter().zip(weights));
    pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
    Some(Vec::from_iter(
        pairs.into_iter().map(|(text, weight)| Flag::Priorities.pair(text, weight)),
    ))
}

/// How such weights read in an answer.
pub(super) fn spoken_order(weights: &[Setting]) -> String {
    let ends =
        [weights.first(), weights.last()].map(|it| it.map_or(String::new(), |it| quoted(&it.key)));
    format!("{} matters most, and {} least", ends[0], ends[1])
}

/// Asks what the priorities in `column` weigh.
pub(super) fn ask_about_priorities(table: &Table, column: usize) -> Diagnostic {
    let message = format!("what do the priorities in {} weigh?", table.spoken(column));
    let mut question = table.error_in(column, message);
    let weights = weights_of_priorities(table, column).unwrap_or_default();
    if !weights.is_empty() {
        question = question.answer(spoken_order(&weights), weights.clone());
    }
    if table.texts(column).all(is_number) {
        question =
            question.answer("a larger number matters more", [table.giving(Role::Weight, column)]);
    } else if !weights.is_empty() {
        let values = weights.iter().rev().map(|it| &it.value);
        let reversed = Vec::from_iter(
            weights.iter().zip(values).map(|(it, value)| Flag::Priorities.pair(&it.key, value)),
        );
        question = question.answer("the other way round", reversed);
    }
    question.answer("nothing", [table.giving(Role::Ignore, column)])
}

/// The two ends of `2-3 days`, each with the unit.
fn range(text: &str) -> Option<(Decimal, Decimal, &str)> {
    let (low, rest) = text.split_once(['-', '–', '~']).or_else(|| text.split_once(" to "))?;
    let (high, unit) = rest.trim().split_at(
        rest.trim().find(|c: char| !"0123456789.".contains(c)).unwrap_or(rest.trim().len()),
    );
    let low = low.trim().trim_end_matches(unit.trim());
    Some((Decimal::parse(low.trim())?, Decimal::parse(high)?, unit))
        .filter(|_| is_number(&format!("1{unit}")))
}

/// Ways to read all these texts as numbers, each with its words.
fn readings(texts: &[&str]) -> Vec<(&'static str, Vec<Setting>)> {
    let half = Decimal::new(5, 1);
    let first_number = |text: &str| {
        let rest = text.trim_start_matches(|c: char| !c.is_ascii_digit());
        let longest = rest.char_indices().map(|(at, c)| rest[..at + c.len_utf8()].trim_end());
        let is_whole = |it: &&str| {
            !rest[it.len()..].starts_with(char::is_alphabetic) || it.ends_with(char::is_numeric)
        };
        longest.take(40).filter(|it| is_number(it)).filter(is_whole).last().map(String::from)
    };
    let size = |text: &str| {
        const POINTS: [u8; 13] = [1, 1, 1, 2, 2, 3, 3, 5, 5, 8, 8, 13, 13];
        Some(POINTS.get(level_in(&words::SIZE, text)?.1)?.to_string())
    };
    type Read<'a> = &'a dyn Fn(&str) -> Option<String>;
    let ways: [(&str, Read); 5] = [
        ("each range counts as its middle", &|it| {
            range(it).and_then(|(low, high, unit)| {
                Some(format!("{}{unit}", low.checked_add(high)?.checked_mul(half)?))
            })
        }),
        ("as its upper end", &|it| range(it).map(|(_, high, unit)| format!("{high}{unit}"))),
        ("as its lower end", &|it| range(it).map(|(low, _, unit)| format!("{low}{unit}"))),
        ("sizes count as story points", &size),
        ("only the number counts", &first_number),
    ];
    let replace = |read: Read| {
        Vec::from_iter(texts.iter().filter_map(|it| Some(Flag::Replace.pair(it, read(it)?))))
    };
    Vec::from_iter(
        ways.into_iter().map(|(text, read)| (text, replace(read))).filter(|it| !it.1.is_empty()),
    )
}

/// Asks about the `cells` of `column` that could not be read. `usual` is what its other cells say.
pub(super) fn ask(
    part: &Part,
    role: Role,
    column: usize,
    cells: &[(Cell, Unreadable)],
    usual: &str,
) -> Diagnostic {
    let (table, (first, why)) = (&part.table, cells[0]);
    if first.is_uncalculated() {
        let message = "this formula was never calculated, so the file does not hold its value";
        return (table.error_at(first.row, Some(column), message.into())).help(
            "open the workbook in a spreadsheet program, let it recalculate, and save it again",
        );
    }
    let texts = distinct(cells.iter().map(|&(cell, _)| table.text(cell))).unwrap_or_default();
    if role == Role::Weight
        && cells.len() * 2 > table.columns[column].cells.len()
        && !texts.is_empty()
        && readings(&texts).iter().all(|_| {
            texts.iter().all(|it| !it.starts_with(char::is_numeric) || rank_in(it).is_some())
        })
    {
        return ask_about_priorities(table, column);
    }
    let fault = match why {
        Unreadable::Negative => "is negative",
        Unreadable::TooLarge => "is too large",
        Unreadable::Malformed => "is not a number",
    };
    let (text, more) = (quoted(table.text(first)), others(cells.len() - 1));
    let message =
        format!("the {role} {text} {fault}{more}: what does {} mean?", table.spoken(column));
    let mut question = table.error_at(first.row, Some(column), message);
    for (text, settings) in readings(&texts) {
        question = question.answer(text, settings);
    }
    let is_minority = cells.len() < table.columns[column].cells.len();
    if is_minority {
        let mut rows = Vec::from_iter(cells.iter().map(|(cell, _)| cell.row));
        rows.sort_unstable();
        question =
            question.answer("such rows are no work", [table.for_rows(Flag::SkipRows, &rows)]);
        question = with_other_cuts(question, part, &rows);
        for value in [usual, "0"].into_iter().filter(|it| !it.is_empty() && !texts.is_empty()) {
            let text = format!("{} counts as {value}", listed(texts.iter().map(|it| quoted(it))));
            question = question.answer(text, texts.iter().map(|it| Flag::Replace.pair(it, value)));
        }
    }
    question.answer(format!("the column is not the {role}"), [table.giving(Role::Ignore, column)])
}
