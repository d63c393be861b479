//! Small helpers for text that goes to people.

use std::borrow::Cow;

use wct::Decimal;

use crate::decimal::Grouped;

/// Whether a terminal would act on this character, and not show it.
pub(crate) fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with control codes spelled out, so that it is safe to show on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    let spell = |c: char| if is_control(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect::<String>().into()
}

/// A user's text for a message: in backticks, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", printable(&shortened(text, 80)))
}

/// Results are passed on, so they name a file without the user's folders.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return text.into();
    }
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// "1 job" or "2,500 jobs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let digits = Decimal::new(count as u64, 0).grouped();
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

/// ", and 2 more like it", or nothing.
pub(crate) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", and {count} more like it") }
}

/// "a, b and c", or the first few and how many more.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 8;
    let len = items.len();
    let mut shown: Vec<String> = items.take(if len > MOST { MOST - 1 } else { MOST }).collect();
    shown.extend((len > MOST).then(|| format!("{} more", len - (MOST - 1))));
    match shown.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// The candidate that `wanted` is most likely a slip for.
pub(crate) fn nearest<'a>(
    wanted: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let (lower, limit) = (wanted.to_lowercase(), (wanted.len() / 3).clamp(1, 6));
    let close = candidates
        .filter(|other| wanted.len() <= 200 && other.len().abs_diff(wanted.len()) <= limit);
    // Enough for any table that was typed, and quick on any that was not.
    let scored = close
        .take(2_000_000 / (40 + wanted.len().pow(2)))
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    scored
        .filter(|&(distance, _)| distance <= limit && distance < wanted.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|best| best.1)
}

/// A fraction as a percentage with about three significant digits.
pub(crate) fn percent(fraction: f64) -> String {
    let value = 100.0 * fraction;
    let places = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 9.0) } else { 0.0 };
    format!("{value:.*}%", places as usize)
}

/// Whether two names differ at most in case and in their spaces.
pub(crate) fn is_same(a: &str, b: &str) -> bool {
    a.to_lowercase().split_whitespace().eq(b.to_lowercase().split_whitespace())
}
