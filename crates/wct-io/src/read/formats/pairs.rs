//! A list of links without a header: two names on each line, as `tsort` reads and networkx writes.

use super::grid::{Cell, Column, Form, Grid, Grids, Shape};
use super::heading::{Heading, link_ends};
use crate::diagnostic::Diagnostic;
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
    link_ends(headings.iter()).filter(|_| line.attributes.is_empty())
}

pub(super) fn read(text: &Text) -> Result<Grids<'_>, Diagnostic> {
    let mut grid = Grid::new(text, Shape::Table, Span::default());
    let mut lines = lines(&text.body).peekable();
    let order = lines.peek().and_then(header_ends).inspect(|_| _ = lines.next()).unwrap_or([0, 1]);
    grid.has_pairs = true;
    grid.columns =
        vec![Column::unnamed(order[0], grid.place), Column::unnamed(order[1], grid.place)];
    grid.columns.extend(["weight", "lag"].map(|header| Column::new(header, grid.place)));
    let place = |part: &str| text.span_of(part, Span::default());
    for Line { words, attributes } in lines {
        let start = place(words.first().unwrap_or(&attributes));
        let row = grid.add_row(start);
        let has_weight = words.get(2).is_some_and(|word| word.parse::<f64>().is_ok());
        if words.is_empty() || words.len() > 2 + usize::from(has_weight) {
            return Err(text
                .error(start, "expected the names of two jobs on this line")
                .help("give each link a line"));
        }
        let mut add = |column: usize, part: &str| {
            grid.columns[column].cells.push(Cell::new(row, place(part), Form::Text))
        };
        words.iter().zip([order[0], order[1], 2]).for_each(|(word, column)| add(column, word));
        if ["lag", "delay", "duration"].iter().any(|word| attributes.contains(word)) {
            add(3, attributes);
        }
    }
    Ok(Grids { jobs: grid, others: Vec::new() })
}
