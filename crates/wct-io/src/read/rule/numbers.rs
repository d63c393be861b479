//! Gives each entry its duration, weight and release date, in one unit.

use std::cell::OnceCell;

use wct::Decimal;

use super::cell::{Amount, CellReader, convert, shown_mark};
use super::dates;
use super::draft::Draft;
use super::part::{Match, Part};
use super::rows::{others, with_other_cuts};
use super::unreadable::{self, ask_about_priorities, distinct, may_be_ranks};
use crate::decimal::Unreadable;
use crate::diagnostic::{Diagnostic, Log};
use crate::read::options::Reader;
use crate::read::role::Role;
use crate::read::table::{Cell, Standing, Table};
use crate::read::unit::Unit;
use crate::read::words::{self, says_nothing};
use crate::read::written::{CURRENCIES, other};
use crate::setting::Flag;
use crate::text::quoted;

/// A cell of some table: the table, the column and the cell.
type Place<'a> = (&'a Table, usize, Cell);

/// One kind of number, for each entry.
#[derive(Default)]
pub(super) struct Values {
    /// Empty if no column has this role.
    pub(super) list: Vec<Decimal>,
    units: Vec<Option<Unit>>,
    /// For each entry, the list of matches that its number came by, from 1. It is 0 for none.
    sources: Vec<u8>,
}

impl Values {
    pub(super) fn get(&self, entry: u32) -> Option<Decimal> {
        self.sources.get(entry as usize).filter(|&&it| it > 0).map(|_| self.list[entry as usize])
    }

    pub(super) fn resize(&mut self, len: u32) {
        self.list.resize(len as usize, Decimal::default());
        self.units.resize(len as usize, None);
        self.sources.resize(len as usize, 0);
    }

    /// A later source overrides an earlier one. Within one, the largest number counts: a command may
    /// have a row for each of its outputs.
    #[inline]
    pub(super) fn set(&mut self, entry: u32, source: u8, value: Decimal, unit: Option<Unit>) {
        let at = entry as usize;
        if self.sources[at] != source || self.list[at] < value {
            (self.list[at], self.units[at], self.sources[at]) = (value, unit, source);
        }
    }

    pub(super) fn clear(&mut self, entry: u32) {
        if let Some(source) = self.sources.get_mut(entry as usize) {
            (*source, self.list[entry as usize]) = (0, Decimal::default());
        }
    }
}

pub(super) struct Numbers {
    pub(super) durations: Values,
    pub(super) weights: Values,
    pub(super) releases: Values,
    pub(super) unit: Option<Unit>,
}

/// The first cell of each kind of time, by which the questions about units are decided.
#[derive(Default)]
struct Seen<'a> {
    /// For each unit, a cell that is not 0.
    units: [Option<Place<'a>>; 9],
    bare: Option<Place<'a>>,
    short_clock: Option<Place<'a>>,
    mixed_days: Option<Place<'a>>,
    elapsed: Option<Place<'a>>,
    /// Cells like `2m`, which may be minutes or months.
    ems: Vec<Place<'a>>,
}

pub(super) fn read(draft: &Draft, parts: &[Part], reader: &Reader, log: &mut Log) -> Numbers {
    let mut seen = Seen::default();
    let [durations, weights, releases] = Role::NUMBERS.map(|role| {
        let (mut values, mut source) = (Values::default(), 0_u8);
        for part in parts {
            for matches in &part.matches {
                source = source.saturating_add(1);
                let mut reading =
                    Reading { draft, part, role, reader, values: &mut values, source };
                reading.read(matches, &mut seen, log);
            }
        }
        values
    });
    let has_weights = |part: &Part| part.roles.has(Role::Weight) || !part.roles.rivals.is_empty();
    if !reader.priorities.is_empty()
        && !parts.iter().any(has_weights)
        && reader.waives(Role::Weight)
    {
        log.ask(parts[0].table.error("weights are given for priorities, but no column has them"));
    }
    let mut numbers = Numbers { durations, weights, releases, unit: None };
    seen.ask(reader, log);
    let is_used = |&unit: &Unit| seen.units[unit as usize].is_some();
    let any_unit =
        || numbers.durations.units.iter().chain(&numbers.releases.units).flatten().min().copied();
    numbers.unit = Unit::ALL
        .into_iter()
        .find(is_used)
        .or(seen.short_clock.map(|_| Unit::Minute))
        .or_else(any_unit);
    numbers.convert(reader);
    numbers
}

