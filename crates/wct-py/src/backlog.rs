//! A backlog under Python's keys.
//!
//! Hashing or comparing such a key runs Python code, which needs the GIL and may fail. So the
//! library's backlog knows each job by a handle: a number that is never used again.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{PyTraverseError, PyVisit};
use wct::{BacklogJob, Chunk, Error};

use crate::errors::{about_jobs, refused};
use crate::running::{FEW_JOBS, with_lasting_pool};
use crate::values::Object;

type Handle = u64;
/// A `wct.BacklogJob`.
type Row<'py> = (Object<'py>, u64, i64, Vec<Object<'py>>, bool);
/// A `wct.Block`.
type Group<Key> = (Vec<Key>, u64, i64, f64);

fn group(chunk: Chunk<Handle>) -> Group<Handle> {
    (chunk.jobs().copied().collect(), chunk.duration(), chunk.weight(), chunk.priority())
}

/// The duration and the weight of the job `key`, from integers of any size.
fn numbers(key: &Object, duration: &Object, weight: &Object) -> PyResult<(u64, i64)> {
    let error = match (duration.extract(), weight.extract()) {
        (Ok(duration), Ok(weight)) => return Ok((duration, weight)),
        (Ok(_), Err(_)) => Error::TotalWeight { job: key },
        (Err(_), _) if duration.lt(0)? => Error::InvalidDuration { job: key },
        (Err(_), _) => Error::TotalDuration { job: key },
    };
    Err(about_jobs(key.py(), error))
}

#[pyclass(module = "wct._native")]
pub(crate) struct Backlog {
    jobs: wct::Backlog<Handle>,
    /// The handle of each key. `wct.Backlog` reads it too, even while a plan is repaired.
    handles: Py<PyDict>,
    /// The key of each handle.
    keys: Py<PyDict>,
    next_handle: Handle,
}

impl Backlog {
    /// Runs a call that repairs the plan. That can take long only in a large backlog, and winning
    /// the GIL back can cost more than a small repair.
    fn planning<T: Send>(
        &mut self,
        py: Python,
        call: impl FnOnce(&mut wct::Backlog<Handle>) -> T + Send,
    ) -> PyResult<T> {
        if self.jobs.len() < FEW_JOBS {
            return Ok(call(&mut self.jobs));
        }
        with_lasting_pool(py, || call(&mut self.jobs))
    }

    /// Makes an edit that is about the job `key`, which is the only one that may be new.
    fn edit<T>(
        &mut self,
        key: &Object,
        edit: impl FnOnce(&mut wct::Backlog<Handle>, &Handle) -> Result<T, Error<Handle>>,
    ) -> PyResult<T> {
        let (py, handle) = (key.py(), self.handle(key)?.unwrap_or(self.next_handle));
        edit(&mut self.jobs, &handle).map_err(|error| {
            about_jobs(py, error.map(|job| self.key(py, job).unwrap_or_else(|_| key.clone())))
        })
    }

    fn handle(&self, key: &Object) -> PyResult<Option<Handle>> {
        self.handles.bind(key.py()).get_item(key)?.map(|handle| handle.extract()).transpose()
    }

    fn live_handle(&self, key: &Object) -> PyResult<Handle> {
        self.handle(key)?.ok_or_else(|| about_jobs(key.py(), Error::UnknownJob { job: key }))
    }

    fn key<'py>(&self, py: Python<'py>, job: Handle) -> PyResult<Object<'py>> {
        self.keys.bind(py).as_any().get_item(job)
    }

    fn keys<'py>(
        &self,
        py: Python<'py>,
        jobs: impl IntoIterator<Item = Handle>,
    ) -> PyResult<Vec<Object<'py>>> {
        jobs.into_iter().map(|job| self.key(py, job)).collect()
    }

    fn forget<'py>(&self, py: Python<'py>, job: Handle) -> PyResult<Object<'py>> {
        let key = self.key(py, job)?;
        self.keys.bind(py).del_item(job)?;
        self.handles.bind(py).del_item(&key)?;
        Ok(key)
    }

    fn row<'py>(&self, py: Python<'py>, job: BacklogJob<Handle>) -> PyResult<Row<'py>> {
        let (key, needs) = (self.key(py, *job.key())?, self.keys(py, job.needs().copied())?);
        Ok((key, job.duration(), job.weight(), needs, job.is_started()))
    }
}

