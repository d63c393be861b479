//! Turns a draft's cells into the instance's integers: one unit, one scale, and defaults for gaps.

use hashbrown::HashMap;

use super::column::{Amount, Cells, Column};
use super::draft::Draft;
use super::number::Unit;
use super::options::Reader;
use crate::decimal::{PLACES, Unreadable};
use crate::diagnostic::Log;
use crate::jobs::Units;
use crate::source::{Span, Text};
use crate::text::{counted, listed, quoted};

pub(super) struct Values {
    pub(super) durations: Vec<u64>,
    pub(super) weights: Vec<u64>,
    /// Empty if no job has one.
    pub(super) releases: Vec<u64>,
    pub(super) units: Units,
}

/// The numbers of one kind that one text gives.
struct Layer<'a> {
    column: Column<'a>,
    amounts: Vec<Option<Amount>>,
}

pub(super) fn read(
    draft: &mut Draft,
    mut extra: Option<Draft>,
    reader: &Reader,
    log: &mut Log,
) -> Values {
    let rows = extra.as_ref().map(|extra| matching_rows(draft, extra, log));
    let mut layers = |what: &'static str,
                      pick: for<'d> fn(&'d mut Draft) -> &'d mut Cells,
                      log: &mut Log| {
        let mut layers = vec![layer(draft.text, what, &std::mem::take(pick(draft)), reader, log)];
        if let Some((extra, rows)) = extra.as_mut().zip(rows.as_ref()) {
            let Layer { column, amounts } =
                layer(extra.text, what, &std::mem::take(pick(extra)), reader, log);
            let amounts = rows.iter().map(|row| *amounts.get((*row)? as usize)?).collect();
            layers.push(Layer { column, amounts });
        }
        layers
    };
    let mut durations = layers("duration", |draft| &mut draft.durations, log);
    let mut releases = layers("release date", |draft| &mut draft.releases, log);
    let mut weights = layers("weight", |draft| &mut draft.weights, log);

    let flags = [
        ("--default-duration", &reader.default_duration),
        ("--default-weight", &reader.default_weight),
    ];
    let [duration_text, weight_text] =
        flags.map(|(flag, value)| Text::new(flag.into(), value.clone().unwrap_or("1".into())));
    let whole =
        |text: &Text| Cells { spans: vec![Span::new(0, text.body.len())], ..Cells::default() };
    let mut default_duration =
        layer(&duration_text, "duration", &whole(&duration_text), reader, log);
    let default_weight = layer(&weight_text, "weight", &whole(&weight_text), reader, log);
    if !fill_gaps(draft, &durations, &[], &duration_text, reader.default_duration.is_some(), log) {
        default_duration.amounts.clear();
    }
    let has_weight_gaps = fill_gaps(
        draft,
        &weights,
        &draft.dummies,
        &weight_text,
        reader.default_weight.is_some(),
        log,
    );

    let unit = common_unit(durations.iter_mut().chain(&mut releases), &mut default_duration, log);
    let time_scale = scale(durations.iter().chain(&releases).chain([&default_duration]));
    let weight_scale = scale(weights.iter().chain(has_weight_gaps.then_some(&default_weight)));
    let len = draft.ids.len();
    let has_releases = releases.iter().any(|layer| !layer.amounts.is_empty());
    let [duration, weight] = [(default_duration, time_scale), (default_weight, weight_scale)]
        .map(|(default, scale)| integers(&mut vec![default], vec![0], scale, log)[0]);
    let mut default_weights = vec![weight; len];
    draft.dummies.iter().for_each(|&job| default_weights[job as usize] = 0);
    Values {
        durations: integers(&mut durations, vec![duration; len], time_scale, log),
        weights: integers(&mut weights, default_weights, weight_scale, log),
        releases: integers(
            &mut releases,
            vec![0; if has_releases { len } else { 0 }],
            time_scale,
            log,
        ),
        units: Units {
            time_scale,
            weight_scale,
            time_unit: unit.map(Unit::name),
            ..Units::default()
        },
    }
}

fn layer<'a>(
    text: &'a Text,
    what: &'static str,
    cells: &Cells,
    reader: &Reader,
    log: &mut Log,
) -> Layer<'a> {
    let column = Column { text, what, hours_per_day: reader.hours_per_day };
    Layer { amounts: column.read(cells, log), column }
}

