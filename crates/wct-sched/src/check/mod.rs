//! Checks an answer without trusting whoever produced it.
//!
//! Nothing here calls the solver, compares through its `Rank` or borrows its bound: the
//! checkers read the instance and redo the arithmetic, so one mistake cannot hide another.
//! They go on after a fault and list all that they find. Any number may be hostile.

mod certificate;
mod schedule;
mod violation;

pub use certificate::check_certificate;
pub use schedule::{Entry, check_schedule};
pub use violation::Violation;

use crate::{Instance, JobId};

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
/// # Ok::<(), wct_sched::BuildError>(())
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

/// Gives each job the place at which it is first listed, and reports jobs that are unknown,
/// repeated or missing.
fn locate<Place: Copy>(
    instance: &Instance,
    listed: impl Iterator<Item = (JobId, Place)>,
    violations: &mut Vec<Violation>,
) -> Vec<Option<Place>> {
    let mut places = vec![None; instance.len()];
    for (job, place) in listed {
        match places.get_mut(job.index()) {
            None => violations.push(Violation::UnknownJob { job }),
            Some(Some(_)) => violations.push(Violation::Repeated { job }),
            Some(free) => *free = Some(place),
        }
    }
    let missing = instance.jobs().filter(|job| places[job.index()].is_none());
    violations.extend(missing.map(|job| Violation::Missing { job }));
    places
}

/// The arcs `(predecessor, job)` between listed jobs whose places do not satisfy `holds`.
fn broken_arcs<'a, Place: Copy>(
    instance: &'a Instance,
    places: &'a [Option<Place>],
    holds: impl Fn(Place, Place) -> bool + 'a,
) -> impl Iterator<Item = (JobId, JobId)> + 'a {
    instance
        .jobs()
        .flat_map(|job| instance.predecessors(job).iter().map(move |&before| (before, job)))
        .filter(move |(before, job)| {
            places[before.index()].zip(places[job.index()]).is_some_and(|(a, b)| !holds(a, b))
        })
}
