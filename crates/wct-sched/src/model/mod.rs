//! The problem and its answers, as data.

mod builder;
mod error;
mod flow;
mod instance;
mod names;
mod order;
mod present;
mod rank;
mod schedule;
mod shift;
#[cfg(feature = "serde")]
pub mod stored;
mod subproblem;
mod totals;
mod violation;

pub use builder::InstanceBuilder;
pub use error::Error;
pub use flow::Flow;
pub use instance::{Instance, lifted};
pub(crate) use order::is_permutation;
pub use order::{order_cost, validate};
pub use rank::Rank;
pub use schedule::{Schedule, Slot};
pub use shift::Shift;
pub use subproblem::Subproblem;
pub use totals::Totals;
pub use violation::Violation;
