//! Checks the flows that prove a closed set to have the most weight.
//!
//! Let each job pay some of its weight to jobs that it waits for. A closed set pays nothing out, so
//! its weight is at most what its jobs are left with, and so at most all that is left above 0. A
//! closed set that has that weight is the best.

use super::certificate::{check_routes, flow_sums};
use crate::{Flow, Instance, JobId, Violation};

/// Checks that `jobs` are closed, and that `flows` prove no closed set to have more weight. Returns
/// that weight. O(jobs + arcs + flows).
///
/// # Errors
///
/// Every violation found.
pub fn check_closure(
    instance: &Instance,
    jobs: &[JobId],
    flows: &[Flow],
) -> Result<i64, Vec<Violation>> {
    let (mut violations, mut is_inside) = (Vec::new(), vec![false; instance.len()]);
    for &job in jobs {
        match is_inside.get_mut(job.index()) {
            None => violations.push(Violation::UnknownJob { job }),
            Some(true) => violations.push(Violation::Repeated { job }),
            Some(listed) => *listed = true,
        }
    }
    let members = || instance.jobs().filter(|job| is_inside[job.index()]);
    for job in members() {
        let outside = instance.predecessors(job).iter().filter(|before| !is_inside[before.index()]);
        violations.extend(outside.map(|&predecessor| Violation::NotClosed { job, predecessor }));
    }
    check_routes(instance, &vec![None; instance.len()], flows, &mut violations);

    // An inflow that is too large to count leaves no bound at all.
    let left = |(job, [outflow, inflow]): (JobId, [u128; 2])| match inflow {
        u128::MAX => inflow,
        _ if inflow > outflow => {
            (inflow - outflow).saturating_add_signed(instance.weight(job).into())
        }
        _ => u128::try_from(instance.weight(job)).unwrap_or(0).saturating_sub(outflow - inflow),
    };
    let bound =
        instance.jobs().zip(flow_sums(instance, flows)).map(left).fold(0, u128::saturating_add);
    let weight: i64 = members().map(|job| instance.weight(job)).sum();
    if u128::try_from(weight).ok().is_none_or(|weight| weight < bound) {
        violations.push(Violation::NotProven { weight, bound });
    }
    if violations.is_empty() { Ok(weight) } else { Err(violations) }
}
