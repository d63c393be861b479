//! A solution and a decomposition, as Python's values, as columns and as text.

use std::io;
use std::iter::repeat_n;
use std::sync::Arc;

use pyo3::prelude::*;
use wct::{BestClosure, Block, Chunks, Decomposition, JobId, Slot, Solution, StopReason};
use wct_io::{OutputFormat, Writer, write_report};

use crate::errors::refused;
use crate::problem::Problem;
use crate::running::{FEW_JOBS, detached, with_lasting_pool};
use crate::values::{Column, Object, floats, integers, job_column, job_list};

/// A `wct.Slot`, with the number of the job for its key.
type Row<'py> = (u32, Object<'py>, Object<'py>, Option<usize>, usize, f64);
/// A `wct.Block`, with the numbers of the jobs for their keys.
type Group<'py> = (Vec<u32>, Object<'py>, Object<'py>, f64);

pub(crate) fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(refused)
}

fn writer(problem: &Problem, is_json: bool) -> Writer<'_> {
    Writer::new(&problem.jobs, if is_json { OutputFormat::Json } else { OutputFormat::Table })
}

fn priorities(problem: &Problem, blocks: &Decomposition) -> Vec<f64> {
    blocks.blocks().map(|block| problem.jobs.scale().priority(block.rank())).collect()
}

fn block_of(blocks: &Decomposition, job: JobId) -> usize {
    blocks.block_of(job).unwrap_or_default()
}

/// Its methods take the [`Problem`] that it is of, which a plan holds and pickles beside it.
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
    fn summary<'py>(
        &self,
        py: Python<'py>,
        problem: &Problem,
    ) -> PyResult<(Object<'py>, Object<'py>, f64, &'static str, bool)> {
        let (solution, values) = (&self.solution, problem.values(py));
        let reason = match solution.stop_reason() {
            StopReason::Optimal => "optimal",
            StopReason::Gap => "gap",
            StopReason::TimeLimit => "time_limit",
            _ => "work_limit",
        };
        let (cost, bound) = (values.cost(solution.cost())?, values.cost(solution.lower_bound())?);
        let has_blocks = solution.decomposition().is_finished();
        Ok((cost, bound, solution.gap(), reason, has_blocks))
    }

    fn order(&self) -> Vec<u32> {
        job_list(self.solution.order())
    }

    fn rows<'py>(&self, py: Python<'py>, problem: &Problem) -> PyResult<Vec<Row<'py>>> {
        let (blocks, values) = (self.solution.decomposition(), problem.values(py));
        let priorities = priorities(problem, blocks);
        let row = |slot: &Slot| {
            let (start, end) = (values.time(slot.start())?, values.time(slot.end())?);
            let block = block_of(blocks, slot.job());
            Ok((slot.job().get(), start, end, slot.machine(), block, priorities[block]))
        };
        self.solution.schedule().slots().iter().map(row).collect()
    }

    /// For each job.
    fn ranks(&self, py: Python, problem: &Problem) -> Vec<u32> {
        py.detach(|| self.solution.schedule().ranks(problem.jobs.instance()))
    }

    /// The fields of the rows, and the ranks. A milestone has the machine −1.
    fn columns<'py>(&self, py: Python<'py>, problem: &Problem) -> [(&'static str, Column<'py>); 7] {
        let ranks = self.ranks(py, problem);
        let (blocks, values) = (self.solution.decomposition(), problem.values(py));
        let priorities = priorities(problem, blocks);
        let slots = || self.solution.schedule().slots().iter();
        let latest = slots().map(Slot::end).max().unwrap_or_default();
        let machines = slots().map(|slot| slot.machine().map_or(-1, |machine| machine as i64));
        let indexes = || slots().map(|slot| block_of(blocks, slot.job()));
        [
            ("job", job_column(py, self.solution.order())),
            ("start", values.times(slots().map(Slot::start), latest)),
            ("end", values.times(slots().map(Slot::end), latest)),
            ("machine", integers(py, machines)),
            ("block", integers(py, indexes().map(|block| block as i64))),
            ("priority", floats(py, indexes().map(|block| priorities[block]))),
            ("rank", integers(py, slots().map(|slot| ranks[slot.job().index()].into()))),
        ]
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
    pub(crate) problem: Problem,
    pub(crate) blocks: Decomposition,
    pub(crate) chunks: Option<Chunks>,
}

