//! Rows that add up the rows above them.

use std::ops::Range;

use super::survey::Roles;
use crate::diagnostic::Log;
use crate::read::draft::Quantity;
use crate::read::grid::{Form, Grid, Shape};
use crate::read::numbers::written::Rough;

/// How much a row's name says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    /// It has none, which only counts in the last row.
    Missing,
    /// "total" or "sum", which a job may be called too. It counts in the last row.
    Short,
    /// "subtotal", "Phase 1 total" and the like.
    Long,
}

/// Only a row that holds the sum is left out. Any other of these names gets a warning.
#[rustfmt::skip]
const SHORT_NAMES: &[&str] = &[
    "total", "totals", "sum", "average", "summe", "gesamt", "somme", "suma", "totale", "totaal",
    "Итого", "合计", "合計",
];

fn name_of_total(name: &str) -> Option<Name> {
    let name = name.trim_end_matches(':');
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    let starts =
        |word: &str| name.get(..word.len()).is_some_and(|part| part.eq_ignore_ascii_case(word));
    let ends = |word: &str| {
        let part = name.len().checked_sub(word.len()).and_then(|at| name.get(at..));
        part.is_some_and(|part| part.eq_ignore_ascii_case(word))
    };
    // This rules out most ids of a large table at once.
    if name.len() < "subtotal".len() && name.ends_with(|c: char| c.is_ascii_digit()) {
        None
    } else if SHORT_NAMES.iter().any(|word| is(word)) {
        Some(Name::Short)
    } else {
        (starts("subtotal")
            || starts("total ")
            || ends(" total")
            || ends("-total")
            || ends(" subtotal"))
        .then_some(Name::Long)
    }
}

fn is_near(sum: f64, own: f64) -> bool {
    (sum - own).abs() <= 1e-9 * own.abs()
}

/// Whether the row below `rows` weighs something, but less than they do together. Only the nearest
/// are added up, which keeps the time linear.
fn has_weight_of_its_own(grid: &Grid, roles: &Roles, rows: Range<u32>) -> bool {
    const NEAREST: usize = 100;
    let Some(at) = roles.of(Quantity::Weight) else { return false };
    let weight = |row: u32| Some(Rough::of(grid.columns[at].at(row)?, grid.text)?.value);
    let Some(own) = weight(rows.end).filter(|&own| own > 0.0) else { return false };
    let sum: f64 = rows.rev().take(NEAREST).filter_map(weight).sum();
    own < sum && !is_near(sum, own)
}

/// The rows, in order, that are called a total, have no links, and hold the sum of the rows above:
/// of all of them, or of those since the last total.
pub(super) fn find(grid: &Grid, roles: &Roles, log: &mut Log) -> Vec<u32> {
    let text = grid.text;
    let summed = roles.of(Quantity::Duration).or(roles.of(Quantity::Weight));
    let (Shape::Table, Some(&ids), Some(summed)) = (grid.shape, roles.ids.first(), summed) else {
        return Vec::new();
    };
    let (ids, summed, last) =
        (&grid.columns[ids], &grid.columns[summed], grid.rows.len().saturating_sub(1) as u32);
    let name = |row: u32| match ids.at(row) {
        Some(id) => name_of_total(text.at(id.span)),
        None => {
            let label = roles.labels.first().and_then(|&at| grid.columns[at].at(row));
            let is_named = label.is_some_and(|label| name_of_total(text.at(label.span)).is_some());
            Some(if is_named { Name::Long } else { Name::Missing })
        }
    };
    let is_candidate = |&row: &u32| {
        name(row).is_some_and(|name| name == Name::Long || row == last)
            && roles.links.iter().all(|&(at, _)| grid.columns[at].at(row).is_none())
    };
    let value =
        |row: u32| summed.at(row).and_then(|cell| Rough::of(cell, text)).map(|number| number.value);
    let mut totals: Vec<u32> = Vec::new();
    let (mut all, mut recent, mut next_row) = (0.0, 0.0, 0);
    // Where the rows since the last total start.
    let mut first_row = 0;
    for row in (2..=last).filter(is_candidate) {
        let sum: f64 = (next_row..row).filter_map(value).sum();
        (all, recent, next_row) = (all + sum, recent + sum, row);
        let is_formula = summed.at(row).is_some_and(|cell| cell.form == Form::Uncalculated);
        let is_sum = |own: f64| [all, recent].into_iter().any(|sum| is_near(sum, own));
        // A job called `compute total` may take as long as those above it by chance.
        let is_work = || row != last && has_weight_of_its_own(grid, roles, first_row..row);
        if is_formula || value(row).is_some_and(is_sum) && !is_work() {
            totals.push(row);
            (recent, next_row, first_row) = (0.0, row + 1, row + 1);
        } else if row == last && name(row) != Some(Name::Missing) {
            let message = "this row is taken as a job: it is not the sum of the rows above";
            log.notes.push(text.warning(grid.rows[row as usize], message));
        }
    }
    if let Some(&first) = totals.first() {
        let more = if totals.len() > 1 {
            format!(", and so are {} more", totals.len() - 1)
        } else {
            String::new()
        };
        let message = format!("this row is taken as totals, not as a job{more}");
        log.notes.push(text.warning(grid.rows[first as usize], message));
    }
    totals
}
