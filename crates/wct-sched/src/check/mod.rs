//! Checks an answer without trusting whoever produced it.
//!
//! Nothing here calls the solver, compares through its `Rank` or borrows its bound: the
//! checkers read the instance and redo the arithmetic, so one mistake cannot hide another.
//! They go on after a fault and list all that they find. Any number may be hostile.

mod certificate;
mod closure;
mod order;
mod places;
mod schedule;

pub use certificate::check_certificate;
pub use closure::check_closure;
pub use order::check_order;
pub use schedule::{Entry, check_schedule};
