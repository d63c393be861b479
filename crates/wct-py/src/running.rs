//! Runs work without the GIL, so that Ctrl-C can stop it.
//!
//! Python handles signals only on its main thread, and only when asked. So long work goes to other
//! threads, while the caller's waits and asks. Each call has a pool of its own: calls from several
//! threads then keep their time limits, and a forked process inherits no pool without threads.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;
use wct::Cancel;

/// Fewer jobs than this are read or decomposed in milliseconds, and without a thread pool.
pub(crate) const FEW_JOBS: usize = 4096;
/// How long a signal may wait.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// Runs `work` on a pool of this many threads, or of rayon's default for 0. If a signal handler
/// raises an exception, `work` is cancelled and left to wind down.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python,
    threads: usize,
    work: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    // A panic is reported by its hook, and shows here as a closed channel.
    let pool = ThreadPoolBuilder::new().num_threads(threads).panic_handler(drop).build();
    let pool =
        pool.map_err(|why| PyRuntimeError::new_err(format!("cannot start threads: {why}")))?;
    let (sender, mut receiver) = mpsc::channel();
    let cancel = Cancel::new();
    let shared = cancel.clone();
    pool.spawn(move || _ = sender.send(work(&shared)));
    loop {
        // A receiver cannot be shared between threads, but it can be lent.
        let lent = &mut receiver;
        match py.detach(move || lent.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.cancel())?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("internal error in wct; please report it"));
            }
        }
    }
}

/// As [`interruptibly`], but work that `is_brief` stays on this thread, which saves starting others.
pub(crate) fn detached<T: Send + 'static>(
    py: Python,
    is_brief: bool,
    work: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    if is_brief { Ok(py.detach(|| work(&Cancel::new()))) } else { interruptibly(py, 0, work) }
}
