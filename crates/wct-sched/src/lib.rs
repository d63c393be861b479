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

mod builder;
mod check;
mod flow;
mod instance;
mod machines;
mod names;
mod order;
mod rank;
mod schedule;
mod search;
mod sidney;
mod subproblem;

pub use builder::{BuildError, InstanceBuilder};
pub use check::{Entry, Violation, check_certificate, check_order, check_schedule};
pub use flow::Flow;
pub use instance::Instance;
pub use machines::{MachineBound, MachineSearch, delay_list, list_schedule};
pub use order::{greedy_order, optimal_order, order_cost, repair_order, reverse_greedy_order};
pub use rank::Rank;
pub use schedule::{OrderError, Schedule, Slot};
pub use search::LocalSearch;
pub use sidney::{Block, Decomposition, Parts, Workspace, block_bound, decompose};
pub use subproblem::Subproblem;
pub use wct_flow::{Budget, Engine};
/// A job of an [`Instance`]. Jobs are numbered from 0 in the order in which they were added.
pub use wct_graph::NodeId as JobId;
