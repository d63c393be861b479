//! Rules that order jobs on one machine without search. They ignore release dates.

mod critical_path;
mod greedy;
mod groups;
mod heaps;
mod horn;
mod recognise;
mod repair;
mod series_parallel;
mod smith;
mod view;

pub(crate) use critical_path::by_longest_path;
pub use critical_path::critical_path_order;
pub use greedy::{greedy_order, reverse_greedy_order};
pub use repair::repair_order;

use self::view::View;
use crate::{Instance, JobId};

/// An optimal order, if the prerequisites have a shape for which a rule is known: none or chains
/// (Smith, 1956), an in-forest or an out-forest (Horn, 1972), or series-parallel (Lawler, 1978),
/// the last with or without redundant arcs. So is any order if only the last job has weight.
/// Release dates are ignored. O(n log n + m).
pub fn optimal_order(instance: &Instance) -> Option<Vec<JobId>> {
    if has_one_goal(instance) {
        return Some(instance.dag().topological_order().to_vec());
    }
    let forks = instance.jobs().any(|job| instance.successors(job).len() > 1);
    let joins = instance.jobs().any(|job| instance.predecessors(job).len() > 1);
    match (forks, joins) {
        (false, false) => Some(smith::order_chains(instance)),
        (true, false) => Some(horn::order_forest(View::forward(instance))),
        (false, true) => Some(horn::order_forest(View::backward(instance))),
        (true, true) => series_parallel::order(instance),
    }
}

/// Whether one job waits for all others, and they weigh nothing.
fn has_one_goal(instance: &Instance) -> bool {
    let mut others = instance.dag().topological_order().iter().rev().skip(1);
    others.all(|&job| instance.weight(job) == 0 && !instance.successors(job).is_empty())
}
