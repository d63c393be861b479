//! Python's keys, each under a handle: a number that no other key of the backlog has.
//!
//! Hashing or comparing a key runs Python code, which may fail, as on Ctrl-C. Only [`Keys::find`]
//! does either, and it changes nothing. So a call that finds its keys first cannot stop halfway.
//!
//! The backlog refuses a late report on a run that was cancelled, by its handle. So such a key keeps
//! its handle until that report, and has the same one if it is inserted again.

use std::collections::{HashMap, VecDeque};

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::values::Object;

pub(crate) type Handle = u64;

/// As many cancelled runs as the backlog remembers.
const MOST_ABANDONED: usize = 4096;

/// A key and its hash.
pub(crate) struct Hashed {
    key: Py<PyAny>,
    hash: isize,
}

impl Hashed {
    pub(crate) fn new(key: &Object) -> PyResult<Self> {
        Ok(Self { key: key.clone().unbind(), hash: key.hash()? })
    }
}

#[derive(Default)]
pub(crate) struct Keys {
    by_handle: HashMap<Handle, Hashed>,
    by_hash: HashMap<isize, Vec<Handle>>,
    /// The cancelled runs that await a report, oldest first.
    pub(crate) abandoned: VecDeque<Handle>,
}

impl Keys {
    pub(crate) fn find(&self, key: &Object) -> PyResult<Option<Handle>> {
        for &handle in self.by_hash.get(&key.hash()?).into_iter().flatten() {
            let known = self.get(key.py(), handle);
            if known.is(key) || known.eq(key)? {
                return Ok(Some(handle));
            }
        }
        Ok(None)
    }

    pub(crate) fn contains(&self, handle: Handle) -> bool {
        self.by_handle.contains_key(&handle)
    }

    pub(crate) fn get<'py>(&self, py: Python<'py>, handle: Handle) -> Object<'py> {
        self.by_handle[&handle].key.bind(py).clone()
    }

    pub(crate) fn list<'py>(
        &self,
        py: Python<'py>,
        handles: impl IntoIterator<Item = Handle>,
    ) -> Vec<Object<'py>> {
        handles.into_iter().map(|handle| self.get(py, handle)).collect()
    }

    /// Returns the equal key that had this handle, if any.
    pub(crate) fn insert(&mut self, handle: Handle, key: Hashed) -> Option<Hashed> {
        let old = self.remove(handle);
        self.by_hash.entry(key.hash).or_default().push(handle);
        self.by_handle.insert(handle, key);
        old
    }

    /// Notes that the jobs `gone` may have left `live`, of which the `runs` had started.
    pub(crate) fn tidy(
        &mut self,
        live: &wct::Backlog<Handle>,
        gone: impl IntoIterator<Item = Handle>,
        runs: Vec<Handle>,
    ) {
        self.abandoned.extend(runs);
        let excess = self.abandoned.len().saturating_sub(MOST_ABANDONED);
        for handle in Vec::from_iter(self.abandoned.drain(..excess)).into_iter().chain(gone) {
            if !live.contains(&handle) && !self.abandoned.contains(&handle) {
                self.remove(handle);
            }
        }
    }

    /// Notes the report on a cancelled run.
    pub(crate) fn settle(&mut self, handle: Handle) {
        let oldest = self.abandoned.iter().position(|&run| run == handle);
        oldest.and_then(|at| self.abandoned.remove(at));
    }

    fn remove(&mut self, handle: Handle) -> Option<Hashed> {
        let key = self.by_handle.remove(&handle)?;
        let alike = self.by_hash.get_mut(&key.hash)?;
        alike.retain(|&other| other != handle);
        if alike.is_empty() {
            self.by_hash.remove(&key.hash);
        }
        Some(key)
    }

    pub(crate) fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        self.by_handle.values().try_for_each(|it| visit.call(&it.key))
    }
}
