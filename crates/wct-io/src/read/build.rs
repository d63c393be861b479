//! Builds the instance from a draft and its numbers, and finds the place of any fault in it.

use wct::{Decimal, Error, JobId, Keys, Numbers, Scale};

use super::draft::{Draft, Standing};
use super::numbers::values::Values;
use super::options::Reader;
use super::splice::splice;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::jobs::{Jobs, Origin};
use crate::source::Span;
use crate::text::{counted, printable};

/// A cycle shows the text of this many arcs.
const MARKED_ARCS: usize = 12;
/// A cycle of more jobs than this is shown by its ends.
const LONGEST_SHOWN_CYCLE: usize = 100;

/// The jobs, and where each is first named.
pub(super) fn build(
    mut draft: Draft,
    mut values: Values,
    reader: &Reader,
    mut notes: Vec<Diagnostic>,
) -> Result<(Jobs, Vec<Span>), ReadError> {
    // The entry of the draft that each job is, and the job that each entry is.
    let mut entries: Vec<u32> = draft.jobs().collect();
    if draft
        .jobs()
        .any(|entry| matches!(draft.standing(entry), Standing::Junction | Standing::Done))
    {
        let stays = splice(&mut draft, &mut values);
        entries.retain(|&entry| stays[entry as usize]);
    }
    let mut job_of = vec![None; draft.len()];
    entries
        .iter()
        .zip(0..)
        .for_each(|(&entry, job)| job_of[entry as usize] = Some(JobId::new(job)));
    let is_whole = entries.len() == draft.len();
    let job = |entry: u32| if is_whole { Some(JobId::new(entry)) } else { job_of[entry as usize] };
    let kept = |mut list: Vec<Decimal>| {
        let mut jobs = job_of.iter();
        list.retain(|_| jobs.next().is_some_and(Option::is_some));
        list
    };
    let numbers = Numbers {
        durations: kept(values.durations),
        weights: kept(values.weights),
        releases: kept(values.releases),
        arcs: draft.links.iter().filter_map(|link| job(link.before).zip(job(link.after))).collect(),
        ..Numbers::default()
    };
    let time_unit = values.time_unit;
    let scaled =
        numbers.scaled(Scale::default()).map_err(|error| explain(&draft, &entries, error))?;
    if let Some(job) = scaled.rounded.first() {
        let message = "numbers like this job's are rounded, so that their total stays below 2^63";
        notes.push(draft.text.warning(draft.places[entries[job.index()] as usize], message));
    }
    let ids = Keys::distinct(entries.iter().map(|&entry| draft.ids.of(entry).to_owned()).collect());

    let mut aliases: Vec<_> =
        draft.aliases.iter().map(|(name, entry)| (name.clone(), job(*entry))).collect();
    let left_out = draft.jobs().filter(|&entry| job(entry).is_none());
    aliases.extend(left_out.map(|entry| (draft.ids.of(entry).to_owned(), None)));
    let mut labels = draft.take_labels();
    if !labels.is_empty() {
        labels.resize(draft.len(), String::new());
        labels = entries.iter().map(|&entry| std::mem::take(&mut labels[entry as usize])).collect();
    }
    let origin = Origin {
        file: draft.text.name.clone(),
        labels,
        opaque_ids: draft.opaque_ids,
        notes,
        hours_per_day: reader.hours_per_day,
        aliases,
    };
    let places = entries.iter().map(|&entry| draft.places[entry as usize]).collect();
    Ok((Jobs::of_file(ids, scaled, time_unit, origin), places))
}

fn explain(draft: &Draft, entries: &[u32], error: Error) -> ReadError {
    let entry = |job: JobId| entries[job.index()];
    if let Error::Cycle { jobs } = &error {
        let jobs: Vec<u32> = jobs.iter().map(|&job| entry(job)).collect();
        let members = jobs.iter().map(|&job| {
            (draft.ids.of(job).to_owned(), draft.text.line(draft.places[job as usize]).0)
        });
        return ReadError::of_cycle(cycle(draft, &jobs), members);
    }
    let is_total = matches!(error, Error::TotalDuration { .. } | Error::TotalWeight { .. });
    let message = error.clone().map(|job| draft.shown(entry(job))).to_string();
    let diagnostic = match error.jobs().first() {
        Some(&job) => draft.text.error(draft.places[entry(job) as usize], message),
        None => Diagnostic::error(message).in_file(&draft.text.name),
    };
    diagnostic.help(if is_total { "use a larger unit" } else { "" }).into()
}

fn cycle(draft: &Draft, jobs: &[u32]) -> Diagnostic {
    let name = |job: u32| printable(draft.shown(job)).into_owned();
    let after = |step: usize| jobs[(step + 1) % jobs.len()];
    // For each job of the cycle, the next one and the first link to it.
    let mut next = vec![(u32::MAX, Span::default()); draft.len()];
    (0..jobs.len()).for_each(|step| next[jobs[step] as usize].0 = after(step));
    for link in draft.links.iter().rev() {
        if next[link.before as usize].0 == link.after {
            next[link.before as usize].1 = link.place;
        }
    }
    let is_long = jobs.len() > LONGEST_SHOWN_CYCLE;
    let end = MARKED_ARCS / 2;
    let shown = (0..jobs.len()).filter(|step| !is_long || !(end..jobs.len() - end).contains(step));
    let mut walk: Vec<String> = shown.clone().chain([0]).map(|step| name(jobs[step])).collect();
    let mut size = String::new();
    if is_long {
        walk.insert(end, "…".into());
        size = format!(" of {}", counted(jobs.len(), "job"));
    }
    let mut error =
        Diagnostic::error(format!("the prerequisites form a cycle{size}: {}", walk.join(" → ")));
    for (count, step) in shown.enumerate() {
        let place = next[jobs[step] as usize].1;
        let line = draft.text.line(place).0;
        let says = format!("line {line}: {} waits for {}", name(after(step)), name(jobs[step]));
        error = if count < MARKED_ARCS {
            error.mark(draft.text, place, says)
        } else {
            error.detail(says)
        };
    }
    error.help("remove one of these links")
}
