//! Jobs that have been read, and all that can be asked about them.

use std::sync::Arc;

use pyo3::prelude::*;
use wct::{Budget, Chunks, JobId, SignedInstance, Workspace};
use wct_io::{Answer, Jobs, OutputFormat, Writer};

use crate::errors::{Remark, refused, remark, unreadable};
use crate::reading::File;
use crate::results::{Blocks, Solved, numbers, written};
use crate::running::{FEW_JOBS, detached, interruptibly};
use crate::search::Search;

#[pyclass(frozen, module = "wct._native")]
pub(crate) struct Problem {
    pub(crate) jobs: Arc<Jobs>,
}

/// The arguments of the constructor: the instance in JSON, its places, its unit and its labels.
type Pickled = (String, (u8, u8), String, Vec<String>);

/// The plan, whom the job waits for and unblocks, its earliest end and that cost, and the prose.
type Explained = (Solved, Vec<u32>, Vec<u32>, u64, i128, String);

impl Problem {
    pub(crate) fn new(jobs: Jobs) -> Self {
        Self { jobs: Arc::new(jobs) }
    }
}

#[pymethods]
impl Problem {
    #[new]
    fn unpickle(json: &str, places: (u8, u8), unit: String, labels: Vec<String>) -> PyResult<Self> {
        let instance: SignedInstance = serde_json::from_str(json).map_err(refused)?;
        // A unit is a word of a few bytes, and most jobs have none.
        let jobs = Jobs::new(instance).with_places(places.0, places.1).with_time_unit(unit.leak());
        Ok(Self::new(jobs.with_labels(labels)))
    }

    fn __getnewargs__(&self) -> PyResult<Pickled> {
        let jobs = &self.jobs;
        let json = serde_json::to_string(jobs.signed()).map_err(refused)?;
        let places = (jobs.time_places() as u8, jobs.weight_places() as u8);
        let labels = self.labels().into_iter().map(|it| it.unwrap_or_default().into()).collect();
        Ok((json, places, jobs.time_unit().unwrap_or_default().into(), labels))
    }

    /// The numbers of jobs and of prerequisites.
    fn size(&self) -> (usize, usize) {
        (self.jobs.instance().len(), self.jobs.instance().dag().arc_count())
    }

    fn units(&self) -> (u32, u32, Option<&str>) {
        (self.jobs.time_places(), self.jobs.weight_places(), self.jobs.time_unit())
    }

    fn notes(&self) -> Vec<Remark> {
        self.jobs.notes().iter().map(remark).collect()
    }

    fn ids(&self) -> Vec<&str> {
        self.jobs.instance().jobs().map(|job| self.jobs.id(job)).collect()
    }

    fn id(&self, job: u32) -> &str {
        self.jobs.id(JobId::new(job))
    }

    /// Empty if no job has one.
    fn labels(&self) -> Vec<Option<&str>> {
        let labels = self.jobs.instance().jobs().map(|job| self.jobs.label(job));
        if labels.clone().any(|label| label.is_some()) { labels.collect() } else { Vec::new() }
    }

    fn get(&self, name: &str) -> Option<u32> {
        self.jobs.get(name).map(JobId::get)
    }

    fn is_left_out(&self, name: &str) -> bool {
        self.jobs.is_left_out(name)
    }

    fn without(&self, py: Python, done: Vec<u32>) -> Self {
        let done = Vec::from_iter(done.into_iter().map(JobId::new));
        Self::new(py.detach(|| self.jobs.without(&done)))
    }

    fn at(&self, py: Python, now: &str, running: Vec<(u32, String)>) -> PyResult<Self> {
        let running = Vec::from_iter(running.iter().map(|(job, it)| (JobId::new(*job), &**it)));
        py.detach(|| self.jobs.at(now, &running)).map(Self::new).map_err(unreadable)
    }

    /// The jobs of an earlier answer by start time, and what was assumed in reading it.
    fn order_of(&self, py: Python, answer: File) -> PyResult<(Vec<u32>, Vec<Remark>)> {
        py.detach(|| {
            let answer = Answer::read(answer.open()?, &self.jobs).map_err(unreadable)?;
            Ok((numbers(&answer.order()), answer.notes().iter().map(remark).collect()))
        })
    }

    fn solve(&self, py: Python, search: Search) -> PyResult<Solved> {
        Ok(Solved { solution: search.solve(py, &self.jobs)? })
    }

    fn decompose(&self, py: Python, into_chunks: bool) -> PyResult<Blocks> {
        let jobs = Arc::clone(&self.jobs);
        detached(py, jobs.instance().len() < FEW_JOBS, move |cancel| {
            let is_cancelled = || cancel.is_cancelled();
            let mut workspace = Workspace::new();
            workspace.decompose_within(
                jobs.instance(),
                &mut Budget::unlimited().with_stop(&is_cancelled),
            );
            let blocks = workspace.into_decomposition();
            let chunks = into_chunks.then(|| Chunks::of(jobs.instance(), &blocks)).flatten();
            Blocks { blocks, chunks }
        })
    }

    /// The verdict in JSON and in prose, and what was assumed in reading the answer.
    fn check(
        &self,
        py: Python,
        answer: File,
        search: Search,
    ) -> PyResult<(String, String, Vec<Remark>)> {
        let jobs = Arc::clone(&self.jobs);
        interruptibly(py, search.threads, move |cancel| {
            let answer = Answer::read(answer.open()?, &jobs).map_err(unreadable)?;
            let verdict = answer.check(search.machines, |solver| search.configure(solver, cancel));
            let verdict = verdict.map_err(refused)?;
            let shown = |format| written(|out| Writer::new(&jobs, format).verdict(out, &verdict));
            let notes = answer.notes().iter().map(remark).collect();
            Ok((shown(OutputFormat::Json)?, shown(OutputFormat::Table)?, notes))
        })?
    }

    fn explain(&self, py: Python, job: u32, search: Search) -> PyResult<Explained> {
        let jobs = Arc::clone(&self.jobs);
        interruptibly(py, search.threads, move |cancel| {
            let solver = search.configure(jobs.signed().solver(), cancel);
            let why = solver.explain(JobId::new(job)).map_err(refused)?;
            Ok((
                Solved { solution: why.solution().clone() },
                numbers(why.waits_for()),
                numbers(why.unblocks()),
                why.earliest_end(),
                jobs.signed().shift().cost(why.earliest().cost()),
                written(|out| Writer::new(&jobs, OutputFormat::Table).explanation(out, &why))?,
            ))
        })?
    }
}
