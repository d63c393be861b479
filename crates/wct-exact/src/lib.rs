//! Proofs of optimality for one machine: dynamic programming over ideals, the relaxation of Chudak
//! and Hochbaum, and branch and bound on it. Release dates are ignored throughout.
//!
//! Most programs want the `wct` crate, which runs these on the blocks that have most to gain.
//!
//! ```
//! use wct_exact::{Memory, Prover};
//! use wct_sched::{Budget, Instance, greedy_order};
//!
//! let mut jobs = Instance::builder();
//! let [a, b, c, d] = [(3, 0), (4, 1), (1, 9), (2, 5)].map(|(p, w)| jobs.unnamed_job(p, w));
//! jobs.before(a, c).before(b, c).before(b, d);
//! let instance = jobs.build()?;
//!
//! let mut prover = Prover::new(&instance, &greedy_order(&instance))?;
//! let memory = Memory { step_bytes: 1 << 20, spare_bytes: 1 << 20 };
//! prover.run(1_000_000, memory, &mut Budget::unlimited());
//! assert_eq!((prover.lower_bound(), prover.cost()), (124, 124));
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
pub use memory::Memory;
pub use presolve::without_transitive_arcs;
pub use prover::Prover;
