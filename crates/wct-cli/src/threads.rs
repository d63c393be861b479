//! Starts as many of the wanted threads as the system allows.
//!
//! Rayon gives up for good if one of its threads cannot start, and then panics when it is used. So the
//! threads are started first, and the pool is made of those that did.

use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::failure::Failure;
use crate::signals::Held;
use crate::terminal;

/// More threads than this only cost memory.
const MOST_THREADS: usize = 512;
/// The address space that a thread is allowed: its stack, the C library's arena, and room to work.
#[cfg(unix)]
const BYTES_PER_THREAD: u64 = 256 << 20;

/// Sets up rayon's global pool. With one thread, or none to be had, the main thread does the work.
pub(crate) fn start(asked_for: Option<usize>) -> Result<(), Failure> {
    let wanted = asked_for.unwrap_or_else(default_count).min(MOST_THREADS);
    let affordable = wanted.min(most_within_memory_limits());
    let others = if affordable > 1 { affordable } else { 0 };
    let waiting: Vec<_> = (0..others).map_while(|_| waiting_thread().ok()).collect();
    let count = waiting.len().max(1);
    if count < wanted {
        terminal::say(format_args!("note: only {count} of {wanted} threads could be started"));
    }
    let pool = ThreadPoolBuilder::new().num_threads(count);
    let built = if waiting.is_empty() {
        pool.use_current_thread().build_global()
    } else {
        let hand_over = |worker: ThreadBuilder| {
            waiting[worker.index()].send(worker).map_err(|_| io::ErrorKind::BrokenPipe.into())
        };
        pool.spawn_handler(hand_over).build_global()
    };
    built.map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))
}

/// Under `ulimit -v` or `-d`, threads would start until they had taken all the memory, and the last
/// of them would abort the program.
#[cfg(unix)]
fn most_within_memory_limits() -> usize {
    use nix::sys::resource::{Resource, getrlimit};

    let limits = [Resource::RLIMIT_AS, Resource::RLIMIT_DATA].map(getrlimit);
    let bytes = limits.into_iter().flatten().map(|(soft, _)| soft).min();
    bytes.and_then(|bytes| usize::try_from(bytes / BYTES_PER_THREAD).ok()).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn most_within_memory_limits() -> usize {
    usize::MAX
}

/// As rayon chooses it.
fn default_count() -> usize {
    let set = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    set.filter(|&count| count > 0)
        .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
}

/// A thread that runs the worker that it is sent.
fn waiting_thread() -> io::Result<Sender<ThreadBuilder>> {
    let (sender, receiver) = mpsc::channel();
    let _inherited = Held::new();
    thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run))?;
    Ok(sender)
}
