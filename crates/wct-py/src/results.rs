//! A solution and a decomposition, as columns of 64-bit integers and as text.
//!
//! Each method takes the [`Problem`] that the result is of.

use std::io;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use wct::{Chunks, Decomposition, JobId, Solution, StopReason};
use wct_io::{OutputFormat, Writer, write_report};

use crate::errors::refused;
use crate::problem::Problem;
use crate::running::{FEW_JOBS, detached, with_lasting_pool};

type Column<'py> = Bound<'py, PyBytes>;

/// Python reads it through a `memoryview`, or NumPy without a copy.
fn column<'py>(py: Python<'py>, values: impl Iterator<Item = i64>) -> Column<'py> {
    PyBytes::new(py, Vec::from_iter(values.map(i64::to_ne_bytes)).as_flattened())
}

fn job_column<'py>(py: Python<'py>, jobs: &[JobId]) -> Column<'py> {
    column(py, jobs.iter().map(|job| job.get().into()))
}

pub(crate) fn numbers(jobs: &[JobId]) -> Vec<u32> {
    jobs.iter().map(|job| job.get()).collect()
}

pub(crate) fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(refused)
}

fn writer(problem: &Problem, is_json: bool) -> Writer<'_> {
    Writer::new(&problem.jobs, if is_json { OutputFormat::Json } else { OutputFormat::Table })
}

/// The duration and the caller's weight of each block.
fn totals<'py>(py: Python<'py>, problem: &Problem, blocks: &Decomposition) -> [Column<'py>; 2] {
    let shift = problem.jobs.signed().shift();
    [
        column(py, blocks.blocks().map(|block| block.duration().cast_signed())),
        column(py, blocks.blocks().map(|block| shift.block(block).weight())),
    ]
}

#[pyclass(frozen, module = "wct._native")]
pub(crate) struct Solved {
    pub(crate) solution: Solution,
}

#[pymethods]
impl Solved {
    #[new]
    fn unpickle(json: &str) -> PyResult<Self> {
        Ok(Self { solution: serde_json::from_str(json).map_err(refused)? })
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((serde_json::to_string(&self.solution).map_err(refused)?,))
    }

    /// The cost, the bound, the gap, why the search ended, and whether the blocks are finished.
    fn summary(&self, problem: &Problem) -> (i128, i128, f64, &'static str, bool) {
        let (solution, shift) = (&self.solution, problem.jobs.signed().shift());
        let reason = match solution.stop_reason() {
            StopReason::Optimal => "optimal",
            StopReason::Gap => "gap",
            StopReason::TimeLimit => "time_limit",
            _ => "work_limit",
        };
        let [cost, bound] = [solution.cost(), solution.lower_bound()].map(|it| shift.cost(it));
        (cost, bound, solution.gap(), reason, solution.decomposition().is_finished())
    }

    fn order<'py>(&self, py: Python<'py>) -> Column<'py> {
        job_column(py, self.solution.order())
    }

    /// The start, the end, the machine or −1, and the block of each job of the order.
    fn slots<'py>(&self, py: Python<'py>) -> [Column<'py>; 4] {
        let (slots, blocks) = (self.solution.schedule().slots(), self.solution.decomposition());
        let index = |index: Option<usize>| index.map_or(-1, |index| index as i64);
        [
            column(py, slots.iter().map(|slot| slot.start().cast_signed())),
            column(py, slots.iter().map(|slot| slot.end().cast_signed())),
            column(py, slots.iter().map(|slot| index(slot.machine()))),
            column(py, slots.iter().map(|slot| index(blocks.block_of(slot.job())))),
        ]
    }

    fn block_totals<'py>(&self, py: Python<'py>, problem: &Problem) -> [Column<'py>; 2] {
        totals(py, problem, self.solution.decomposition())
    }

    fn text(&self, py: Python, problem: &Problem, is_json: bool) -> PyResult<String> {
        py.detach(|| written(|out| writer(problem, is_json).solution(out, &self.solution)))
    }

    fn report(this: Py<Self>, py: Python, problem: &Problem, machines: usize) -> PyResult<String> {
        let jobs = Arc::clone(&problem.jobs);
        detached(py, jobs.instance().len() < FEW_JOBS, move |_| {
            written(|out| write_report(out, &jobs, &this.get().solution, machines))
        })?
    }
}

