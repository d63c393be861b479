//! A bound for blocks that are too large for anything quadratic.

mod bound;
mod heads;

pub(crate) use bound::WindowBound;
