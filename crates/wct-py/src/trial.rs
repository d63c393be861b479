//! A backlog that may be in a trial. Python cannot keep a borrow, so the trial owns it meanwhile.

use std::mem;
use std::ops::Deref;

use pyo3::prelude::*;
use wct::{Backlog, Trial};

use crate::errors::refused;
use crate::keys::Handle;

pub(crate) enum Jobs {
    Plain(Backlog<Handle>),
    OnTrial(Trial<Handle>),
}

/// Makes a call that a backlog and a trial both have.
macro_rules! either {
    ($jobs:expr, $it:ident => $call:expr) => {
        match $jobs {
            Jobs::Plain($it) => $call,
            Jobs::OnTrial($it) => $call,
        }
    };
}
pub(crate) use either;

impl Jobs {
    pub(crate) fn is_on_trial(&self) -> bool {
        matches!(self, Self::OnTrial(_))
    }

    /// The backlog, for a call that cannot be taken back.
    pub(crate) fn plain(&mut self) -> PyResult<&mut Backlog<Handle>> {
        match self {
            Self::Plain(backlog) => Ok(backlog),
            Self::OnTrial(_) => Err(refused("this call cannot be made during a trial")),
        }
    }

    pub(crate) fn begin_trial(&mut self) {
        if let Self::Plain(backlog) = self {
            *self = Self::OnTrial(Trial::new(mem::take(backlog)));
        }
    }

    pub(crate) fn end_trial(&mut self, is_kept: bool) {
        *self = Self::Plain(match mem::replace(self, Self::Plain(Backlog::new())) {
            Self::Plain(backlog) => backlog,
            Self::OnTrial(trial) if is_kept => trial.commit(),
            Self::OnTrial(trial) => trial.undo(),
        });
    }
}

impl Deref for Jobs {
    type Target = Backlog<Handle>;

    fn deref(&self) -> &Backlog<Handle> {
        either!(self, it => it)
    }
}
