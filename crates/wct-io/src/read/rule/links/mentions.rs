//! Finds the jobs that a cell names.
//!
//! Ids are separated by spaces, commas or semicolons, but may contain those too. So at each word the
//! longest run of words that is an id wins. Only a word that is no id is read more loosely.

use std::sync::OnceLock;

use hashbrown::HashMap;
use wct::Decimal;

use super::lags::{is_plain_link, split_link};
use crate::read::options::Reader;
use crate::read::rule::draft::Names;
use crate::read::table::{Cell, Table};
use crate::read::unit::Unit;
use crate::read::words::says_nothing;
use crate::syntax::csv::is_blank;

/// An id of more words than this can only be linked to from a cell of its own.
const MOST_WORDS: usize = 24;
/// What may stand around a name, as in `['a', 'b']`.
const WRAPPING: [char; 9] = ['[', ']', '{', '}', '(', ')', '\'', '"', ':'];

const DITTO: &str = "\"";

#[inline]
fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|') || is_blank(c)
}

pub(crate) fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(is_separator).filter(|word| !word.is_empty())
}

/// The start of `text`, up to the end of `word`, which is a slice of it.
fn through<'t>(text: &'t str, word: &str) -> &'t str {
    &text[..word.as_ptr() as usize - text.as_ptr() as usize + word.len()]
}

/// What a run of words in a cell stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    Job(u32),
    /// A link with a lag, or of another kind than finish-to-start. Its job may have come before.
    Lag(Option<u32>),
    Unknown,
}

impl Mention {
    #[inline]
    pub(super) fn job(self) -> Option<u32> {
        match self {
            Self::Job(job) => Some(job),
            Self::Lag(job) => job,
            Self::Unknown => None,
        }
    }
}

pub(crate) struct Finder<'a> {
    ids: &'a Names,
    labels: &'a [String],
    reader: &'a Reader,
    /// In words.
    longest_id: usize,
    longest_name: usize,
    /// Ids and labels in their loose form. `None` where one stands for several jobs.
    loose: OnceLock<HashMap<String, Option<u32>>>,
}

/// A name in lower case, or a number in its plainest digits: a sheet may show 1 as `001` or `1.0`.
fn loose_form(name: &str) -> String {
    let number = Decimal::parse(name).filter(|_| !name.contains(['e', 'E']));
    number.map_or_else(|| name.trim().to_lowercase(), |number| number.to_string())
}

impl<'a> Finder<'a> {
    pub(crate) fn new(ids: &'a Names, labels: &'a [String], reader: &'a Reader) -> Self {
        let length = |name: &str| {
            let is_one_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
            if is_one_word || !name.contains(is_separator) {
                1
            } else {
                words(name).take(MOST_WORDS).count().max(2)
            }
        };
        let longest_id = ids.iter().map(length).max().unwrap_or(1);
        let longest_name = labels.iter().map(|label| length(label)).fold(longest_id, usize::max);
        Self { ids, labels, reader, longest_id, longest_name, loose: OnceLock::new() }
    }

    /// Calls `found` with each run of words in `cell`. A number, or an item of a list, is one run.
    #[inline]
    pub(super) fn read(&self, table: &Table, cell: Cell, found: &mut impl FnMut(&str, Mention)) {
        let (own, new) = (table.text(cell), self.reader.replaced(table.text(cell)));
        // A spreadsheet takes the links 101,102 for one number.
        if cell.is_text() || own != new || own.contains(',') && table.number(cell).is_some() {
            self.read_text(new, true, found);
        } else if let Some(job) = self.whole(own) {
            found(own, Mention::Job(job));
        } else if own == "0" && table.number(cell).is_none() {
            // In a list, 0 does not stand for no link.
            found(own, Mention::Unknown);
        } else if !says_nothing(own) && own != "0" {
            let (run, mention) = self.loosely(own, own, own);
            let mention = if run.len() == own.len() { mention } else { Some(Mention::Unknown) };
            mention.into_iter().for_each(|mention| found(own, mention));
        }
    }

