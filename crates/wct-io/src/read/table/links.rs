//! Reads a cell of predecessors or successors.
//!
//! Ids are separated by spaces, commas or semicolons, but may contain those too. So at each word the
//! longest run of words that is an id wins. Only a word that is no id is read more loosely.

use std::cell::OnceCell;

use hashbrown::HashMap;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::draft::Draft;
use crate::source::Span;
use crate::syntax::csv::is_blank;
use crate::text::quoted;

/// An id of more words than this can only be linked to from a cell of its own.
const MOST_WORDS: usize = 24;

#[inline]
fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|') || is_blank(c)
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(is_separator).filter(|word| !word.is_empty())
}

/// The start of `text`, up to the end of `word`, which is a slice of it.
fn through<'t>(text: &'t str, word: &str) -> &'t str {
    &text[..word.as_ptr() as usize - text.as_ptr() as usize + word.len()]
}

pub(super) struct Links<'d, 't> {
    draft: &'d Draft<'t>,
    longest_id: usize,
    longest_label: usize,
    /// Ids and labels in lower case. `None` where one stands for several jobs.
    loose: OnceCell<HashMap<String, Option<u32>>>,
}

impl<'d, 't> Links<'d, 't> {
    pub(super) fn new(draft: &'d Draft<'t>) -> Self {
        let length = |name: &str| {
            if name.contains(is_separator) { words(name).count().clamp(2, MOST_WORDS) } else { 1 }
        };
        let longest_id = draft.ids.iter().map(|id| length(id)).max().unwrap_or(1);
        let longest_label = draft.labels.iter().map(|label| length(label)).max().unwrap_or(1);
        Self { draft, longest_id, longest_label, loose: OnceCell::new() }
    }

    /// Calls `link` with each job that `cell` names, and its place.
    pub(super) fn read(
        &self,
        cell: &str,
        place: Span,
        log: &mut Log,
        mut link: impl FnMut(u32, Span),
    ) {
        let (draft, text) = (self.draft, self.draft.text);
        let mut rest = cell.trim_start_matches(is_separator);
        let whole = (self.longest_id > 1).then(|| draft.find(cell)).flatten();
        while !rest.is_empty() && !log.is_full() {
            let word = &rest[..rest.find(is_separator).unwrap_or(rest.len())];
            let exact = match whole {
                Some(job) => Some((job, rest)),
                None if self.longest_id == 1 => draft.find(word).map(|job| (job, word)),
                None => longest_run(rest, self.longest_id, |run| draft.find(run)),
            };
            let taken = match exact.map_or_else(
                || self.loosely(cell, rest, word, place, log),
                |(job, run)| Ok((Some(job), run)),
            ) {
                Ok((job, run)) => {
                    if run.len() > word.len() && words(run).all(|word| draft.find(word).is_some()) {
                        log.once("words", || {
                            let message = format!(
                                "{} is read as one id, though each of its words is an id too",
                                quoted(run)
                            );

                            text.warning(text.span_of(run, place), message)
                                .help("rename the job, or list those words in another order")
                        });
                    }
                    job.into_iter().for_each(|job| link(job, text.span_of(run, place)));
                    run.len()
                }
                Err(len) => len,
            };
            rest = rest[taken..].trim_start_matches(is_separator);
        }
    }

