//! Checks an order of the jobs.

use super::places::{broken_arcs, locate};
use crate::{Instance, JobId, Violation};

/// Lists everything that keeps `order` from being a valid order of all the jobs.
///
/// The list is empty exactly when each job appears once, after all its predecessors. A job
/// that appears twice is judged by its first place. O(jobs + arcs).
///
/// ```
/// use wct_sched::{Instance, Violation, check_order};
///
/// let mut jobs = Instance::builder();
/// let (prep, launch) = (jobs.job("prep", 4, 0), jobs.job("launch", 1, 20));
/// jobs.before(prep, launch);
/// let instance = jobs.build()?;
///
/// assert_eq!(check_order(&instance, &[prep, launch]), []);
/// assert_eq!(
///     check_order(&instance, &[launch, prep]),
///     [Violation::Precedence { job: launch, predecessor: prep }]
/// );
/// # Ok::<(), wct_sched::Error>(())
/// ```
pub fn check_order(instance: &Instance, order: &[JobId]) -> Vec<Violation> {
    let mut violations = Vec::new();
    let places = locate(instance, order.iter().copied().zip(0_usize..), &mut violations);
    violations.extend(
        broken_arcs(instance, &places, |before, after| before < after)
            .map(|(predecessor, job)| Violation::Precedence { job, predecessor }),
    );
    violations
}
