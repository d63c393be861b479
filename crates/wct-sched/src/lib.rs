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

mod best_closure;
mod check;
mod chunks;
mod local_search;
mod machines;
mod model;
mod rules;
mod sharing;
mod sidney;

pub use best_closure::{BestClosure, best_closure};
pub use check::{Entry, check_certificate, check_closure, check_order, check_schedule};
pub use chunks::{Chunks, chunks};
#[doc(hidden)]
pub use chunks::{Groups, Piece, Splitter};
pub use local_search::LocalSearch;
pub use machines::{MachineBound, MachineSearch, delay_list, list_schedule};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use model::stored;
pub use model::{
    Error, Flow, Instance, InstanceBuilder, Rank, Schedule, Slot, Subproblem, Violation, order_cost,
};
#[doc(hidden)]
pub use model::{Shift, Totals, lifted, validate};
pub use rules::{
    critical_path_order, greedy_order, optimal_order, repair_order, reverse_greedy_order,
};
pub use sharing::{Record, share_out};
pub use sidney::{Block, Decomposition, Parts, Workspace, block_bound, decompose};
pub use wct_flow::{Budget, Engine};
/// A job of an [`Instance`]. Jobs are numbered from 0 in the order in which they were added.
pub use wct_graph::NodeId as JobId;
