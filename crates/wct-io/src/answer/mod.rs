//! Answers that come back in: to be checked, or to start from.

mod read;
mod verdict;
mod wording;

use verdict::Fault;
pub use verdict::Verdict;

use wct::{Flow, JobId};

use crate::diagnostic::{Diagnostic, ReadError};
use crate::{Jobs, Source};

/// A schedule, an order, or a certified decomposition, read against the [`Jobs`] that it is for.
#[derive(Clone, Debug)]
pub struct Answer<'a> {
    jobs: &'a Jobs,
    content: Content,
    /// Ids that belong to no job.
    unknown: Vec<String>,
    /// Faults that showed while reading.
    faults: Vec<Fault>,
    claims: Claims,
    notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
enum Content {
    Order(Vec<JobId>),
    Timed(Vec<Row>),
    Blocks(Vec<Vec<JobId>>, Vec<Flow>),
}

/// Times are in 10^-9 of the file's unit.
#[derive(Clone, Copy, Debug)]
struct Row {
    job: JobId,
    start: u128,
    end: Option<u128>,
    machine: Option<usize>,
}

/// What the answer says of itself, as it is written.
#[derive(Clone, Debug, Default)]
struct Claims {
    cost: Option<String>,
    lower_bound: Option<String>,
    is_optimal: bool,
    /// Each block's duration and weight.
    totals: Vec<[Option<String>; 2]>,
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
        let (unknown, faults, claims, mut notes) = Default::default();
        let text = source.decode(&mut notes)?;
        let mut answer =
            Self { jobs, content: Content::Order(Vec::new()), unknown, faults, claims, notes };
        answer.content = answer.parse(&text)?;
        Ok(answer)
    }

    /// What was assumed while reading.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// The ids in the answer that belong to no job.
    pub fn unknown_ids(&self) -> &[String] {
        &self.unknown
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
