//! Why a command ends with exit status 2.

use std::io;
use std::path::Path;

use wct::Error;
use wct_io::{Diagnostic, ReadError, printable};

use crate::terminal;

pub(crate) enum Failure {
    Read(ReadError),
    /// Warnings, under `--strict`.
    Strict(Vec<Diagnostic>),
    Other(String),
}

impl Failure {
    /// `action` is "read" or "write".
    pub(crate) fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::Other(format!("cannot {action} {}: {error}", path.display()))
    }

    pub(crate) fn show(&self) {
        match self {
            Self::Read(error) => terminal::show(error.diagnostics()),
            Self::Strict(warnings) => {
                terminal::show(&Vec::from_iter(
                    warnings.iter().cloned().map(Diagnostic::into_error),
                ));
                terminal::say("note: --strict turns each warning into an error");
            }
            Self::Other(message) => terminal::say(format_args!("error: {}", printable(message))),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Read(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(match error {
            Error::TooManyRunning { .. } => format!("{error}; set --machines"),
            _ => error.to_string(),
        })
    }
}
