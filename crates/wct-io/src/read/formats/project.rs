//! The benchmark formats of project scheduling: PSPLIB and Patterson's.
//!
//! Jobs are numbered from 1. The counts in a header are checked against what follows, and never
//! decide an allocation.

use super::draft::{Draft, Numbers, Quantity, Standing};
use crate::diagnostic::{Diagnostic, Log};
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

    fn next(&mut self, what: &str) -> Result<(usize, Span), Diagnostic> {
        let Some(word) = self.words.next() else {
            let last = self.part.split_whitespace().next_back().unwrap_or(self.part);
            let error = self.text.error(
                self.text.span_of(last, Span::default()),
                format!("{what} is missing after this"),
            );
            return Err(error.help("the file may be cut short, or a count in it may be wrong"));
        };
        let span = self.text.span_of(word, Span::default());
        let number = word.parse().map_err(|_| {
            self.text.error(span, format!("expected {what}, and found {}", quoted(word)))
        })?;
        Ok((number, span))
    }

    fn end(&mut self, what: &str) -> Result<(), Diagnostic> {
        let surplus = |word| {
            self.text
                .error(
                    self.text.span_of(word, Span::default()),
                    format!("there is more after {what}"),
                )
                .help("a count before it may be wrong")
        };
        self.words.next().map_or(Ok(()), |word| Err(surplus(word)))
    }

    /// Reads a count, and that many successors of `job`.
    fn successors(&mut self, job: u32, links: &mut Vec<(u32, Span)>) -> Result<(), Diagnostic> {
        for _ in 0..self.next("the number of successors")?.0 {
            links.push((job, self.next("a successor")?.1));
        }
        Ok(())
    }
}

pub(super) fn read_patterson(draft: &mut Draft, log: &mut Log) -> Result<(), Diagnostic> {
    let (mut numbers, mut links) = (Words::new(draft.text, &draft.text.body), Vec::new());
    let (jobs, resources) =
        (numbers.next("the number of jobs")?.0, numbers.next("the number of resources")?.0);
    for _ in 0..resources {
        numbers.next("a resource's capacity")?;
    }
    let mut durations = Numbers::default();
    for number in 1..=jobs {
        let (_, duration) = numbers.next(&format!("the duration of job {number} of {jobs}"))?;
        let job = draft.push(number.to_string().into(), duration);
        durations.add(job, duration);
        for _ in 0..resources {
            numbers.next("a demand for a resource")?;
        }
        numbers.successors(job, &mut links)?;
    }
    numbers.end("the last job")?;
    finish(draft, durations, &links, resources > 0, log);
    Ok(())
}

/// A file of the multi-mode kind is refused, unless the format `is_chosen` and no job uses that.
pub(super) fn read_psplib(
    draft: &mut Draft,
    is_chosen: bool,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let (text, mut links) = (draft.text, Vec::new());
    for line in section(text, "PRECEDENCE RELATIONS:")? {
        let mut numbers = Words::new(text, line);
        let ((number, place), (modes, modes_place)) =
            (numbers.next("a job's number")?, numbers.next("the number of modes")?);
        if modes != 1 {
            let error = text.error(
                modes_place,
                format!("job {number} has {modes} modes, each with its own duration"),
            );
            return Err(
                error.help("choosing among modes is another problem; use a single-mode (.sm) file")
            );
        }
        if let Some(job) = draft.define(number.to_string().into(), place, log) {
            numbers.successors(job, &mut links)?;
            numbers.end("the last successor")?;
        }
    }
    let mut durations = Numbers::default();
    for line in section(text, "REQUESTS/DURATIONS:")? {
        let mut numbers = Words::new(text, line);
        let (number, place) = numbers.next("a job's number")?;
        let job = draft
            .ids
            .find(&number.to_string())
            .ok_or_else(|| draft.unknown(text.at(place), place))?;
        numbers.next("the mode")?;
        durations.add(job, numbers.next("the duration")?.1);
    }
    let header_count = |name: &str| {
        let line = text
            .body
            .split(['\n', '\r'])
            .find(|line| line.trim_start_matches([' ', '-']).starts_with(name))?;
        line.rsplit(':').next()?.split_whitespace().next()
    };
    // Only a choice of modes can change how much of such a resource is used.
    if let Some(count) = header_count("nonrenewable").filter(|&count| count != "0" && !is_chosen) {
        let message = "this is a multi-mode project, where a job may have several modes that trade duration for resources";
        let help = "choosing modes is another problem; each job here has only one, so --input-format psplib reads it all the same";
        return Err(text.error(text.span_of(count, Span::default()), message).help(help));
    }
    let stated = header_count("jobs");
    if let Some(stated) = stated.filter(|stated| stated.parse() != Ok(draft.ids.len())) {
        let message = format!(
            "the header counts {} jobs, but {} are listed",
            quoted(stated),
            draft.ids.len()
        );
        return Err(text.error(text.span_of(stated, Span::default()), message));
    }
    draft.has_columns = true;
    finish(draft, durations, &links, true, log);
    Ok(())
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

fn finish(
    draft: &mut Draft,
    durations: Numbers,
    links: &[(u32, Span)],
    has_resources: bool,
    log: &mut Log,
) {
    let text = draft.text;
    for &(job, place) in links {
        match draft.ids.find(text.at(place).trim_start_matches('0')) {
            Some(successor) => draft.link(job, successor, place),
            None => log.error(|| draft.unknown(text.at(place), place)),
        }
    }
    let is_an_end = |job: u32| job == 0 || job as usize + 1 == draft.len();
    let dummies = durations
        .cells
        .iter()
        .filter(|cell| is_an_end(cell.row) && text.at(cell.span).parse() == Ok(0));
    let dummies: Vec<u32> = dummies.map(|cell| cell.row).collect();
    dummies.iter().for_each(|&job| draft.set_standing(job, Standing::Dummy));
    draft.numbers(Quantity::Duration).push(durations);
    if has_resources {
        log.notes.push(text.note("resources are ignored"));
    }
    if !dummies.is_empty() {
        log.notes.push(text.note("the dummy jobs at the start and the end weigh 0"));
    }
}
