//! Errors and notes, as the classes and tuples of `wct._errors`.

use std::fmt::{Debug, Display};

use pyo3::prelude::*;
use pyo3::types::PyList;
use wct_io::{Choice, Diagnostic, Flag, ReadError, Setting, Severity};

pyo3::import_exception!(wct._errors, Error);
pyo3::import_exception!(wct._errors, InputError);
pyo3::import_exception!(wct._errors, CycleError);
pyo3::import_exception!(wct._errors, UnknownJobError);
pyo3::import_exception!(wct._errors, Unreadable);

/// Each a `wct._errors.Setting`.
pub(crate) type Settings = Vec<(String, String, String)>;

/// A `wct._errors.Remark`.
#[derive(IntoPyObject)]
pub(crate) struct Remark {
    is_note: bool,
    table: String,
    line: Option<usize>,
    ids: Vec<String>,
    message: String,
    advice: String,
    shown: String,
    answers: Vec<(String, Settings)>,
}

pub(crate) fn keyword(flag: Flag) -> String {
    if flag == Flag::Column { "columns".into() } else { flag.name().replace('-', "_") }
}

/// All but the routine ones, which a program has no use for.
pub(crate) fn remarks(diagnostics: &[Diagnostic]) -> Vec<Remark> {
    let setting = |it: &Setting| (keyword(it.flag), it.key.clone(), it.value.clone());
    let answer = |it: &Choice| (it.text.clone(), it.settings.iter().map(setting).collect());
    let remark = |it: &Diagnostic| Remark {
        is_note: it.severity() == Severity::Note,
        table: it.file().into(),
        line: it.line(),
        ids: it.ids().into(),
        message: it.message().into(),
        advice: it.option().map_or(it.advice().into(), |to| format!("{} with {to}=", it.advice())),
        shown: it.clone().without_answers().render(false),
        answers: it.answers().iter().map(answer).collect(),
    };
    diagnostics.iter().filter(|it| !it.is_routine()).map(remark).collect()
}

/// Python words it, since only Python has the keys and the labels of the rows.
pub(crate) fn unreadable(error: ReadError) -> PyErr {
    Unreadable::new_err((remarks(error.diagnostics()), error.cycle_ids().to_vec()))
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
