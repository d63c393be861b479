//! Opens the files that a command reads.

use std::io;
use std::path::Path;

use wct::JobId;
use wct_io::{
    Answer, Diagnostic, Jobs, OutputFormat, Reader, Severity, Source, printable, write_questions,
};

use crate::args::{Common, Objective, Present, Search};
use crate::failure::Failure;
use crate::{names, prompt, terminal};

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

fn open(path: &Path) -> Result<Source, Failure> {
    let source = if is_standard(path) { standard_input() } else { Source::from_path(path) };
    source.map_err(|error| Failure::file("read", path, &error))
}

/// A file behind it is opened as such, so that its size is known before it is read.
fn standard_input() -> io::Result<Source> {
    match same_file::Handle::stdin() {
        Ok(handle) if handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()) => {
            Source::from_file("<stdin>", handle.as_file())
        }
        _ => Source::from_reader("<stdin>", io::stdin().lock()),
    }
}

fn read(path: &Path, search: Option<&Search>, common: &Common) -> Result<Jobs, Failure> {
    let mut reader = Reader::new().with(&common.settings.0)?;
    if let Some(search) = search {
        reader = reader.machines(search.machines);
        if search.objective == Objective::Makespan {
            reader = reader.for_makespan();
        }
    }
    for table in &common.jobs {
        reader = reader.job_table(open(table)?);
    }
    let (source, is_for_a_script) = (open(path)?, common.format() == Some(OutputFormat::Json));
    let jobs = match prompt::is_possible() && common.format.is_none_or(|_| !is_for_a_script) {
        true => prompt::read(reader, &source),
        false => reader.read(source),
    };
    if let (Err(error), true) = (&jobs, is_for_a_script) {
        // The same questions go to standard error, so nothing is lost if this fails.
        _ = write_questions(&mut io::stdout().lock(), error);
    }
    Ok(jobs?)
}

/// Reads the jobs as they stand in the `present`, and shows the notes on them.
pub(crate) fn jobs(
    path: &Path,
    present: &Present,
    search: Option<&Search>,
    common: &Common,
) -> Result<Jobs, Failure> {
    let _span = tracing::info_span!("read").entered();
    let mut jobs = read(path, search, common)?;
    if !present.done.is_empty() {
        jobs = jobs.without(&done(&jobs, &present.done)?);
    }
    if present.now.is_some() || !present.running.is_empty() {
        jobs =
            jobs.at(present.now.as_deref().unwrap_or("0"), &running(&jobs, &present.running)?)?;
        jobs.check_machines(search.map_or(1, |search| search.machines))?;
    }
    show(jobs.notes(), common)?;
    Ok(jobs)
}

fn done(jobs: &Jobs, lists: &[String]) -> Result<Vec<JobId>, Failure> {
    let (left_out, work): (Vec<_>, Vec<_>) = lists
        .iter()
        .flat_map(|list| names::done(jobs, list))
        .partition(|name| jobs.is_left_out(name));
    if let Some(name) = left_out.first() {
        let name = printable(name);
        terminal::say(format_args!("note: `{name}` is no job, so --done has no effect on it"));
    }
    work.into_iter().map(|name| Ok(jobs.find(name)?)).collect()
}

fn running<'a>(jobs: &Jobs, lists: &'a [String]) -> Result<Vec<(JobId, &'a str)>, Failure> {
    let no_time = |item| {
        Failure::Other(format!("--running needs the time that `{item}` has left, as in {item}=3"))
    };
    let mut running = Vec::new();
    for list in lists {
        for (name, remaining) in names::running(jobs, list).map_err(no_time)? {
            running.push((jobs.find(name)?, remaining));
        }
    }
    Ok(running)
}

pub(crate) fn answer<'a>(
    path: &Path,
    jobs: &'a Jobs,
    common: &Common,
) -> Result<Answer<'a>, Failure> {
    let answer = Answer::read(open(path)?, jobs)?;
    show(answer.notes(), common)?;
    Ok(answer)
}

/// The order of an earlier answer, with a note on how far it still fits.
pub(crate) fn earlier_order(answer: &Answer, jobs: &Jobs) -> Vec<JobId> {
    let order = answer.order();
    let gone = answer.unknown_ids().len();
    let new = jobs.instance().len().saturating_sub(order.len());
    if gone + new > 0 {
        terminal::say(format_args!(
            "note: since the earlier answer, jobs added: {new}, jobs removed: {gone}"
        ));
    }
    order
}

/// Under `--strict`, a warning among the `notes` ends the run.
fn show(notes: &[Diagnostic], common: &Common) -> Result<(), Failure> {
    let (refused, others): (Vec<_>, Vec<_>) = notes
        .iter()
        .cloned()
        .partition(|note| common.strict && note.severity() == Severity::Warning);
    terminal::show(&others);
    if refused.is_empty() { Ok(()) } else { Err(Failure::Strict(refused)) }
}
