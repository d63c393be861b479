//! Runs work without the GIL, so that Ctrl-C can stop it.
//!
//! Python handles signals only on its main thread, and only when asked. So long work goes to other
//! threads, while the caller's waits and asks. Each call has a pool of its own: calls from several
//! threads then keep their time limits, and a forked process inherits no pool without threads.

use std::process;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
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
    let pool = pool.map_err(no_threads)?;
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
    if is_brief {
        with_lasting_pool(py, || work(&Cancel::new()))
    } else {
        interruptibly(py, 0, work)
    }
}

/// Runs work that is mostly brief, but may use a thread pool, without starting one each time.
///
/// The first process to come here uses rayon's global pool, which starts only if it is needed. A
/// fork of that process may have inherited the pool without its threads, so it makes its own.
pub(crate) fn with_lasting_pool<T: Send>(
    py: Python,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    static POOL_OF_FORK: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

    let process = process::id();
    if process == *FIRST_PROCESS.get_or_init(|| process) {
        return Ok(py.detach(work));
    }
    let mut own = POOL_OF_FORK.lock().unwrap_or_else(PoisonError::into_inner);
    let pool = match *own {
        Some((owner, pool)) if owner == process => pool,
        _ => &*Box::leak(Box::new(ThreadPoolBuilder::new().build().map_err(no_threads)?)),
    };
    *own = Some((process, pool));
    drop(own);
    Ok(py.detach(|| pool.install(work)))
}

fn no_threads(why: ThreadPoolBuildError) -> PyErr {
    PyRuntimeError::new_err(format!("cannot start threads: {why}"))
}
