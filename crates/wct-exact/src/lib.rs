//! Proofs of optimality for one machine: dynamic programming over ideals, the relaxation of Chudak
//! and Hochbaum, and branch and bound on it. Release dates are ignored throughout.
//!
//! Most programs want the `wct` crate, which runs these on the blocks that have most to gain.
//!
//! ```
//! use wct_exact::{order_by_ideals, pair_bound};
//! use wct_sched::{Budget, Instance, order_cost};
//!
//! let mut jobs = Instance::builder();
//! let [a, b, c, d] = [(3, 0), (4, 1), (1, 9), (2, 5)].map(|(p, w)| jobs.unnamed_job(p, w));
//! jobs.before(a, c).before(b, c).before(b, d);
//! let instance = jobs.build()?;
//!
//! let budget = &mut Budget::unlimited();
//! let order = order_by_ideals(&instance, 1000, budget)?;
//! assert_eq!(order_cost(&instance, &order), 124);
//! assert_eq!(pair_bound(&instance, 1 << 20, budget)?, 124);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod declined;
mod envelope;
mod ideals;
mod incumbent;
mod memory;
mod mirror;
mod pairs;
mod piece;
mod presolve;
mod profile;
mod prover;
mod search;
#[cfg(test)]
mod testing;
mod windows;

pub use declined::Declined;
pub use ideals::order_by_ideals;
#[doc(hidden)]
pub use memory::Memory;
pub use pairs::pair_bound;
#[doc(hidden)]
pub use presolve::without_transitive_arcs;
#[doc(hidden)]
pub use prover::Prover;
pub use search::BranchAndBound;
