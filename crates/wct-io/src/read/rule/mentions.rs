//! Finds the jobs that a cell names.
//!
//! Ids are separated by spaces, commas or semicolons, but may contain those too. So at each word the
//! longest run of words that is an id wins. Only a word that is no id is read more loosely.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::ControlFlow;

use hashbrown::HashMap;

use crate::read::draft::Names;
use crate::read::grid::{Cell, Form};
use crate::read::numbers::written::plain_digits;
use crate::read::tools::planner::{is_plain_link, split_link};
use crate::read::unit::Unit;
use crate::source::Text;
use crate::syntax::csv::is_blank;

/// An id of more words than this can only be linked to from a cell of its own.
const MOST_WORDS: usize = 24;
/// Ways to say that there is no link.
const NOTHING: &[&str] =
    &["-", "--", "–", "—", "none", "n/a", "na", "nan", "null", "nil", "false", "[]", "()", "{}"];
/// Words that say that what follows is a link.
#[rustfmt::skip]
const LINK_WORDS: &[&str] = &[
    "after", "before", "then", "needs", "requires", "depends", "wait", "waits", "waiting", "blocked",
    "blocks", "follows", "precedes", "->", "→", "<", ">", ">>",
];
/// Words that may stand between one of those and its job.
const PREPOSITIONS: &[&str] = &["on", "for", "by"];

#[inline]
pub(super) fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|') || is_blank(c)
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(is_separator).filter(|word| !word.is_empty())
}

/// The start of `text`, up to the end of `word`, which is a slice of it.
fn through<'t>(text: &'t str, word: &str) -> &'t str {
    &text[..word.as_ptr() as usize - text.as_ptr() as usize + word.len()]
}

pub(super) fn says_nothing(cell: &str) -> bool {
    NOTHING.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

pub(super) fn is_preposition(word: &str) -> bool {
    PREPOSITIONS.iter().any(|own| word.trim_end_matches(':').eq_ignore_ascii_case(own))
}

/// What a run of words in a cell stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    /// A job, by its id.
    Job(u32),
    /// A job, by an id whose words are all ids too.
    Compound(u32),
    /// A job, by its label, or by its id in another case or spelling.
    Loose(u32),
    /// A job, with a lag or a kind of link other than finish-to-start.
    Lag(Option<u32>),
    /// A word such as "after".
    LinkWord,
    Unknown,
}

impl Mention {
    pub(super) fn job(self) -> Option<u32> {
        match self {
            Self::Job(job) | Self::Compound(job) | Self::Loose(job) => Some(job),
            Self::Lag(job) => job,
            Self::LinkWord | Self::Unknown => None,
        }
    }
}

pub(super) struct Finder<'a, 't> {
    ids: &'a Names<'t>,
    labels: &'a [String],
    /// In words.
    longest_id: usize,
    longest_label: usize,
    /// Labels in lower case, and the ids that differ from their lower case or their plain number.
    /// `None` where one stands for several jobs.
    loose: OnceCell<HashMap<String, Option<u32>>>,
}

impl<'a, 't> Finder<'a, 't> {
    pub(super) fn new(ids: &'a Names<'t>, labels: &'a [String]) -> Self {
        let length = |name: &str| {
            let is_one_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
            if !is_one_word && name.contains(is_separator) {
                words(name).take(MOST_WORDS).count().max(2)
            } else {
                1
            }
        };
        let longest_id = ids.iter().map(length).max().unwrap_or(1);
        let longest_label = labels.iter().map(|label| length(label)).max().unwrap_or(1);
        Self { ids, labels, longest_id, longest_label, loose: OnceCell::new() }
    }

    pub(super) fn is_id(&self, name: &str) -> bool {
        self.ids.find(name).is_some()
    }

