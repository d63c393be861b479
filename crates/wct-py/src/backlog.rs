//! A backlog under Python's keys.

use std::collections::BTreeMap;

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use wct::{BacklogJob, Chunk, Error};

use crate::errors::{about_jobs, refused};
use crate::keys::{Handle, Hashed, Keys};
use crate::running::{FEW_JOBS, with_lasting_pool};
use crate::values::Object;

/// A `wct.BacklogJob`.
type Row<'py> = (Object<'py>, u64, i64, Vec<Object<'py>>, bool, u32, bool);
/// A `wct.Block`.
type Group<Key> = (Vec<Key>, u64, i64, f64);

fn group(chunk: Chunk<Handle>) -> Group<Handle> {
    (chunk.jobs().copied().collect(), chunk.duration(), chunk.weight(), chunk.priority())
}

fn unknown(key: &Object) -> PyErr {
    about_jobs(key.py(), Error::UnknownJob { job: key })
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
    keys: Keys,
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

    /// Makes a call that is about the job `key`, which is the only one that may be new.
    fn about<T>(
        &mut self,
        key: &Object,
        call: impl FnOnce(&mut wct::Backlog<Handle>, &Handle) -> Result<T, Error<Handle>>,
    ) -> PyResult<T> {
        let (py, handle) = (key.py(), self.keys.find(key)?.unwrap_or(self.next_handle));
        call(&mut self.jobs, &handle).map_err(|error| {
            let name = |job| if job == handle { key.clone() } else { self.keys.get(py, job) };
            about_jobs(py, error.map(name))
        })
    }

    fn live_handle(&self, key: &Object) -> PyResult<Handle> {
        self.keys.find(key)?.ok_or_else(|| unknown(key))
    }

    fn job(&self, key: &Object) -> PyResult<BacklogJob<'_, Handle>> {
        self.jobs.get(&self.live_handle(key)?).ok_or_else(|| unknown(key))
    }

    fn row<'py>(&self, py: Python<'py>, job: BacklogJob<Handle>) -> Row<'py> {
        let (key, needs) =
            (self.keys.get(py, *job.key()), self.keys.list(py, job.needs().copied()));
        (key, job.duration(), job.weight(), needs, job.is_started(), job.class(), job.is_held())
    }

    fn block<'py>(&self, py: Python<'py>, group: Group<Handle>) -> Group<Object<'py>> {
        let (jobs, duration, weight, priority) = group;
        (self.keys.list(py, jobs), duration, weight, priority)
    }
}

#[pymethods]
impl Backlog {
    /// An empty backlog, or one in the `state` that [`Self::state`] gave.
    #[new]
    fn new(py: Python, state: Option<(String, BTreeMap<Handle, Object>)>) -> PyResult<Self> {
        let (mut jobs, mut keys) = (wct::Backlog::new(), Keys::default());
        if let Some((json, stored)) = state {
            jobs = with_lasting_pool(py, || serde_json::from_str(&json))?.map_err(refused)?;
            for (handle, key) in stored {
                keys.insert(handle, Hashed::new(&key)?);
            }
        }
        if !jobs.jobs().all(|job| keys.contains(*job.key())) {
            return Err(refused("the stored backlog has a job without a key"));
        }
        let next_handle = jobs.jobs().map(|job| job.key() + 1).max().unwrap_or(0);
        Ok(Self { jobs, keys, next_handle })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.keys.traverse(&visit)
    }

    fn __len__(&self) -> usize {
        self.jobs.len()
    }

    fn __contains__(&self, key: &Object) -> PyResult<bool> {
        Ok(self.keys.find(key)?.is_some())
    }

