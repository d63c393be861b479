//! Rules that shrink an instance and keep its optimum.

mod dominance;
mod merge;
mod reduce;

pub(crate) use dominance::dominance_arcs;
pub(crate) use merge::Merged;
pub use reduce::without_transitive_arcs;
