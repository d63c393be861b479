//! Builds the instance from a draft and its numbers, and finds the place of any fault in it.

use wct::{Error, JobId, Keys, Scale};

use super::draft::Draft;
use super::numbers::Numbers;
use super::part::Part;
use super::splice::splice;
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::jobs::{Jobs, Origin, rounding_note};
use crate::read::options::Reader;
use crate::read::table::{Link, Standing};
use crate::read::unit::Unit;
use crate::setting::Flag;
use crate::text::{counted, printable, quoted};

/// A longer cycle is shown by its ends.
const LONGEST_SHOWN_CYCLE: usize = 20;

/// Where the jobs are in their table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origins {
    /// For each job its row, if it has one.
    pub rows: Vec<Option<u32>>,
    /// The column that names them, if one does.
    pub names: Option<usize>,
}

pub(super) fn build(
    mut draft: Draft,
    mut numbers: Numbers,
    parts: &[Part],
    reader: &Reader,
    log: &mut Log,
) -> Result<(Jobs, Origins), ReadError> {
    let time_unit = numbers.unit.map(Unit::name);
    if !numbers.releases.list.is_empty() {
        numbers.releases.resize(draft.len());
    }
    let [durations, weights, mut releases] =
        [numbers.durations, numbers.weights, numbers.releases].map(|it| it.list);
    let stays = splice(&mut draft, &weights, &mut releases);
    let entries = Vec::from_iter((0..draft.len()).filter(|&entry| stays[entry as usize]));
    let is_whole = entries.len() == stays.len();
    let mut job_of = vec![None; if is_whole { 0 } else { stays.len() }];
    for (&entry, job) in entries.iter().zip(0..).filter(|_| !is_whole) {
        job_of[entry as usize] = Some(JobId::new(job));
    }
    let job = |entry: u32| if is_whole { Some(JobId::new(entry)) } else { job_of[entry as usize] };

    // The links turn into the arcs where they lie. A cycle's error needs only those whose line is not
    // that of the job that waits.
    let links = std::mem::take(&mut draft.links);
    let is_elsewhere = |link: &Link| link.line != own_line(&draft, parts, link.after);
    draft.links = links.iter().copied().filter(is_elsewhere).collect();
    let arcs = links.into_iter().filter_map(|it| job(it.before).zip(job(it.after))).collect();
    let numbers = wct::Numbers {
        durations: kept(durations, &stays),
        weights: kept(weights, &stays),
        releases: kept(releases, &stays),
        arcs,
        refuses_loss: !reader.allow_rounding,
        is_for_makespan: reader.is_for_makespan,
        ..wct::Numbers::default()
    };
    let scaled = numbers
        .scaled(Scale::default())
        .map_err(|error| explain(&draft, parts, error.map(|job| entries[job.index()])))?;
    log.notes.extend(rounding_note(&scaled));

    let main = &parts[0];
    let names = || main.table.aliases.iter().chain(&main.table.former_ids);
    let rows = if names().next().is_none() { Vec::new() } else { main.entries() };
    let mut aliases = Vec::from_iter(
        names().map(|(name, row)| (name.clone(), rows[*row as usize].and_then(job))),
    );
    let left_out =
        (0..draft.len()).filter(|&it| job(it).is_none() && draft.origins[it as usize].is_some());
    aliases.extend(left_out.map(|entry| (draft.ids.of(entry).to_owned(), None)));
    let rows = entries.iter().map(|&entry| draft.own_row(entry)).collect();
    let done = (0..draft.len()).filter(|&it| draft.standings[it as usize] == Standing::Done);
    let name = |entry| draft.label(entry).filter(|_| !main.table.has_rules_as_labels);
    let done_names = done.map(|it| name(it).unwrap_or(draft.ids.of(it)).to_owned()).collect();
    let origins = Origins { rows, names: main.roles.names().next() };
    if !draft.labels.is_empty() {
        draft.labels.resize(stays.len(), String::new());
    }
    let origin = Origin {
        file: main.table.name.clone(),
        labels: kept(draft.labels, &stays),
        opaque_ids: main.table.has_opaque_ids,
        rules_as_labels: main.table.has_rules_as_labels,
        done_names,
        notes: std::mem::take(&mut log.notes),
        on_machines: std::mem::take(&mut log.on_machines),
        hours_per_day: reader.hours_per_day,
        aliases,
    };
    let ids = match is_whole {
        true => draft.ids.keys,
        false => Keys::distinct(entries.iter().map(|&it| draft.ids.of(it).to_owned()).collect()),
    };
    Ok((Jobs::of_file(ids, scaled, time_unit, origin), origins))
}

fn kept<T>(mut list: Vec<T>, stays: &[bool]) -> Vec<T> {
    if stays.contains(&false) {
        let mut stays = stays.iter();
        list.retain(|_| stays.next() == Some(&true));
    }
    list
}

/// The line of the row of `entry`, or 0 if it has none.
#[inline]
fn own_line(draft: &Draft, parts: &[Part], entry: u32) -> u32 {
    draft.own_row(entry).map_or(0, |row| parts[0].table.rows[row as usize].line)
}

/// An error at the row of `entry`.
fn at(draft: &Draft, parts: &[Part], entry: u32, message: String) -> Diagnostic {
    match draft.origins[entry as usize] {
        Some((part, row)) => parts[usize::from(part)].table.error_at(row, None, message),
        None => parts[0].table.error(message),
    }
}

fn explain(draft: &Draft, parts: &[Part], error: Error<u32>) -> ReadError {
    let shown = |entry: u32| draft.shown(entry, &parts[0].table);
    let Error::Cycle { jobs } = &error else {
        let is_total = matches!(error, Error::TotalDuration { .. } | Error::TotalWeight { .. });
        let message = error.clone().map(shown).to_string();
        let first = error.jobs().first().copied();
        let diagnostic =
            first.map_or(parts[0].table.error(&message), |it| at(draft, parts, it, message));
        let rounding = matches!(error, Error::TooSmall { .. }).then(|| Flag::AllowRounding.on());
        let diagnostic = diagnostic.help(if is_total { "use a larger unit" } else { "" });
        return diagnostic.answer("round it", rounding).into();
    };
    let mut steps = Vec::from_iter(jobs.iter().copied().zip(jobs.iter().copied().cycle().skip(1)));
    let mut walk = Vec::from_iter(jobs.iter().chain(&jobs[..1]).map(|&it| printable(shown(it))));
    if jobs.len() > LONGEST_SHOWN_CYCLE {
        let middle = LONGEST_SHOWN_CYCLE / 2..jobs.len() - LONGEST_SHOWN_CYCLE / 2;
        steps.drain(middle.clone());
        walk.splice(middle, ["…".into()]);
    }
    let message = format!(
        "the prerequisites form a cycle of {}: {}",
        counted(jobs.len(), "job"),
        walk.join(" → ")
    );
    let mut diagnostic = at(draft, parts, jobs[0], message).help("remove one of these links");
    for (before, after) in steps {
        let link = draft.links.iter().find(|link| (link.before, link.after) == (before, after));
        let line = match link.map_or(own_line(draft, parts, after), |link| link.line) {
            0 => String::new(),
            line => format!("line {line}: "),
        };
        diagnostic = diagnostic.detail(format!(
            "{line}{} waits for {}",
            quoted(shown(after)),
            quoted(shown(before))
        ));
    }
    ReadError::of_cycle(diagnostic, jobs.iter().map(|&it| draft.ids.of(it).to_owned()).collect())
}
