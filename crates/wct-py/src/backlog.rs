//! A backlog under Python's keys.

use std::collections::{BTreeMap, VecDeque};
use std::mem;

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use serde::Deserialize;
use wct::{BacklogJob, Chunk, Error};

use crate::errors::{about_jobs, refused};
use crate::keys::{Handle, Hashed, Keys};
use crate::running::{FEW_JOBS, with_lasting_pool};
use crate::trial::{Jobs, either};
use crate::values::Object;

/// A `wct.BacklogJob`.
type Row<'py> = (Object<'py>, u64, i64, Vec<Object<'py>>, bool, u32, bool, u64);
/// The jobs that a call finds.
type Found = Result<Vec<Handle>, Error<Handle>>;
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

/// What the keys need of a stored backlog.
#[derive(Deserialize)]
struct StoredRuns {
    #[serde(default)]
    abandoned: VecDeque<Handle>,
}

/// What the edits of a trial mean for the keys, once it ends.
#[derive(Default)]
struct Pending {
    touched: Vec<Handle>,
    cancelled_runs: Vec<Handle>,
    replaced: Vec<(Handle, Hashed)>,
}

#[pyclass(module = "wct._native")]
pub(crate) struct Backlog {
    jobs: Jobs,
    keys: Keys,
    next_handle: Handle,
    pending: Pending,
}

impl Backlog {
    /// Runs a call that repairs the plan. That can take long only in a large backlog, and winning
    /// the GIL back can cost more than a small repair.
    fn planning<T: Send>(
        &mut self,
        py: Python,
        call: impl FnOnce(&mut Jobs) -> T + Send,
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
        call: impl FnOnce(&mut Jobs, &Handle) -> Result<T, Error<Handle>>,
    ) -> PyResult<T> {
        let handle = self.handle(key)?;
        call(&mut self.jobs, &handle).map_err(|error| self.named(error, key, handle))
    }

    /// The same for a call that a trial cannot take back.
    fn change(
        &mut self,
        key: &Object,
        call: impl FnOnce(&mut wct::Backlog<Handle>, &Handle) -> Result<(), Error<Handle>>,
    ) -> PyResult<()> {
        let handle = self.handle(key)?;
        let outcome = call(self.jobs.plain()?, &handle);
        outcome.map_err(|error| self.named(error, key, handle))
    }

    /// The same for a worker's report, which may be about a run that was cancelled.
    fn report(
        &mut self,
        key: &Object,
        call: impl FnOnce(&mut wct::Backlog<Handle>, &Handle) -> Result<(), Error<Handle>>,
    ) -> PyResult<()> {
        let handle = self.handle(key)?;
        let outcome = call(self.jobs.plain()?, &handle);
        if let Err(Error::UnknownJob { .. } | Error::StaleReport { .. }) = outcome {
            self.keys.settle(handle);
        }
        self.keys.tidy(&self.jobs, [handle], Vec::new());
        outcome.map_err(|error| self.named(error, key, handle))
    }

    fn named(&self, error: Error<Handle>, key: &Object, handle: Handle) -> PyErr {
        let name = |job| if job == handle { key.clone() } else { self.keys.get(key.py(), job) };
        about_jobs(key.py(), error.map(name))
    }

    /// The handle that `key` has, or would get.
    fn handle(&self, key: &Object) -> PyResult<Handle> {
        Ok(self.keys.find(key)?.unwrap_or(self.next_handle))
    }

    fn find_live(&self, key: &Object) -> PyResult<Option<Handle>> {
        Ok(self.keys.find(key)?.filter(|job| self.jobs.contains(job)))
    }

    fn live_handle(&self, key: &Object) -> PyResult<Handle> {
        self.find_live(key)?.ok_or_else(|| unknown(key))
    }

    /// Brings the keys up to date with the edits, unless a trial may yet take those back.
    fn tidy_keys(&mut self) {
        if !self.jobs.is_on_trial() {
            let Pending { touched, cancelled_runs, .. } = mem::take(&mut self.pending);
            self.keys.tidy(&self.jobs, touched, cancelled_runs);
        }
    }

