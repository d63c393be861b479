//! Scheduling with prerequisites to minimise total weighted completion time: the instance and
//! schedule types, the Sidney decomposition, and the rules and searches that order jobs.
//!
//! Most programs want the `wct` crate, which chooses among these methods and adds proofs.
//!
//! ```
//! use wct_sched::{Instance, Schedule, greedy_order};
//!
//! let mut jobs = Instance::builder();
//! let prep = jobs.job("prep", 4, 0);
//! let launch = jobs.job("launch", 1, 20);
//! jobs.before(prep, launch);
//! let instance = jobs.build()?;
//!
//! let schedule = Schedule::from_order(&instance, &greedy_order(&instance))?;
//! assert_eq!(schedule.cost(), 100);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod local_search;
mod machines;
mod model;
mod rules;
mod sidney;

pub use check::{Entry, Violation, check_certificate, check_order, check_schedule};
pub use local_search::LocalSearch;
pub use machines::{MachineBound, MachineSearch, delay_list, list_schedule};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use model::stored;
pub use model::{
    BuildError, Flow, Instance, InstanceBuilder, NamedError, OrderError, PresentError, Rank,
    Schedule, Slot, Subproblem, order_cost,
};
pub use rules::{greedy_order, optimal_order, repair_order, reverse_greedy_order};
pub use sidney::{Block, Decomposition, Parts, Workspace, block_bound, decompose};
pub use wct_flow::{Budget, Engine};
/// A job of an [`Instance`]. Jobs are numbered from 0 in the order in which they were added.
pub use wct_graph::NodeId as JobId;
