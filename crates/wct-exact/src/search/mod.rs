//! Branch and bound: the tree, one step on a leaf, and the search that chooses the leaves.

mod branch_and_bound;
mod cores;
mod expand;
mod tree;

pub(crate) use branch_and_bound::BranchAndBound;
pub(crate) use cores::NewCore;
pub(crate) use expand::POSET_MEMORY_DIVISOR;
