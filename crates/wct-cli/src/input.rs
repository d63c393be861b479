//! Opens the files that a command reads.

use std::path::Path;

use wct::JobId;
use wct_io::{Answer, Jobs, Reader, Source};

use crate::args::Common;
use crate::failure::Failure;
use crate::terminal;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

fn open(path: &Path) -> Result<Source, Failure> {
    let source = if is_standard(path) {
        Source::from_reader("<stdin>", std::io::stdin().lock())
    } else {
        std::fs::File::open(path)
            .and_then(|file| Source::from_reader(path.display().to_string(), file))
    };
    source.map_err(|error| Failure::file("read", path, &error))
}

/// Reads the jobs that are not `done`, and shows the notes on them.
pub(crate) fn jobs(path: &Path, done: &[String], common: &Common) -> Result<Jobs, Failure> {
    let _span = tracing::info_span!("read").entered();
    let mut reader = Reader::new().reverse_edges(common.reverse_edges);
    reader =
        common.input_format.into_iter().fold(reader, |reader, format| reader.format(format.into()));
    reader = common.sheet.iter().fold(reader, Reader::sheet);
    reader =
        common.column.iter().fold(reader, |reader, (role, header)| reader.column(*role, header));
    reader = common.default_duration.iter().fold(reader, Reader::default_duration);
    reader = common.default_weight.iter().fold(reader, Reader::default_weight);
    reader = common.hours_per_day.into_iter().fold(reader, Reader::hours_per_day);
    reader =
        common.jobs.as_deref().map(open).transpose()?.into_iter().fold(reader, Reader::job_table);
    let mut jobs = reader.read(open(path)?)?;
    if !done.is_empty() {
        let mut finished = Vec::new();
        for list in done {
            named(&jobs, list, &[&[',', ';', '\n'], &[' ']], &mut finished)?;
        }
        jobs = jobs.without(&finished);
    }
    terminal::show(jobs.notes());
    Ok(jobs)
}

/// Adds the jobs in `list`. Ids may hold separators, so it is split only as far as it must be.
fn named(
    jobs: &Jobs,
    list: &str,
    separators: &[&[char]],
    found: &mut Vec<JobId>,
) -> Result<(), Failure> {
    match (jobs.find(list), separators) {
        (Ok(job), _) => found.push(job),
        (Err(error), []) => return Err(error.into()),
        (Err(_), [first, rest @ ..]) => {
            for part in list.split(*first).map(str::trim).filter(|part| !part.is_empty()) {
                named(jobs, part, rest, found)?;
            }
        }
    }
    Ok(())
}

pub(crate) fn answer<'a>(path: &Path, jobs: &'a Jobs) -> Result<Answer<'a>, Failure> {
    let answer = Answer::read(open(path)?, jobs)?;
    terminal::show(answer.notes());
    Ok(answer)
}

/// The order of an earlier answer, with a note on how far it still fits.
pub(crate) fn earlier_order(path: &Path, jobs: &Jobs) -> Result<Vec<JobId>, Failure> {
    let answer = answer(path, jobs)?;
    let order = answer.order();
    let (gone, new) =
        (answer.unknown_ids().len(), jobs.instance().len().saturating_sub(order.len()));
    if gone + new > 0 {
        terminal::say(format_args!(
            "note: since the earlier answer, jobs added: {new}, jobs removed: {gone}"
        ));
    }
    Ok(order)
}
