//! Jobs under the caller's keys, with real numbers.
//!
//! The core knows only dense ids and exact integers. This layer numbers the keys, multiplies the
//! times and the weights by a power of ten each, and translates every result and error back.

mod builder;
mod error;
mod instance;
mod keys;
mod number;
mod results;
mod scale;
#[cfg(feature = "serde")]
mod stored;

pub use builder::KeyedBuilder;
pub use error::KeyedError;
pub use instance::KeyedInstance;
pub use number::{Time, Weight};
pub use results::{
    KeyedBlock, KeyedDecomposition, KeyedExplanation, KeyedScore, KeyedSlot, KeyedSolution,
};
