//! Answers that come back in: to be checked, or to start from.

mod claims;
mod content;
mod fault;
mod floats;
mod form;
mod json;
mod judge;
mod parser;
mod printed;
mod strict;
mod table;
mod verdict;

pub(crate) use fault::Fault;
pub use verdict::Verdict;
use wct::{Error, JobId, Solver};

use self::content::{Content, Findings};
use self::parser::Parser;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::jobs::Jobs;
use crate::source::Source;

/// An answer of format version 1 may be for the jobs' numbers rounded to this many decimal places.
const STORED_PLACES: i32 = 9;

/// A schedule, an order, or a certified decomposition or closure, read against the [`Jobs`] that it is for.
#[derive(Clone, Debug)]
pub struct Answer<'a> {
    jobs: &'a Jobs,
    content: Content,
    found: Findings,
    /// The jobs rounded to [`STORED_PLACES`], if that changes them, and the answer as it reads then.
    rounded: Option<(Jobs, Content, Findings)>,
}

impl<'a> Answer<'a> {
    /// Reads the JSON or the CSV of a solution, a list of ids with one on each line, or the JSON of
    /// a decomposition. Ids that `jobs` does not have are no error here; [`check`](Self::check)
    /// reports them.
    ///
    /// # Errors
    ///
    /// If the file is none of those.
    pub fn read(source: Source, jobs: &'a Jobs) -> Result<Self, ReadError> {
        let mut notes = Vec::new();
        let text = source.decode(&mut notes)?;
        let parse = |jobs: &Jobs| {
            let mut parser = Parser::new(jobs, &text, notes.clone());
            form::read(&mut parser).map(|content| parser.finish(content))
        };
        let (content, found) = parse(jobs)?;
        let rounded = jobs.rounded_to(STORED_PLACES).and_then(|rounded| {
            let (content, found) = parse(&rounded).ok()?;
            Some((rounded, content, found))
        });
        Ok(Self { jobs, content, found, rounded })
    }

    /// Lists everything that is wrong with the answer on this many machines. A valid schedule or
    /// order gets its [`Score`](wct::Score) from a solver, which `configure` may set up.
    ///
    /// # Errors
    ///
    /// If the solver's settings are invalid, or there are negative weights and several machines.
    pub fn check(
        &self,
        machines: usize,
        configure: impl FnOnce(Solver) -> Solver,
    ) -> Result<Verdict, Error> {
        let glance =
            |jobs, content, found| judge::verdict(jobs, content, found, machines, |it| it.fast());
        if let Some((rounded, content, found)) = &self.rounded
            && !glance(self.jobs, &self.content, &self.found)?.is_valid()
            && let mut verdict = glance(rounded, content, found)?
            && verdict.is_valid()
        {
            if !verdict.is_certificate {
                let (order, found) = (Content::Order(self.order()), Findings::default());
                verdict = judge::verdict(self.jobs, &order, &found, machines, configure)?;
            }
            let message = "the answer holds for these jobs rounded to nine decimal places";
            verdict.notes.push(Diagnostic::warning(message));
            return Ok(verdict);
        }
        judge::verdict(self.jobs, &self.content, &self.found, machines, configure)
    }

    /// What was assumed while reading.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.found.notes
    }

    /// The ids in the answer that belong to no job.
    pub fn unknown_ids(&self) -> &[String] {
        &self.found.unknown
    }

    /// Its jobs by start time, for [`Solver::start_from`](wct::Solver::start_from).
    pub fn order(&self) -> Vec<JobId> {
        self.content.order(self.jobs.instance())
    }

    /// The machines that it gives its jobs, for [`Solver::keep_machines`](wct::Solver::keep_machines).
    pub fn machines(&self) -> Vec<(JobId, usize)> {
        let Content::Timed(rows) = &self.content else { return Vec::new() };
        rows.iter().filter_map(|row| Some((row.job, row.machine?))).collect()
    }
}
