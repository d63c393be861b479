//! A list of links, as `tsort` reads and networkx writes: on each line a job, and one that waits for
//! it. In an adjacency list, any number wait for it.

use crate::diagnostic::Diagnostic;
use crate::read::heading::{Heading, link_ends};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Shape, Table, Value};
use crate::read::written::is_number;
use crate::setting::Flag;
use crate::source::{Span, Text};

const FORWARD: [Role; 2] = [Role::From, Role::To];
const BACKWARD: [Role; 2] = [Role::To, Role::From];

/// A line, its words, and the attributes that networkx puts after them in braces.
struct Line<'t> {
    whole: &'t str,
    words: Vec<&'t str>,
    attributes: &'t str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with(['#', '%']);
    text.split(['\n', '\r']).map(str::trim).filter(is_content).map(|whole| {
        if !whole.contains(['#', '{', '>', ',', ';', '\t']) {
            return Line { whole, words: whole.split_ascii_whitespace().collect(), attributes: "" };
        }
        let line = whole.split_once(" # ").map_or(whole, |(line, _)| line.trim_end());
        let (names, attributes) = line.split_at(line.find('{').unwrap_or(line.len()));
        let names = names.trim_end_matches(';');
        let mut words = match ["-->", "->"].into_iter().find(|arrow| names.contains(arrow)) {
            Some(arrow) => Vec::from_iter(names.split(arrow).map(str::trim)),
            None if names.contains([',', ';', '\t']) => {
                names.split([',', ';', '\t']).map(str::trim).collect()
            }
            None => names.split(' ').collect(),
        };
        words.retain(|word| !word.is_empty());
        Line { whole, words, attributes }
    })
}

impl Line<'_> {
    /// The ends that its first two words name, if they are a header that does.
    fn ends(&self) -> Option<[Role; 2]> {
        let words = self.words.get(..2).filter(|_| self.attributes.is_empty())?;
        let headings = [words[0], words[1]].map(Heading::new);
        match (link_ends(&headings), headings[0].role(), headings[1].role()) {
            (Some(([0, 1], _)), ..)
            | (None, Some(Role::Id | Role::Label), Some(Role::Successors)) => Some(FORWARD),
            (Some(_), ..) | (_, Some(Role::Id | Role::Label), Some(Role::Predecessors)) => {
                Some(BACKWARD)
            }
            _ => None,
        }
    }

    fn shares_a_name_with(&self, other: &Self) -> bool {
        other.words.iter().any(|word| self.words.iter().take(2).any(|own| own == word))
    }

    /// Whether it has a word that a column may be called by.
    fn has_a_heading(&self) -> bool {
        let mut headings = self.words.iter().map(|word| Heading::new(word));
        headings.any(|heading| heading.role().is_some() || heading.is_numbered_label())
    }

    fn has_numbers(&self) -> bool {
        self.words.iter().take(2).any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
    }
}

/// Whether the start of a file can only be such a list. Two words on a line could also be a job and
/// its duration, or a header; so a name of the first line must come again.
pub(super) fn is_one(head: &str) -> bool {
    let all = Vec::from_iter(lines(head.rsplit_once('\n').map_or(head, |(lines, _)| lines)));
    let Some((first, rest)) = all.split_first() else { return false };
    let is_marked = |line: &Line| line.attributes.ends_with('}') || line.whole.contains("->");
    let is_chain = || {
        rest.iter().any(|line| first.shares_a_name_with(line))
            && all.iter().any(|line| all.iter().any(|other| other.words[0] == line.words[1]))
            && !all.iter().any(Line::has_numbers)
            && !first.has_a_heading()
    };
    all.iter().all(|line| line.words.len() == 2)
        && (all.iter().all(is_marked) || first.ends().is_some() || is_chain())
}

/// The roles of the first two words of a line, if the first line is a header.
fn header(text: &Text, reader: &Reader) -> Result<Option<[Role; 2]>, Diagnostic> {
    let Some(first) = lines(&text.body).next() else { return Ok(None) };
    if let Some(line) = reader.header_line {
        return Ok((line > 0).then(|| first.ends().unwrap_or(FORWARD)));
    }
    let rest = || lines(&text.body).skip(1);
    let stands_out = first.has_a_heading()
        || !first.has_numbers() && rest().next().is_some_and(|line| line.has_numbers());
    let may_be_one = stands_out && first.attributes.is_empty() && !first.whole.contains("->");
    if first.ends().is_some() || !may_be_one || rest().any(|line| first.shares_a_name_with(&line)) {
        return Ok(first.ends());
    }
    let place = text.span_of(first.whole, Span::default());
    let yes = Flag::HeaderLine.with(text.line(place).0);
    Err((text.error(place, "is this line a header?"))
        .answer("yes, and the first job of each line comes first", [yes.clone()])
        .answer("yes, and the first job needs the second", [yes, Flag::ReverseEdges.on()])
        .answer("no", [Flag::HeaderLine.with(0)]))
}

pub(super) fn read(text: &Text, is_adjacency: bool, reader: &Reader) -> Result<Table, Diagnostic> {
    // The caller may say that each line is a job between two events.
    let shape = if reader.settles(Role::From) { Shape::Records } else { Shape::Links };
    let mut table = Table::new(&text.name, shape);
    let header = if is_adjacency { None } else { header(text, reader)? };
    for role in header.unwrap_or(FORWARD) {
        let at = table.add_column(&role.to_string());
        table.columns[at].role = Some(role);
    }
    let mut numbers = text.lines();
    for Line { whole, mut words, attributes } in lines(&text.body).skip(header.iter().count()) {
        let place = text.span_of(whole, Span::default());
        let has_weight = !is_adjacency && words.len() == 3 && is_number(words[2]);
        let weight = words.pop_if(|_| has_weight).map(|weight| ("weight", weight));
        let has_too_much = if is_adjacency { !attributes.is_empty() } else { words.len() > 2 };
        // In a makefile's `a: b`, b comes first.
        if has_too_much || words.first().is_none_or(|first| first.ends_with(':')) {
            let error = text.error(place, "expected the names of two jobs on this line");
            return Err(error.help("give each link a line, like a -> b"));
        }
        // That is how `tsort` is told of a job without links.
        words.dedup();
        let row = table.add_row_on(numbers.at(place.start));
        for (at, word) in words.into_iter().enumerate() {
            table.push(row, at.min(1), Value::Item(word));
        }
        let named = attributes.trim_matches(['{', '}']).split(',');
        for (key, value) in named.filter_map(|it| it.split_once(':')).chain(weight) {
            let [key, value] = [key, value].map(|it| it.trim_matches([' ', '\'', '"']));
            let known = table.columns[2..].iter().position(|it| it.header == key);
            let column = known.map_or_else(|| table.add_column(key), |at| at + 2);
            table.push(row, column, Value::Text(value));
            table.check_limits()?;
        }
    }
    Ok(table)
}
