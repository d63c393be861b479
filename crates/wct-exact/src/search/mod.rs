//! Branch and bound: the tree, one step on a leaf, and the search that chooses the leaves.

mod branch_and_bound;
mod expand;
mod tree;

pub use branch_and_bound::BranchAndBound;
