//! Drops the arcs that paths imply. Some tools list every ancestor of a job, and each step of a
//! search would pay for them all.

use wct_graph::Poset;
use wct_sched::{Budget, Subproblem};

use crate::piece::job_id;

/// With fewer arcs for each job there is little to gain.
const MIN_ARCS_PER_JOB: usize = 8;

/// The same jobs without transitive arcs. They must be numbered in topological order. `None` if
/// they have few arcs anyway, if it would take more than `max_bytes`, or if the budget runs out.
pub fn without_transitive_arcs(
    jobs: &Subproblem,
    max_bytes: u64,
    budget: &mut Budget,
) -> Option<Subproblem> {
    let dag = jobs.instance().dag();
    if dag.arc_count() < MIN_ARCS_PER_JOB * dag.len() || Poset::bytes(dag.len()) > max_bytes {
        return None;
    }
    let poset = Poset::new(dag, |work| budget.spend(work))?;
    let arcs: Vec<_> =
        poset.arcs().map(|(before, after)| (job_id(before), job_id(after))).collect();
    jobs.with_arcs(&arcs).ok()
}