struct Reading<'a, 'p> {
    draft: &'a Draft,
    part: &'p Part,
    role: Role,
    reader: &'a Reader,
    values: &'a mut Values,
    source: u8,
}

impl<'p> Reading<'_, 'p> {
    /// Whether the number in this row counts.
    #[inline]
    fn counts(&self, at: &Match) -> bool {
        match self.draft.standings[at.entry as usize] {
            Standing::Work | Standing::Dummy => true,
            Standing::Junction => self.role != Role::Duration,
            _ => false,
        }
    }

    fn read(&mut self, matches: &[Match], seen: &mut Seen<'p>, log: &mut Log) {
        let (part, role, reader) = (self.part, self.role, self.reader);
        let (table, columns) = (&part.table, part.roles.of(role));
        if role == Role::Duration && part.roles.has(Role::Start) && part.roles.has(Role::Finish) {
            return self.read_dates(matches, seen, log);
        }
        let Some(&first) = columns.first().filter(|&&at| !self.is_a_question(at, log)) else {
            return;
        };
        self.values.resize(self.draft.len());
        let typed =
            || columns.iter().flat_map(|&at| &table.columns[at].cells).filter(|it| it.is_text());
        let find_mark =
            || reader.decimal_mark.or_else(|| shown_mark(typed().map(|&it| table.text(it))));
        let cells = CellReader {
            role,
            hours_per_day: reader.hours_per_day,
            mark: OnceCell::new(),
            find_mark: &find_mark,
        };
        let (mut unreadable, mut doubtful, mut usual) = (Vec::new(), None, "");
        for at in matches {
            let Some((column, cell)) = table.first(at.row, columns).filter(|_| self.counts(at))
            else {
                continue;
            };
            match self.amount(&cells, column, cell) {
                Ok(None) => {}
                Ok(Some(amount)) => {
                    self.values.set(at.entry, self.source, amount.value, amount.unit);
                    usual = if usual.is_empty() { table.text(cell) } else { usual };
                    doubtful = doubtful.or(amount.doubtful_mark.map(|mark| (mark, column, cell)));
                    if role != Role::Weight {
                        seen.add(amount, (table, column, cell));
                    }
                }
                Err(why) => {
                    self.values.set(at.entry, self.source, Decimal::default(), None);
                    unreadable.push((cell, why));
                }
            }
        }
        if !unreadable.is_empty() {
            log.ask(unreadable::ask(part, role, first, &unreadable, usual));
        }
        if let Some((mark, column, cell)) =
            doubtful.filter(|&(mark, at, _)| mark == ',' || may_group_by_points(table, at))
        {
            let text = table.text(cell);
            let message = format!("is the `{mark}` in {} the decimal mark?", quoted(text));
            let mut answers = [("yes", mark), ("no, it stands between thousands", other(mark))];
            answers.rotate_left(usize::from((mark == ',') != (table.separator == Some(b';'))));
            let question = table.error_at(cell.row, Some(column), message);
            log.ask(answers.iter().fold(question, |it, (text, mark)| {
                it.answer(*text, [Flag::DecimalMark.with(mark)])
            }));
        }
    }

    /// Small numbers under a header such as `priority` may count either way.
    fn is_a_question(&self, column: usize, log: &mut Log) -> bool {
        let (table, reader) = (&self.part.table, self.reader);
        let is_rank = self.part.headings[column].is_in(&words::RANK);
        if self.role != Role::Weight
            || !is_rank
            || !reader.priorities.is_empty()
            || reader.settles(Role::Weight)
        {
            return false;
        }
        let is_one_value = table.columns[column].cells.len() == table.rows.len()
            && distinct(table.texts(column)).is_some_and(|it| it.len() == 1);
        if !is_one_value && may_be_ranks(table, column) {
            log.ask(ask_about_priorities(table, column));
            return true;
        }
        // Equal priorities are equal weights, though they are words or 0.
        is_one_value
            && table
                .texts(column)
                .all(|it| crate::read::written::rough(it).is_none_or(|it| it == 0.0))
    }

    /// `None` if the cell says that it has no number.
    #[inline]
    fn amount(
        &self,
        cells: &CellReader,
        column: usize,
        cell: Cell,
    ) -> Result<Option<Amount>, Unreadable> {
        let (part, reader) = (self.part, self.reader);
        let own = part.table.text(cell);
        let mut text = reader.replaced(own);
        if self.role == Role::Weight && !reader.priorities.is_empty() {
            let weight = reader.priorities.get(&own.to_lowercase()).filter(|_| text == own);
            // A rank that is not listed must not count as itself.
            text = weight
                .map(String::as_str)
                .or((text != own || !part.headings[column].is_in(&words::RANK)).then_some(text))
                .ok_or(Unreadable::Malformed)?;
        }
        let of_row = part
            .roles
            .has(Role::Unit)
            .then(|| Unit::parse_any_language(part.text(cell.row, Role::Unit)))
            .flatten();
        let unit = of_row.or(part.headings[column].unit).or(reader.time_unit);
        let read = match part.table.number(cell).filter(|_| text == own) {
            Some((value, own)) => {
                cells.checked(Amount { value, unit: own.or(unit), ..Amount::default() })
            }
            None => cells.read(text, unit),
        };
        let is_list = || part.table.columns[column].all_at(cell.row).len() > 1;
        match read {
            Err(Unreadable::Malformed)
                if says_nothing(text) && !text.contains(char::is_numeric) =>
            {
                Ok(None)
            }
            Ok(_) if is_list() => Err(Unreadable::Malformed),
            read => read.map(Some),
        }
    }

    fn read_dates(&mut self, matches: &[Match], seen: &mut Seen<'p>, log: &mut Log) {
        let (part, table) = (self.part, &self.part.table);
        let ends = |at: &Match| (part.text(at.row, Role::Start), part.text(at.row, Role::Finish));
        let is_filled =
            |at: &&Match| self.counts(at) && !ends(at).0.is_empty() && !ends(at).1.is_empty();
        let filled = Vec::from_iter(matches.iter().filter(is_filled));
        let column = part.roles.of(Role::Start)[0];
        let Some(lengths) = lengths(&Vec::from_iter(filled.iter().map(|it| ends(it)))) else {
            let error =
                table.error_in(column, "these starts and finishes give no durations".into());
            return log
                .ask(error.help("write dates like 2031-03-25, and no finish before its start"));
        };
        self.values.resize(self.draft.len());
        let cells = CellReader {
            role: self.role,
            hours_per_day: None,
            mark: Some('.').into(),
            find_mark: &|| None,
        };
        for (at, length) in filled.into_iter().zip(lengths) {
            let unit = part.headings[column].unit.or(self.reader.time_unit);
            if let (Ok(amount), Some((_, cell))) =
                (cells.read(&length, unit), table.first(at.row, &[column]))
            {
                self.values.set(at.entry, self.source, amount.value, amount.unit);
                seen.add(amount, (table, column, cell));
            }
        }
    }
}

