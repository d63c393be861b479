//! Turns a draft's cells into numbers: one unit, and defaults for gaps.

use wct::Decimal;

use super::column::{Amount, Layer, convert, unreadable};
use crate::decimal::Unreadable;
use crate::diagnostic::Log;
use crate::read::draft::{Draft, Numbers, Quantity, Standing};
use crate::read::extra::Extra;
use crate::read::options::Reader;
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::text::{counted, quoted};

pub(in crate::read) struct Values {
    pub(in crate::read) durations: Vec<Decimal>,
    pub(in crate::read) weights: Vec<Decimal>,
    /// Empty if no job has one.
    pub(in crate::read) releases: Vec<Decimal>,
    pub(in crate::read) time_unit: Option<&'static str>,
}

pub(in crate::read) fn read<'t>(
    draft: &mut Draft<'t>,
    mut extra: Option<Extra<'t>>,
    reader: &Reader,
    log: &mut Log,
) -> Values {
    let flag = |name: &str, value: &Option<String>| {
        Text::new(name.into(), value.clone().unwrap_or("1".into()))
    };
    let default_duration = flag("--default-duration", &reader.default_duration);
    let default_weight = flag("--default-weight", &reader.default_weight);
    let has_extra = extra.is_some();
    let [mut durations, mut weights, mut releases] =
        Quantity::ALL.map(|quantity| layers(draft, extra.as_mut(), quantity, reader, log));
    let mut gaps = Gaps { draft, reader, has_extra, log };
    gaps.fill(&mut durations, Quantity::Duration, &default_duration);
    gaps.fill(&mut weights, Quantity::Weight, &default_weight);

    let mut times: Vec<&mut Layer> = durations.iter_mut().chain(&mut releases).collect();
    check_elapsed_days(&times, reader, log);
    let unit = common_unit(&mut times, reader, log);

    let len = draft.len();
    let has_releases = releases.iter().any(|layer| !layer.amounts.is_empty());
    Values {
        durations: resolve(&durations, len),
        weights: resolve(&weights, len),
        releases: if has_releases { resolve(&releases, len) } else { Vec::new() },
        time_unit: unit.map(Unit::name),
    }
}

/// The file's own columns of this quantity, and then those of the table of numbers.
fn layers<'t>(
    draft: &mut Draft<'t>,
    extra: Option<&mut Extra<'t>>,
    quantity: Quantity,
    reader: &Reader,
    log: &mut Log,
) -> Vec<Layer<'t>> {
    let own = std::mem::take(draft.numbers(quantity));
    let counts = |job: u32| match draft.standing(job) {
        Standing::Work | Standing::Dummy => true,
        Standing::Junction => quantity != Quantity::Duration,
        Standing::Done => false,
    };
    let mut layers = Vec::new();
    for mut numbers in own {
        if !draft.is_all_work() {
            numbers.cells.retain(|cell| counts(cell.row));
        }
        layers.push(Layer::read(draft.text, quantity, &numbers, reader, log));
    }
    let Some(extra) = extra else { return layers };
    for numbers in std::mem::take(extra.table.numbers(quantity)) {
        let mut layer = Layer::read(extra.table.text, quantity, &numbers, reader, log);
        let mut of_row = vec![None; extra.table.len()];
        layer.amounts.iter().for_each(|&amount| of_row[amount.job as usize] = Some(amount));
        let matched = extra.matches.iter().filter(|matched| counts(matched.job));
        layer.amounts = matched
            .filter_map(|matched| {
                Some(Amount { job: matched.job, ..of_row[matched.row as usize]? })
            })
            .collect();
        layers.push(layer);
    }
    layers
}

/// Gives a default to the jobs that have no number, and says so.
struct Gaps<'a, 't> {
    draft: &'a Draft<'t>,
    reader: &'a Reader,
    has_extra: bool,
    log: &'a mut Log,
}

