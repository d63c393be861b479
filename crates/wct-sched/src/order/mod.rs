//! Rules that order jobs on one machine without search. They ignore release dates.

mod greedy;
mod repair;

pub use greedy::greedy_order;
pub use repair::repair_order;
