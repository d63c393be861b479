//! Keeps the plan up to date while jobs come and go.
//!
//! A [`Backlog`] holds jobs under the caller's keys. It hands the best ready job to a worker, lists
//! its chunks from either end, and selects a valuable set that fits a capacity.
//! Most programs reach these through the `wct` crate.
//!
//! A *block* is the largest set of its rank. A *chunk* is a smallest one: no proper closed part of
//! it has its rank.

mod abandoned;
mod backlog;
mod dispatch;
mod graph;
mod keys;
mod plan;
mod select;
mod snapshot;
mod store;
mod view;

pub use backlog::Backlog;
pub use backlog::trial::Trial;
pub use select::Selection;
pub use snapshot::Snapshot;
pub use view::{BacklogJob, Chunk};
