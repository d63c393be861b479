//! Chooses among the exact methods for one part of a block.

mod core_search;
mod portfolio;

pub use portfolio::Prover;