    fn relatives<'py>(
        &mut self,
        key: &Object<'py>,
        find: fn(&wct::Backlog<Handle>, &Handle) -> Found,
    ) -> PyResult<Vec<Object<'py>>> {
        let jobs = self.about(key, |jobs, job| find(jobs, job))?;
        Ok(self.keys.list(key.py(), jobs))
    }

    fn job(&self, key: &Object) -> PyResult<BacklogJob<'_, Handle>> {
        self.jobs.get(&self.live_handle(key)?).ok_or_else(|| unknown(key))
    }

    fn row<'py>(&self, py: Python<'py>, job: BacklogJob<Handle>) -> Row<'py> {
        let (key, needs) =
            (self.keys.get(py, *job.key()), self.keys.list(py, job.needs().copied()));
        (
            key,
            job.duration(),
            job.weight(),
            needs,
            job.is_started(),
            job.class(),
            job.is_held(),
            job.serial(),
        )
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
        let (mut jobs, mut keys, mut next_handle) = (wct::Backlog::new(), Keys::default(), 0);
        if let Some((json, stored)) = state {
            jobs = with_lasting_pool(py, || serde_json::from_str(&json))?.map_err(refused)?;
            keys.abandoned = serde_json::from_str::<StoredRuns>(&json).map_err(refused)?.abandoned;
            for (handle, key) in stored {
                keys.insert(handle, Hashed::new(&key)?);
                next_handle = handle + 1;
            }
        }
        let live = jobs.jobs().map(|job| job.key());
        if !live.chain(&keys.abandoned).all(|&job| keys.contains(job)) {
            return Err(refused("the stored backlog has a job without a key"));
        }
        Ok(Self { jobs: Jobs::Plain(jobs), keys, next_handle, pending: Pending::default() })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.keys.traverse(&visit)
    }

    fn __len__(&self) -> usize {
        self.jobs.len()
    }

    fn __contains__(&self, key: &Object) -> PyResult<bool> {
        Ok(self.find_live(key)?.is_some())
    }

    fn state<'py>(&self, py: Python<'py>) -> PyResult<(String, BTreeMap<Handle, Object<'py>>)> {
        let handles = self.jobs.jobs().map(|job| job.key()).chain(&self.keys.abandoned);
        let keys = handles.map(|&job| (job, self.keys.get(py, job))).collect();
        Ok((serde_json::to_string(&*self.jobs).map_err(refused)?, keys))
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
            self.find_live(need)?.ok_or_else(unknown)
        };
        let needs: Vec<Handle> = needs.iter().map(handle).collect::<PyResult<_>>()?;
        let hashed = Hashed::new(key)?;
        let job = self.about(key, |jobs, &job| {
            either!(jobs, it => it.insert(job, duration, weight, needs)).map(|()| job)
        })?;
        self.next_handle = self.next_handle.max(job + 1);
        let old = self.keys.insert(job, hashed);
        if self.jobs.is_on_trial() {
            self.pending.touched.push(job);
            self.pending.replaced.extend(old.map(|old| (job, old)));
        }
        Ok(())
    }

    fn before(&mut self, first: &Object, second: &Object) -> PyResult<()> {
        let first = self.live_handle(first)?;
        self.about(second, |jobs, second| either!(jobs, it => it.before(&first, second)))
    }

    fn update(&mut self, key: &Object, duration: &Object, weight: &Object) -> PyResult<()> {
        let (duration, weight) = numbers(key, duration, weight)?;
        self.about(key, |jobs, job| either!(jobs, it => it.update(job, duration, weight)))
    }

    fn cancel<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        let (runs, gone) = self.about(key, |jobs, job| {
            let mut runs = jobs.descendants(job)?;
            runs.retain(|job| jobs.get(job).is_some_and(|job| job.is_started()));
            Ok((runs, either!(jobs, it => it.cancel(job))?))
        })?;
        let keys = self.keys.list(key.py(), gone.iter().copied());
        self.pending.touched.extend(gone);
        self.pending.cancelled_runs.extend(runs.into_iter().rev());
        self.tidy_keys();
        Ok(keys)
    }

    fn is_on_trial(&self) -> bool {
        self.jobs.is_on_trial()
    }

    fn begin_trial(&mut self, py: Python) -> PyResult<()> {
        self.planning(py, Jobs::begin_trial)
    }

    fn compare(&mut self, py: Python) -> PyResult<Option<i8>> {
        self.planning(py, |jobs| match jobs {
            Jobs::Plain(_) => Some(0),
            Jobs::OnTrial(trial) => trial.compare().map(|verdict| verdict as i8),
        })
    }

    /// Does nothing outside a trial.
    fn end_trial(&mut self, is_kept: bool) {
        self.jobs.end_trial(is_kept);
        if !is_kept {
            self.pending.cancelled_runs.clear();
            while let Some((job, old)) = self.pending.replaced.pop() {
                self.keys.insert(job, old);
            }
        }
        self.tidy_keys();
    }

    fn set_class(&mut self, key: &Object, class: u32) -> PyResult<()> {
        self.change(key, |jobs, job| jobs.set_class(job, class))
    }

    fn hold(&mut self, key: &Object) -> PyResult<()> {
        self.change(key, wct::Backlog::hold)
    }

    fn release(&mut self, key: &Object) -> PyResult<()> {
        self.change(key, wct::Backlog::release)
    }

    fn ready<'py>(&mut self, py: Python<'py>, limit: Option<usize>) -> PyResult<Vec<Object<'py>>> {
        let limit = limit.unwrap_or(usize::MAX);
        let jobs = self.planning(py, |jobs| {
            jobs.plain().map(|jobs| Vec::from_iter(jobs.ready().take(limit).copied()))
        })??;
        Ok(self.keys.list(py, jobs))
    }

    fn start_next<'py>(
        &mut self,
        py: Python<'py>,
        classes: Option<Vec<u32>>,
    ) -> PyResult<Option<Object<'py>>> {
        let job = self.planning(py, |jobs| match classes {
            Some(classes) => jobs.plain().map(|jobs| jobs.start_next_in(classes)),
            None => jobs.plain().map(wct::Backlog::start_next),
        })??;
        Ok(job.map(|job| self.keys.get(py, job)))
    }

    fn start(&mut self, key: &Object) -> PyResult<()> {
        self.change(key, wct::Backlog::start)
    }

    fn requeue(&mut self, key: &Object, serial: Option<u64>) -> PyResult<()> {
        self.report(key, |jobs, job| match serial {
            Some(serial) => jobs.requeue_checked(job, serial),
            None => jobs.requeue(job),
        })
    }

    fn finish(&mut self, key: &Object, serial: Option<u64>) -> PyResult<()> {
        self.report(key, |jobs, job| match serial {
            Some(serial) => jobs.finish_checked(job, serial),
            None => jobs.finish(job),
        })
    }

    /// A `wct.Selection`.
    fn select<'py>(
        &mut self,
        py: Python<'py>,
        capacity: u64,
    ) -> PyResult<(Vec<Object<'py>>, u64, i64, i64)> {
        let set = self.planning(py, |jobs| either!(jobs, it => it.select_with_bound(capacity)))?;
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
        let chunks: Vec<_> = self.planning(py, |jobs| match worst_first {
            true => either!(jobs, it => it.chunks().rev().take(limit).map(group).collect()),
            false => either!(jobs, it => it.chunks().take(limit).map(group).collect()),
        })?;
        Ok(chunks.into_iter().map(|chunk| self.block(py, chunk)).collect())
    }

    fn chunk_of<'py>(&mut self, key: &Object<'py>) -> PyResult<Group<Object<'py>>> {
        let job = self.live_handle(key)?;
        let chunk =
            self.planning(key.py(), |jobs| either!(jobs, it => it.chunk_of(&job).map(group)))?;
        Ok(self.block(key.py(), chunk.ok_or_else(|| unknown(key))?))
    }

    fn ancestors<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        self.relatives(key, wct::Backlog::ancestors)
    }

    fn descendants<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        self.relatives(key, wct::Backlog::descendants)
    }

    fn cluster<'py>(&mut self, key: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
        self.relatives(key, wct::Backlog::cluster)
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
