//! Jobs that have been read.

use std::sync::Arc;

use pyo3::prelude::*;
use wct::{Decimal, Instance, JobId, KeyedInstance, Keys, Scale, Scaled};
use wct_io::{Answer, Jobs};

use crate::errors::{Remark, refused, remarks, unreadable};
use crate::file::File;
use crate::values::{Values, job_list};

#[pyclass(frozen, module = "wct._native")]
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) jobs: Arc<Jobs>,
    has_timedeltas: bool,
}

/// The arguments of the constructor.
type Pickled<'a> = (String, (i32, i32), &'a str, Vec<&'a str>, Vec<&'a str>, bool, Machines);
/// Jobs, each with its machine.
pub(crate) type Machines = Vec<(u32, usize)>;

pub(crate) fn with_ids(machines: &Machines) -> Vec<(JobId, usize)> {
    machines.iter().map(|&(job, machine)| (JobId::new(job), machine)).collect()
}

fn with_numbers(machines: &[(JobId, usize)]) -> Machines {
    machines.iter().map(|&(job, machine)| (job.get(), machine)).collect()
}

impl Problem {
    pub(crate) fn new(jobs: Jobs) -> Self {
        Self { jobs: Arc::new(jobs), has_timedeltas: false }
    }

    pub(crate) fn values<'py>(&self, py: Python<'py>) -> Values<'py> {
        Values { py, scale: self.jobs.scale(), has_timedeltas: self.has_timedeltas }
    }

    fn changed(&self, jobs: Jobs) -> Self {
        Self::new(jobs).with_timedeltas(self.has_timedeltas)
    }
}

#[pymethods]
impl Problem {
    /// `json` is the instance. A pickle of format 1 ends with the labels: its ids are the names in
    /// the instance.
    #[new]
    #[pyo3(signature = (json, places, unit, labels, ids = None, has_timedeltas = false, running_on = Vec::new()))]
    fn unpickle(
        json: &str,
        places: (i32, i32),
        unit: String,
        labels: Vec<String>,
        ids: Option<Vec<String>>,
        has_timedeltas: bool,
        running_on: Machines,
    ) -> PyResult<Self> {
        let instance: Instance = serde_json::from_str(json).map_err(refused)?;
        let name = |job| instance.name(job).unwrap_or_default().to_owned();
        let mut ids = ids.unwrap_or_else(|| instance.jobs().map(name).collect());
        ids.resize(instance.len(), String::new());
        let scale = Scale { time_places: places.0, weight_places: places.1 };
        let scaled = Scaled { instance, scale, rounded: Vec::new() };
        let keyed = KeyedInstance::<_, Decimal>::new(Keys::distinct(ids), scaled);
        // A unit is a word of a few bytes, and most jobs have none.
        let jobs = Jobs::of_keyed(&keyed, |id| id).with_time_unit(unit.leak()).with_labels(labels);
        let jobs = jobs.with_running_on(with_ids(&running_on)).map_err(refused)?;
        Ok(Self::new(jobs).with_timedeltas(has_timedeltas))
    }

    fn __getnewargs__(&self) -> PyResult<Pickled<'_>> {
        let json = serde_json::to_string(self.jobs.instance()).map_err(refused)?;
        let Scale { time_places, weight_places } = self.jobs.scale();
        let unit = self.time_unit().unwrap_or_default();
        let labels = self.labels().into_iter().map(Option::unwrap_or_default).collect();
        let (places, running_on) =
            ((time_places, weight_places), with_numbers(self.jobs.running_on()));
        Ok((json, places, unit, labels, self.ids(), self.has_timedeltas, running_on))
    }

    /// The same jobs, whose times come back as timedeltas if they came as such and are in seconds.
    pub(crate) fn with_timedeltas(&self, came_as_such: bool) -> Self {
        Self { has_timedeltas: came_as_such && self.time_unit() == Some("s"), ..self.clone() }
    }

    /// The numbers of jobs and of prerequisites.
    fn size(&self) -> (usize, usize) {
        (self.jobs.instance().len(), self.jobs.instance().dag().arc_count())
    }

    fn time_unit(&self) -> Option<&str> {
        self.jobs.time_unit()
    }

    fn notes(&self) -> Vec<Remark> {
        remarks(self.jobs.notes())
    }

    fn check_machines(&self, machines: usize) -> PyResult<()> {
        self.jobs.check_machines(machines).map_err(unreadable)
    }

    fn ids(&self) -> Vec<&str> {
        self.jobs.instance().jobs().map(|job| self.jobs.id(job)).collect()
    }

    fn id(&self, job: u32) -> &str {
        self.jobs.id(JobId::new(job))
    }

    /// Empty if no job has one.
    fn labels(&self) -> Vec<Option<&str>> {
        let labels = self.jobs.instance().jobs().map(|job| self.jobs.label(job));
        if labels.clone().any(|label| label.is_some()) { labels.collect() } else { Vec::new() }
    }

    fn get(&self, name: &str) -> Option<u32> {
        self.jobs.get(name).map(JobId::get)
    }

    fn is_left_out(&self, name: &str) -> bool {
        self.jobs.is_left_out(name)
    }

    fn is_for_makespan(&self) -> bool {
        self.jobs.instance().is_for_makespan()
    }

    fn for_makespan(&self, py: Python) -> Self {
        self.changed(py.detach(|| self.jobs.for_makespan()))
    }

    fn without(&self, py: Python, done: Vec<u32>) -> Self {
        let done = Vec::from_iter(done.into_iter().map(JobId::new));
        self.changed(py.detach(|| self.jobs.without(&done)))
    }

    fn at(&self, py: Python, now: &str, running: Vec<(u32, String)>) -> PyResult<Self> {
        let running = Vec::from_iter(running.iter().map(|(job, it)| (JobId::new(*job), &**it)));
        Ok(self.changed(py.detach(|| self.jobs.at(now, &running)).map_err(unreadable)?))
    }

    /// The jobs of an earlier answer by start time, their machines, and what was assumed in reading it.
    fn earlier(&self, py: Python, answer: File) -> PyResult<(Vec<u32>, Machines, Vec<Remark>)> {
        py.detach(|| {
            let answer = Answer::read(answer.open()?, &self.jobs).map_err(unreadable)?;
            Ok((
                job_list(&answer.order()),
                with_numbers(&answer.machines()),
                remarks(answer.notes()),
            ))
        })
    }
}