    /// Reads the start of `rest`, which is no id. Returns the job and the text that names it, or
    /// logs an error and returns how much to skip.
    #[cold]
    fn loosely<'c>(
        &self,
        cell: &str,
        rest: &'c str,
        word: &'c str,
        place: Span,
        log: &mut Log,
    ) -> Result<(Option<u32>, &'c str), usize> {
        let (draft, text) = (self.draft, self.draft.text);
        let nothing = ["-", "--", "–", "—", "none", "n/a", "na", "nan", "null", "nil", "[]"];
        if nothing.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) {
            return Ok((None, rest));
        }
        let is_first = rest.len() == cell.len();
        let longest = self.longest_id.max(self.longest_label);
        let plain = |run: &str| {
            // A program that holds ids as floats writes 3 as `3.0`, in either column.
            let bare = run.trim_matches(['[', ']', '{', '}', '\'', '"']);
            let linked = split_link(bare)
                .filter(|(_, kind)| is_plain_link(kind))
                .map(|(id, _)| id.trim_end());
            [Some(bare), bare.strip_suffix(".0"), linked]
                .into_iter()
                .flatten()
                .find_map(|id| draft.find(id).or_else(|| draft.find(&format!("{id}.0"))))
        };
        if let Some((job, run)) = longest_run(rest, longest + 1, plain) {
            // `3FS+0 days` has one more word.
            let unit = words(&rest[run.len()..]).next().filter(|next| {
                run.ends_with("+0") && crate::read::number::Unit::parse(next).is_some()
            });
            return Ok((Some(job), unit.map_or(run, |unit| through(rest, unit))));
        }
        if !is_first && is_plain_link(word) {
            return Ok((None, word));
        }
        if let Some((job, run)) =
            longest_run(rest, longest, |run| *self.loose().get(&run.to_lowercase())?)
        {
            log.once("loose", || {
                let message = format!(
                    "{} is taken to mean the job {}, and other links likewise",
                    quoted(run),
                    quoted(&draft.ids[job as usize])
                );
                text.warning(text.span_of(run, place), message)
            });
            return Ok((Some(job), run));
        }
        let item = rest[..rest.find([',', ';', '|', '\n']).unwrap_or(rest.len())].trim_end();
        let has_lag = |run: &str| {
            split_link(run).is_some_and(|(id, _)| {
                (id.is_empty() && !is_first) || draft.find(id.trim_end()).is_some()
            })
        };
        if longest_run(item, longest + 1, |run| has_lag(run).then_some(0)).is_some() {
            log.error(|| lag_error(draft, item, text.span_of(item, place)));
            return Err(item.len());
        }
        let unknown = if self.longest_id > 1 { item } else { word };
        log.error(|| draft.unknown(unknown, text.span_of(unknown, place)));
        Err(unknown.len())
    }

    fn loose(&self) -> &HashMap<String, Option<u32>> {
        self.loose.get_or_init(|| {
            let (ids, labels) = (
                self.draft.ids.iter().map(|id| &**id),
                self.draft.labels.iter().map(String::as_str),
            );
            let mut jobs = HashMap::new();
            for (name, job) in ids.zip(0..).chain(labels.zip(0..)) {
                let entry = jobs.entry(name.to_lowercase()).or_insert(Some(job));
                *entry = entry.filter(|&other| other == job);
            }
            jobs
        })
    }
}

/// The longest run of at most `most` words at the start of `rest` that names a job.
fn longest_run(rest: &str, most: usize, find: impl Fn(&str) -> Option<u32>) -> Option<(u32, &str)> {
    let runs = words(rest).take(most).map(|word| through(rest, word));
    runs.filter_map(|run| Some((find(run)?, run))).last()
}

/// Splits `3FS+2d`, `3SS` or `3+2d` into the id and the kind of link.
fn split_link(link: &str) -> Option<(&str, &str)> {
    let is_lag =
        |&at: &usize| link[at + 1..].trim_start().chars().next().is_none_or(|c| c.is_ascii_digit());
    let signed = link.rfind(['+', '-']).filter(is_lag).unwrap_or(link.len());
    let kind = signed.checked_sub(2).filter(|&at| {
        link.get(at..signed).is_some_and(|kind| {
            ["FS", "SS", "FF", "SF"].iter().any(|k| k.eq_ignore_ascii_case(kind))
        })
    });
    // Without a kind, a hyphen is more likely part of a mistyped id than a lag.
    let at = kind.or((signed == 0 || link[signed..].starts_with('+')).then_some(signed))?;
    Some(link.split_at(at))
}

/// Whether this kind of link is finish-to-start with no lag.
pub(super) fn is_plain_link(kind: &str) -> bool {
    let lag = kind.get(..2).filter(|start| start.eq_ignore_ascii_case("FS")).map(|_| &kind[2..]);
    lag.is_some_and(|lag| lag.is_empty() || lag.trim_end_matches(char::is_alphabetic) == "+0")
}

pub(super) fn lag_error(draft: &Draft, link: &str, place: Span) -> Diagnostic {
    let message =
        format!("{} is a link with a lag, or of another kind than finish-to-start", quoted(link));
    draft
        .text
        .error(place, message)
        .help("only plain finish-to-start links can be scheduled; make a wait a job of its own")
}
