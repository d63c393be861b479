//! Builds the instance from a draft and its numbers, and finds the place of any fault in it.

use wct::{BuildError, JobId, SignedError, SignedInstance};

use super::draft::{Draft, Standing};
use super::numbers::values::Values;
use super::options::Reader;
use super::splice::splice;
use crate::decimal::Decimal;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::jobs::{Jobs, Origin, Units};
use crate::source::Span;
use crate::text::{counted, printable, quoted};

/// A cycle shows the text of this many arcs.
const MARKED_ARCS: usize = 12;
/// A cycle of more jobs than this is shown by its ends.
const LONGEST_SHOWN_CYCLE: usize = 100;

/// The jobs, and where each is first named.
pub(super) fn build(
    mut draft: Draft,
    mut values: Values,
    reader: &Reader,
    notes: Vec<Diagnostic>,
) -> Result<(Jobs, Vec<Span>), ReadError> {
    draft.ids.drop_index();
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
    let mut builder = SignedInstance::builder();
    builder.reserve(entries.len(), draft.links.len());
    for &entry in &entries {
        let at = entry as usize;
        let job = builder.job(
            draft.ids.of(entry),
            values.durations[at].unsigned_abs(),
            values.weights[at],
        );
        if let Some(release) = values.releases.get(at) {
            builder.release(job, release.unsigned_abs());
        }
        job_of[at] = Some(job);
    }
    let units = values.units;
    drop(values);
    let is_whole = entries.len() == draft.len();
    let job = |entry: u32| if is_whole { Some(JobId::new(entry)) } else { job_of[entry as usize] };
    for (before, after) in
        draft.links.iter().filter_map(|link| job(link.before).zip(job(link.after)))
    {
        builder.before(before, after);
    }
    let instance = builder.build().map_err(|error| explain(&draft, &entries, units, error))?;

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
    Ok((Jobs::of_file(instance, units, origin), places))
}

fn explain(draft: &Draft, entries: &[u32], units: Units, error: SignedError) -> ReadError {
    let at = |job: JobId, message: String| {
        draft.text.error(draft.places[entries[job.index()] as usize], message)
    };
    let too_large = |job: JobId, what: &str, scale: u32| {
        let limit = Decimal::new(i64::MAX.unsigned_abs(), scale).grouped();
        at(job, format!("{what} is too large: it passes the limit of {limit} at this job"))
            .help("use a larger unit")
    };
    let negative = |job: JobId| {
        let id = quoted(draft.shown(entries[job.index()]));
        at(job, format!("{id} has a negative weight, and {}", error.reason()))
    };
    match &error {
        SignedError::Build(BuildError::Cycle { jobs }) => {
            let jobs: Vec<u32> = jobs.iter().map(|job| entries[job.index()]).collect();
            let members = jobs.iter().map(|&job| {
                (draft.ids.of(job).to_owned(), draft.text.line(draft.places[job as usize]).0)
            });
            return ReadError::of_cycle(cycle(draft, &jobs), members);
        }
        &SignedError::Build(BuildError::TotalDuration { job }) => {
            too_large(job, "the total duration", units.time_scale)
        }
        &SignedError::Build(BuildError::TotalWeight { job }) => {
            too_large(job, "the total weight", units.weight_scale)
        }
        &SignedError::Build(BuildError::Release { job }) => {
            too_large(job, "the release date plus the total duration", units.time_scale)
        }
        &SignedError::NoDuration { job } | &SignedError::TooLarge { job } => negative(job),
        &SignedError::Release { job, released } => {
            let place = draft.places[entries[released.index()] as usize];
            negative(job).mark(draft.text, place, "this job has a release date")
        }
        other => Diagnostic::error(other.to_string()).in_file(&draft.text.name),
    }
    .into()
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
