//! Several identical machines, and release dates.
//!
//! A schedule is held as a list: starting its jobs in turn, each as early as it can, ends no job
//! later than any schedule that starts them in that order. So lists lose nothing. Every list has the
//! running jobs in front, where no search moves them.

mod bounds;
mod list;
mod ranks;
mod search;

pub use bounds::MachineBound;
pub use list::{delay_list, list_schedule};
pub use search::MachineSearch;
