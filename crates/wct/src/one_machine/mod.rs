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

impl FirstOrder {
    /// A search that starts from this order.
    pub(crate) fn search(&self, seed: u64) -> Search<'_> {
        Search::new(self, seed)
    }
}
