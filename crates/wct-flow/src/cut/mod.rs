//! One maximum closure with the default engine: which way round to solve it, the run itself, and
//! the rivals that take over where that is slow.

mod direction;
mod fill;
mod race;
mod result;
mod seed;
mod solve;

pub(crate) use direction::{is_mirror_better, is_worth_judging};
pub(crate) use race::rival_bytes;
pub(crate) use result::{Cut, Transfer, transfers};
pub(crate) use solve::{Habits, Rivals, maximum_closure};
