//! What every form of answer has: ids, times and machines.

use wct::{Decimal, JobId};

use super::content::{Content, EXTRA_PLACES, Findings, Row};
use super::fault::Fault;
use super::floats::restore_times;
use crate::decimal::{Unreadable, count};
use crate::diagnostic::Diagnostic;
use crate::jobs::Jobs;
use crate::source::{Span, Text};
use crate::syntax::csv::is_blank;
use crate::text::quoted;

/// A job's row, before its numbers are read.
pub(super) struct Cells {
    pub(super) job: JobId,
    pub(super) start: Span,
    pub(super) end: Option<Span>,
    pub(super) machine: Option<Span>,
}

pub(super) struct Parser<'a> {
    pub(super) jobs: &'a Jobs,
    pub(super) text: &'a Text,
    pub(super) found: Findings,
    /// Whether the answer names jobs that are done by now.
    names_done_jobs: bool,
    /// Whether it names jobs by their aliases.
    has_aliases: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(jobs: &'a Jobs, text: &'a Text, notes: Vec<Diagnostic>) -> Self {
        let found = Findings { notes, ..Findings::default() };
        Self { jobs, text, found, names_done_jobs: false, has_aliases: false }
    }

    /// Sets aside what the answer says of jobs other than these.
    pub(super) fn finish(mut self, mut content: Content) -> (Content, Findings) {
        if self.names_done_jobs || self.has_aliases {
            self.found.claims = Default::default();
        }
        if self.has_aliases {
            let message = "this answer names rows or nodes that are no jobs of their own, so only \
                           its order is used, and not its times or its cost";
            self.found.notes.push(Diagnostic::warning(message).in_file(&self.text.name));
            let mut order = content.order(self.jobs.instance());
            let mut is_named = vec![false; self.jobs.instance().len()];
            order.retain(|job| !std::mem::replace(&mut is_named[job.index()], true));
            content = Content::Order(order);
        }
        (content, self.found)
    }

    /// The job with exactly this id.
    pub(super) fn job(&mut self, id: &str) -> Option<JobId> {
        if let Some(job) = self.jobs.by_id(id) {
            return Some(job);
        }
        if let Some((_, job)) = self.jobs.alias(id) {
            self.has_aliases = true;
            return *job;
        }
        if self.jobs.is_done(id) {
            self.names_done_jobs = true;
        } else {
            self.found.unknown.push(id.to_owned());
        }
        None
    }

    /// An id that a person or a spreadsheet may have padded or quoted, or a label.
    pub(super) fn typed_job(&mut self, id: &str) -> Option<JobId> {
        let (jobs, trimmed) = (self.jobs, id.trim_matches(is_blank));
        let by_id =
            [id, trimmed, trimmed.trim_matches('"')].into_iter().find_map(|id| jobs.by_id(id));
        by_id.or_else(|| jobs.by_label(trimmed)).or_else(|| self.job(trimmed))
    }

    /// Reads the numbers of a schedule. `separator` is that of its table, if it is one.
    pub(super) fn timed(
        &mut self,
        cells: &[Cells],
        separator: Option<u8>,
    ) -> Result<Content, Diagnostic> {
        let places: Vec<Span> =
            cells.iter().flat_map(|row| [row.start, row.end.unwrap_or_default()]).collect();
        let tick_places = self.jobs.scale().time_places + EXTRA_PLACES;
        let ticks = |time| count(time, tick_places);
        let times = Vec::from_iter(self.times(&places, separator).into_iter().map(|it| ticks(it?)));
        let mut rows = Vec::with_capacity(cells.len());
        for (row, times) in cells.iter().zip(times.chunks_exact(2)) {
            let takes_time = self.jobs.instance().duration(row.job) > 0;
            let machine = row.machine.filter(|_| takes_time);
            rows.push(Row {
                job: row.job,
                start: self.accepted(row.start, times[0])?,
                end: row.end.map(|end| self.accepted(end, times[1])).transpose()?,
                machine: machine.map(|place| self.machine(place)).transpose()?,
            });
        }
        if restore_times(self.jobs, &mut rows) {
            self.found.notes.push(self.text.note(
                "its times were rounded to 64-bit floats; the lost digits are taken from the jobs",
            ));
        }
        Ok(Content::Timed(rows))
    }

    /// Reads times as one column of a job table, in the jobs' unit.
    fn times(
        &mut self,
        places: &[Span],
        separator: Option<u8>,
    ) -> Vec<Result<Decimal, Unreadable>> {
        let (jobs, text) = (self.jobs, self.text);
        if separator.is_none() {
            // In JSON, a point is always the decimal mark.
            let plain = |place: &Span| match place.is_empty() {
                true => Ok(Decimal::default()),
                false => Decimal::parse(text.at(*place)).ok_or(Unreadable::Malformed),
            };
            let times: Vec<_> = places.iter().map(plain).collect();
            if !times.contains(&Err(Unreadable::Malformed)) {
                return times;
            }
        }
        // If all the jobs fit in less than a thousand, `1,125` is not a time of over a thousand.
        let instance = jobs.instance();
        let latest = instance.jobs().map(|job| instance.release(job)).max().unwrap_or(0);
        let is_short = jobs.units().time(latest + instance.total_duration()).to_f64() < 1000.0;
        let comma_is_likely = separator == Some(b';')
            || (is_short && places.iter().any(|&place| text.at(place).contains(',')));
        let (unit, hours_per_day) = (jobs.units().time_unit, jobs.origin.hours_per_day);
        let cells = Vec::from_iter(places.iter().map(|&place| text.at(place)));
        crate::read::times(&cells, unit, hours_per_day, if comma_is_likely { ',' } else { '.' })
    }

    /// A machine that is not a whole number is a fault of the answer.
    fn machine(&mut self, place: Span) -> Result<usize, Diagnostic> {
        let number = Decimal::parse(&self.text.at(place).replace(',', "."));
        if number.is_some_and(|number| !number.is_exact_in(0)) {
            let (cell, line) = (quoted(self.text.at(place)), self.text.line(place).0);
            let message = format!("the machine {cell} on line {line} is not a whole number");
            self.found.faults.push(Fault::general("number", message));
            return Ok(0);
        }
        let number = number.ok_or(Unreadable::Malformed).and_then(|number| count(number, 0));
        let machine = self.accepted(place, number)?;
        Ok(usize::try_from(machine).unwrap_or(usize::MAX))
    }

    /// The `number` that was read at `place`. One out of range is a fault of the answer, not of the
    /// file, and counts as 0.
    pub(super) fn accepted(
        &mut self,
        place: Span,
        number: Result<u128, Unreadable>,
    ) -> Result<u128, Diagnostic> {
        let text = self.text;
        let cell = || quoted(text.at(place));
        let why = match if place.is_empty() { Err(Unreadable::Malformed) } else { number } {
            Ok(number) => return Ok(number),
            Err(Unreadable::Negative) => "negative",
            Err(Unreadable::TooLarge) => "too large",
            Err(_) => {
                return Err(text.error(place, format!("expected a number, and found {}", cell())));
            }
        };
        let message = format!("{} on line {} is {why}", cell(), text.line(place).0);
        self.found.faults.push(Fault::general("number", message));
        Ok(0)
    }
}
