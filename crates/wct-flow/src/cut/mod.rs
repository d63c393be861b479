//! One maximum closure with the default engine: which way round to solve it, the run itself, and
//! the rivals that take over where that is slow.

mod direction;
mod race;
mod seed;

pub(crate) use direction::{MIN_MIRROR_NODES, is_mirror_better};
pub(crate) use race::{Habits, Transfer, maximum_closure, rival_bytes, transfers};
