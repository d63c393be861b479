//! Builds the instance from a draft and its numbers, and finds the place of any fault in it.

use wct::{BuildError, Instance, JobId};

use super::draft::Draft;
use super::values::Values;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::jobs::{Jobs, Origin};
use crate::source::Span;
use crate::text::printable;

/// A cycle of up to this many arcs shows the text of each.
const MARKED_ARCS: usize = 12;

impl Draft<'_> {
    pub(super) fn build(
        mut self,
        values: Values,
        reverse: bool,
        notes: Vec<Diagnostic>,
    ) -> Result<Jobs, ReadError> {
        self.drop_index();
        if reverse {
            self.arcs.iter_mut().for_each(|arc| *arc = (arc.1, arc.0, arc.2));
        }
        let Values { durations, weights, releases, units } = values;
        let mut builder = Instance::builder();
        builder.reserve(self.ids.len(), self.arcs.len());
        for ((id, duration), weight) in self.ids.iter().zip(durations).zip(weights) {
            builder.job(id, duration, weight);
        }
        for (release, job) in releases.into_iter().zip(0..) {
            builder.release(JobId::new(job), release);
        }
        for &(before, after, _) in &self.arcs {
            builder.before(JobId::new(before), JobId::new(after));
        }
        let instance = builder
            .build()
            .map_err(|error| self.explain(error, units.time_scale, units.weight_scale))?;
        let Self { mut labels, opaque_ids, text, .. } = self;
        if !labels.is_empty() {
            labels.resize(instance.len(), String::new());
        }
        let file = text.name.clone();
        let origin = Origin { file, labels, opaque_ids, notes, ..Origin::default() };
        Ok(Jobs::of_file(instance, units, origin))
    }

    fn explain(&self, error: BuildError, time_scale: u32, weight_scale: u32) -> Diagnostic {
        let (job, what, scale) = match error {
            BuildError::Cycle { jobs } => return self.cycle(&jobs),
            BuildError::TotalDuration { job } => (job, "the total duration", time_scale),
            BuildError::TotalWeight { job } => (job, "the total weight", weight_scale),
            BuildError::Release { job } => {
                (job, "the release date plus the total duration", time_scale)
            }
            other => return Diagnostic::error(other.to_string()).in_file(&self.text.name),
        };
        let limit = crate::decimal::Decimal::new(i64::MAX.unsigned_abs(), scale).grouped();
        let message = format!("{what} is too large: it passes the limit of {limit} at this job");
        let help = if scale > 0 {
            "use fewer decimal places, or a larger unit"
        } else {
            "use a larger unit"
        };
        self.text.error(self.places[job.index()], message).help(help)
    }

    fn cycle(&self, jobs: &[JobId]) -> Diagnostic {
        let name = |job: u32| {
            let label =
                self.labels.get(job as usize).filter(|label| self.opaque_ids && !label.is_empty());
            printable(label.map_or(&self.ids[job as usize], |label| label)).into_owned()
        };
        let steps =
            || jobs.iter().zip(jobs.iter().cycle().skip(1)).map(|(a, b)| (a.get(), b.get()));
        let mut next = vec![(u32::MAX, Span::default()); self.ids.len()];
        steps().for_each(|(before, after)| next[before as usize].0 = after);
        for &(before, after, place) in self.arcs.iter().rev() {
            if next[before as usize].0 == after {
                next[before as usize].1 = place;
            }
        }
        let walk: Vec<String> =
            jobs.iter().chain(jobs.first()).map(|job| name(job.get())).collect();
        let mut error =
            Diagnostic::error(format!("the prerequisites form a cycle: {}", walk.join(" → ")));
        for (step, (before, after)) in steps().enumerate() {
            let (place, says) =
                (next[before as usize].1, format!("{} waits for {}", name(after), name(before)));
            let says = format!("line {}: {says}", self.text.line(place).0);
            error = if step < MARKED_ARCS {
                error.mark(self.text, place, says)
            } else {
                error.detail(says)
            };
        }
        error.help("remove one of these links")
    }
}