    /// The jobs that `cell` would name as a link, with a lag or without.
    pub(crate) fn jobs(&self, table: &Table, cell: Cell) -> Vec<u32> {
        let mut jobs = Vec::new();
        self.read(table, cell, &mut |_, mention| jobs.extend(mention.job()));
        jobs
    }

    /// The job that all of `name` stands for.
    pub(crate) fn whole(&self, name: &str) -> Option<u32> {
        self.ids.find(name).or_else(|| self.by_loose_name(name))
    }

    fn read_text(&self, text: &str, may_replace: bool, found: &mut impl FnMut(&str, Mention)) {
        if self.longest_id > 1
            && let Some(job) = self.ids.find(text)
        {
            return found(text, Mention::Job(job));
        }
        let mut rest = text.trim_start_matches(is_separator);
        while !rest.is_empty() {
            let word = &rest[..rest.find(is_separator).unwrap_or(rest.len())];
            let exact = match self.longest_id {
                1 if self.longest_name == 1 => self.ids.find(word).map(|job| (job, word)),
                most => self.exactly(rest, most),
            };
            let (run, mention) = match exact {
                Some((job, run)) => (run, Some(Mention::Job(job))),
                None => self.with_unsigned_lag(rest, self.loosely(text, rest, word)),
            };
            match (mention, self.reader.replaced(run)) {
                (Some(Mention::Unknown), new) if may_replace && new != run => {
                    self.read_text(new, false, found)
                }
                _ => mention.into_iter().for_each(|mention| found(run, mention)),
            }
            rest = rest[run.len()..].trim_start_matches(is_separator);
        }
    }

