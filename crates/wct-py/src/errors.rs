//! Errors and notes, as the classes and tuples of `wct._errors`.

use std::fmt::Display;

use pyo3::prelude::*;
use wct_io::{Diagnostic, ReadError, Severity};

pyo3::import_exception!(wct._errors, Error);
pyo3::import_exception!(wct._errors, InputError);
pyo3::import_exception!(wct._errors, CycleError);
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

/// An error about these jobs, which may form a cycle.
pub(crate) fn about_jobs(error: impl Display, jobs: Vec<u64>, is_cycle: bool) -> PyErr {
    let arguments = (error.to_string(), jobs);
    if is_cycle { CycleError::new_err(arguments) } else { InputError::new_err(arguments) }
}
