//! The benchmark formats of project scheduling: PSPLIB and Patterson's.
//!
//! Jobs are numbered from 1. The counts in a header are checked against what follows, and never
//! decide an allocation.

use wct::Decimal;

use crate::diagnostic::{Diagnostic, Log};
use crate::read::table::{Link, Shape, Standing, Table, Value};
use crate::setting::Flag;
use crate::source::{Span, Text};
use crate::text::quoted;

/// Whole numbers, separated by white space.
struct Words<'t> {
    text: &'t Text,
    part: &'t str,
    words: std::str::SplitWhitespace<'t>,
}

impl<'t> Words<'t> {
    fn new(text: &'t Text, part: &'t str) -> Self {
        Self { text, part, words: part.trim_end_matches('\u{1a}').split_whitespace() }
    }

    fn next(&mut self, what: &str) -> Result<Number<'t>, Diagnostic> {
        let Some(word) = self.words.next() else {
            let last = self.part.split_whitespace().next_back().unwrap_or(self.part);
            let error = self.text.error_at(last, format!("{what} is missing after this"));
            return Err(error.help("the file may be cut short, or a count in it may be wrong"));
        };
        let error =
            || self.text.error_at(word, format!("expected {what}, and found {}", quoted(word)));
        Ok((word.parse().map_err(|_| error())?, word))
    }

    fn end(&mut self, what: &str) -> Result<(), Diagnostic> {
        let Some(word) = self.words.next() else { return Ok(()) };
        let error = self.text.error_at(word, format!("there is more after {what}"));
        Err(error.help("a count before it may be wrong"))
    }

    /// Reads a count, and that many successors.
    fn successors(&mut self) -> Result<Vec<Number<'t>>, Diagnostic> {
        (0..self.next("the number of successors")?.0).map(|_| self.next("a successor")).collect()
    }
}

/// A number, and its place.
type Number<'t> = (usize, &'t str);

struct Job<'t> {
    duration: Option<usize>,
    place: &'t str,
    successors: Vec<Number<'t>>,
}

pub(super) fn read_patterson(text: &Text, log: &mut Log) -> Result<Table, Diagnostic> {
    let (mut numbers, mut jobs) = (Words::new(text, &text.body), Vec::new());
    let (count, resources) =
        (numbers.next("the number of jobs")?.0, numbers.next("the number of resources")?.0);
    for _ in 0..resources {
        numbers.next("a resource's capacity")?;
    }
    for number in 1..=count {
        let (duration, place) =
            numbers.next(&format!("the duration of job {number} of {count}"))?;
        for _ in 0..resources {
            numbers.next("a demand for a resource")?;
        }
        jobs.push(Job { duration: Some(duration), place, successors: numbers.successors()? });
    }
    numbers.end("the last job")?;
    table(text, &jobs, resources > 0, log)
}

/// A file of the multi-mode kind is refused, unless the format `is_chosen` and no job uses that.
pub(super) fn read_psplib(
    text: &Text,
    is_chosen: bool,
    log: &mut Log,
) -> Result<Table, Diagnostic> {
    let mut jobs = Vec::new();
    for line in section(text, "PRECEDENCE RELATIONS:")? {
        let mut numbers = Words::new(text, line);
        let ((number, place), (modes, modes_place)) =
            (numbers.next("a job's number")?, numbers.next("the number of modes")?);
        if modes != 1 {
            let message = format!("job {number} has {modes} modes, each with its own duration");
            let help = "choosing among modes is another problem; use a single-mode (.sm) file";
            return Err(text.error_at(modes_place, message).help(help));
        }
        if number != jobs.len() + 1 {
            return Err(text.error_at(place, format!("expected job {}", jobs.len() + 1)));
        }
        jobs.push(Job { duration: None, place, successors: numbers.successors()? });
        numbers.end("the last successor")?;
    }
    for line in section(text, "REQUESTS/DURATIONS:")? {
        let mut numbers = Words::new(text, line);
        let job = index(text, numbers.next("a job's number")?, jobs.len())?;
        numbers.next("the mode")?;
        jobs[job as usize].duration = Some(numbers.next("the duration")?.0);
    }
    let header_count = |name: &str| {
        let mut lines = text.body.split(['\n', '\r']);
        let line = lines.find(|line| line.trim_start_matches([' ', '-']).starts_with(name))?;
        line.rsplit(':').next()?.split_whitespace().next()
    };
    // Only a choice of modes can change how much of such a resource is used.
    if let Some(count) = header_count("nonrenewable").filter(|&count| count != "0" && !is_chosen) {
        let message = "this is a multi-mode project, where a job may have several modes that trade duration for resources";
        let error = text.error_at(count, message);
        let answer = "each job here has only one mode, so read it all the same";
        return Err(error.answer(answer, [Flag::InputFormat.with("psplib")]));
    }
    let stated = header_count("jobs");
    if let Some(stated) = stated.filter(|stated| stated.parse() != Ok(jobs.len())) {
        let message =
            format!("the header counts {} jobs, but {} are listed", quoted(stated), jobs.len());
        return Err(text.error_at(stated, message));
    }
    table(text, &jobs, true, log)
}

fn index(text: &Text, (number, place): Number, jobs: usize) -> Result<u32, Diagnostic> {
    let index = number.checked_sub(1).filter(|&index| index < jobs);
    Ok(index.ok_or_else(|| text.error_at(place, format!("there is no job {number}")))? as u32)
}

/// The lines of numbers between `title` and the next row of stars.
fn section<'t>(text: &'t Text, title: &str) -> Result<impl Iterator<Item = &'t str>, Diagnostic> {
    let content = text.body.split_once(title).and_then(|(_, rest)| rest.split_once('*'));
    let missing = || {
        Diagnostic::error(format!("the section {title} is missing or cut short"))
            .in_file(&text.name)
    };
    let lines = content.ok_or_else(missing)?.0.split(['\n', '\r']);
    Ok(lines.filter(|line| {
        !line.trim().is_empty()
            && !line.trim_start().starts_with("jobnr")
            && !line.starts_with("--")
    }))
}

fn table(
    text: &Text,
    jobs: &[Job],
    has_resources: bool,
    log: &mut Log,
) -> Result<Table, Diagnostic> {
    let (mut table, mut lines) = (Table::new(&text.name, Shape::Nodes), text.lines());
    let [ids, durations] = ["id", "duration"].map(|it| table.add_column(it));
    let number = |number: usize| Value::Number(Decimal::new(number as u64, 0), None);
    for (at, job) in jobs.iter().enumerate() {
        let row = table.add_row_on(lines.at(text.span_of(job.place, Span::default()).start));
        table.push(row, ids, number(at + 1));
        job.duration.into_iter().for_each(|it| table.push(row, durations, number(it)));
        if job.duration == Some(0) && (at == 0 || at + 1 == jobs.len()) {
            table.rows[at].standing = Standing::Dummy;
            log.note(text.note("the dummy jobs at the start and the end weigh 0"));
        }
        for &successor in &job.successors {
            let (after, line) = (index(text, successor, jobs.len())?, table.rows[at].line);
            table.arcs.push(Link { before: row, after, line });
        }
    }
    if has_resources {
        log.note(text.note("resources are ignored").assumed());
    }
    Ok(table)
}