    /// The text of a cell of links. A formatted number is what it shows, unless only its value is an id.
    #[inline]
    pub(super) fn content<'c>(&self, cell: Cell, text: &'c Text) -> Cow<'c, str> {
        let shown = cell.value(text);
        if cell.form == Form::Formatted && !self.is_id(&shown) {
            let plain = plain_digits(&shown);
            if self.is_id(&plain) {
                return plain.into();
            }
        }
        shown
    }

    /// Calls `found` with each run of words in `cell`. An item of a list is one run.
    #[inline]
    pub(super) fn read<'c>(
        &self,
        cell: &'c str,
        is_item: bool,
        mut found: impl FnMut(&'c str, Mention) -> ControlFlow<()>,
    ) {
        if (is_item || self.longest_id > 1)
            && let Some(job) = self.ids.find(cell)
        {
            _ = found(cell, if is_item { Mention::Job(job) } else { self.exactly(job, cell) });
            return;
        }
        let mut rest = cell.trim_start_matches(is_separator);
        while !rest.is_empty() {
            let word = &rest[..rest.find(is_separator).unwrap_or(rest.len())];
            let exact = if self.longest_id == 1 {
                self.ids.find(word).map(|job| (word, Some(Mention::Job(job))))
            } else {
                let longest = longest_run(rest, self.longest_id, |run| self.ids.find(run));
                longest.map(|(job, run)| (run, Some(self.exactly(job, run))))
            };
            let (run, mention) = exact.unwrap_or_else(|| self.loosely(cell, rest, word));
            if is_item && run.len() < cell.trim_matches(is_separator).len() {
                _ = found(cell, self.by_label(cell).map_or(Mention::Unknown, Mention::Loose));
                return;
            }
            if mention.is_some_and(|mention| found(run, mention).is_break()) {
                return;
            }
            rest = rest[run.len()..].trim_start_matches(is_separator);
        }
    }

    fn exactly(&self, job: u32, run: &str) -> Mention {
        let is_compound = words(run).nth(1).is_some() && words(run).all(|word| self.is_id(word));
        if is_compound { Mention::Compound(job) } else { Mention::Job(job) }
    }

    /// Reads the start of `rest`, which is no id. Returns what it took, and what that stands for.
    #[cold]
    fn loosely<'c>(&self, cell: &str, rest: &'c str, word: &'c str) -> (&'c str, Option<Mention>) {
        if says_nothing(cell) {
            return (rest, None);
        }
        let is_first = rest.len() == cell.len();
        let longest = self.longest_id.max(self.longest_label);
        // In `1FS+0,5d` the comma is a decimal mark, and the lag is not 0.
        let is_cut = |run: &str| {
            let after = rest[run.len()..].strip_prefix(',');
            run.contains(['+', '-'])
                && run.ends_with(|c: char| c.is_ascii_digit())
                && after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        };
        let plain = |run: &str| {
            let bare = run.trim_matches(['[', ']', '{', '}', '(', ')', '\'', '"', ':']);
            let linked = split_link(bare).filter(|(_, kind)| is_plain_link(kind) && !is_cut(run));
            // A program that holds ids as floats writes 3 as `3.0`, in either column.
            [Some(bare), bare.strip_suffix(".0"), bare.strip_prefix('#'), linked.map(|(id, _)| id)]
                .into_iter()
                .flatten()
                .find_map(|id| self.ids.find(id).or_else(|| self.ids.find(&format!("{id}.0"))))
        };
        if let Some((job, run)) = longest_run(rest, longest + 1, plain) {
            // `3FS+0 days` has one more word.
            let next = words(&rest[run.len()..]).next();
            let unit = next.filter(|next| run.ends_with("+0") && Unit::parse(next).is_some());
            return (unit.map_or(run, |unit| through(rest, unit)), Some(Mention::Job(job)));
        }
        if let Some((job, run)) = longest_run(rest, longest, |run| self.by_label(run)) {
            return (run, Some(Mention::Loose(job)));
        }
        // Notion writes a page's address after its name.
        let is_filler = ["&", "&&", "and"].contains(&word) || word.starts_with("(https://");
        if !is_first && (is_plain_link(word) && !is_cut(word) || is_filler) {
            return (word, None);
        }
        let is_it = |own: &&str| word.trim_end_matches(':').eq_ignore_ascii_case(own);
        if LINK_WORDS.iter().chain(PREPOSITIONS).any(is_it) {
            return (word, Some(Mention::LinkWord));
        }
        let ends = |from: usize| {
            let window = &rest[from..rest.floor_char_boundary(from + 1000)];
            from + window.find([',', ';', '|', '\n']).unwrap_or(window.len())
        };
        let item = rest[..ends(0)].trim_end();
        let lagging = |run: &str| {
            let (id, _) = split_link(run)?;
            if id.is_empty() && !is_first { Some(None) } else { self.ids.find(id).map(Some) }
        };
        match longest_run(item, longest + 1, lagging) {
            Some((job, _)) if is_cut(item) => {
                (rest[..ends(item.len() + 1)].trim_end(), Some(Mention::Lag(job)))
            }
            Some((job, _)) => (item, Some(Mention::Lag(job))),
            None => (if self.longest_id > 1 { item } else { word }, Some(Mention::Unknown)),
        }
    }

    fn by_label(&self, name: &str) -> Option<u32> {
        let unpadded = || {
            let is_padded = is_number(name) && name.contains(|c| c != '0');
            is_padded.then(|| self.by_loose_name(name.trim_start_matches('0')))?
        };
        self.by_loose_name(&name.to_lowercase()).or_else(unpadded)?
    }

    /// `Some(None)` if several jobs go by `name`, which is in lower case.
    fn by_loose_name(&self, name: &str) -> Option<Option<u32>> {
        let by_id = self.ids.find(name);
        match self.loose.get_or_init(|| self.loose_names()).get(name) {
            None => by_id.map(Some),
            Some(&job) => Some(job.filter(|&job| by_id.is_none_or(|other| other == job))),
        }
    }

    fn loose_names(&self) -> HashMap<String, Option<u32>> {
        let is_plain = |byte: u8| byte.is_ascii_graphic() && !byte.is_ascii_uppercase();
        let ids = || self.ids.iter().zip(0..);
        let labels = self.labels.iter().map(String::as_str).zip(0..);
        let names = ids().filter(|(id, _)| !id.bytes().all(is_plain)).chain(labels);
        // A spreadsheet shows 1 as `001`, or 1.1 as `1.10`, in one column and not in another.
        let padded =
            ids().filter(|(id, _)| is_number(id) && (id.starts_with('0') || id.contains('.')));
        let mut jobs = HashMap::new();
        let lower = names.map(|(name, job)| (name.trim().to_lowercase(), job));
        for (name, job) in lower.chain(padded.map(|(id, job)| (plain_digits(id), job))) {
            let entry = jobs.entry(name).or_insert(Some(job));
            *entry = entry.filter(|&other| other == job);
        }
        jobs
    }
}

fn is_number(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// The longest run of at most `most` words at the start of `rest` that `find` knows.
fn longest_run<T>(rest: &str, most: usize, find: impl Fn(&str) -> Option<T>) -> Option<(T, &str)> {
    let runs = words(rest).take(most).map(|word| through(rest, word));
    runs.filter_map(|run| Some((find(run)?, run))).last()
}
