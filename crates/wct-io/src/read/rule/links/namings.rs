//! Links that name jobs by something else than their ids: by row number, or by another column.

use super::mentions::Finder;
use super::reading::Reading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::{Names, row_numbers};
use crate::read::rule::part::Part;
use crate::read::table::{Shape, Standing};
use crate::setting::{Flag, Setting};

/// A way to name the jobs under which each link names another job.
pub(super) struct Naming {
    pub(super) text: String,
    pub(super) setting: Setting,
    pub(super) column: Option<usize>,
    pub(super) reading: Reading,
}

/// The namings that fit, without those that agree with `own` or with an earlier one.
pub(super) fn fitting(part: &Part, own: &Reading, reader: &Reader) -> Vec<Naming> {
    let table = &part.table;
    let rows = || table.row_indices().filter(|&row| part.standing(row) != Standing::Blank);
    let by_number = |(first, counts_blanks): (u32, bool)| {
        let names = row_numbers(part, (first, counts_blanks)).map(|number| number.to_string());
        let reading = read(part, rows().zip(names), reader)?;
        let (text, blank) = if counts_blanks { (", blank rows too", "+blank") } else { ("", "") };
        let text = format!("links name jobs by row number, from {first}{text}");
        let setting = Flag::RowNumbers.with(format!("{first}{blank}"));
        Some(Naming { text, setting, column: None, reading })
    };
    let by_column = |at: usize| {
        let names = rows().map(|row| (row, table.text_at(row, &[at]).to_owned()));
        let reading = read(part, names, reader)?;
        let text = format!("links name jobs by their {}", table.spoken(at));
        Some(Naming { text, setting: table.giving(Role::Id, at), column: Some(at), reading })
    };
    let indices = (0..table.columns.len()).filter(|&at| table.columns[at].is_index);
    let columns = part.unused().chain(indices).chain(part.roles.of(Role::Outline).iter().copied());
    let columns = columns.filter(|&at| table.is_mostly_filled(at));

    let mut fitting: Vec<Naming> = Vec::new();
    for naming in columns.filter_map(by_column).chain(numberings(part).filter_map(by_number)) {
        let agrees = |other: &Reading| other.agrees_with(&naming.reading);
        if !agrees(own) && !fitting.iter().any(|other| agrees(&other.reading)) {
            fitting.push(naming);
        }
    }
    fitting
}

/// The first number of each way to count the rows, and whether blank ones count.
fn numberings(part: &Part) -> impl Iterator<Item = (u32, bool)> {
    let table = &part.table;
    let mut texts = part.roles.links().flat_map(|(at, _)| table.texts(at));
    let has_zero = texts.any(|text| text.split(|c: char| !c.is_numeric()).any(|it| it == "0"));
    let first_line = table.rows.first().filter(|_| table.shape == Shape::Sheet).map(|row| row.line);
    let all = [
        Some((1, false)),
        Some((1, true)),
        has_zero.then_some((0, false)),
        first_line.zip(Some(true)),
    ];
    all.into_iter().flatten().filter(|_| table.shape != Shape::Nodes && part.is_main)
}

/// The links if the rows have these names. `None` if names repeat, or if the links do not fit them.
fn read(
    part: &Part,
    rows: impl Iterator<Item = (u32, String)>,
    reader: &Reader,
) -> Option<Reading> {
    let (entry_of_row, mut names, mut entries) = (part.entries(), Names::default(), Vec::new());
    for (row, name) in rows.filter(|(_, name)| !name.is_empty()) {
        let Some(entry) = entry_of_row[row as usize] else { continue };
        if names.add(&name) as usize != entries.len() {
            return None;
        }
        entries.push(entry);
    }
    let reading = Reading::of(part, &Finder::new(&names, &[], reader), |at| entries[at as usize]);
    let fits = reading.strays.is_empty() && reading.links.iter().all(|it| it.before != it.after);
    fits.then_some(reading)
}
