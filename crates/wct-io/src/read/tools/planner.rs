//! The habits of project planners such as MS Project and GanttProject: kinds of link, lags, outlines.

use crate::diagnostic::Diagnostic;
use crate::read::grid::Column;
use crate::read::heading::Heading;
use crate::read::numbers::written::Rough;
use crate::source::{Span, Text};
use crate::text::quoted;

const KINDS: [&str; 4] = ["FS", "SS", "FF", "SF"];
/// Finish-to-start in MS Project's German, French, Spanish, Italian and Portuguese.
const TRANSLATED_PLAIN: [&str; 5] = ["EA", "FD", "FC", "FI", "TI"];
/// The other kinds in those languages.
const TRANSLATED_OTHERS: [&str; 11] =
    ["AA", "EE", "AE", "DD", "DF", "CC", "CF", "II", "IF", "IT", "TT"];
/// No kind of link, and no lag, is spelled with more bytes.
const LONGEST_KIND: usize = 40;

/// Splits a link into the id and the kind. MS Project writes `3FS+2d`, `3SS` or `3+2d`, and
/// GanttProject `3-SS` or `3-FS=P2D`.
pub(in crate::read) fn split_link(link: &str) -> Option<(&str, &str)> {
    let is_lag =
        |&at: &usize| link[at + 1..].trim_start().chars().next().is_none_or(|c| c.is_ascii_digit());
    let period = link.rfind("=P").or_else(|| link.rfind(">P"));
    let signed = period.or_else(|| link.rfind(['+', '-']).filter(is_lag)).unwrap_or(link.len());
    let is_kind = |at: &usize| {
        link.get(*at..signed).is_some_and(|kind| {
            let is_translated =
                TRANSLATED_PLAIN.contains(&kind) || TRANSLATED_OTHERS.contains(&kind);
            KINDS.iter().any(|own| own.eq_ignore_ascii_case(kind))
                || is_translated && link[..*at].ends_with(|c: char| c.is_ascii_digit())
        })
    };
    // Without a kind, a hyphen is more likely part of a mistyped id than a lag.
    let at = signed
        .checked_sub(2)
        .filter(is_kind)
        .or((signed == 0 || link[signed..].starts_with('+')).then_some(signed))?;
    let (id, kind) = link.split_at(at);
    Some((id.trim_end_matches('-').trim_end(), kind))
}

/// Whether this kind of link is finish-to-start with no lag.
pub(in crate::read) fn is_plain_link(kind: &str) -> bool {
    let is_plain =
        |start: &&str| start.eq_ignore_ascii_case("FS") || TRANSLATED_PLAIN.contains(start);
    let lag = kind.get(..2).filter(is_plain).map(|_| &kind[2..]);
    lag.is_some_and(|lag| {
        ["", "+0", "=P0", ">P0"].contains(&lag.trim_end_matches(char::is_alphabetic))
            && !lag.starts_with(char::is_alphabetic)
    })
}

/// `content` in lower case, with only its letters.
fn letters(content: &str) -> String {
    content
        .chars()
        .take(LONGEST_KIND)
        .filter(|c| c.is_alphabetic())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether a cell names one of the four kinds of link.
pub(in crate::read) fn is_kind_of_link(content: &str) -> bool {
    let short = letters(content)
        .replace("finish", "f")
        .replace("end", "f")
        .replace("start", "s")
        .replace("to", "");
    KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(&short))
}

/// Whether a cell of a column of lags, or of kinds of link, allows a plain link.
pub(in crate::read) fn is_no_lag(content: &str) -> bool {
    #[rustfmt::skip]
    const PLAIN: &[&str] = &[
        "fs", "finishtostart", "finishstart", "endtostart", "directed", "blocks", "precedes", "before", "none",
    ];
    let is_zero = Rough::parse(content).is_some_and(|number| number.value == 0.0);
    let has_digits = || content.contains(|c: char| c.is_ascii_digit());
    content.len() <= LONGEST_KIND
        && (is_zero
            || is_plain_link(content)
            || content.chars().all(|c| "0.,; -".contains(c))
            || !has_digits() && PLAIN.contains(&&*letters(content)))
}

pub(in crate::read) fn lag_error(text: &Text, place: Span, link: &str) -> Diagnostic {
    let message =
        format!("{} is a link with a lag, or of another kind than finish-to-start", quoted(link));
    text.error(place, message)
        .help("only plain finish-to-start links can be scheduled; make a wait a job of its own")
}

/// A column that gives the outline, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Outline {
    /// `1.2.3`.
    Number,
    /// The depth of each row, whose parent is above it.
    Level,
    /// A code of the work breakdown structure. It is the outline number unless it was changed.
    Code,
}

pub(in crate::read) fn outline_kind(heading: &Heading) -> Option<Outline> {
    match &*heading.key {
        "outlinenumber"
        | "outlineno"
        | "outline"
        | "gliederungsnummer"
        | "numérohiérarchique"
        | "númerodeesquema" => Some(Outline::Number),
        "outlinelevel"
        | "indentlevel"
        | "wbslevel"
        | "gliederungsebene"
        | "niveauhiérarchique"
        | "niveldeesquema"
        | "níveldaestruturadetópicos"
        | "livellostruttura"
        | "overzichtsniveau"
        | "уровеньструктуры"
        | "大纲级别"
        | "アウトラインレベル" => Some(Outline::Level),
        "wbs" | "wbscode" | "wbsnumber" | "wbsno" | "wbsid" | "wbs#" => Some(Outline::Code),
        _ => None,
    }
}

/// Whether it numbers the rows in a way that a planner's links do not use.
pub(in crate::read) fn is_second_numbering(heading: &Heading) -> bool {
    outline_kind(heading).is_some() || heading.key == "uniqueid"
}

pub(in crate::read) fn flag(content: &str) -> Option<bool> {
    let is = |words: [&str; 4]| words.iter().any(|word| content.eq_ignore_ascii_case(word));
    is(["yes", "true", "y", "1"]).then_some(true).or(is(["no", "false", "n", "0"]).then_some(false))
}

/// MS Project's `Summary` says yes or no, where a tracker's is a title.
pub(in crate::read) fn flags_summaries(column: &Column, text: &Text) -> bool {
    ["summary", "issummary", "summarytask"].contains(&&*column.heading.key)
        && column.cells.iter().all(|cell| flag(text.at(cell.span)).is_some())
}

pub(in crate::read) fn is_priority_word(content: &str) -> bool {
    #[rustfmt::skip]
    const WORDS: &[&str] = &[
        "highest", "urgent", "critical", "high", "medium", "normal", "low", "lowest", "hoch", "mittel",
        "niedrig", "haute", "moyenne", "basse", "alta", "media", "média", "baja", "baixa", "bassa",
    ];
    content.len() <= LONGEST_KIND && WORDS.contains(&&*content.to_lowercase())
}

/// If cells under this heading can say that their job needs no more work, the test for that.
pub(in crate::read) fn test_for_done(heading: &Heading) -> Option<fn(&str) -> bool> {
    #[rustfmt::skip]
    const STATES: &[&str] = &[
        "done", "closed", "resolved", "complete", "completed", "finished", "cancelled", "canceled",
    ];
    Some(match &*heading.key {
        "status" | "state" => |cell| STATES.iter().any(|state| cell.eq_ignore_ascii_case(state)),
        "done" | "completed" | "finished" => |cell| flag(cell) == Some(true),
        "active" => |cell| flag(cell) == Some(false),
        "complete" | "percentcomplete" | "completion" | "progress" => {
            |cell| matches!(cell, "100" | "100%")
        }
        _ => return None,
    })
}
