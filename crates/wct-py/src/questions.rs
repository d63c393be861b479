//! The questions about a [`Problem`]: solve, decompose, best closure, check and explain.

use std::sync::Arc;

use pyo3::prelude::*;
use wct::{BestClosure, Budget, Chunks, JobId, Workspace};
use wct_io::{Answer, OutputFormat, Writer};

use crate::errors::{Remark, refused, remarks, unreadable};
use crate::file::File;
use crate::problem::Problem;
use crate::results::{Blocks, Closure, Solved, written};
use crate::running::{FEW_JOBS, detached, interruptibly};
use crate::search::Search;
use crate::values::{Object, job_list};

/// The fields of a `wct.Explanation` that its plan does not have, with the numbers of jobs for their keys.
#[derive(IntoPyObject)]
pub(crate) struct Explained<'py> {
    start: Object<'py>,
    end: Object<'py>,
    block: Option<usize>,
    priority: Option<f64>,
    waits_for: Vec<u32>,
    unblocks: Vec<u32>,
    earliest_end: Object<'py>,
    earliest_cost: Object<'py>,
}

#[pyfunction]
pub(crate) fn solve(py: Python, problem: &Problem, search: Search) -> PyResult<Solved> {
    Ok(Solved { solution: search.solve(py, &problem.jobs)? })
}

#[pyfunction]
pub(crate) fn decompose(py: Python, problem: &Problem, into_chunks: bool) -> PyResult<Blocks> {
    let problem = problem.clone();
    detached(py, problem.jobs.instance().len() < FEW_JOBS, move |cancel| {
        let instance = problem.jobs.instance();
        let is_cancelled = || cancel.is_cancelled();
        let mut workspace = Workspace::new();
        workspace.decompose_within(instance, &mut Budget::unlimited().with_stop(&is_cancelled));
        let blocks = workspace.into_decomposition();
        let chunks = into_chunks.then(|| Chunks::of(instance, &blocks)).flatten();
        Blocks { problem, blocks, chunks }
    })
}

/// `None` only after an interrupt, which is raised in its place.
#[pyfunction]
pub(crate) fn best_closure(py: Python, problem: &Problem) -> PyResult<Option<Closure>> {
    let problem = problem.clone();
    detached(py, problem.jobs.instance().len() < FEW_JOBS, move |cancel| {
        let is_cancelled = || cancel.is_cancelled();
        let budget = &mut Budget::unlimited().with_stop(&is_cancelled);
        let best = BestClosure::within(problem.jobs.instance(), budget)?;
        Some(Closure { problem, best })
    })
}

/// The verdict in JSON and in prose, and what was assumed in reading the answer.
#[pyfunction]
pub(crate) fn check(
    py: Python,
    problem: &Problem,
    answer: File,
    search: Search,
) -> PyResult<(String, String, Vec<Remark>)> {
    let jobs = Arc::clone(&problem.jobs);
    interruptibly(py, search.threads, move |cancel| {
        let answer = Answer::read(answer.open()?, &jobs).map_err(unreadable)?;
        let verdict = answer.check(search.machines, |solver| search.configure(solver, cancel));
        let verdict = verdict.map_err(refused)?;
        let shown = |format| written(|out| Writer::new(&jobs, format).verdict(out, &verdict));
        Ok((shown(OutputFormat::Json)?, shown(OutputFormat::Table)?, remarks(answer.notes())))
    })?
}

/// The plan, the facts, and the prose.
#[pyfunction]
pub(crate) fn explain<'py>(
    py: Python<'py>,
    problem: &Problem,
    job: u32,
    search: Search,
) -> PyResult<(Solved, Explained<'py>, String)> {
    let jobs = Arc::clone(&problem.jobs);
    let (why, prose) = interruptibly(py, search.threads, move |cancel| {
        let solver = search.configure(jobs.solver(), cancel);
        let why = solver.explain(JobId::new(job)).map_err(refused)?;
        let prose = written(|out| Writer::new(&jobs, OutputFormat::Table).explanation(out, &why))?;
        PyResult::Ok((why, prose))
    })??;
    let values = problem.values(py);
    let facts = Explained {
        start: values.time(why.slot().start())?,
        end: values.time(why.slot().end())?,
        block: why.known_block().map(|_| why.block()),
        priority: why.known_block().map(|block| values.scale.priority(block.rank())),
        waits_for: job_list(why.waits_for()),
        unblocks: job_list(why.unblocks()),
        earliest_end: values.time(why.earliest_end())?,
        earliest_cost: values.cost(why.earliest().cost())?,
    };
    Ok((Solved { solution: why.solution().clone() }, facts, prose))
}