    /// The id at the start of `rest`, unless a longer label starts there.
    fn exactly<'c>(&self, rest: &'c str, most: usize) -> Option<(u32, &'c str)> {
        let (job, run) = longest_run(rest, most, |run| self.ids.find(run))?;
        let goes_on = rest[run.len()..].starts_with(' ') && !self.labels.is_empty();
        let label = || longest_run(rest, self.longest_name, |run| self.by_loose_name(run));
        goes_on.then(label).flatten().filter(|it| it.1.len() > run.len()).or(Some((job, run)))
    }

    /// Reads the start of `rest`, which is no id. Returns what it took, and what that stands for.
    #[cold]
    fn loosely<'c>(&self, cell: &str, rest: &'c str, word: &'c str) -> (&'c str, Option<Mention>) {
        let is_first = rest.len() == cell.len();
        // In `1FS+0,5d` the comma is a decimal mark, and the lag is not 0.
        let is_cut = |run: &str| {
            let after = rest[run.len()..].strip_prefix(',');
            run.contains(['+', '-'])
                && run.ends_with(|c: char| c.is_ascii_digit())
                && after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        };
        let plain = |run: &str| {
            let bare = run.trim_matches(WRAPPING);
            let linked = split_link(bare).filter(|(_, kind)| is_plain_link(kind) && !is_cut(run));
            let names = [Some(run), Some(bare), bare.strip_prefix('#'), linked.map(|(id, _)| id)];
            names.into_iter().flatten().find_map(|name| self.whole(name))
        };
        if let Some((job, run)) = longest_run(rest, self.longest_name + 1, plain) {
            // `3FS+0 days` has one more word.
            let next = words(&rest[run.len()..]).next();
            let unit = next.filter(|next| run.ends_with("+0") && Unit::parse(next).is_some());
            return (unit.map_or(run, |unit| through(rest, unit)), Some(Mention::Job(job)));
        }
        let bare = cell.trim_matches(WRAPPING).trim();
        let is_zero = Decimal::parse(bare).is_some_and(|number| number.signum() == 0);
        if cell == DITTO {
            return (rest, Some(Mention::Unknown));
        } else if says_nothing(bare) || is_zero {
            return (rest, None);
        }
        // Notion writes a page's address after its name.
        let is_filler = ["&", "&&", "and", "+"].contains(&word) || word.starts_with("(https://");
        let is_plain = is_plain_link(word.trim_matches(WRAPPING)) && !is_cut(word);
        if !is_first && (is_plain || is_filler) || word.trim_matches(WRAPPING).is_empty() {
            return (word, None);
        }
        let ends = |from: usize| {
            let window = &rest[from..rest.floor_char_boundary(from + 1000)];
            from + window.find([',', ';', '|', '\n']).unwrap_or(window.len())
        };
        let item = rest[..ends(0).max(word.len())].trim_end();
        let lagging = |run: &str| {
            let (id, _) = split_link(run.trim_matches(WRAPPING))?;
            if id.is_empty() && !is_first { Some(None) } else { self.whole(id).map(Some) }
        };
        match longest_run(item, self.longest_name + 1, lagging) {
            Some((job, _)) if is_cut(item) => {
                (rest[..ends(item.len() + 1)].trim_end(), Some(Mention::Lag(job)))
            }
            Some((job, run)) => (through_lag(item, run), Some(Mention::Lag(job))),
            None => (if self.longest_id > 1 { item } else { word }, Some(Mention::Unknown)),
        }
    }

    /// In `3FS 7` the number is likely a lag, though it may be a job's id too.
    #[cold]
    fn with_unsigned_lag<'c>(
        &self,
        rest: &'c str,
        (run, mention): (&'c str, Option<Mention>),
    ) -> (&'c str, Option<Mention>) {
        let ends_in_kind = split_link(run.trim_matches(WRAPPING))
            .is_some_and(|(_, kind)| kind.chars().all(char::is_alphabetic) && !kind.is_empty());
        let after = rest[run.len()..].trim_start_matches(' ');
        let next = &after[..after.find(is_separator).unwrap_or(after.len())];
        let is_lag = ends_in_kind && Decimal::parse(next).is_some() && self.whole(run).is_none();
        if !is_lag || mention == Some(Mention::Unknown) {
            return (run, mention);
        }
        let unit = words(&after[next.len()..]).next().filter(|it| Unit::parse(it).is_some());
        let last = unit.filter(|&it| self.whole(it).is_none()).unwrap_or(next);
        (through(rest, last), Some(Mention::Lag(mention.and_then(Mention::job))))
    }

    fn by_loose_name(&self, name: &str) -> Option<u32> {
        let names = || {
            let mut jobs = HashMap::new();
            let labels = self.labels.iter().map(String::as_str).zip(0..);
            // An id that is in its loose form is found without this table.
            let ids =
                self.ids.iter().zip(0..).filter(|(id, _)| {
                    !id.bytes().all(|it| matches!(it, b'a'..=b'z' | b'1'..=b'9'))
                });
            for (name, job) in ids.chain(labels).filter(|(name, _)| !name.is_empty()) {
                let entry = jobs.entry(loose_form(name)).or_insert(Some(job));
                *entry = entry.filter(|&other| other == job);
            }
            jobs
        };
        let name = loose_form(name);
        match (self.loose.get_or_init(names).get(&name), self.ids.find(&name)) {
            (None, by_id) => by_id,
            (Some(&job), by_id) => job.filter(|&job| by_id.is_none_or(|other| other == job)),
        }
    }
}

/// `run` with the words after it that finish its lag, as in `3SS + 2 days`, but not a further link.
fn through_lag<'c>(item: &'c str, run: &'c str) -> &'c str {
    let (mut end, mut is_signed) = (run, run.ends_with(['+', '-']));
    for word in words(&item[run.len()..]) {
        let is_unit = Unit::parse_any_language(word).is_some() && word.len() > 1;
        if !(is_signed || is_unit || word.starts_with(['+', '-'])) {
            break;
        }
        (end, is_signed) = (through(item, word), word.ends_with(['+', '-']));
    }
    end
}

/// The longest run of at most `most` words at the start of `rest` that `find` knows.
fn longest_run<T>(rest: &str, most: usize, find: impl Fn(&str) -> Option<T>) -> Option<(T, &str)> {
    let runs = words(rest).take(most).map(|word| through(rest, word));
    runs.filter_map(|run| Some((find(run)?, run))).last()
}
