//! Jobs as a file gives them, before their numbers are read and the graph is checked.

use std::borrow::Cow;

use wct::{BuildError, Instance, JobId};

use super::column::Cells;
use super::values::Values;
use crate::Jobs;
use crate::diagnostic::{Diagnostic, Log, ReadError};
use crate::index::Index;
use crate::source::{Span, Text};
use crate::text::{nearest, printable, quoted};

/// A cycle of up to this many arcs shows the text of each.
const MARKED_ARCS: usize = 12;

pub(super) struct Draft<'t> {
    pub(super) text: &'t Text,
    pub(super) ids: Vec<Cow<'t, str>>,
    /// Where each job is first named.
    pub(super) places: Vec<Span>,
    /// May be shorter than `ids`.
    pub(super) labels: Vec<String>,
    pub(super) opaque_ids: bool,
    /// Whether the file is a table, in which every job has a cell for each number.
    pub(super) has_columns: bool,
    pub(super) durations: Cells,
    pub(super) weights: Cells,
    pub(super) releases: Cells,
    /// Jobs that only mark a project's start or end. They weigh 0.
    pub(super) dummies: Vec<u32>,
    /// `(before, after, place)`.
    pub(super) arcs: Vec<(u32, u32, Span)>,
    index: Index,
}

impl<'t> Draft<'t> {
    pub(super) fn new(text: &'t Text) -> Self {
        let (ids, places, labels, durations, weights, releases, dummies, arcs, index) =
            Default::default();
        Self {
            text,
            ids,
            places,
            labels,
            opaque_ids: false,
            has_columns: false,
            durations,
            weights,
            releases,
            dummies,
            arcs,
            index,
        }
    }

    #[inline]
    pub(super) fn find(&self, id: &str) -> Option<u32> {
        self.index.get(id, |job| &self.ids[job as usize])
    }

    /// Adds a job whose id is new.
    #[inline]
    pub(super) fn push(&mut self, id: Cow<'t, str>, place: Span) -> u32 {
        let job = self.ids.len() as u32;
        self.ids.push(id);
        self.places.push(place);
        self.index.insert(job, |job| &self.ids[job as usize]);
        job
    }

    /// Adds a job, unless its id is empty or taken.
    #[inline]
    pub(super) fn define(&mut self, id: Cow<'t, str>, place: Span, log: &mut Log) -> Option<u32> {
        let text = self.text;
        match self.find(&id) {
            None if id.is_empty() => log.error(|| {
                text.error(place, "this job has no id").help("give it one, or remove the row")
            }),
            None => return Some(self.push(id, place)),
            Some(first) => log.error(|| {
                let first = self.places[first as usize];
                let message = format!(
                    "the id {} is already used on line {}",
                    quoted(&id),
                    text.line(first).0
                );
                let error = Diagnostic::error(message).mark(text, place, "used again").mark(
                    text,
                    first,
                    "first used here",
                );
                error.help("give each job its own id, and list all its predecessors in one row")
            }),
        }
        None
    }

    pub(super) fn set_label(&mut self, job: u32, label: &str) {
        if label != self.ids[job as usize] {
            self.labels.resize(self.labels.len().max(job as usize + 1), String::new());
            self.labels[job as usize] = label.to_owned();
        }
    }

    pub(super) fn unknown(&self, id: &str, place: Span) -> Diagnostic {
        let help = match nearest(id, self.ids.iter().map(|id| &**id)) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => "add that job, or remove the link to it".into(),
        };
        self.text.error(place, format!("there is no job {}", quoted(id))).help(help)
    }

    pub(super) fn build(
        mut self,
        values: Values,
        reverse: bool,
        notes: Vec<Diagnostic>,
    ) -> Result<Jobs, ReadError> {
        self.index = Index::default();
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
        let (file, (done, index, label_order)) = (text.name.clone(), Default::default());
        Ok(Jobs { instance, units, labels, opaque_ids, file, notes, done, index, label_order })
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
