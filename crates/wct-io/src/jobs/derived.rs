//! Jobs that are made from other jobs: fewer of them, or in finer units.

use wct::{JobId, SignedInstance};

use super::{Jobs, Units};
use crate::diagnostic::Diagnostic;

pub(super) const RESTARTS_AT_ZERO: &str =
    "the new plan starts at time 0, and release dates count from there";

impl Jobs {
    /// The jobs that are left when these are done. Time starts again at 0, and release dates stay
    /// as they are.
    pub fn without(&self, done: &[JobId]) -> Self {
        let mut rest = self.left_after(done);
        if self.instance().has_releases() && rest.done.len() > self.done.len() {
            rest.origin.notes.push(Diagnostic::note(RESTARTS_AT_ZERO));
        }
        rest
    }

    fn left_after(&self, done: &[JobId]) -> Self {
        let instance = self.instance();
        let mut is_done = vec![false; instance.len()];
        for job in done.iter().filter(|job| job.index() < instance.len()) {
            is_done[job.index()] = true;
        }
        let (done, left): (Vec<_>, Vec<_>) = instance.jobs().partition(|job| is_done[job.index()]);
        // Distinct jobs of a valid instance always make a valid one.
        let Ok(subset) = self.signed.subset(&left) else { return self.clone() };

        let mut origin = self.origin.clone();
        let labels = &mut origin.labels;
        *labels =
            left.iter().filter_map(|job| labels.get_mut(job.index()).map(std::mem::take)).collect();
        for (_, job) in &mut origin.aliases {
            *job =
                job.and_then(|job| left.binary_search(&job).ok()).map(|at| JobId::new(at as u32));
        }
        let out_of_turn = done.iter().find_map(|&job| {
            let before = instance.predecessors(job).iter().find(|other| !is_done[other.index()])?;
            let (job, before) = (self.spoken(job), self.spoken(*before));
            Some(format!("{job} is done, but {before}, which it waits for, is not"))
        });
        origin.notes.extend(out_of_turn.map(Diagnostic::warning));

        let mut rest = Self::of_file(subset, self.units, origin);
        rest.done.clone_from(&self.done);
        rest.done.extend(done.iter().map(|&job| self.id(job).to_owned()));
        rest.done.sort_unstable();
        rest
    }

    /// The same jobs with more decimal places in their times, unless that passes the limits.
    pub(crate) fn with_finer_times(&self, time_scale: u32) -> Option<Self> {
        let factor = 10_u64.checked_pow(time_scale.checked_sub(self.units.time_scale)?)?;
        let instance = rebuilt(&self.signed, |job| self.id(job), factor)?;
        let units = Units { time_scale, ..self.units };
        Some(Self {
            done: self.done.clone(),
            ..Self::of_file(instance, units, self.origin.clone())
        })
    }
}

/// A copy of `signed` with other names and with its times multiplied, unless that passes the limits.
pub(super) fn rebuilt<Name: AsRef<str>>(
    signed: &SignedInstance,
    mut name: impl FnMut(JobId) -> Name,
    time_factor: u64,
) -> Option<SignedInstance> {
    let instance = signed.shifted();
    let mut builder = SignedInstance::builder();
    builder.reserve(instance.len(), instance.dag().arc_count());
    for job in instance.jobs() {
        builder.job(
            name(job),
            instance.duration(job).checked_mul(time_factor)?,
            signed.weight(job),
        );
        if instance.release(job) > instance.now() {
            builder.release(job, instance.release(job).checked_mul(time_factor)?);
        }
    }
    for (first, second) in instance.dag().arcs() {
        builder.before(first, second);
    }
    let copy = builder.build().ok()?;
    if instance.now() == 0 && instance.running().is_empty() {
        return Some(copy);
    }
    let remaining = |&job: &JobId| (job, copy.shifted().duration(job));
    let running: Vec<_> = instance.running().iter().map(remaining).collect();
    copy.at(instance.now().checked_mul(time_factor)?, &running).ok()
}