/// The time from each start to its finish, as text. They are all numbers, or all dates.
pub(super) fn lengths(pairs: &[(&str, &str)]) -> Option<Vec<String>> {
    let difference = |&(start, finish): &(&str, &str)| {
        let negated = Decimal::parse(start)?.checked_mul(Decimal::new(-1, 0))?;
        Some(
            Decimal::parse(finish)?.checked_add(negated).filter(|it| it.signum() >= 0)?.to_string(),
        )
    };
    pairs.iter().map(difference).collect::<Option<_>>().or_else(|| dates::lengths(pairs))
}

/// Whether `1.200` may be over a thousand: where commas are decimal, in money, or where only such
/// numbers end in a zero that says nothing.
fn may_group_by_points(table: &Table, column: usize) -> bool {
    let is_dressed = |text: &str| text.contains(&CURRENCIES[..CURRENCIES.len() - 1]);
    let mut pointed = table.texts(column).filter(|text| text.contains('.'));
    table.separator == Some(b';')
        || table.texts(column).any(is_dressed)
        || pointed.any(|text| text.trim_end_matches(|c: char| !c.is_numeric()).ends_with('0'))
            && table.texts(column).any(|text| !text.contains('.') && text != "0")
}

impl<'a> Seen<'a> {
    #[inline]
    fn add(&mut self, amount: Amount, place: Place<'a>) {
        let slot = match amount.unit {
            _ if amount.value.signum() == 0 => return,
            _ if amount.is_short_clock => &mut self.short_clock,
            Some(unit) => &mut self.units[unit as usize],
            None => &mut self.bare,
        };
        slot.get_or_insert(place);
        self.mixed_days = self.mixed_days.or(amount.mixes_days.then_some(place));
        self.elapsed = self.elapsed.or(amount.is_elapsed.then_some(place));
        if amount.unit == Some(Unit::Minute)
            && place
                .0
                .text(place.2)
                .strip_suffix(['m', 'M'])
                .is_some_and(|it| Decimal::parse(it.trim()).is_some())
        {
            self.ems.push(place);
        }
    }