/// Its groups are the chunks if it has them, and else the blocks.
#[pyclass(frozen, module = "wct._native")]
pub(crate) struct Blocks {
    pub(crate) blocks: Decomposition,
    pub(crate) chunks: Option<Chunks>,
}

#[pymethods]
impl Blocks {
    #[new]
    fn unpickle(py: Python, json: &str, chunks_of: Option<&Problem>) -> PyResult<Self> {
        let blocks = serde_json::from_str(json).map_err(refused)?;
        let split = || chunks_of.and_then(|problem| Chunks::of(problem.jobs.instance(), &blocks));
        Ok(Self { chunks: with_lasting_pool(py, split)?, blocks })
    }

    /// The first argument of the constructor.
    fn pickled(&self) -> PyResult<String> {
        serde_json::to_string(&self.blocks).map_err(refused)
    }

    fn lower_bound(&self, problem: &Problem) -> i128 {
        problem.jobs.signed().shift().cost(self.blocks.lower_bound())
    }

    /// The number of jobs, the duration and the weight of the closed set of most weight.
    fn best_closure(&self, problem: &Problem) -> (usize, u64, i64) {
        let best = problem.jobs.signed().shift().best_closure(&self.blocks);
        (best.jobs().len(), best.duration(), best.weight())
    }

    fn order<'py>(&self, py: Python<'py>) -> Column<'py> {
        job_column(py, self.chunks.as_ref().map_or(self.blocks.order(), Chunks::order))
    }

    /// The number of jobs, the duration, the weight and the block of each group.
    fn groups<'py>(&self, py: Python<'py>, problem: &Problem) -> [Column<'py>; 4] {
        let Some(chunks) = &self.chunks else {
            let sizes = column(py, self.blocks.blocks().map(|block| block.jobs().len() as i64));
            let [durations, weights] = totals(py, problem, &self.blocks);
            return [sizes, durations, weights, column(py, 0..self.blocks.blocks().len() as i64)];
        };
        let shift = problem.jobs.signed().shift();
        [
            column(py, chunks.iter().map(|chunk| chunk.jobs().len() as i64)),
            column(py, chunks.iter().map(|chunk| chunk.duration().cast_signed())),
            column(py, chunks.iter().map(|chunk| shift.weight(chunk.duration(), chunk.weight()))),
            column(py, chunks.iter().map(|chunk| chunk.block() as i64)),
        ]
    }

    fn block_totals<'py>(&self, py: Python<'py>, problem: &Problem) -> [Column<'py>; 2] {
        totals(py, problem, &self.blocks)
    }

    fn text(&self, py: Python, problem: &Problem, is_json: bool) -> PyResult<String> {
        let writer = writer(problem, is_json);
        py.detach(|| match &self.chunks {
            Some(chunks) => written(|out| writer.chunks(out, &self.blocks, chunks)),
            None => written(|out| writer.decomposition(out, &self.blocks, None)),
        })
    }

    /// The JSON of the blocks, with the flows that prove them.
    fn certificate(this: Py<Self>, py: Python, problem: &Problem) -> PyResult<String> {
        let problem = Problem { jobs: Arc::clone(&problem.jobs) };
        detached(py, problem.jobs.instance().len() < FEW_JOBS, move |_| {
            let blocks = &this.get().blocks;
            let flows = blocks.certificate(problem.jobs.instance());
            written(|out| writer(&problem, true).decomposition(out, blocks, Some(&flows)))
        })?
    }
}
