//! Gives each entry its duration, weight and release date, in one unit.

mod cell;
mod column;
mod gaps;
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
use super::draft::Draft;
use super::part::Part;
use crate::diagnostic::Log;
use crate::read::options::Reader;
use crate::read::role::Role;

/// The numbers that the tables give, each in its own unit.
pub(super) fn read(draft: &Draft, parts: &[Part], reader: &Reader, log: &mut Log) -> Numbers {
    let [durations, weights, releases] =
        Role::NUMBERS.map(|role| column::read(draft, parts, role, reader, log));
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
    gaps::fill(numbers, draft, parts, reader, log);
    units::settle(numbers, draft, parts, reader, log);
}
