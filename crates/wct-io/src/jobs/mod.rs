//! An instance together with what its file said about it: ids, labels and units.

mod units;

use std::borrow::Cow;
use std::sync::OnceLock;

use wct::{Instance, JobId};

pub(crate) use self::units::Units;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::index::Index;
use crate::text::{listed, nearest, printable, quoted};

/// What a file said beside the jobs' numbers and links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The name of the file.
    pub(crate) file: String,
    /// Empty, or one for each job; an empty label is none.
    pub(crate) labels: Vec<String>,
    /// Whether people know the jobs by their labels and not by their ids.
    pub(crate) opaque_ids: bool,
    pub(crate) notes: Vec<Diagnostic>,
}

/// The jobs of a file. Their ids are the names in the instance.
#[derive(Clone, Debug)]
pub struct Jobs {
    pub(crate) instance: Instance,
    pub(crate) units: Units,
    /// Empty, or one for each job; an empty label is none.
    pub(crate) labels: Vec<String>,
    /// Whether people know the jobs by their labels and not by their ids.
    pub(crate) opaque_ids: bool,
    pub(crate) file: String,
    pub(crate) notes: Vec<Diagnostic>,
    /// The ids that [`without`](Self::without) took out.
    pub(crate) done: Vec<String>,
    pub(crate) index: OnceLock<Index>,
    pub(crate) label_order: OnceLock<Vec<JobId>>,
}

impl Jobs {
    #[allow(dead_code)]
    pub(crate) fn of_file(instance: Instance, units: Units, origin: Origin) -> Self {
        let Origin { file, labels, opaque_ids, notes } = origin;
        let (done, index, label_order) = Default::default();
        Self { instance, units, labels, opaque_ids, file, notes, done, index, label_order }
    }

    /// The instance. Its times are the file's multiplied by 10^[`time_places`](Self::time_places),
    /// and likewise its weights.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The decimal places of durations and release dates.
    pub fn time_places(&self) -> u32 {
        self.units.time_scale
    }

    /// The decimal places of weights.
    pub fn weight_places(&self) -> u32 {
        self.units.weight_scale
    }

    /// What was assumed or left out while reading. Users should see these.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// The id of `job` in the file.
    pub fn id(&self, job: JobId) -> &str {
        self.instance.name(job).unwrap_or_default()
    }

    /// The label of `job`, if the file gave it one beside its id.
    pub fn label(&self, job: JobId) -> Option<&str> {
        self.labels.get(job.index()).map(String::as_str).filter(|label| !label.is_empty())
    }

    /// A cost of the instance in the file's units, with commas between thousands.
    pub fn format_cost(&self, cost: u128) -> String {
        self.units.cost(cost).grouped()
    }

    /// The job with this id, or else the only one with this label.
    ///
    /// # Errors
    ///
    /// If there is no such job, or several have the label.
    pub fn find(&self, name: &str) -> Result<JobId, ReadError> {
        if let Some(job) = self.by_id(name).or_else(|| self.by_label(name)) {
            return Ok(job);
        }
        let labelled: Vec<_> =
            self.instance.jobs().filter(|&job| self.label(job) == Some(name)).collect();
        let error = match labelled[..] {
            [] => {
                let names = self
                    .instance
                    .jobs()
                    .flat_map(|job| [Some(self.id(job)), self.label(job)])
                    .flatten();
                let hint =
                    nearest(name, names).map(|near| format!("did you mean {}?", quoted(near)));
                Diagnostic::error(format!("there is no job {}", quoted(name)))
                    .help(hint.unwrap_or_default())
            }
            _ => Diagnostic::error(format!("several jobs have the label {}", quoted(name))).help(
                format!(
                    "give one of their ids: {}",
                    listed(labelled.iter().map(|&job| quoted(self.id(job))))
                ),
            ),
        };
        Err(error.in_file(&self.file).into())
    }

    /// The jobs that are left when these are done. Time starts again at 0, and release dates stay
    /// as they are.
    pub fn without(&self, done: &[JobId]) -> Self {
        let mut is_done = vec![false; self.instance.len()];
        done.iter()
            .filter(|job| job.index() < self.instance.len())
            .for_each(|job| is_done[job.index()] = true);
        let (done, left): (Vec<_>, Vec<_>) =
            self.instance.jobs().partition(|job| is_done[job.index()]);
        let mut rest =
            Self { index: OnceLock::new(), label_order: OnceLock::new(), ..self.clone() };
        let waits = |&job: &JobId| {
            Some((
                job,
                *self.instance.predecessors(job).iter().find(|other| !is_done[other.index()])?,
            ))
        };
        if let Some((job, before)) = done.iter().find_map(waits) {
            let [job, before] = [job, before].map(|job| self.spoken(job));
            rest.notes.push(Diagnostic::warning(format!(
                "{job} is done, but {before}, which it waits for, is not"
            )));
        }
        if self.instance.has_releases() && !done.is_empty() {
            rest.notes.push(Diagnostic::note(
                "the new plan starts at time 0, and release dates count from there",
            ));
        }
        if let Ok(instance) = self.instance.subset(&left) {
            rest.instance = instance;
            rest.labels =
                left.iter().filter_map(|job| self.labels.get(job.index()).cloned()).collect();
            rest.done.extend(done.iter().map(|&job| self.id(job).to_owned()));
            rest.done.sort_unstable();
        }
        rest
    }

    pub(crate) fn by_id(&self, id: &str) -> Option<JobId> {
        let id_of = |job| self.id(JobId::new(job));
        let index = self.index.get_or_init(|| {
            let mut index = Index::default();
            self.instance.jobs().for_each(|job| index.insert(job.get(), id_of));
            index
        });
        index.get(id, id_of).map(JobId::new)
    }

    /// The only job with this label.
    pub(crate) fn by_label(&self, label: &str) -> Option<JobId> {
        let by_label = self.label_order.get_or_init(|| {
            let mut jobs: Vec<_> =
                self.instance.jobs().filter(|&job| self.label(job).is_some()).collect();
            jobs.sort_unstable_by_key(|&job| self.label(job));
            jobs
        });
        let from = by_label.partition_point(|&job| self.label(job) < Some(label));
        let mut same = by_label[from..].iter().take_while(|&&job| self.label(job) == Some(label));
        same.next().copied().filter(|_| same.next().is_none())
    }

    /// What people call `job`, safe for a terminal.
    pub(crate) fn shown(&self, job: JobId) -> Cow<'_, str> {
        printable(self.label(job).filter(|_| self.opaque_ids).unwrap_or(self.id(job)))
    }

    /// `job` for a sentence.
    pub(crate) fn spoken(&self, job: JobId) -> String {
        match self.label(job).filter(|_| !self.opaque_ids) {
            Some(label) => format!("{} ({})", quoted(self.id(job)), printable(label)),
            None => quoted(&self.shown(job)),
        }
    }
}
