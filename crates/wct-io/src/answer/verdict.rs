//! What a check found.

use wct::{JobId, Schedule, Score};

use super::fault::Fault;
use crate::diagnostic::Diagnostic;
use crate::jobs::{Jobs, Units};

/// How many jobs a comparison names.
const NAMED_JOBS: usize = 5;

/// Whether an answer is valid, and how good it is. A [`Writer`](crate::Writer) shows it.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) faults: Vec<Fault>,
    pub(crate) is_certificate: bool,
    pub(crate) lower_bound: Option<i128>,
    /// Of a best closure that is proven.
    pub(crate) best_weight: Option<i64>,
    pub(crate) score: Option<Comparison>,
    /// May be finer than those of the jobs, if the answer's times are.
    pub(crate) units: Units,
    /// Those of the answer.
    pub(crate) notes: Vec<Diagnostic>,
}

impl Verdict {
    /// Whether nothing is wrong.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    /// What is wrong, one sentence each.
    pub fn violations(&self) -> impl ExactSizeIterator<Item = &str> {
        self.faults.iter().map(|fault| fault.message.as_str())
    }
}

/// How a valid schedule compares with the solver's.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) cost: i128,
    pub(crate) best_cost: i128,
    /// The jobs that gain most, largest first.
    pub(crate) gains: Vec<Gain>,
}

/// A job that costs less in the best plan: it ends earlier there, or later if its weight is negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    pub(crate) job: JobId,
    pub(crate) saving: i128,
    pub(crate) end: u64,
    pub(crate) best_end: u64,
}

impl Comparison {
    pub(super) fn of(score: &Score, jobs: &Jobs) -> Self {
        let gain = |(job, saving)| {
            let end_in = |schedule: &Schedule| schedule.slot(job).map_or(0, |slot| slot.end());
            let (end, best_end) = (end_in(score.schedule()), end_in(score.best().schedule()));
            Gain { job, saving, end, best_end }
        };
        let savings = score.best().savings_over(jobs.instance(), score.schedule());
        let gains = savings.into_iter().take(NAMED_JOBS).map(gain).collect();
        Self { cost: score.cost(), best_cost: score.best().cost(), gains }
    }
}
