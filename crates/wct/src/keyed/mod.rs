//! Jobs under the caller's keys, with real numbers.
//!
//! The core knows only dense ids and exact integers. This layer numbers the keys, multiplies the
//! times and the weights by a power of ten each, and translates every result and error back. Files
//! and Python's objects come the same way.

mod builder;
mod decimal;
mod instance;
mod keys;
mod kinds;
mod numbers;
mod results;
mod scale;
#[cfg(feature = "serde")]
mod stored;

pub use builder::KeyedBuilder;
pub use decimal::Decimal;
pub use instance::KeyedInstance;
pub use keys::Keys;
pub use kinds::{Time, Weight};
pub use numbers::{Numbers, Scaled};
pub use results::{
    KeyedBlock, KeyedDecomposition, KeyedExplanation, KeyedScore, KeyedSlot, KeyedSolution,
};
pub use scale::Scale;
