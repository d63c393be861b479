//! Errors and notes, as the classes and tuples of `wct._errors`.

use std::fmt::{Debug, Display};

use pyo3::prelude::*;
use pyo3::types::PyList;
use wct_io::{Diagnostic, ReadError, Severity};

pyo3::import_exception!(wct._errors, Error);
pyo3::import_exception!(wct._errors, InputError);
pyo3::import_exception!(wct._errors, CycleError);
pyo3::import_exception!(wct._errors, UnknownJobError);
pyo3::import_exception!(wct._errors, Unreadable);

/// Whether it is more than a note, its line, its message, its advice, and all of it as the command
/// shows it.
pub(crate) type Remark = (bool, Option<usize>, String, String, String);

pub(crate) fn remark(diagnostic: &Diagnostic) -> Remark {
    (
        diagnostic.severity() != Severity::Note,
        diagnostic.line(),
        diagnostic.message().into(),
        diagnostic.advice().into(),
        diagnostic.render(false),
    )
}

/// Python words it, since only Python has the keys and the labels of the rows.
pub(crate) fn unreadable(error: ReadError) -> PyErr {
    let remarks = Vec::from_iter(error.diagnostics().iter().map(remark));
    Unreadable::new_err((remarks, error.cycle_ids().to_vec(), error.cycle_lines().to_vec()))
}

/// An error that is about no job in particular.
pub(crate) fn refused(error: impl Display) -> PyErr {
    Error::new_err(error.to_string())
}

/// An error under the caller's keys. `Debug` shows a Python object, or an index, as `repr` does.
pub(crate) fn about_jobs<'py, K>(py: Python<'py>, error: wct::Error<K>) -> PyErr
where
    K: Clone + Debug + IntoPyObject<'py>,
{
    let mut jobs = error.jobs();
    if let wct::Error::UnknownNeed { .. } = error {
        // An `UnknownJobError` has the unknown key first.
        jobs.reverse();
    }
    let arguments = match PyList::new(py, jobs) {
        Ok(jobs) => (error.to_string(), jobs.unbind()),
        Err(failure) => return failure,
    };
    match error {
        wct::Error::Cycle { .. } => CycleError::new_err(arguments),
        wct::Error::UnknownJob { .. } | wct::Error::UnknownNeed { .. } => {
            UnknownJobError::new_err(arguments)
        }
        _ => InputError::new_err(arguments),
    }
}