    fn ask(&self, reader: &Reader, log: &mut Log) {
        let about = |(table, column, cell): Place, question: &str| {
            table.error_at(
                cell.row,
                Some(column),
                question.replace("{}", &quoted(table.text(cell))),
            )
        };
        let units =
            Vec::from_iter(Unit::ALL.into_iter().filter(|&it| self.units[it as usize].is_some()));
        let unit_answers = |question: Diagnostic, likely: &[Unit]| {
            let all = likely.iter().chain(&[Unit::Hour, Unit::Day, Unit::Minute, Unit::Second]);
            all.fold(question, |it, unit| {
                it.answer(unit.name(), [Flag::TimeUnit.with(unit.name())])
            })
        };
        if let Some(bare) = self.bare.filter(|_| !units.is_empty() || self.short_clock.is_some()) {
            log.ask(unit_answers(about(bare, "other times have a unit: which has {}?"), &units));
        }
        if let Some(clock) = self.short_clock.filter(|_| !units.is_empty()) {
            let question = about(clock, "what does {} count?");
            let question = question.answer("hours and minutes", [Flag::TimeUnit.with("h")]);
            log.ask(question.answer("minutes and seconds", [Flag::TimeUnit.with("min")]));
        }
        let longest = units.last().filter(|&&unit| unit >= Unit::Day);
        let ems = distinct(
            self.ems
                .iter()
                .map(|&(table, _, cell)| table.text(cell))
                .filter(|it| !reader.replacements.contains_key(*it)),
        );
        if let Some(ems) = ems.filter(|ems| longest.is_some() && !ems.is_empty()) {
            let with = |rest: &'static str| {
                ems.iter().map(move |it| Flag::Replace.pair(it, format!("{it}{rest}")))
            };
            let question = about(self.ems[0], "is {} in minutes or in months?");
            log.ask(question.answer("months", with("o")).answer("minutes", with("in")));
        }
        let mixed = longest.filter(|_| units.len() > 1 || self.short_clock.is_some());
        let mixed = self.mixed_days.or(mixed.and_then(|&unit| self.units[unit as usize]));
        if let Some(place) = mixed.filter(|_| reader.hours_per_day.is_none()) {
            let beside = if self.elapsed.is_some() { "elapsed time" } else { "shorter units" };
            let question = (about(place, &format!("how long is {{}}, beside {beside}?")))
                .answer(
                    "a day is 8 hours, a week 5 days and a month 4 weeks",
                    [Flag::HoursPerDay.with(8)],
                )
                .answer(
                    "a day is 24 hours, a week 7 days and a month 4 weeks",
                    [Flag::HoursPerDay.with(24)],
                );
            log.ask(question);
        }
    }
}

impl Numbers {
    /// Converts all times to the unit of the plan, which is the shortest.
    fn convert(&mut self, reader: &Reader) {
        let Some(to) = self.unit else { return };
        for values in [&mut self.durations, &mut self.releases] {
            for (value, unit) in values.list.iter_mut().zip(&mut values.units) {
                if let Some(from) = unit.replace(to).filter(|&from| from > to) {
                    // A product of too many digits is too large at any scale.
                    *value = convert(*value, from, to, reader.hours_per_day)
                        .unwrap_or(Decimal::new(i128::MAX, 0));
                }
            }
        }
    }

    /// Gives the jobs without a number the default. Beside jobs with one, that is a question.
    pub(super) fn fill_gaps(
        &mut self,
        draft: &Draft,
        parts: &[Part],
        reader: &Reader,
        log: &mut Log,
    ) {
        let defaults = [
            (Role::Duration, Flag::DefaultDuration, &reader.default_duration),
            (Role::Weight, Flag::DefaultWeight, &reader.default_weight),
        ];
        for (role, flag, default) in defaults {
            let values = if role == Role::Weight { &mut self.weights } else { &mut self.durations };
            values.resize(draft.len());
            let is_work = |&entry: &u32| draft.standings[entry as usize] == Standing::Work;
            let gaps = Vec::from_iter(
                (0..draft.len()).filter(|it| is_work(it) && values.get(*it).is_none()),
            );
            let unit = self.unit.filter(|_| role == Role::Duration);
            let text = default.as_deref().unwrap_or("1");
            let cells = CellReader {
                role,
                hours_per_day: reader.hours_per_day,
                mark: reader.decimal_mark.or(Some('.')).into(),
                find_mark: &|| None,
            };
            let Ok(amount) = cells.read(text, reader.time_unit.or(unit)) else {
                let error = Diagnostic::error(format!(
                    "the default {role} {} cannot be read",
                    quoted(text)
                ));
                return log.ask(error);
            };
            let has_others = (0..draft.len()).any(|it| is_work(&it) && values.get(it).is_some());
            if default.is_none() && !gaps.is_empty() {
                if has_others {
                    log.ask(ask_about_gaps(draft, parts, values, &gaps, (role, flag), unit));
                } else {
                    let note = parts[0].table.note(format!("no {role}s are given, so each is 1"));
                    log.note(note);
                }
            }
            gaps.iter().for_each(|&entry| values.set(entry, u8::MAX, amount.value, amount.unit));
            if role == Role::Duration && !gaps.is_empty() && amount.value.signum() != 0 {
                self.take_unit(amount.unit, has_others, reader, log);
            }
        }
    }

