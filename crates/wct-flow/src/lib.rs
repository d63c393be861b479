//! Maximum flow, maximum closure and parametric closure in exact integers.

mod budget;

pub use budget::Budget;
