//! One maximum closure with the default engine: which way round to solve it, the run itself, and
//! the rivals that take over where that is slow.

mod direction;
mod race;
mod seed;

pub(crate) use direction::{is_mirror_better, is_worth_judging};
pub(crate) use race::{Cut, Habits, Rivals, Transfer, maximum_closure, rival_bytes, transfers};
