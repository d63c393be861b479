//! The programs that write DOT. Recognising one settles the direction, so each is known only by
//! marks that no other graph has.

mod bazel;
pub(super) mod cmake;
mod nextflow;
pub(super) mod ninja;
mod snakemake;
mod terraform;

use super::nodes::Nodes;
use crate::diagnostic::Diagnostic;
use crate::read::options::Meaning::{self, Forward, Reverse};
use crate::syntax::dot::Graph;

pub(super) struct Tool {
    pub(super) name: &'static str,
    /// What its `a -> b` means.
    pub(super) direction: Meaning,
    /// What its jobs are, for a note.
    pub(super) jobs: &'static str,
    /// Adds the rows, and the arrows as they are written.
    pub(super) add_jobs: fn(&mut Nodes) -> Result<(), Diagnostic>,
}

impl Tool {
    pub(super) fn of(graph: &Graph) -> Option<Self> {
        let tool = |name, direction, jobs, add_jobs| Some(Self { name, direction, jobs, add_jobs });
        if ninja::wrote(graph) {
            tool("Ninja", Forward, "its commands", ninja::add_jobs)
        } else if graph.name == "snakemake_dag" {
            tool("Snakemake", Forward, "those that are not dashed", snakemake::add_jobs)
        } else if cmake::wrote(graph) {
            let jobs = "its targets; interface and imported libraries take no time and weigh 0";
            tool("CMake", Reverse, jobs, cmake::add_jobs)
        } else if graph.name == "mygraph" && graph.all_ids(|id| id.contains("//")) {
            tool("Bazel", Reverse, "its targets", bazel::add_jobs)
        } else if terraform::turborepo_wrote(graph) {
            tool("Turborepo", Reverse, "its tasks", terraform::add_tasks)
        } else if terraform::wrote(graph) {
            let jobs = "its resources; variables, providers and the like take no time and weigh 0";
            tool("Terraform", Reverse, jobs, terraform::add_resources)
        } else if nextflow::wrote(graph) {
            tool("Nextflow", Forward, "its processes", nextflow::add_jobs)
        } else {
            None
        }
    }
}
