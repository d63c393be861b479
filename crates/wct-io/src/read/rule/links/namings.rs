//! Links that name jobs by something else than their ids: by row number, or by another column.

use super::mentions::Finder;
use super::reading::Reading;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::{Names, row_numbers};
use crate::read::rule::part::Part;
use crate::read::table::{Shape, Standing};
use crate::setting::{Flag, Setting};

/// No more columns than this are tried as names, since each takes a pass over all links.
const MOST_COLUMNS: usize = 30;

/// A way to name the jobs.
pub(super) struct Naming {
    pub(super) text: String,
    pub(super) setting: Setting,
    pub(super) column: Option<usize>,
    pub(super) reading: Reading,
    fits: bool,
}

/// The namings that fit, and those that only do much better than the `own` reading. None agrees with
/// that, or with another.
pub(super) fn others(part: &Part, own: &Reading, reader: &Reader) -> (Vec<Naming>, Vec<Naming>) {
    let table = &part.table;
    let rows = || table.row_indices().filter(|&row| part.standing(row) != Standing::Blank);
    let by_number = |(first, counts_blanks): (u32, bool)| {
        let names = row_numbers(part, (first, counts_blanks)).map(|number| number.to_string());
        let (reading, fits) = read(part, rows().zip(names), reader);
        let (text, blank) = if counts_blanks { (", blank rows too", "+blank") } else { ("", "") };
        let text = format!("links name jobs by row number, from {first}{text}");
        let setting = Flag::RowNumbers.with(format!("{first}{blank}"));
        Naming { text, setting, column: None, reading, fits }
    };
    let by_column = |at: usize| {
        let names = rows().map(|row| (row, table.text_at(row, &[at]).to_owned()));
        let (reading, fits) = read(part, names, reader);
        let text = format!("links name jobs by their {}", table.spoken(at));
        Naming { text, setting: table.giving(Role::Id, at), column: Some(at), reading, fits }
    };
    let may_name = |&at: &usize| {
        let is_named =
            [Role::Label, Role::Outline].iter().any(|&it| part.roles.of(it).contains(&at));
        (is_named || !part.roles.is_used(at) || table.columns[at].is_index)
            && table.is_mostly_filled(at)
    };
    let columns = (0..table.columns.len()).filter(may_name).take(MOST_COLUMNS);

    let mut namings: Vec<Naming> = Vec::new();
    for naming in columns.map(by_column).chain(numberings(part).map(by_number)) {
        let agrees = |other: &Reading| other.agrees_with(&naming.reading);
        let is_better = naming.fits
            || 2 * naming.reading.strays.len() < own.strays.len()
            || naming.reading.links.len() > 2 * own.links.len();
        if is_better && !agrees(own) && !namings.iter().any(|other| agrees(&other.reading)) {
            namings.push(naming);
        }
    }
    namings.into_iter().partition(|naming| naming.fits)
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
        // A program counts from 0.
        (has_zero || table.shape == Shape::Records).then_some((0, false)),
        first_line.zip(Some(true)),
    ];
    all.into_iter().flatten().filter(|_| table.shape != Shape::Nodes && part.is_main)
}

/// The links if the rows have these names, and whether they fit perfectly: no name repeats, and each
/// link names another job.
fn read(
    part: &Part,
    rows: impl Iterator<Item = (u32, String)>,
    reader: &Reader,
) -> (Reading, bool) {
    let (entry_of_row, mut names, mut entries) = (part.entries(), Names::default(), Vec::new());
    let mut has_repeats = false;
    for (row, name) in rows.filter(|(_, name)| !name.is_empty()) {
        let Some(entry) = entry_of_row[row as usize] else { continue };
        if names.add(&name) as usize == entries.len() {
            entries.push(entry);
        } else {
            has_repeats = true;
        }
    }
    let reading = Reading::of(part, &Finder::new(&names, &[], reader), |at| entries[at as usize]);
    let fits = reading.strays.is_empty() && reading.links.iter().all(|it| it.before != it.after);
    (reading, fits && !has_repeats)
}
