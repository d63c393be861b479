//! Sidney's decomposition (1975): the paper's Theorem 1, and the bound of its Lemmas 1 and 2.
//!
//! Among the closed sets of lowest rank, the largest is the first block; the rest is decomposed in
//! the same way. Some optimal order runs the blocks one after the other. They are the layers of a
//! parametric closure with durations as costs and weights as gains (Lemmas 3 and 4).

mod bound;
mod certificate;
mod decomposition;
mod parts;
#[cfg(feature = "serde")]
mod stored;
mod workspace;

pub use bound::block_bound;
pub(crate) use bound::own_cost;
pub(crate) use decomposition::Span;
pub use decomposition::{Block, Decomposition};
pub use parts::Parts;
pub use workspace::{Workspace, decompose};
