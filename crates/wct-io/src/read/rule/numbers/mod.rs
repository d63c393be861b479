//! Gives each entry its duration, weight and release date, in one unit.

mod cell;
mod column;
mod gaps;
mod patterns;
mod priorities;
mod units;
mod unreadable;
mod values;

pub(super) use self::cell::WORKING_HOURS;
pub(crate) use self::cell::times;
pub(super) use self::priorities::{
    are_priorities_used, is_priority_word, may_be_ranks, usual_weights,
};
pub(super) use self::values::Numbers;
use self::values::Values;
use super::draft::Draft;
use super::part::Part;
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::runs::{RUN_ROWS, beside};

/// The numbers that the tables give, each in its own unit.
pub(super) fn read(draft: &Draft, parts: &[Part], reader: &Reader, log: &mut Log) -> Numbers {
    let read = |role: Role, mut values: Values| {
        let mut log = Log::default();
        column::read(draft, parts, role, reader, &mut values, &mut log);
        (values, log)
    };
    let [durations, weights, releases] = Role::NUMBERS.map(|role| {
        let is_there = parts.iter().any(|part| part.roles.has(role));
        let values = Values::with_capacity(if is_there { draft.len() as usize } else { 0 });
        move || read(role, values)
    });
    let (durations, weights) = match draft.len() as usize {
        ..=RUN_ROWS => (durations(), weights()),
        _ => beside(durations, weights),
    };
    let [durations, weights, releases] = [durations, weights, releases()].map(|(values, own)| {
        log.append(own);
        values
    });
    Numbers { durations, weights, releases, unit: None }
}

/// Fills the gaps, and brings all times to one unit. Summaries must have given up their durations.
pub(super) fn complete(
    numbers: &mut Numbers,
    draft: &Draft,
    parts: &[Part],
    reader: &Reader,
    log: &mut Log,
) {
    if !reader.is_for_makespan {
        patterns::weigh(&mut numbers.weights, draft, &parts[0], reader, log);
    }
    gaps::fill(numbers, draft, parts, reader, log);
    units::settle(numbers, draft, parts, reader, log);
}
