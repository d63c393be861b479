//! The options of a search, and the thread that it runs on.

use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use wct::{Cancel, JobId, Solution, Solver};
use wct_io::Jobs;

use crate::errors::refused;
use crate::problem::{Machines, with_ids};
use crate::running::{FEW_JOBS, interruptibly};

/// Starting threads takes longer than proving the optimum of most instances of this size.
const TINY_JOBS: usize = 32;
/// About a millisecond, which is too little for the solver to use a thread pool.
const TINY_WORK: u64 = 200_000;

/// `wct._options.Search`, whose values have been checked.
#[derive(FromPyObject)]
pub(crate) struct Search {
    pub(crate) machines: usize,
    seconds: Option<f64>,
    gap: f64,
    fast: bool,
    seed: u64,
    memory_limit: Option<u64>,
    /// 0 for the default.
    pub(crate) threads: usize,
    /// The order and the machines of an earlier answer.
    start: Option<(Vec<u32>, Machines)>,
}

impl Search {
    pub(crate) fn configure<'a>(&self, solver: Solver<'a>, cancel: &Cancel) -> Solver<'a> {
        let mut solver = solver.machines(self.machines).gap(self.gap).seed(self.seed);
        if let Some(seconds) = self.seconds {
            solver =
                solver.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(bytes) = self.memory_limit {
            solver = solver.memory_limit(bytes);
        }
        if let Some((order, machines)) = &self.start {
            solver = solver.start_from(order.iter().copied().map(JobId::new));
            solver = solver.keep_machines(with_ids(machines));
        }
        if self.fast {
            solver = solver.fast();
        }
        solver.cancel_on(cancel)
    }

    pub(crate) fn solve(self, py: Python, jobs: &Arc<Jobs>) -> PyResult<Solution> {
        let len = jobs.instance().len();
        if len <= TINY_JOBS || self.fast && len < FEW_JOBS {
            let work = if self.fast { 0 } else { TINY_WORK };
            let solver = self.configure(jobs.solver(), &Cancel::new()).work_limit(work);
            let solution = py.detach(|| solver.solve()).map_err(refused)?;
            if self.fast || solution.gap() <= self.gap {
                return Ok(solution);
            }
        }
        let jobs = Arc::clone(jobs);
        let threads = self.threads;
        let solve = move |cancel: &_| self.configure(jobs.solver(), cancel).solve();
        interruptibly(py, threads, solve)?.map_err(refused)
    }
}