#[pymethods]
impl Backlog {
    /// An empty backlog, or the one that `json` holds. It keeps `handles` up to date.
    #[new]
    fn new(json: Option<&str>, handles: Bound<PyDict>) -> PyResult<Self> {
        let py = handles.py();
        let jobs: wct::Backlog<Handle> = match json {
            Some(json) => with_lasting_pool(py, || serde_json::from_str(json))?.map_err(refused)?,
            None => wct::Backlog::new(),
        };
        let keys = PyDict::new(py);
        handles.iter().try_for_each(|(key, handle)| keys.set_item(handle, key))?;
        let next_handle = jobs.jobs().map(|job| job.key() + 1).max().unwrap_or(0);
        Ok(Self { jobs, handles: handles.unbind(), keys: keys.unbind(), next_handle })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.handles)?;
        visit.call(&self.keys)
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.jobs).map_err(refused)
    }

    fn insert<'py>(
        &mut self,
        key: &Object<'py>,
        duration: &Object,
        weight: &Object,
        needs: Vec<Object<'py>>,
    ) -> PyResult<()> {
        let py = key.py();
        let (duration, weight) = numbers(key, duration, weight)?;
        let handle = |need| {
            self.handle(need)?.ok_or_else(|| about_jobs(py, Error::UnknownNeed { job: key, need }))
        };
        let needs: Vec<Handle> = needs.iter().map(handle).collect::<PyResult<_>>()?;
        self.edit(key, |jobs, &job| jobs.insert(job, duration, weight, needs))?;
        let job = self.next_handle;
        self.next_handle += 1;
        self.keys.bind(py).set_item(job, key)?;
        self.handles.bind(py).set_item(key, job)
    }

    fn before(&mut self, first: &Object, second: &Object) -> PyResult<()> {
        let first = self.live_handle(first)?;
        self.edit(second, |jobs, second| jobs.before(&first, second))
    }

    fn update(&mut self, key: &Object, duration: &Object, weight: &Object) -> PyResult<()> {
        let (duration, weight) = numbers(key, duration, weight)?;
        self.edit(key, |jobs, job| jobs.update(job, duration, weight))
    }

    fn cancel<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        let gone = self.edit(key, wct::Backlog::cancel)?;
        gone.into_iter().map(|job| self.forget(key.py(), job)).collect()
    }

    fn start_next<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.planning(py, wct::Backlog::start_next)?.map(|job| self.key(py, job)).transpose()
    }

    fn start(&mut self, key: &Object) -> PyResult<()> {
        self.edit(key, wct::Backlog::start)
    }

    fn requeue(&mut self, key: &Object) -> PyResult<()> {
        self.edit(key, wct::Backlog::requeue)
    }

    fn finish(&mut self, key: &Object) -> PyResult<()> {
        let job = self.edit(key, |jobs, job| jobs.finish(job).map(|()| *job))?;
        self.forget(key.py(), job).map(drop)
    }

    fn select<'py>(&mut self, py: Python<'py>, capacity: u64) -> PyResult<Vec<Object<'py>>> {
        let jobs = self.planning(py, |backlog| backlog.select(capacity))?;
        self.keys(py, jobs)
    }

    fn chunks<'py>(
        &mut self,
        py: Python<'py>,
        limit: Option<usize>,
        worst_first: bool,
    ) -> PyResult<Vec<Group<Object<'py>>>> {
        let limit = limit.unwrap_or(usize::MAX);
        let chunks: Vec<_> = self.planning(py, |backlog| match worst_first {
            true => backlog.chunks().rev().take(limit).map(group).collect(),
            false => backlog.chunks().take(limit).map(group).collect(),
        })?;
        let keyed = |(jobs, duration, weight, priority): Group<Handle>| {
            Ok((self.keys(py, jobs)?, duration, weight, priority))
        };
        chunks.into_iter().map(keyed).collect()
    }

    fn get<'py>(&self, key: &Object<'py>) -> PyResult<Row<'py>> {
        let job = self.handle(key)?.and_then(|job| self.jobs.get(&job));
        self.row(key.py(), job.ok_or_else(|| about_jobs(key.py(), Error::UnknownJob { job: key }))?)
    }

    fn jobs<'py>(&self, py: Python<'py>) -> PyResult<Vec<Row<'py>>> {
        self.jobs.jobs().map(|job| self.row(py, job)).collect()
    }
}
