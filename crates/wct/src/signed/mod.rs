//! Negative weights, such as waste in a mine or a penalised transaction.
//!
//! On one machine that never idles, Σ duration × end is (P² + Σ duration²) / 2 for every order,
//! where P is the total duration. Adding c × duration to every weight therefore adds a constant to
//! every order's cost, and c to every set's weight per unit of time. The blocks, their flows and the
//! best order stay as they are. So the weights are shifted once, here at the edge, until none is
//! negative, and the results are shifted back. The core stays unsigned.

mod instance;
mod results;
mod shift;
#[cfg(feature = "serde")]
mod stored;

pub use instance::{SignedBuilder, SignedError, SignedInstance};
pub use results::{SignedDecomposition, SignedSolution};
pub use shift::{BestClosure, Shift, SignedBlock};
