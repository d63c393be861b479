//! Negative weights.