impl Blocks {
    /// Each group with its priority. A chunk has that of its block, even if it has no rank itself.
    fn ranked(&self) -> Vec<(Block<'_>, f64)> {
        let priorities = priorities(&self.problem, &self.blocks);
        let Some(chunks) = &self.chunks else {
            return self.blocks.blocks().zip(priorities).collect();
        };
        let priority = |chunk: Block| priorities[block_of(&self.blocks, chunk.jobs()[0])];
        chunks.iter().map(|chunk| (chunk, priority(chunk))).collect()
    }

    fn group<'py>(&self, py: Python<'py>, group: Block, priority: f64) -> PyResult<Group<'py>> {
        let values = self.problem.values(py);
        let (duration, weight) = (values.time(group.duration())?, values.weight(group.weight())?);
        Ok((job_list(group.jobs()), duration, weight, priority))
    }
}

#[pymethods]
impl Blocks {
    #[new]
    fn unpickle(py: Python, problem: &Problem, json: &str, in_chunks: bool) -> PyResult<Self> {
        let stored: Decomposition = serde_json::from_str(json).map_err(refused)?;
        let instance = problem.jobs.instance();
        let opened = with_lasting_pool(py, || {
            let blocks = stored.stored_with(instance)?;
            let chunks = in_chunks.then(|| Chunks::of(instance, &blocks)).flatten();
            Some(Self { problem: problem.clone(), blocks, chunks })
        })?;
        opened.ok_or_else(|| refused("the blocks are not of these jobs"))
    }

    /// The `json` of the constructor.
    fn pickled(&self) -> PyResult<String> {
        serde_json::to_string(&self.blocks).map_err(refused)
    }

    fn __len__(&self) -> usize {
        self.chunks.as_ref().map_or(self.blocks.blocks().len(), Chunks::len)
    }

    fn lower_bound<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.problem.values(py).cost(self.blocks.lower_bound())
    }

    fn best_closure<'py>(&self, py: Python<'py>) -> PyResult<Group<'py>> {
        let best = self.blocks.best_closure();
        self.group(py, best, self.problem.jobs.scale().priority(best.rank()))
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Group<'py>>> {
        self.ranked().into_iter().map(|(group, priority)| self.group(py, group, priority)).collect()
    }

    /// Each job, group by group, with the index and the priority of its group.
    fn columns<'py>(&self, py: Python<'py>) -> [(&'static str, Column<'py>); 3] {
        let ranked = self.ranked();
        let order = self.chunks.as_ref().map_or(self.blocks.order(), Chunks::order);
        let indexes = || (0..ranked.len()).flat_map(|at| repeat_n(at, ranked[at].0.jobs().len()));
        [
            ("job", job_column(py, order)),
            ("block", integers(py, indexes().map(|group| group as i64))),
            ("priority", floats(py, indexes().map(|group| ranked[group].1))),
        ]
    }

    fn text(&self, py: Python, is_json: bool) -> PyResult<String> {
        let writer = writer(&self.problem, is_json);
        py.detach(|| match &self.chunks {
            Some(chunks) => written(|out| writer.chunks(out, &self.blocks, chunks)),
            None => written(|out| writer.decomposition(out, &self.blocks, None)),
        })
    }

    /// The JSON of the blocks, with the flows that prove them.
    fn certificate(this: Py<Self>, py: Python) -> PyResult<String> {
        detached(py, this.get().blocks.order().len() < FEW_JOBS, move |_| {
            let Self { problem, blocks, .. } = this.get();
            let flows = blocks.certificate(problem.jobs.instance());
            written(|out| writer(problem, true).decomposition(out, blocks, Some(&flows)))
        })?
    }
}

#[pyclass(frozen, module = "wct._native")]
pub(crate) struct Closure {
    pub(crate) problem: Problem,
    pub(crate) best: BestClosure,
}

#[pymethods]
impl Closure {
    /// Its jobs, its duration and its weight.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<(Vec<u32>, Object<'py>, Object<'py>)> {
        let (values, best) = (self.problem.values(py), &self.best);
        Ok((job_list(best.jobs()), values.time(best.duration())?, values.weight(best.weight())?))
    }

    fn text(&self, py: Python, is_json: bool, is_certified: bool) -> PyResult<String> {
        py.detach(|| {
            let flows = is_certified.then(|| self.best.certificate());
            written(|out| {
                writer(&self.problem, is_json).best_closure(out, &self.best, flows.as_deref())
            })
        })
    }
}