/// For each job, the row of `extra` with its id, or else with its label or that label's first part.
fn matching_rows(draft: &Draft, extra: &Draft, log: &mut Log) -> Vec<Option<u32>> {
    let by_label: HashMap<&str, u32> = extra.labels.iter().map(String::as_str).zip(0..).collect();
    let row = |job: usize| {
        let label = draft.labels.get(job).map(String::as_str).filter(|label| !label.is_empty());
        let by_name = |name: &str| extra.find(name).or_else(|| by_label.get(name).copied());
        extra
            .find(&draft.ids[job])
            .or_else(|| by_name(label?))
            .or_else(|| by_name(label?.split(' ').next()?))
    };
    let rows: Vec<_> = (0..draft.ids.len()).map(row).collect();
    let mut is_used = vec![false; extra.ids.len()];
    rows.iter().flatten().for_each(|&row| is_used[row as usize] = true);
    let unused: Vec<usize> = (0..is_used.len()).filter(|&row| !is_used[row]).collect();
    if let Some(&first) = unused.first() {
        let ids = listed(unused.iter().map(|&row| quoted(&extra.ids[row])));
        let message = format!(
            "no job of {} has the id or the label of {}: {ids}",
            quoted(&draft.text.name),
            counted(unused.len(), "row")
        );
        log.notes.push(extra.text.warning(extra.places[first], message));
    }
    rows
}

/// Says that jobs without a number get the `default`, and returns whether there are any.
fn fill_gaps(
    draft: &Draft,
    layers: &[Layer],
    exempt: &[u32],
    default: &Text,
    is_chosen: bool,
    log: &mut Log,
) -> bool {
    let has_number =
        |job: usize| layers.iter().any(|layer| layer.amounts.get(job).is_some_and(Option::is_some));
    let gaps: Vec<usize> = (0..draft.ids.len())
        .filter(|&job| !has_number(job) && !exempt.contains(&(job as u32)))
        .collect();
    let Some(&first) = gaps.first() else { return false };
    let (what, text) = (layers[0].column.what, draft.text);
    let is_a_cell = layers.len() == 1 && draft.has_columns && !layers[0].amounts.is_empty();
    if is_chosen {
        return true;
    }
    if is_a_cell && what == "duration" {
        for &job in &gaps {
            let error = || {
                text.error(
                    draft.places[job],
                    format!("{} has no duration", quoted(&draft.ids[job])),
                )
            };
            log.error(|| {
                error().help("fill it in, with 0 for a milestone, or set --default-duration")
            });
        }
    } else if gaps.len() + exempt.len() >= draft.ids.len() {
        log.notes
            .push(text.note(format!("no {what}s are given, so each is 1 (see {})", default.name)));
    } else {
        let message = format!(
            "{} without a {what}, like this one, will have 1 (see {})",
            counted(gaps.len(), "job"),
            default.name
        );
        log.notes.push(text.warning(draft.places[first], message));
    }
    true
}

/// Converts all times to the shortest unit among them.
fn common_unit<'l, 'a: 'l>(
    layers: impl Iterator<Item = &'l mut Layer<'a>>,
    default: &'l mut Layer<'a>,
    log: &mut Log,
) -> Option<Unit> {
    let mut layers: Vec<_> = layers.chain([default]).collect();
    let amounts = || layers.iter().flat_map(|layer| layer.amounts.iter().flatten());
    let used = || amounts().filter(|amount| amount.nanos > 0).filter_map(|amount| amount.unit);
    let unit = used().min().or_else(|| amounts().find_map(|amount| amount.unit))?;
    let is_mixed = used().any(|other| other != unit);
    for Layer { column, amounts } in layers.iter_mut().map(|layer| &mut **layer) {
        for amount in amounts.iter_mut().flatten().filter(|amount| amount.nanos > 0) {
            let says = |rest: &str| {
                format!(
                    "the {} {} has no unit{rest}",
                    column.what,
                    quoted(column.text.at(amount.place))
                )
            };
            if amount.unit.is_some() {
                amount.nanos = column.convert(*amount, Some(unit), log);
            } else if is_mixed {
                log.error(|| {
                    column
                        .text
                        .error(amount.place, says(", and the others have several"))
                        .help("add its unit")
                });
            } else {
                log.once("no unit", || {
                    column.text.warning(
                        amount.place,
                        says(&format!(", so it is taken to be in {}", unit.name())),
                    )
                });
            }
        }
    }
    Some(unit)
}

/// The fewest decimal places that hold all these numbers.
fn scale<'l, 'a: 'l>(layers: impl Iterator<Item = &'l Layer<'a>>) -> u32 {
    let mut scale = 0;
    for amount in layers.flat_map(|layer| layer.amounts.iter().flatten()) {
        while !amount.nanos.is_multiple_of(10_u128.pow(PLACES - scale)) {
            scale += 1;
        }
    }
    scale
}

/// Writes each layer over `values`, in units of 10^-`scale`.
fn integers(layers: &mut Vec<Layer>, mut values: Vec<u64>, scale: u32, log: &mut Log) -> Vec<u64> {
    let unit = 10_u128.pow(PLACES - scale);
    for Layer { column, amounts } in layers.drain(..) {
        for (value, amount) in
            values.iter_mut().zip(amounts).filter_map(|(value, amount)| Some((value, amount?)))
        {
            match i64::try_from(amount.nanos / unit) {
                Ok(fitting) => *value = fitting.unsigned_abs(),
                Err(_) => log.error(|| column.unreadable(amount.place, Unreadable::TooLarge)),
            }
        }
    }
    values
}
