//! A path, or the content of an open file.

use std::path::PathBuf;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use wct_io::Source;

/// A smaller file is read in milliseconds.
const SMALL_FILE_BYTES: u64 = 1 << 16;

#[derive(FromPyObject)]
pub(crate) enum File {
    /// A name and the content.
    Loaded(String, Vec<u8>),
    Path(PathBuf),
}

impl File {
    pub(crate) fn is_small(&self) -> bool {
        match self {
            Self::Loaded(_, bytes) => bytes.len() as u64 <= SMALL_FILE_BYTES,
            Self::Path(path) => {
                path.metadata().is_ok_and(|file| file.is_file() && file.len() <= SMALL_FILE_BYTES)
            }
        }
    }

    /// Fails as Python's own `open` does.
    pub(crate) fn open(self) -> PyResult<Source> {
        match self {
            Self::Loaded(name, bytes) => Ok(Source::new(name, bytes)),
            Self::Path(path) => Source::from_path(&path).map_err(|error| {
                let Some(code) = error.raw_os_error().filter(|_| cfg!(unix)) else {
                    return error.into();
                };
                let text = error.to_string();
                let cause = text.split(" (os error").next().unwrap_or_default().to_owned();
                PyOSError::new_err((code, cause, path.into_os_string()))
            }),
        }
    }
}
