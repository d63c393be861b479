//! Compact directed acyclic graphs.
//!
//! A [`Dag`] stores its arcs in both directions as compressed rows, with 32-bit [`NodeId`]s. One
//! that exists is acyclic: building it either finds a topological order or returns a whole loop.
//!
//! ```
//! use wct_graph::{Dag, DagError, NodeId};
//!
//! let [a, b, c] = [0, 1, 2].map(NodeId::new);
//! let dag = Dag::from_arcs(3, &[(c, a), (a, b), (c, b)])?;
//! assert_eq!(dag.topological_order(), [c, a, b]);
//! assert!(dag.reachability()?.reached_from(c).eq([a, b]));
//!
//! let looped = Dag::from_arcs(3, &[(a, b), (b, a), (b, c)]);
//! assert_eq!(looped, Err(DagError::Cycle { nodes: vec![a, b] }));
//! # Ok::<(), DagError>(())
//! ```

pub mod bits;
mod dag;
mod induced;
mod node;
mod poset;
mod reachability;
mod rows;
mod topological;
mod union_find;

pub use dag::{Dag, DagError};
pub use node::NodeId;
pub use poset::Poset;
pub use reachability::Reachability;
pub use union_find::UnionFind;
