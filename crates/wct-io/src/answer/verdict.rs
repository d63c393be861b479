//! What a check found.

use wct::JobId;

use super::fault::Fault;
use crate::jobs::Units;

/// How a valid schedule compares with the solver's.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) cost: u128,
    pub(crate) best_cost: u128,
    /// The jobs that gain most: the saving, the end in the answer and the end in the best plan.
    pub(crate) jobs: Vec<(JobId, u128, u64, u64)>,
}

/// Whether an answer is valid, and how good it is. A [`Writer`](crate::Writer) shows it.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) faults: Vec<Fault>,
    pub(crate) is_certificate: bool,
    pub(crate) lower_bound: Option<u128>,
    pub(crate) score: Option<Comparison>,
    /// May be finer than those of the jobs, if the answer's times are.
    pub(crate) units: Units,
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
