//! Proofs of optimality for total weighted completion time with prerequisites.
