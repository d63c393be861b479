//! Turns a draft's cells into the instance's integers: one unit, one scale, and defaults for gaps.

use super::amount::Amount;
use super::column::{Layer, convert, unreadable, warn_of_tiny_duration};
use crate::decimal::Unreadable;
use crate::diagnostic::Log;
use crate::jobs::Units;
use crate::read::draft::{Draft, Numbers, Quantity, Standing};
use crate::read::extra::Extra;
use crate::read::options::Reader;
use crate::read::unit::Unit;
use crate::source::{Span, Text};
use crate::text::{counted, quoted};

pub(in crate::read) struct Values {
    pub(in crate::read) durations: Vec<i64>,
    pub(in crate::read) weights: Vec<i64>,
    /// Empty if no job has one.
    pub(in crate::read) releases: Vec<i64>,
    pub(in crate::read) units: Units,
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
    let durations = resolve(&durations, len);
    let releases = resolve(&releases, len);
    let weights = resolve(&weights, len);
    let is_signed = weights.iter().any(|(_, amount)| amount.digits < 0);
    let time_scale = scale("times", &[&durations, &releases], log, |places| {
        let latest = releases.in_places(places).max().unwrap_or(0);
        let total = durations.in_places(places).fold(latest, i128::saturating_add);
        // The shift adds each duration to its weight at least once, and the weights need room too.
        if is_signed { total.saturating_mul(2) } else { total }
    });
    let durations = durations.integers(len, time_scale, log);
    let weight_scale = scale("weights", &[&weights], log, |places| {
        let shift = if is_signed { total_shift(&weights, places, &durations) } else { 0 };
        weights.in_places(places).map(i128::saturating_abs).fold(shift, i128::saturating_add)
    });
    let time_unit = unit.map(Unit::name);
    let units = Units { time_scale, weight_scale, time_unit, ..Units::default() };
    Values {
        durations,
        weights: weights.integers(len, weight_scale, log),
        releases: releases.integers(if releases.is_empty() { 0 } else { len }, time_scale, log),
        units,
    }
}

/// What is added to the weights in all, when each gets the multiple of its duration that leaves
/// none negative.
fn total_shift(weights: &Resolved, places: u32, durations: &[i64]) -> i128 {
    let rate = |(_, weight): (_, &Amount)| {
        let duration = i128::from(durations[weight.job as usize]).max(1);
        weight.in_places(places).saturating_neg().saturating_add(duration - 1) / duration
    };
    let steepest = weights.iter().map(rate).fold(0, i128::max);
    steepest.saturating_mul(durations.iter().map(|&duration| i128::from(duration)).sum())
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
    let used = || amounts().filter(|amount| amount.digits > 0).filter_map(|amount| amount.unit);
    let unit = used().min().unwrap_or(any_unit);
    let is_mixed =
        used().any(|other| other != unit) || times.iter().any(|layer| layer.has_short_clocks);
    for Layer { text, quantity, amounts, .. } in times.iter_mut().map(|layer| &mut **layer) {
        let mut reported = None;
        for amount in amounts.iter_mut().filter(|amount| amount.digits > 0) {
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

/// The numbers of one quantity that count: at most one for each job.
struct Resolved<'a> {
    layers: &'a [Layer<'a>],
    /// For each job, its layer and its index there. It is not needed where no job has two numbers.
    winners: Option<Vec<(u32, u32)>>,
}

/// A later layer overrides an earlier one. Within a layer, a job's largest number counts: a command
/// may have a row for each of its outputs.
fn resolve<'a>(layers: &'a [Layer<'a>], len: usize) -> Resolved<'a> {
    let is_simple = layers.len() <= 1
        && layers.iter().all(|layer| layer.amounts.is_sorted_by(|a, b| a.job < b.job));
    if is_simple {
        return Resolved { layers, winners: None };
    }
    let mut winners = vec![(u32::MAX, 0); len];
    for (layer, number) in layers.iter().zip(0..) {
        for (amount, index) in layer.amounts.iter().zip(0..) {
            let (best_layer, best) = winners[amount.job as usize];
            if best_layer != number || layer.amounts[best as usize].nanos() < amount.nanos() {
                winners[amount.job as usize] = (number, index);
            }
        }
    }
    Resolved { layers, winners: Some(winners) }
}

impl Resolved<'_> {
    fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    fn iter(&self) -> impl Iterator<Item = (&Layer<'_>, &Amount)> {
        self.layers.iter().zip(0..).flat_map(move |(layer, number)| {
            let wins = move |&(amount, index): &(&Amount, u32)| {
                self.winners.as_ref().is_none_or(|all| all[amount.job as usize] == (number, index))
            };
            layer.amounts.iter().zip(0..).filter(wins).map(move |(amount, _)| (layer, amount))
        })
    }

    fn in_places(&self, places: u32) -> impl Iterator<Item = i128> {
        self.iter().map(move |(layer, amount)| rounded(layer, amount, places))
    }

    /// Each job's number in units of 10^-`places`, or 0 if it has none.
    fn integers(&self, len: usize, places: u32, log: &mut Log) -> Vec<i64> {
        let mut values = vec![0; len];
        self.iter().for_each(|(layer, amount)| {
            let value = rounded(layer, amount, places);
            if value == 1 && amount.in_places(places) == 0 {
                warn_of_tiny_duration(layer.text, amount.place, places, log);
            }
            match i64::try_from(value) {
                Ok(value) => values[amount.job as usize] = value,
                Err(_) => log.error(|| {
                    unreadable(layer.text, layer.quantity, amount.place, Unreadable::TooLarge)
                }),
            }
        });
        values
    }
}

/// `amount` in units of 10^-`places`. Work never rounds to a milestone, which needs no machine.
#[inline]
fn rounded(layer: &Layer, amount: &Amount, places: u32) -> i128 {
    let is_work = layer.quantity == Quantity::Duration && amount.digits > 0;
    let value = amount.in_places(places);
    if is_work { value.max(1) } else { value }
}

/// The fewest decimal places that hold all these numbers, or the most at which their `total` fits.
fn scale(what: &str, all: &[&Resolved], log: &mut Log, total: impl Fn(u32) -> i128) -> u32 {
    let amounts = || all.iter().flat_map(|numbers| numbers.iter());
    let exact = amounts().map(|(_, amount)| u32::from(amount.places)).max().unwrap_or(0);
    let fitting = (1..=exact).rev().find(|&places| total(places) <= i64::MAX.into()).unwrap_or(0);
    if fitting < exact
        && let Some((layer, amount)) =
            amounts().find(|(_, amount)| u32::from(amount.places) > fitting)
    {
        let places = counted(fitting as usize, "decimal place");
        let message =
            format!("the {what} are rounded to {places}, so that their total stays below 2^63");
        log.notes.push(layer.text.warning(amount.place, message));
    }
    fitting
}
