//! What a header says about its column. A role comes from the whole header, and never from one word.

use unicode_normalization::UnicodeNormalization;

use super::role::Role;
use super::unit::Unit;
use super::words::{self, Words};
use crate::text::shortened;

/// Only this many characters of a header are looked at.
const LONGEST_HEADER: usize = 200;
/// A word of no more letters is a foreign unit only in brackets, since a `Tag` may be English.
const SHORT_WORD: usize = 3;

/// A header without its case, its punctuation and its unit.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    words: Vec<String>,
    /// The words joined; without fillers too; and without the fillers of links and any number too.
    keys: [String; 3],
    pub(super) unit: Option<Unit>,
}

/// The words of `text`, [folded](words::folded). A capital starts a word, as in `runtimeInSeconds`, and
/// so does a digit or a change of script.
fn words_of(text: &str) -> Vec<String> {
    if (1..LONGEST_HEADER).contains(&text.len()) && text.bytes().all(|it| it.is_ascii_lowercase()) {
        return vec![text.into()];
    }
    let kind = |c: char| (c.is_ascii_digit(), c.is_lowercase() || c.is_uppercase());
    let mut spaced = String::new();
    for c in shortened(text, LONGEST_HEADER).replace("IDs", "Ids").nfc() {
        let previous = spaced.chars().next_back().unwrap_or(' ');
        let is_sign = |c: char| "#°№".contains(c);
        let turns = c.is_uppercase() && previous.is_lowercase() || kind(c) != kind(previous);
        spaced.extend((turns && !is_sign(c)).then_some(' '));
        spaced.push(if c.is_alphanumeric() || is_sign(c) { c } else { ' ' });
    }
    spaced.split_whitespace().map(words::folded).collect()
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

impl Heading {
    pub(super) fn new(header: &str) -> Self {
        let mut words = words_of(&header.replace("(s)", if is_plural(header) { "" } else { " s" }));
        let unit = take_unit(&mut words, header.contains(['(', '[']));
        let joined = |keep: &dyn Fn(&str) -> bool| {
            words.iter().map(String::as_str).filter(|word| keep(word)).collect::<String>()
        };
        let is_filler = |word: &str| words::FILLER.has(word);
        let is_link_filler =
            |it: &str| is_filler(it) || words::LINK_FILLER.has(it) || is_number(it);
        let keys =
            [joined(&|_| true), joined(&|it| !is_filler(it)), joined(&|it| !is_link_filler(it))];
        Self { words, keys, unit }
    }

    /// The same, with `unit` if it names none.
    pub(super) fn or_unit(self, unit: Option<Unit>) -> Self {
        Self { unit: self.unit.or(unit), ..self }
    }

    /// Whether its words are these, joined.
    pub(super) fn is(&self, key: &str) -> bool {
        self.keys[0] == key
    }

    pub(super) fn starts_with(&self, stem: &str) -> bool {
        self.keys[1].starts_with(stem)
    }

    /// The place of the whole header in `list`, with or without fillers.
    pub(super) fn place_in(&self, list: &Words) -> Option<usize> {
        list.place(&self.keys[0]).or_else(|| list.place(&self.keys[1]))
    }

    pub(super) fn is_in(&self, list: &Words) -> bool {
        self.place_in(list).is_some()
    }

    /// The same for a list about links, whose columns may be numbered: `Predecessor ID 2`.
    pub(super) fn is_link_in(&self, list: &Words) -> bool {
        self.is_in(list) || list.has(&self.keys[2])
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub(super) fn has_word_in(&self, list: &Words) -> bool {
        self.words.iter().any(|word| list.has(word))
    }

    /// The role that it names.
    pub(super) fn role(&self) -> Option<Role> {
        let named = [
            (Role::Id, &words::ID),
            (Role::Label, &words::LABEL),
            (Role::Duration, &words::DURATION),
            (Role::Weight, &words::WEIGHT),
            (Role::Weight, &words::RANK),
            (Role::Release, &words::RELEASE),
            (Role::Outline, &words::OUTLINE),
            (Role::Unit, &words::UNIT),
            (Role::Done, &words::DONE),
            (Role::Done, &words::ACTIVE),
        ];
        let by_key = |key: &String| named.iter().find(|(_, list)| list.has(key)).map(|it| it.0);
        if words::HARMLESS_HEADER.has(&self.keys[0]) {
            None
        } else if self.unit.is_some() && self.keys[1].is_empty() {
            // `Hours`, or `Task hours`.
            Some(Role::Duration)
        } else if self.is_link_in(&words::PREDECESSORS) {
            Some(Role::Predecessors)
        } else if self.is_link_in(&words::SUCCESSORS) {
            Some(Role::Successors)
        } else {
            self.keys[..2].iter().find_map(by_key)
        }
    }

    /// Whether it is one of several numbered labels, such as `Title 2`.
    pub(super) fn is_numbered_label(&self) -> bool {
        matches!(&self.words[..], [name, number] if words::LABEL.has(name) && is_number(number))
    }

    /// Whether all its words are harmless.
    pub(super) fn is_harmless(&self) -> bool {
        let is_neutral = |word: &String| {
            [&words::HARMLESS, &words::NEUTRAL, &words::FILLER].iter().any(|list| list.has(word))
                || is_number(word)
        };
        self.is_in(&words::HARMLESS_HEADER)
            || self.has_word_in(&words::HARMLESS) && self.words.iter().all(is_neutral)
    }

    pub(super) fn speaks_of_links(&self) -> bool {
        let is_about_links = |word: &String| {
            let has_stem_in = |list: &Words| list.iter().any(|stem| word.starts_with(stem));
            has_stem_in(&words::LINK_STEM) && !has_stem_in(&words::NO_LINK)
        };
        !self.is_harmless() && self.words.iter().any(is_about_links)
    }
}

impl Role {
    /// The role that `header` names, if any.
    pub fn of_header(header: &str) -> Option<Self> {
        Heading::new(header).role()
    }
}

/// In `Predecessor(s)` the letter is no unit, as it is in `Time (s)` and `Duration(s)`.
fn is_plural(header: &str) -> bool {
    let Some((name, _)) = header.split_once("(s)") else { return false };
    let name = words_of(name).concat();
    !header.contains(" (s)") && !words::DURATION.has(&name) && !words::RELEASE.has(&name)
}

/// Takes the unit of time off the end of `words`.
fn take_unit(words: &mut Vec<String>, has_brackets: bool) -> Option<Unit> {
    for (clock, unit) in [("hh mm ss", Unit::Hour), ("hh mm", Unit::Hour), ("mm ss", Unit::Minute)]
    {
        let count = clock.split(' ').count();
        if words.iter().rev().take(count).eq(clock.rsplit(' ')) {
            words.truncate(words.len() - count);
            return Some(unit);
        }
    }
    let is_filler = |word: &String| words::FILLER.has(word);
    let unit_of = |word: &String| match has_brackets || word.len() > SHORT_WORD {
        true => Unit::parse_any_language(word),
        false => Unit::parse(word),
    };
    let at = words.iter().rposition(|word| unit_of(word).is_some() || !is_filler(word))?;
    let (word, unit) = (&words[at], unit_of(&words[at])?);
    // A `Week` or a `Day` is a date, an `m` may be anything, and `Cost per day` is no time.
    let is_plural = word.len() > 2 && word.ends_with('s');
    let is_alone = words[..at].iter().all(is_filler);
    if is_alone && !is_plural && !has_brackets || at > 0 && words[at - 1] == "per" {
        return None;
    }
    // In `Man days`, the unit is part of the name.
    if !words::DURATION.has(&words.concat()) {
        words.truncate(at);
        words.pop_if(|word| word == "working" || word == "business");
    }
    Some(unit)
}

/// The two of `headings` that name the ends of a link, the earlier first, and whether the names are
/// only those of an arrow's ends.
pub(super) fn link_ends(headings: &[Heading]) -> Option<([usize; 2], bool)> {
    let find = |end: &str| headings.iter().position(|heading| heading.keys[2] == end);
    let ends = |pair: &str| pair.split_once('>').and_then(|(a, b)| Some([find(a)?, find(b)?]));
    let among = |list: &Words| list.iter().filter_map(ends).min();
    among(&words::ENDS).map(|it| (it, false)).or_else(|| Some((among(&words::ARROW)?, true)))
}

#[test]
fn a_role_comes_from_the_whole_header() {
    let durations = ["Duration (in days)", "Hrs", "Planned Hours", "runtimeInSeconds", "Task time"];
    assert!(durations.iter().all(|header| Heading::new(header).role() == Some(Role::Duration)));
    let links = ["Predecessor(s)", "Immediate Predecessor IDs", "depends_on_id", "Blocked by 2"];
    assert!(links.iter().all(|header| Heading::new(header).role() == Some(Role::Predecessors)));
    let others = ["Week", "Cost per day", "Priority (1=highest)", "Planned Value", "Time to go"];
    assert!(others.iter().all(|header| Heading::new(header).role().is_none()));
    let is_harmless = |header| Heading::new(header).is_harmless();
    assert_eq!(["Crash cost", "Cost of waiting", "Time"].map(is_harmless), [true, false, false]);
}
