//! Methods that look at the free pairs of jobs: a relaxation, and the choice of a pair to branch on.

mod branching;
mod relaxation;
mod slowdown;

pub(crate) use branching::choose_pair;
pub(crate) use relaxation::Relaxation;
