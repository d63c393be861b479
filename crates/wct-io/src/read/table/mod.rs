//! Job tables: CSV, TSV and the like.

mod header;
mod links;

pub(crate) use crate::syntax::csv::{self as fields, candidates};

use self::header::Header;
use self::links::{Links, is_plain_link, lag_error};
use super::draft::Draft;
use super::number::Unit;
use super::roles::Role;
use super::roles::{Heading, is_link};
use crate::diagnostic::{Log, ReadError};
use crate::source::{Span, Text};
use crate::syntax::csv::Field;

/// How many roles the best header of `text` has.
pub(super) fn header_score(text: &Text, chosen: &[(Role, String)]) -> usize {
    Header::search(text, chosen).map_or(0, |header| header.score().0)
}

pub(super) fn read(
    draft: &mut Draft,
    chosen: &[(Role, String)],
    is_extra: bool,
    log: &mut Log,
) -> Result<(), ReadError> {
    let text = draft.text;
    let mut header = Header::find(text, chosen, log)?;
    let headings: Vec<_> =
        header.fields.iter().map(|field| Heading::new(&field.value(text))).collect();
    let [id, label, duration, weight, release] =
        [Role::Id, Role::Label, Role::Duration, Role::Weight, Role::Release]
            .map(|role| header.column(role));
    for (cells, column) in [
        (&mut draft.durations, duration),
        (&mut draft.releases, release),
        (&mut draft.weights, None),
    ] {
        (cells.unit, cells.comma_is_likely) =
            (column.and_then(|at| headings[at].unit), header.rows.separator() == b';');
    }
    draft.has_columns = true;
    let width = header.roles.len();
    let link_columns: Vec<_> = (0..width)
        .filter_map(|at| Some((at, header.roles[at].filter(|&role| is_link(role))?)))
        .collect();
    let lag_columns: Vec<_> = (0..width)
        .filter(|&at| header.roles[at].is_none() && headings[at].is_about_lags())
        .collect();

    let (mut row, mut cells) = (Vec::new(), Vec::new());
    while !log.is_full() && header.rows.next(&mut row)? {
        let field = |column: Option<usize>| column.and_then(|at| row.get(at).copied());
        let span =
            |column: Option<usize>| field(column).map_or(Span::default(), |field| field.span(text));
        if width > 1 && is_decoration(text, &row)
            || draft.ids.is_empty() && is_units_row(draft, &row, duration, log)
        {
            continue;
        }
        if link_columns.iter().all(|&(at, _)| span(Some(at)).is_empty())
            && is_totals_row(draft, &row, id, span(duration), &header)
        {
            log.notes
                .push(text.warning(row[0].span(text), "this row is taken as totals, not as a job"));
            break;
        }
        let name = field(id).unwrap_or(row[row.len() - 1]);
        let Some(job) =
            draft.define(field(id).unwrap_or_default().value(text), name.span(text), log)
        else {
            continue;
        };
        if let Some(label) = field(label) {
            draft.set_label(job, &label.value(text));
        }
        for (cells, column) in [
            (&mut draft.durations, duration),
            (&mut draft.weights, weight),
            (&mut draft.releases, release),
        ] {
            if column.is_some() {
                cells.set(job, span(column));
            }
        }
        cells
            .extend(link_columns.iter().filter_map(|&(at, role)| Some((job, role, *row.get(at)?))));
        for place in lag_columns.iter().map(|&at| span(Some(at))) {
            let value = text.at(place);
            if !is_plain_link(value) && value.contains(|c| !"0., -dhays".contains(c)) {
                log.error(|| lag_error(draft, value, place));
            }
        }
        for &surplus in row.iter().skip(width).filter(|field| !field.span(text).is_empty()) {
            let Some(role) = header.roles[width - 1].filter(|&role| is_link(role)) else {
                log.error(|| {
                    text.error(surplus.span(text), "this row has more fields than the header")
                        .help("put quotes around a field that contains the separator")
                });
                break;
            };
            log.once("surplus", || {
                text.warning(
                    surplus.span(text),
                    "fields past the last column are read as more of its links",
                )
            });
            cells.push((job, role, surplus));
        }
    }
    if !is_extra {
        draft.arcs = arcs(draft, &cells, log);
    } else if cells.iter().any(|cell| !cell.2.span(text).is_empty()) {
        log.notes
            .push(text.note("its links are ignored: the prerequisites come from the main file"));
    }
    Ok(())
}

fn arcs(draft: &Draft, cells: &[(u32, Role, Field)], log: &mut Log) -> Vec<(u32, u32, Span)> {
    let (links, mut arcs) = (Links::new(draft), Vec::new());
    for &(job, role, field) in cells {
        links.read(&field.value(draft.text), field.span(draft.text), log, |other, place| {
            arcs.push(if role == Role::Predecessors {
                (other, job, place)
            } else {
                (job, other, place)
            });
        });
    }
    arcs
}

/// A comment, a code fence, or the rule under a Markdown table's header.
fn is_decoration(text: &Text, row: &[Field]) -> bool {
    let mut cells = row.iter().map(|field| text.at(field.span(text)));
    match row {
        [_] => cells.any(|cell| cell.starts_with('#') || cell.starts_with("```")),
        _ => cells.all(|cell| {
            cell.is_empty() || cell.contains("--") && cell.bytes().all(|byte| b"-:".contains(&byte))
        }),
    }
}

/// A row without digits below the header that names the unit of the durations.
fn is_units_row(draft: &mut Draft, row: &[Field], duration: Option<usize>, log: &mut Log) -> bool {
    let text = draft.text;
    let Some(place) = duration.and_then(|at| row.get(at)).map(|field| field.span(text)) else {
        return false;
    };
    let bare = text.at(place).trim_matches(['(', ')', '[', ']']);
    let unit = Unit::parse(bare);
    let has_digits =
        row.iter().any(|field| field.value(text).contains(|c: char| c.is_ascii_digit()));
    let is_units = !has_digits
        && (unit.is_some()
            || bare == "-" && row[0].span(text).is_empty()
            || bare.len() + 2 == text.at(place).len());
    if is_units {
        (draft.durations.unit, draft.releases.unit) = (unit, unit);
        log.notes.push(text.warning(place, "this row is taken as units, not as a job"));
    }
    is_units
}

/// A last row, called "total" or nothing, whose duration is the sum of those above.
fn is_totals_row(
    draft: &Draft,
    row: &[Field],
    id: Option<usize>,
    duration: Span,
    header: &Header,
) -> bool {
    let text = draft.text;
    let name = id
        .and_then(|at| row.get(at))
        .map_or("", |field| text.at(field.span(text)))
        .trim_end_matches(':');
    let number = |span: Span| {
        text.at(span)
            .trim_end_matches(char::is_alphabetic)
            .trim()
            .replace(',', ".")
            .parse::<f64>()
            .ok()
    };
    ["", "total", "totals", "sum", "grand total"].iter().any(|word| name.eq_ignore_ascii_case(word))
        && draft.ids.len() > 1
        && !header.rows.clone().next(&mut Vec::new()).unwrap_or(true)
        && draft
            .durations
            .spans
            .iter()
            .map(|&span| number(span))
            .sum::<Option<f64>>()
            .zip(number(duration))
            .is_some_and(|(sum, own)| (sum - own).abs() <= 1e-9 * own)
}
