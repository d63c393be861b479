//! Where an answer puts each job: a place in an order, a time, or a block.

use crate::{Instance, JobId, Violation};

/// Gives each job the place at which it is first listed, and reports jobs that are unknown,
/// repeated or missing.
pub(super) fn locate<Place: Copy>(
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
pub(super) fn broken_arcs<'a, Place: Copy>(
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
