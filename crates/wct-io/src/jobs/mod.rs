//! An instance together with what people know it by: ids, labels and units.

mod coded;
mod derived;
mod lookup;
mod present;
mod units;

use std::borrow::Cow;
use std::io;
use std::sync::OnceLock;

use wct::{Instance, JobId, SignedInstance, Solution, SolveError};

pub(crate) use self::units::{Signed, Units, fewest_places};
use crate::diagnostic::Diagnostic;
use crate::index::Index;
use crate::text::{printable, quoted};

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
    /// As the file was read with, for other times that belong with it.
    pub(crate) hours_per_day: Option<u8>,
    /// Other names in the file, which an older answer may have as ids. Each stands for a job, or
    /// for a row or a node that is no job.
    pub(crate) aliases: Vec<(String, Option<JobId>)>,
}

/// The jobs of a file, or of an instance that was [built in code](Self::new). Their ids are the
/// names in the instance.
#[derive(Clone, Debug)]
pub struct Jobs {
    signed: SignedInstance,
    pub(crate) units: Units,
    /// Its aliases are sorted.
    pub(crate) origin: Origin,
    /// The ids that [`without`](Self::without) took out, sorted.
    done: Vec<String>,
    index: OnceLock<Index>,
    label_order: OnceLock<Vec<JobId>>,
}

impl Jobs {
    /// Each job of `instance` must have a name of its own.
    pub(crate) fn of_file(
        instance: impl Into<SignedInstance>,
        units: Units,
        mut origin: Origin,
    ) -> Self {
        let signed = instance.into();
        origin.aliases.sort_unstable();
        Self {
            units: Units { shift: signed.shift(), ..units },
            signed,
            origin,
            done: Vec::new(),
            index: OnceLock::new(),
            label_order: OnceLock::new(),
        }
    }

    /// The instance. Its times are the file's multiplied by 10^[`time_places`](Self::time_places),
    /// and likewise its weights. If some weights are negative, these are the
    /// [shifted](SignedInstance::shifted) ones; every writer shifts them back.
    pub fn instance(&self) -> &Instance {
        self.signed.shifted()
    }

    /// The instance with the weights as they were given. Its [`solver`](SignedInstance::solver) is
    /// right for any file, with negative weights or without.
    pub fn signed(&self) -> &SignedInstance {
        &self.signed
    }

    /// The decimal places of durations and release dates.
    pub fn time_places(&self) -> u32 {
        self.units.time_scale
    }

    /// The decimal places of weights.
    pub fn weight_places(&self) -> u32 {
        self.units.weight_scale
    }

    /// The unit of durations and release dates, if they have one.
    pub fn time_unit(&self) -> Option<&str> {
        self.units.time_unit
    }

    /// What was assumed or left out while reading. Users should see these.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.origin.notes
    }

    /// The id of `job` in the file.
    pub fn id(&self, job: JobId) -> &str {
        self.instance().name(job).unwrap_or_default()
    }

    /// The label of `job`, if the file gave it one beside its id.
    pub fn label(&self, job: JobId) -> Option<&str> {
        self.origin.labels.get(job.index()).map(String::as_str).filter(|label| !label.is_empty())
    }

    /// The cost of a schedule of the instance, or a bound on it, in the file's units and with
    /// commas between thousands.
    pub fn format_cost(&self, cost: u128) -> String {
        self.units.cost(cost).grouped()
    }

    /// Refuses a solution whose numbers could not be shown truly.
    pub(crate) fn check_solution(&self, solution: &Solution) -> io::Result<()> {
        let slots = solution.schedule().slots();
        let is_parallel = || slots.iter().any(|slot| slot.machine() > Some(0));
        let why = if slots.len() != self.instance().len() {
            "the solution is not of these jobs".into()
        } else if self.signed.has_negative_weights() && is_parallel() {
            SolveError::NegativeWeights.to_string()
        } else {
            return Ok(());
        };
        Err(io::Error::new(io::ErrorKind::InvalidInput, why))
    }

    /// The weight of `job` as it was given.
    pub(crate) fn weight(&self, job: JobId) -> Signed {
        self.units.weight(self.signed.weight(job))
    }

    /// What people call `job`, safe for a terminal.
    pub(crate) fn shown(&self, job: JobId) -> Cow<'_, str> {
        printable(self.label(job).filter(|_| self.origin.opaque_ids).unwrap_or(self.id(job)))
    }

    /// `job` for a sentence.
    pub(crate) fn spoken(&self, job: JobId) -> String {
        match self.label(job).filter(|_| !self.origin.opaque_ids) {
            Some(label) => format!("{} ({})", quoted(self.id(job)), printable(label)),
            None => quoted(&self.shown(job)),
        }
    }
}
