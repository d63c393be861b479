//! The habits of other programs, a file for each.

pub(super) mod bazel;
mod cmake;
pub(super) mod graph;
pub(super) mod jira;
pub(super) mod ninja;
pub(super) mod planner;
pub(super) mod snakemake;
mod terraform;
pub(super) mod wfformat;

use crate::syntax::dot::Graph;

/// A program that writes DOT. Messages use the names of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Ninja,
    Snakemake,
    CMake,
    Bazel,
    Terraform,
}

impl Tool {
    pub(super) fn of(graph: &Graph) -> Option<Self> {
        type Test = fn(&Graph) -> bool;
        let tests: [(Self, Test); 5] = [
            (Self::Ninja, ninja::wrote),
            (Self::Snakemake, snakemake::wrote),
            (Self::CMake, cmake::wrote),
            (Self::Bazel, bazel::wrote),
            (Self::Terraform, terraform::wrote),
        ];
        tests.into_iter().find(|(_, wrote)| wrote(graph)).map(|(tool, _)| tool)
    }

    /// Whether its `a -> b` means that a needs b.
    pub(super) fn points_to_needs(self) -> bool {
        matches!(self, Self::CMake | Self::Bazel | Self::Terraform)
    }
}
