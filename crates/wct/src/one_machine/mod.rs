//! The solver on one machine.
//!
//! The connected parts of the blocks are independent (Sidney, 1975): each can be ordered by itself,
//! and the whole gap between cost and bound is the sum of theirs.
//!
//! 1. [`FirstOrder`] orders every part by an exact rule or by heuristics, and keeps the parts whose
//!    order is not yet proven optimal: the *open* ones.
//! 2. [`Search`] shares rounds of work among the open parts.
//! 3. [`keep_where_free`] goes back to an earlier plan wherever that costs nothing.

mod first_order;
mod keep;
mod memory;
mod part;
mod part_search;
mod search;

pub(crate) use first_order::FirstOrder;
pub(crate) use keep::keep_where_free;
pub(crate) use search::Search;
use wct_sched::Instance;

/// The search when nothing else limits it: this much work, and more for each job.
const BASE_WORK: u64 = 150_000_000;
const WORK_PER_JOB: u64 = 1500;

/// The work of a search that has no other limit.
pub(crate) fn default_work(instance: &Instance) -> u64 {
    BASE_WORK + WORK_PER_JOB * instance.len() as u64
}

impl FirstOrder {
    /// A search that starts from this order.
    pub(crate) fn search(&self, seed: u64) -> Search<'_> {
        Search::new(self, seed)
    }
}