    fn state<'py>(&self, py: Python<'py>) -> PyResult<(String, BTreeMap<Handle, Object<'py>>)> {
        let keys = self.jobs.jobs().map(|job| (*job.key(), self.keys.get(py, *job.key())));
        Ok((serde_json::to_string(&self.jobs).map_err(refused)?, keys.collect()))
    }

    fn insert<'py>(
        &mut self,
        key: &Object<'py>,
        duration: &Object,
        weight: &Object,
        needs: Vec<Object<'py>>,
    ) -> PyResult<()> {
        let (duration, weight) = numbers(key, duration, weight)?;
        let handle = |need| {
            let unknown = || about_jobs(key.py(), Error::UnknownNeed { job: key, need });
            self.keys.find(need)?.ok_or_else(unknown)
        };
        let needs: Vec<Handle> = needs.iter().map(handle).collect::<PyResult<_>>()?;
        let hashed = Hashed::new(key)?;
        self.about(key, |jobs, &job| jobs.insert(job, duration, weight, needs))?;
        self.keys.insert(self.next_handle, hashed);
        self.next_handle += 1;
        Ok(())
    }

    fn before(&mut self, first: &Object, second: &Object) -> PyResult<()> {
        let first = self.live_handle(first)?;
        self.about(second, |jobs, second| jobs.before(&first, second))
    }

    fn update(&mut self, key: &Object, duration: &Object, weight: &Object) -> PyResult<()> {
        let (duration, weight) = numbers(key, duration, weight)?;
        self.about(key, |jobs, job| jobs.update(job, duration, weight))
    }

    fn cancel<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        let gone = self.about(key, wct::Backlog::cancel)?;
        let keys = self.keys.list(key.py(), gone.iter().copied());
        gone.into_iter().for_each(|job| _ = self.keys.remove(job));
        Ok(keys)
    }

    fn set_class(&mut self, key: &Object, class: u32) -> PyResult<()> {
        self.about(key, |jobs, job| jobs.set_class(job, class))
    }

    fn hold(&mut self, key: &Object) -> PyResult<()> {
        self.about(key, wct::Backlog::hold)
    }

    fn release(&mut self, key: &Object) -> PyResult<()> {
        self.about(key, wct::Backlog::release)
    }

    fn ready<'py>(&mut self, py: Python<'py>, limit: Option<usize>) -> PyResult<Vec<Object<'py>>> {
        let limit = limit.unwrap_or(usize::MAX);
        let jobs = self.planning(py, |jobs| Vec::from_iter(jobs.ready().take(limit).copied()))?;
        Ok(self.keys.list(py, jobs))
    }

    fn start_next<'py>(
        &mut self,
        py: Python<'py>,
        classes: Option<Vec<u32>>,
    ) -> PyResult<Option<Object<'py>>> {
        let job = self.planning(py, |jobs| match classes {
            Some(classes) => jobs.start_next_in(classes),
            None => jobs.start_next(),
        })?;
        Ok(job.map(|job| self.keys.get(py, job)))
    }

    fn start(&mut self, key: &Object) -> PyResult<()> {
        self.about(key, wct::Backlog::start)
    }

    fn requeue(&mut self, key: &Object) -> PyResult<()> {
        self.about(key, wct::Backlog::requeue)
    }

    fn finish(&mut self, key: &Object) -> PyResult<()> {
        let job = self.about(key, |jobs, job| jobs.finish(job).map(|()| *job))?;
        self.keys.remove(job);
        Ok(())
    }

    /// A `wct.Selection`.
    fn select<'py>(
        &mut self,
        py: Python<'py>,
        capacity: u64,
    ) -> PyResult<(Vec<Object<'py>>, u64, i64, i64)> {
        let set = self.planning(py, |jobs| jobs.select_with_bound(capacity))?;
        let keys = self.keys.list(py, set.jobs().iter().copied());
        Ok((keys, set.duration(), set.weight(), set.bound()))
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
        Ok(chunks.into_iter().map(|chunk| self.block(py, chunk)).collect())
    }

    fn chunk_of<'py>(&mut self, key: &Object<'py>) -> PyResult<Group<Object<'py>>> {
        let job = self.live_handle(key)?;
        let chunk = self.planning(key.py(), |jobs| jobs.chunk_of(&job).map(group))?;
        Ok(self.block(key.py(), chunk.ok_or_else(|| unknown(key))?))
    }

    fn waiters<'py>(&self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        Ok(self.keys.list(key.py(), self.job(key)?.waiters().copied()))
    }

    fn get<'py>(&self, key: &Object<'py>) -> PyResult<Row<'py>> {
        Ok(self.row(key.py(), self.job(key)?))
    }

    fn jobs<'py>(&self, py: Python<'py>) -> Vec<Row<'py>> {
        self.jobs.jobs().map(|job| self.row(py, job)).collect()
    }

    fn keys<'py>(&self, py: Python<'py>) -> Vec<Object<'py>> {
        self.keys.list(py, self.jobs.jobs().map(|job| *job.key()))
    }
}
