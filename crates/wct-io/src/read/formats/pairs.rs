//! A list of links without a header, as `tsort` reads and networkx writes: on each line a job, and
//! then those that wait for it.

use crate::read::heading::{Heading, link_ends};
use crate::read::role::Role;
use crate::read::table::{Shape, Table, Value};
use crate::read::written::is_number;
use crate::source::{Span, Text};

/// The words of a line, and the attributes that networkx puts after them in braces.
struct Line<'t> {
    words: Vec<&'t str>,
    attributes: &'t str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| {
        let (names, attributes) = line.split_at(line.find('{').unwrap_or(line.len()));
        let words: Vec<&str> = if names.contains("->") {
            names.split("->").collect()
        } else if names.contains([',', ';', '\t']) {
            names.split([',', ';', '\t']).collect()
        } else {
            names.split(' ').collect()
        };
        Line {
            words: words.into_iter().map(str::trim).filter(|word| !word.is_empty()).collect(),
            attributes,
        }
    })
}

/// Whether the start of a file can only be such a list. Two words on a line could also be a job and
/// its duration, or a header; so a name of the first line must come again.
pub(super) fn is_one(head: &str) -> bool {
    let whole_lines = head.rsplit_once('\n').map_or(head, |(lines, _)| lines);
    let all: Vec<Line> = lines(whole_lines).collect();
    let Some((first, rest)) =
        all.split_first().filter(|_| all.iter().all(|line| line.words.len() == 2))
    else {
        return false;
    };
    let is_marked = all.iter().all(|line| line.attributes.ends_with('}'))
        || whole_lines.matches("->").count() == all.len();
    let comes_again =
        rest.iter().any(|line| line.words.iter().any(|word| first.words.contains(word)));
    let has_chain = all.iter().any(|line| all.iter().any(|other| other.words[0] == line.words[1]));
    let has_numbers = all
        .iter()
        .flat_map(|line| &line.words)
        .any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let has_known_header = first.words.iter().any(|word| Heading::new(word).role().is_some());
    is_marked
        || header_ends(first).is_some()
        || comes_again && has_chain && !has_numbers && !has_known_header
}

fn header_ends(line: &Line) -> Option<[usize; 2]> {
    let headings: Vec<Heading> = line.words.iter().take(2).map(|word| Heading::new(word)).collect();
    link_ends(&headings).map(|(ends, _)| ends).filter(|_| line.attributes.is_empty())
}

pub(super) fn read(text: &Text) -> Table {
    let mut table = Table::new(&text.name, Shape::Links);
    let [from, to] = ["from", "to"].map(|header| table.add_column(header));
    let (mut all, mut numbers) = (lines(&text.body).peekable(), text.lines());
    let is_reversed =
        all.next_if(|line| header_ends(line).is_some()).and_then(|it| header_ends(&it))
            == Some([1, 0]);
    let roles = if is_reversed { [Role::To, Role::From] } else { [Role::From, Role::To] };
    [table.columns[from].role, table.columns[to].role] = roles.map(Some);
    // A number at the end of every line is no job.
    let has_weights =
        lines(&text.body).skip(1).all(|it| it.words.len() == 3 && is_number(it.words[2]));
    for Line { mut words, attributes } in all {
        let start = text.span_of(words.first().unwrap_or(&attributes), Span::default()).start;
        let row = table.add_row_on(numbers.at(start));
        let weight = words.get(2).copied().filter(|&word| has_weights && is_number(word));
        words.truncate(if weight.is_some() { 2 } else { usize::MAX });
        for (place, word) in words.into_iter().enumerate() {
            table.push(row, if place == 0 { from } else { to }, Value::Item(word));
        }
        let named =
            attributes.trim_matches(['{', '}']).split(',').filter_map(|it| it.split_once(':'));
        for (key, value) in named.chain(weight.map(|weight| ("weight", weight))) {
            let [key, value] = [key, value].map(|it| it.trim_matches([' ', '\'', '"']));
            let known = table.columns.iter().skip(2).take(100).position(|it| it.header == key);
            let column = known.map_or_else(|| table.add_column(key), |at| at + 2);
            table.push(row, column, Value::Text(value));
        }
    }
    table
}
