//! See [`crate::one_machine`].
