//! The problem and its answers, as data.

mod builder;
mod flow;
mod instance;
mod names;
mod rank;
mod schedule;
mod subproblem;

pub use builder::{BuildError, InstanceBuilder};
pub use flow::Flow;
pub use instance::Instance;
pub use rank::Rank;
pub(crate) use schedule::validate;
pub use schedule::{OrderError, Schedule, Slot};
pub use subproblem::Subproblem;
