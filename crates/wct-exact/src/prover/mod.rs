//! Chooses among the exact methods for one part of a block.

mod core_search;
mod memory;
mod portfolio;

pub use memory::Memory;
pub use portfolio::Prover;