    /// Brings the other times and the default duration to one unit.
    fn take_unit(&mut self, unit: Option<Unit>, has_others: bool, reader: &Reader, log: &mut Log) {
        let Some(unit) = unit else { return };
        let has_times = has_others || self.releases.list.iter().any(|it| it.signum() != 0);
        match self.unit {
            None if has_times => {
                let question =
                    Diagnostic::error("the default duration has a unit: which have the others?");
                log.ask(
                    [unit, Unit::Hour, Unit::Day, Unit::Minute]
                        .iter()
                        .fold(question, |it, unit| {
                            it.answer(unit.name(), [Flag::TimeUnit.with(unit.name())])
                        }),
                );
            }
            Some(own)
                if own != unit && own.max(unit) >= Unit::Day && reader.hours_per_day.is_none() =>
            {
                let question = Diagnostic::error("how long is a day, beside the default duration?");
                log.ask([8, 24].iter().fold(question, |it, hours| {
                    it.answer(format!("{hours} hours"), [Flag::HoursPerDay.with(hours)])
                }));
            }
            _ => {}
        }
        self.unit = Some(self.unit.map_or(unit, |own| own.min(unit)));
        self.convert(reader);
    }
}

fn ask_about_gaps(
    draft: &Draft,
    parts: &[Part],
    values: &Values,
    gaps: &[u32],
    (role, flag): (Role, Flag),
    unit: Option<Unit>,
) -> Diagnostic {
    let name = draft
        .label(gaps[0])
        .filter(|_| parts[0].table.known != crate::read::table::Known::ByIds)
        .unwrap_or(draft.ids.of(gaps[0]));
    let message = format!("{} has no {role}{}: what is it?", quoted(name), others(gaps.len() - 1));
    let rows: Option<Vec<u32>> = gaps
        .iter()
        .map(|&it| draft.origins[it as usize].filter(|it| it.0 == 0).map(|it| it.1))
        .collect();
    let table = &parts[0].table;
    let mut question =
        rows.as_ref().map_or(table.error(&message), |rows| table.error_at(rows[0], None, message));

    let mut filled = Vec::from_iter((0..draft.len()).filter_map(|entry| values.get(entry)));
    filled.sort_unstable();
    let with_unit =
        |value: Decimal| unit.map_or(value.to_string(), |unit| format!("{value} {}", unit.name()));
    let (median, least) = (with_unit(filled[filled.len() / 2]), with_unit(filled[0]));
    let zero = if role == Role::Duration { "0: it is a milestone" } else { "0" };
    let mut answers = vec![
        (zero.to_owned(), "0".to_owned()),
        (format!("{median}, the median"), median),
        (format!("{least}, the least"), least),
        ("1".into(), "1".into()),
    ];
    answers[..2].rotate_left(usize::from(role == Role::Duration && !parts[0].roles.has(role)));
    let is_heading = |&row: &u32| table.cells_of(row).count() <= 2 && parts[0].roles.has(role);
    let rows = rows.filter(|_| role == Role::Duration);
    let no_work = |question: Diagnostic, rows: &[u32]| {
        with_other_cuts(
            question.answer("it is no work", [table.for_rows(Flag::SkipRows, rows)]),
            &parts[0],
            rows,
        )
    };
    if let Some(rows) = rows.as_ref().filter(|rows| rows.iter().all(is_heading)) {
        question = no_work(question, rows);
    }
    question =
        answers.into_iter().fold(question, |it, (text, value)| it.answer(text, [flag.with(value)]));
    match rows {
        Some(rows) => no_work(question, &rows),
        None => question,
    }
}
