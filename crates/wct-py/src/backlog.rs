//! A backlog under numbers, for which `wct.Backlog` holds the caller's keys.

use std::fmt;

use pyo3::prelude::*;
use serde::{Deserialize, Serialize};
use wct::{BacklogError, BacklogJob, Chunk};

use crate::errors::{about_jobs, refused};
use crate::running::{FEW_JOBS, with_lasting_pool};

/// A message shows it as `{7}`, which Python replaces with the key.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, FromPyObject, IntoPyObject)]
struct Handle(u64);

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0)
    }
}

fn refusal(error: BacklogError<Handle>) -> PyErr {
    match &error {
        BacklogError::Cycle { jobs } => {
            about_jobs(&error, jobs.iter().map(|job| job.0).collect(), true)
        }
        _ => about_jobs(error, Vec::new(), false),
    }
}

/// The job, its duration, its weight, its needs, and whether it has started.
type Row = (Handle, u64, i64, Vec<Handle>, bool);
/// The jobs, the duration, the weight and the priority.
type Group = (Vec<Handle>, u64, i64, f64);

fn row(job: BacklogJob<Handle>) -> Row {
    (*job.key(), job.duration(), job.weight(), job.needs().copied().collect(), job.is_started())
}

fn group(chunk: Chunk<Handle>) -> Group {
    (chunk.jobs().copied().collect(), chunk.duration(), chunk.weight(), chunk.priority())
}

#[pyclass(module = "wct._native")]
pub(crate) struct Backlog(wct::Backlog<Handle>);

impl Backlog {
    /// Runs a call that repairs the plan. That can take long only in a large backlog, and winning
    /// the GIL back can cost more than a small repair.
    fn planning<T: Send>(
        &mut self,
        py: Python,
        call: impl FnOnce(&mut wct::Backlog<Handle>) -> T + Send,
    ) -> PyResult<T> {
        if self.0.len() < FEW_JOBS {
            return Ok(call(&mut self.0));
        }
        with_lasting_pool(py, || call(&mut self.0))
    }
}

#[pymethods]
impl Backlog {
    #[new]
    fn new(py: Python, json: Option<&str>) -> PyResult<Self> {
        let Some(json) = json else { return Ok(Self(wct::Backlog::new())) };
        with_lasting_pool(py, || serde_json::from_str(json))?.map(Self).map_err(refused)
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(refused)
    }

    fn insert(
        &mut self,
        job: Handle,
        duration: u64,
        weight: i64,
        needs: Vec<Handle>,
    ) -> PyResult<()> {
        self.0.insert(job, duration, weight, needs).map_err(refusal)
    }

    fn before(&mut self, first: Handle, second: Handle) -> PyResult<()> {
        self.0.before(&first, &second).map_err(refusal)
    }

    fn update(&mut self, job: Handle, duration: u64, weight: i64) -> PyResult<()> {
        self.0.update(&job, duration, weight).map_err(refusal)
    }

    fn cancel(&mut self, job: Handle) -> PyResult<Vec<Handle>> {
        self.0.cancel(&job).map_err(refusal)
    }

    fn start_next(&mut self, py: Python) -> PyResult<Option<Handle>> {
        self.planning(py, wct::Backlog::start_next)
    }

    fn start(&mut self, job: Handle) -> PyResult<()> {
        self.0.start(&job).map_err(refusal)
    }

    fn requeue(&mut self, job: Handle) -> PyResult<()> {
        self.0.requeue(&job).map_err(refusal)
    }

    fn finish(&mut self, job: Handle) -> PyResult<()> {
        self.0.finish(&job).map_err(refusal)
    }

    fn select(&mut self, py: Python, capacity: u64) -> PyResult<Vec<Handle>> {
        self.planning(py, |backlog| backlog.select(capacity))
    }

    fn chunks(
        &mut self,
        py: Python,
        limit: Option<usize>,
        worst_first: bool,
    ) -> PyResult<Vec<Group>> {
        let limit = limit.unwrap_or(usize::MAX);
        self.planning(py, |backlog| match worst_first {
            true => backlog.chunks().rev().take(limit).map(group).collect(),
            false => backlog.chunks().take(limit).map(group).collect(),
        })
    }

    fn get(&self, job: Handle) -> Option<Row> {
        self.0.get(&job).map(row)
    }

    fn jobs(&self) -> Vec<Row> {
        self.0.jobs().map(row).collect()
    }
}
