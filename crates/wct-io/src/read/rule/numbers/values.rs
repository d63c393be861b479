//! The numbers of all entries.

use wct::Decimal;

use crate::read::role::Role;
use crate::read::unit::Unit;

/// How a time is written, as far as that may leave something open.
#[derive(Clone, Copy, Default)]
pub(crate) struct Form {
    pub(super) unit: Option<Unit>,
    /// It is like `1:30`, and is read as hours and minutes.
    pub(super) is_short_clock: bool,
    /// It is like `1d 4h`.
    pub(super) mixes_days: bool,
}

/// One kind of number, for each entry.
#[derive(Default)]
pub(crate) struct Values {
    /// Empty if no column has this role.
    pub(crate) list: Vec<Decimal>,
    pub(super) forms: Vec<Form>,
    /// For each entry, the list of matches that its number came by, from 1. It is 0 for none.
    sources: Vec<u8>,
}

impl Values {
    pub(super) fn with_capacity(entries: usize) -> Self {
        Self { list: Vec::with_capacity(entries), ..Self::default() }
    }

    pub(crate) fn get(&self, entry: u32) -> Option<Decimal> {
        self.sources.get(entry as usize).filter(|&&it| it > 0).map(|_| self.list[entry as usize])
    }

    /// A number that compares with the others whatever its unit, for a day of this many hours.
    pub(crate) fn size(&self, entry: u32, hours_per_day: u8) -> Option<f64> {
        let value = self.get(entry)?.to_f64();
        let unit = self.forms[entry as usize].unit;
        Some(value * unit.map_or(1.0, |unit| unit.nanoseconds(hours_per_day) as f64))
    }

    /// The entries whose number is not 0, each with its form.
    pub(super) fn forms(&self) -> impl Iterator<Item = (u32, Form)> + Clone {
        let all = (0..).zip(&self.forms).zip(&self.list);
        all.filter(|(_, value)| value.signum() != 0).map(|((entry, &form), _)| (entry, form))
    }

    pub(crate) fn resize(&mut self, len: u32) {
        self.list.resize(len as usize, Decimal::default());
        self.forms.resize(len as usize, Form::default());
        self.sources.resize(len as usize, 0);
    }

    /// A later source overrides an earlier one. Within one, the largest number counts: a command may
    /// have a row for each of its outputs.
    #[inline]
    pub(super) fn set(&mut self, entry: u32, source: u8, value: Decimal, form: Form) {
        let at = entry as usize;
        if self.sources[at] != source || self.list[at] < value {
            (self.list[at], self.forms[at], self.sources[at]) = (value, form, source);
        }
    }

    /// Gives the new entry `to` the number of `from`, if that has one.
    pub(crate) fn copy(&mut self, from: u32, to: u32) {
        if let Some(value) = self.get(from) {
            self.resize((self.list.len() as u32).max(to + 1));
            self.set(to, 1, value, self.forms[from as usize]);
        }
    }

    pub(crate) fn clear(&mut self, entry: u32) {
        if let Some(source) = self.sources.get_mut(entry as usize) {
            (*source, self.list[entry as usize]) = (0, Decimal::default());
        }
    }
}

pub(crate) struct Numbers {
    pub(crate) durations: Values,
    pub(crate) weights: Values,
    pub(crate) releases: Values,
    /// That of all times, once they have been brought to one.
    pub(crate) unit: Option<Unit>,
}

impl Numbers {
    /// The times that are not 0, each with its role and its entry.
    pub(super) fn times(&self) -> impl Iterator<Item = (Role, u32, Form)> + Clone {
        let both = [(Role::Duration, &self.durations), (Role::Release, &self.releases)];
        both.into_iter()
            .flat_map(|(role, values)| values.forms().map(move |(entry, form)| (role, entry, form)))
    }

    /// The units of those, from the shortest. `1:30` has none yet.
    pub(super) fn units(&self) -> Vec<Unit> {
        let mut is_used = [false; Unit::ALL.len()];
        for (_, _, form) in self.times().filter(|(_, _, form)| !form.is_short_clock) {
            form.unit.inspect(|&unit| is_used[unit as usize] = true);
        }
        Vec::from_iter(Unit::ALL.into_iter().filter(|&unit| is_used[unit as usize]))
    }
}
