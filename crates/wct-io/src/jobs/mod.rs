//! An instance together with what people know it by: ids, labels and units.

mod coded;
mod derived;
mod lookup;
mod present;
mod units;

use std::borrow::Cow;
use std::io;
use std::sync::OnceLock;

use wct::{Decimal, Instance, JobId, KeyedInstance, Keys, Scale, Scaled, Solution};

pub(crate) use self::units::Units;
use crate::decimal::Grouped;
use crate::diagnostic::{Diagnostic, ReadError};
use crate::text::{counted, printable, quoted};

/// Enough to keep memory busy, and few enough to stay in the nearest cache.
const FETCHED_IDS: usize = 64;

/// What a file said beside the jobs' numbers and links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The name of the file.
    pub(crate) file: String,
    /// Empty, or one for each job; an empty label is none.
    pub(crate) labels: Vec<String>,
    /// Whether people know the jobs by their labels and not by their ids.
    pub(crate) opaque_ids: bool,
    /// Whether a label only says what kind of job it is, so that people know the jobs by their ids.
    pub(crate) rules_as_labels: bool,
    /// The [names](Jobs::name) of the jobs that were left out as done.
    pub(crate) done_names: Vec<String>,
    pub(crate) notes: Vec<Diagnostic>,
    /// The questions that only several machines raise.
    pub(crate) on_machines: Vec<Diagnostic>,
    /// As the file was read with, for other times that belong with it.
    pub(crate) hours_per_day: Option<u8>,
    /// Other names in the file, which an older answer may have as ids. Each stands for a job, or
    /// for a row or a node that is no job.
    pub(crate) aliases: Vec<(String, Option<JobId>)>,
}

/// Rounding keeps some 15 digits of the total, which is all that a sum of floats has.
pub(crate) fn rounding_note(Scaled { rounded, .. }: &Scaled) -> Option<Diagnostic> {
    let message = format!("the last digits of {} are rounded off", counted(rounded.len(), "job"));
    (!rounded.is_empty()).then(|| Diagnostic::note(message))
}

/// The jobs of a file, or of an instance that was [built in code](Self::new).
#[derive(Clone, Debug)]
pub struct Jobs {
    keyed: KeyedInstance<String, Decimal>,
    time_unit: Option<&'static str>,
    /// Its aliases are sorted.
    pub(crate) origin: Origin,
    /// The ids that [`without`](Self::without) took out, sorted.
    done: Vec<String>,
    running_on: Vec<(JobId, usize)>,
    label_order: OnceLock<Vec<JobId>>,
}

impl Jobs {
    pub(crate) fn of_file(
        ids: Keys<String>,
        scaled: Scaled,
        time_unit: Option<&'static str>,
        mut origin: Origin,
    ) -> Self {
        origin.aliases.sort_unstable();
        let keyed = KeyedInstance::new(ids, scaled);
        let (done, running_on) = Default::default();
        Self { keyed, time_unit, origin, done, running_on, label_order: OnceLock::new() }
    }

    /// The same jobs with other numbers.
    fn with_scaled(&self, scaled: Scaled) -> Self {
        let ids = Keys::distinct(self.keyed.keys().to_vec());
        Self { keyed: KeyedInstance::new(ids, scaled), ..self.clone() }
    }

    /// The jobs under their ids and in the file's units, to solve, explain or score.
    pub fn keyed(&self) -> &KeyedInstance<String, Decimal> {
        &self.keyed
    }

    /// The jobs in the solver's integers, whose results the writers take.
    pub fn instance(&self) -> &Instance {
        self.keyed.scaled()
    }

    /// What those integers stand for.
    pub fn scale(&self) -> Scale {
        self.keyed.scale()
    }

    pub(crate) fn units(&self) -> Units {
        Units { scale: self.scale(), time_unit: self.time_unit }
    }

    /// The unit of durations and release dates, if they have one.
    pub fn time_unit(&self) -> Option<&str> {
        self.time_unit
    }

    /// What was assumed or left out while reading. Users should see these.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.origin.notes
    }

    /// Refuses a plan for this many machines where a job is running on another, or where that raises a
    /// question, as an assignee does. A reader that was [told them](crate::Reader::machines) has asked.
    ///
    /// # Errors
    ///
    /// The first such job or question.
    pub fn check_machines(&self, machines: usize) -> Result<(), ReadError> {
        let last = machines.clamp(1, u32::MAX as usize) - 1;
        if let Some(&(job, machine)) = self.running_on.iter().find(|it| it.1 > last) {
            let job = self.spoken(job);
            let message = format!("{job} is running on machine {machine}, but the last is {last}");
            let help = "machines count from 0; give their number";
            return Err(Diagnostic::error(message).help(help).with_option("machines").into());
        }
        let question = self.origin.on_machines.first().filter(|_| machines > 1);
        question.map_or(Ok(()), |question| Err(question.clone().into()))
    }

    /// The id of `job` in the file.
    pub fn id(&self, job: JobId) -> &str {
        self.keyed.keys().get(job.index()).map_or("", String::as_str)
    }

    /// The items of `list`, for a writer that needs the id of each one's job. Ids lie all over memory,
    /// so they are looked at many at a time, and not waited for one by one.
    pub(crate) fn fetched<'a, T>(
        &'a self,
        list: &'a [T],
        job_of: fn(&T) -> JobId,
    ) -> impl Iterator<Item = &'a T> + Clone {
        list.chunks(FETCHED_IDS).flat_map(move |run| {
            let first_bytes = run.iter().filter_map(|item| self.id(job_of(item)).bytes().next());
            std::hint::black_box(first_bytes.max());
            run
        })
    }

    /// The label of `job`, if the file gave it one beside its id.
    pub fn label(&self, job: JobId) -> Option<&str> {
        self.origin.labels.get(job.index()).map(String::as_str).filter(|label| !label.is_empty())
    }

    /// The one name of `job` for a page.
    pub(crate) fn name(&self, job: JobId) -> &str {
        self.label(job).filter(|_| !self.origin.rules_as_labels).unwrap_or(self.id(job))
    }

    /// The cost of a schedule of the instance, or a bound on it, in the file's units and with
    /// commas between thousands.
    pub fn format_cost(&self, cost: i128) -> String {
        self.scale().cost(cost).grouped()
    }

    /// Refuses a solution of other jobs.
    pub(crate) fn check_solution(&self, solution: &Solution) -> io::Result<()> {
        if solution.order().len() == self.instance().len() {
            return Ok(());
        }
        Err(io::Error::new(io::ErrorKind::InvalidInput, "the solution is not of these jobs"))
    }

    /// The weight of `job` as it was given.
    pub(crate) fn weight(&self, job: JobId) -> Decimal {
        self.scale().weight(self.instance().weight(job))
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
