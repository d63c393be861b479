//! Kinds of link and lags, as planners write them. Only finish-to-start with no lag can be planned.

use crate::diagnostic::Diagnostic;
use crate::read::table::Table;
use crate::read::written::rough;
use crate::setting::Flag;
use crate::text::quoted;

const KINDS: [&str; 4] = ["FS", "SS", "FF", "SF"];
/// Finish-to-start in MS Project's German, French, Spanish, Italian and Portuguese.
const TRANSLATED_PLAIN: [&str; 5] = ["EA", "FD", "FC", "FI", "TI"];
/// The other kinds in those languages.
const TRANSLATED_OTHERS: [&str; 11] =
    ["AA", "EE", "AE", "DD", "DF", "CC", "CF", "II", "IF", "IT", "TT"];

/// Splits a link into the id and the kind. MS Project writes `3FS+2d`, `3SS` or `3+2d`, and
/// GanttProject `3-SS` or `3-FS=P2D`. Others put the kind in brackets.
pub(super) fn split_link(link: &str) -> Option<(&str, &str)> {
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
    Some((id.trim_end_matches(['-', '[', '(']).trim_end(), kind))
}

/// Whether this kind of link is finish-to-start with no lag.
pub(super) fn is_plain_link(kind: &str) -> bool {
    let is_plain =
        |start: &&str| start.eq_ignore_ascii_case("FS") || TRANSLATED_PLAIN.contains(start);
    let lag = kind.get(..2).filter(is_plain).map(|_| &kind[2..]);
    lag.is_some_and(|lag| {
        ["", "+0", "=P0", ">P0"].contains(&lag.trim_end_matches(char::is_alphabetic))
            && !lag.starts_with(char::is_alphabetic)
    })
}

/// Whether a cell names one of the three other kinds of link, as `SS` and `Finish-to-Finish` do.
pub(crate) fn is_other_kind(cell: &str) -> bool {
    let short = |word: &str| match &*word.to_lowercase() {
        "start" => "S".into(),
        "finish" | "end" => "F".into(),
        "to" => String::new(),
        _ => word.to_uppercase(),
    };
    let words = cell.split(|c: char| !c.is_alphanumeric()).take(4);
    let words = words.filter(|word| !word.starts_with(char::is_numeric));
    KINDS[1..].contains(&&*words.map(short).collect::<String>())
}

/// Whether a cell of a column of lags has one.
pub(crate) fn has_lag(cell: &str) -> bool {
    cell.contains(char::is_numeric)
        && cell.split([',', ';']).any(|lag| rough(lag.trim()).is_some_and(|lag| lag != 0.0))
}

pub(crate) fn ask(table: &Table, row: u32, column: usize, link: &str) -> Diagnostic {
    let message = format!(
        "{} is a lag, or a link of another kind than finish-to-start, which no plan here can honour",
        quoted(link)
    );
    (table.error_at(row, Some(column), message))
        .help("a wait can be a job of its own")
        .answer("plan with plain links and no lags", [Flag::IgnoreLags.on()])
}
