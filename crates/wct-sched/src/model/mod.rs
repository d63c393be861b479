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
#[cfg(feature = "serde")]
pub mod stored;
mod subproblem;

pub use builder::InstanceBuilder;
pub use error::{BuildError, NamedError};
pub use flow::Flow;
pub use instance::Instance;
pub(crate) use order::validate;
pub use order::{OrderError, order_cost};
pub use present::PresentError;
pub use rank::Rank;
pub use schedule::{Schedule, Slot};
pub use subproblem::Subproblem;
