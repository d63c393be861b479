//! Maximum closure and parametric closure, by maximum flows in exact integers.
//!
//! - [`Closure`]: the most valuable set of nodes that holds all that its members need.
//! - [`Parametric`]: those sets for every price of cost at once, with either [`Engine`].
//!
//! ```
//! use wct_flow::{Budget, Closure};
//!
//! let mut problem = Closure::new();
//! let tool = problem.add_node(-5, []);
//! problem.add_node(3, [tool]);
//! problem.add_node(4, [tool]);
//! let best = problem.solve(&mut Budget::unlimited())?;
//! assert_eq!(best.value(), 2);
//! assert!(best.contains(tool));
//! # Ok::<(), wct_flow::FlowError>(())
//! ```

mod amount;
mod closure;
mod cut;
mod engine;
mod error;
mod graph;
mod parametric;
mod pseudoflow;
mod push_relabel;
mod tree_arc;
mod unchecked;
mod work;

pub use closure::{BestClosure, Closure};
pub use engine::Engine;
pub use error::FlowError;
pub use parametric::{Layer, Parametric};
pub use work::{Budget, Credit, parallel};
