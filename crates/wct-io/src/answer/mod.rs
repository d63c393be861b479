//! Answers that come back in: to be checked, or to start from.

mod content;
mod fault;
mod judge;
mod read;
mod verdict;

pub use verdict::Verdict;
use wct::{JobId, SolveError, Solver};

use self::content::{Content, Findings};
use crate::diagnostic::{Diagnostic, ReadError};
use crate::{Jobs, Source};

/// A schedule, an order, or a certified decomposition, read against the [`Jobs`] that it is for.
#[derive(Clone, Debug)]
pub struct Answer<'a> {
    jobs: &'a Jobs,
    content: Content,
    found: Findings,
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
        let mut found = Findings::default();
        let text = source.decode(&mut found.notes)?;
        let content = read::parse(&text, jobs, &mut found)?;
        Ok(Self { jobs, content, found })
    }

    /// Lists everything that is wrong with the answer on this many machines. A valid schedule or
    /// order gets its [`Score`](wct::Score) from a solver, which `configure` may set up.
    ///
    /// # Errors
    ///
    /// If the solver's settings are invalid.
    pub fn check(
        &self,
        machines: usize,
        configure: impl FnOnce(Solver) -> Solver,
    ) -> Result<Verdict, SolveError> {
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
        match &self.content {
            Content::Order(order) => order.clone(),
            Content::Blocks(blocks, _) => blocks.concat(),
            Content::Timed(rows) => {
                let mut rows = rows.clone();
                rows.sort_by_key(|row| (row.start, self.jobs.instance.duration(row.job) > 0));
                rows.iter().map(|row| row.job).collect()
            }
        }
    }
}
