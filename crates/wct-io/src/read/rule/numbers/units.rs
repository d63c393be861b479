//! Brings all times to the shortest unit among them. A unit with two readings is a question.

use wct::Decimal;

use super::cell::{WORKING_HOURS, convert};
use super::priorities::distinct;
use super::values::{Form, Numbers};
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::rule::draft::Draft;
use crate::read::rule::part::Part;
use crate::read::table::Standing;
use crate::read::unit::Unit;
use crate::setting::Flag;
use crate::text::quoted;

const CALENDAR_HOURS: u8 = 24;
const WORKING_DAY: &str = "a day is 8 hours, a week 5 days and a month 4 weeks";
const CALENDAR_DAY: &str = "a day is 24 hours, a week 7 days and a month 4 weeks";

pub(super) fn settle(
    numbers: &mut Numbers,
    draft: &Draft,
    parts: &[Part],
    reader: &Reader,
    log: &mut Log,
) {
    let all = numbers.durations.forms.iter().chain(&numbers.releases.forms);
    let Some(shortest) = all.filter_map(|form| form.unit).min() else { return };
    let times = Times { numbers, parts, units: numbers.units() };
    times.ask_about_units(log);
    times.ask_about_months(reader, log);
    match times.question_about_days().filter(|_| reader.hours_per_day.is_none()) {
        Some(question) if has_one_order(numbers, draft) => {
            log.note(
                parts[0]
                    .table
                    .note(format!("{WORKING_DAY}; the order is the same with 24"))
                    .assumed(),
            );
            log.on_machines.push(question);
        }
        Some(question) => log.ask(question),
        None => {}
    }

    let to = numbers.times().filter_map(|(_, _, form)| form.unit).min().unwrap_or(shortest);
    numbers.unit = Some(to);
    for values in [&mut numbers.durations, &mut numbers.releases] {
        for (value, form) in values.list.iter_mut().zip(&values.forms) {
            if let Some(from) = form.unit.filter(|&from| from > to) {
                // A product of too many digits is too large at any scale.
                let too_large = Decimal::new(i128::MAX, 0);
                *value = convert(*value, from, to, reader.hours_per_day).unwrap_or(too_large);
            }
        }
    }
}

struct Times<'a> {
    numbers: &'a Numbers,
    parts: &'a [Part],
    units: Vec<Unit>,
}

impl Times<'_> {
    /// A question about the first time whose form passes `test`. `words` gets that time as written.
    fn about(
        &self,
        test: impl Fn(Form) -> bool,
        words: impl Fn(&str) -> String,
    ) -> Option<Diagnostic> {
        let (role, entry, _) = self.numbers.times().find(|&(_, _, form)| test(form))?;
        let in_part = |part: &Part| {
            let row = part.all_matches().filter(|at| at.entry == entry).last()?.row;
            let (column, cell) = part.table.first(row, part.roles.of(role))?;
            Some(part.table.error_at(row, Some(column), words(&quoted(part.table.text(cell)))))
        };
        let of_no_cell = || self.parts[0].table.error(words(&format!("the default {role}")));
        Some(self.parts.iter().rev().find_map(in_part).unwrap_or_else(of_no_cell))
    }

    fn ask_about_units(&self, log: &mut Log) {
        let in_unit = |unit: Unit| [Flag::TimeUnit.with(unit.name())];
        let words = |time: &str| format!("other times have a unit: which has {time}?");
        if let Some(question) = self.about(|form| form.unit.is_none(), words)
            && self.numbers.times().any(|(_, _, form)| form.unit.is_some())
        {
            let all = self.units.iter().chain(&[Unit::Hour, Unit::Day, Unit::Minute, Unit::Second]);
            log.ask(question.answer_each(all.map(|&unit| (unit.name(), in_unit(unit)))));
        }
        let words = |time: &str| format!("what does {time} count?");
        if let Some(question) = self.about(|form| form.is_short_clock, words)
            && !self.units.is_empty()
        {
            let question = question.answer("hours and minutes", in_unit(Unit::Hour));
            log.ask(question.answer("minutes and seconds", in_unit(Unit::Minute)));
        }
    }

    /// Beside days and weeks, `2m` may be months.
    fn ask_about_months(&self, reader: &Reader, log: &mut Log) {
        let is_open = |text: &&str| {
            let number = text.strip_suffix(['m', 'M']).and_then(|it| Decimal::parse(it.trim()));
            number.is_some() && !reader.replacements.contains_key(*text)
        };
        for part in self.parts.iter().filter(|_| self.units.last() >= Some(&Unit::Day)) {
            for &at in part.roles.of(Role::Duration).iter().chain(part.roles.of(Role::Release)) {
                let texts = distinct(part.table.texts(at).filter(is_open)).unwrap_or_default();
                let Some(first) = texts.first() else { continue };
                let ending = |rest: &'static str| {
                    texts.iter().map(move |text| Flag::Replace.pair(text, format!("{text}{rest}")))
                };
                let message = format!("is {} in minutes or in months?", quoted(first));
                let question = part.table.error_in(at, message);
                log.ask(question.answer("months", ending("o")).answer("minutes", ending("in")));
            }
        }
    }

    fn question_about_days(&self) -> Option<Diagnostic> {
        let shortest = self.numbers.times().filter_map(|(_, _, form)| form.unit).min();
        // A month is 4 weeks either way.
        let is_open = |form: Form| {
            let is_converted = form.unit > shortest && shortest < Some(Unit::Week);
            form.mixes_days || form.unit >= Some(Unit::Day) && is_converted
        };
        let words =
            |time: &str| format!("how long is {time}, beside shorter units or elapsed time?");
        let question = self.about(is_open, words)?;
        let answers = [(WORKING_DAY, WORKING_HOURS), (CALENDAR_DAY, CALENDAR_HOURS)];
        Some(question.answer_each(answers.map(|(text, it)| (text, [Flag::HoursPerDay.with(it)]))))
    }
}

/// Whether the best order on one machine is the same for both lengths of a day. That is only known
/// for jobs with no links and no release dates, which run by weight over duration.
fn has_one_order(numbers: &Numbers, draft: &Draft) -> bool {
    let is_plain = |(role, _, form): (Role, u32, Form)| role == Role::Duration && !form.mixes_days;
    if !draft.links.is_empty() || !numbers.times().all(is_plain) {
        return false;
    }
    let priority = |entry: u32, hours: u8| {
        let weight = numbers.weights.get(entry).unwrap_or_default().to_f64();
        weight / numbers.durations.size(entry, hours).unwrap_or_default()
    };
    let jobs = (0..draft.len()).filter(|&entry| draft.standings[entry as usize] == Standing::Work);
    let mut both =
        Vec::from_iter(jobs.map(|it| (priority(it, WORKING_HOURS), priority(it, CALENDAR_HOURS))));
    both.sort_by(|a, b| a.0.total_cmp(&b.0));
    both.array_windows().all(|[a, b]| a.0.total_cmp(&b.0) == a.1.total_cmp(&b.1))
}
