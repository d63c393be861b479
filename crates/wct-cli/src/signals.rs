//! Ctrl-C, and the moments at which no signal may end the program.
//!
//! Every thread but the main one is started with all signals blocked, and inherits that. So the main
//! thread alone decides when a signal takes effect.

use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow};
use wct::Cancel;

/// 128 plus the number of SIGINT, as shells report it.
const INTERRUPTED: i32 = 130;

/// Locked by a [`Held`]. The handler of Ctrl-C has a thread of its own, and waits for this to exit.
static MAY_EXIT: Mutex<()> = Mutex::new(());

/// Signals wait until this is dropped. Only the main thread makes one, and one at a time.
pub(crate) struct Held {
    #[cfg(unix)]
    earlier_mask: Option<SigSet>,
    _exit: MutexGuard<'static, ()>,
}

impl Held {
    pub(crate) fn new() -> Self {
        Self {
            #[cfg(unix)]
            earlier_mask: SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK).ok(),
            _exit: MAY_EXIT.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

#[cfg(unix)]
impl Drop for Held {
    fn drop(&mut self) {
        if let Some(mask) = self.earlier_mask {
            _ = mask.thread_set_mask();
        }
    }
}

/// The first Ctrl-C throws the switch, so that the best result so far is printed. A second ends the
/// program.
pub(crate) fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::new();
    let switch = cancel.clone();
    let on_interrupt = move || {
        if switch.is_cancelled() {
            let _exit = MAY_EXIT.lock();
            std::process::exit(INTERRUPTED);
        }
        switch.cancel();
    };
    let _inherited = Held::new();
    // A handler whose thread cannot start would swallow Ctrl-C. Without one, it ends the program.
    if std::thread::Builder::new().spawn(|| ()).is_ok_and(|trial| trial.join().is_ok()) {
        _ = ctrlc::set_handler(on_interrupt);
    }
    cancel
}