impl Gaps<'_, '_> {
    /// `default` is the option's name and its value.
    fn fill<'l>(&mut self, layers: &mut Vec<Layer<'l>>, quantity: Quantity, default: &'l Text) {
        let mut numbers = Numbers::default();
        numbers.add(0, Span::new(0, default.body.len()));
        let mut layer = Layer::read(default, quantity, &numbers, self.reader, self.log);
        let Some(amount) = layer.amounts.pop() else {
            let error = || unreadable(default, quantity, Span::default(), Unreadable::Malformed);
            return self.log.error(error);
        };
        let mut has_number = vec![false; self.draft.len()];
        for amount in layers.iter().flat_map(|layer| &layer.amounts) {
            has_number[amount.job as usize] = true;
        }
        let needs_number = |&job: &u32| match self.draft.standing(job) {
            Standing::Work => true,
            Standing::Dummy => quantity == Quantity::Duration,
            Standing::Junction | Standing::Done => false,
        };
        let gaps: Vec<u32> = self
            .draft
            .jobs()
            .filter(|&job| !has_number[job as usize])
            .filter(needs_number)
            .collect();
        if gaps.is_empty() {
            return;
        }
        let chosen = match quantity {
            Quantity::Duration => &self.reader.default_duration,
            _ => &self.reader.default_weight,
        };
        if chosen.is_none() {
            let is_a_cell = self.draft.has_columns && !layers.is_empty() && !self.has_extra;
            if is_a_cell && quantity == Quantity::Duration {
                self.refuse_empty_durations(&gaps);
            } else {
                self.announce(&gaps, has_number.contains(&true), quantity, &default.name);
            }
        }
        layer.amounts = gaps.into_iter().map(|job| Amount { job, ..amount }).collect();
        layers.push(layer);
    }

    fn refuse_empty_durations(&mut self, gaps: &[u32]) {
        let draft = self.draft;
        for &job in gaps {
            self.log.error(|| {
                let message = format!("{} has no duration", quoted(draft.ids.of(job)));
                let error = draft.text.error(draft.places[job as usize], message);
                error.help("fill it in, with 0 for a milestone, or set --default-duration")
            });
        }
    }

    fn announce(&mut self, gaps: &[u32], has_others: bool, quantity: Quantity, option: &str) {
        let (text, what) = (self.draft.text, quantity.noun());
        self.log.notes.push(if has_others {
            let jobs = counted(gaps.len(), "job");
            let message =
                format!("{jobs} without a {what}, like this one, will have 1 (see {option})");
            text.warning(self.draft.places[gaps[0] as usize], message)
        } else {
            text.note(format!("no {what}s are given, so each is 1 (see {option})"))
        });
    }
}

/// Beside working days, an elapsed day could be one day of the plan, or three of 8 hours.
fn check_elapsed_days(times: &[&mut Layer], reader: &Reader, log: &mut Log) {
    let Some((text, place)) = times.iter().find_map(|layer| Some((layer.text, layer.elapsed?)))
    else {
        return;
    };
    let cell = quoted(text.at(place));
    if reader.hours_per_day.is_none() && times.iter().any(|layer| layer.has_working_days) {
        log.error(|| {
            text.error(place, format!("{cell} is elapsed time, and other jobs are in working days")).help(
                "write it in working time, or set --hours-per-day: an elapsed day then counts as 24 hours",
            )
        });
    } else {
        let message = format!("{cell} is elapsed time: it counts as work, with days of 24 hours");
        log.notes.push(text.warning(place, message));
    }
}

/// Converts all times to the shortest unit among them.
fn common_unit(times: &mut [&mut Layer], reader: &Reader, log: &mut Log) -> Option<Unit> {
    let amounts = || times.iter().flat_map(|layer| &layer.amounts);
    let any_unit = amounts().find_map(|amount| amount.unit)?;
    let used =
        || amounts().filter(|amount| amount.value.signum() > 0).filter_map(|amount| amount.unit);
    let unit = used().min().unwrap_or(any_unit);
    let is_mixed =
        used().any(|other| other != unit) || times.iter().any(|layer| layer.has_short_clocks);
    for Layer { text, quantity, amounts, .. } in times.iter_mut().map(|layer| &mut **layer) {
        let mut reported = None;
        for amount in amounts.iter_mut().filter(|amount| amount.value.signum() > 0) {
            let place = amount.place;
            let has_none =
                || format!("the {} {} has no unit", quantity.noun(), quoted(text.at(place)));
            if amount.unit.is_some() {
                *amount = convert(*amount, Some(unit), text, reader.hours_per_day, log);
            } else if !is_mixed {
                log.once("no unit", || {
                    text.warning(
                        place,
                        format!("{}, so it is taken to be in {}", has_none(), unit.name()),
                    )
                });
            // A default stands for many jobs.
            } else if reported.replace(place) != Some(place) {
                log.error(|| {
                    text.error(place, has_none() + ", and the others have several")
                        .help("add its unit")
                });
            }
        }
    }
    Some(unit)
}

/// Each job's number, or 0. A later layer overrides an earlier one. Within a layer, a job's largest
/// number counts: a command may have a row for each of its outputs.
fn resolve(layers: &[Layer], len: usize) -> Vec<Decimal> {
    let (mut values, mut layer_of) = (vec![Decimal::default(); len], vec![u32::MAX; len]);
    for (layer, number) in layers.iter().zip(0..) {
        for amount in &layer.amounts {
            let job = amount.job as usize;
            if std::mem::replace(&mut layer_of[job], number) != number || values[job] < amount.value
            {
                values[job] = amount.value;
            }
        }
    }
    values
}
