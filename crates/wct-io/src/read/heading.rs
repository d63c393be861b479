//! What a header says about its column. A role comes from the whole header, and never from one word.

use super::role::Role;
use super::unit::Unit;
use super::words::{self, Words};
use crate::text::shortened;

/// A header without its case, its punctuation and its unit.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    words: Vec<String>,
    /// The words joined; without fillers too; and without the fillers of links and any number too.
    keys: [String; 3],
    pub(super) unit: Option<Unit>,
}

/// The words of `text` in lower case. A capital starts a word, as in `runtimeInSeconds`.
pub(super) fn words_of(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in shortened(text, 200).replace("IDs", "Ids").chars() {
        let is_letter = c.is_alphanumeric() || "#°№".contains(c);
        let turns = c.is_uppercase() && previous.is_lowercase()
            || c.is_ascii_digit() != previous.is_ascii_digit();
        if !is_letter || turns {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| is_letter) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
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
            !words::NO_LINK.has(word) && words::LINK_STEM.iter().any(|stem| word.starts_with(stem))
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
        let clock = Vec::from_iter(clock.split(' ').map(String::from));
        if words.ends_with(&clock) {
            words.truncate(words.len() - clock.len());
            return Some(unit);
        }
    }
    let (last, rest) = words.split_last()?;
    let unit = if has_brackets { Unit::parse_any_language(last) } else { Unit::parse(last) }?;
    // A `Week` or a `Day` is a date, an `m` may be anything, and `Cost per day` is no time.
    let is_alone = rest.iter().all(|word| words::FILLER.has(word));
    let is_plural = last.len() > 2 && last.ends_with('s');
    if is_alone && !is_plural && !has_brackets || rest.last().is_some_and(|word| word == "per") {
        return None;
    }
    // In `Man days`, the unit is part of the name.
    if !words::DURATION.has(&words.concat()) {
        words.pop();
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
