//! Jobs from an instance that was built in code, so that it can use the writers and the report.

use hashbrown::HashSet;
use wct::{Instance, JobId, KeyedInstance, SignedInstance, Time};

use super::{Jobs, Origin, Units};
use crate::diagnostic::Diagnostic;
use crate::text::counted;

impl Jobs {
    /// The jobs of an [`Instance`] or a [`SignedInstance`]. They keep their [`JobId`]s,
    /// so any result of that instance can be written with them.
    ///
    /// A job's id is its name, or else its number. If that is taken, `#` and its number are added.
    ///
    /// ```
    /// use wct::{Instance, Solver};
    /// use wct_io::{Jobs, OutputFormat, Writer};
    ///
    /// let mut builder = Instance::builder();
    /// builder.job("compile", 1500, 2); // in milliseconds
    /// let jobs = Jobs::new(builder.build()?).with_places(3, 0).with_time_unit("s");
    /// let solution = Solver::new(jobs.instance()).solve()?;
    ///
    /// let mut csv = Vec::new();
    /// Writer::new(&jobs, OutputFormat::Csv).solution(&mut csv, &solution)?;
    /// assert!(String::from_utf8(csv)?.contains("compile,0,1.5,"));
    /// wct_io::write_report(&mut Vec::new(), &jobs.with_title("the build"), &solution, 1)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(instance: impl Into<SignedInstance>) -> Self {
        let signed = instance.into();
        let instance = signed.shifted();
        let len = instance.len();
        let named = if instance.jobs().all(|job| instance.name(job).is_none()) {
            signed.with_names((0..len).map(|number| number.to_string()))
        } else if let Some(ids) = distinct_ids(instance) {
            signed.with_names(ids)
        } else {
            signed
        };
        let origin = Origin { file: "jobs".into(), ..Origin::default() };
        Self::of_file(named, Units::default(), origin)
    }

    /// The jobs of a [`KeyedInstance`], in its units, with `name` to turn each key into an id.
    /// Write a result with its `scaled()`. What the instance rounded is among the
    /// [`notes`](Self::notes).
    ///
    /// ```
    /// use std::time::Duration;
    /// use wct_io::{Jobs, write_report};
    ///
    /// let mut builder = wct::KeyedInstance::builder();
    /// builder.job(("linux", 64), Duration::from_millis(1500), 2);
    /// let plan = builder.build()?.solve(|solver| solver)?;
    ///
    /// let jobs = Jobs::of_keyed(plan.instance(), |(system, bits)| format!("{system}-{bits}"));
    /// assert_eq!(jobs.format_cost(plan.scaled().cost()), "3");
    /// write_report(&mut Vec::new(), &jobs, plan.scaled(), 1)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_keyed<'k, K, T: Time, Name: AsRef<str>>(
        instance: &'k KeyedInstance<K, T>,
        name: impl FnMut(&'k K) -> Name,
    ) -> Self {
        let names = instance.keys().iter().map(name);
        let mut jobs = Self::new(instance.scaled().clone().with_names(names));
        let notes = &mut jobs.origin.notes;
        let mut shown_places = |what: &str, places: i32| {
            u32::try_from(places).unwrap_or_else(|_| {
                let power = -places;
                let message = format!("the {what} are shown in units of 10^{power}, costs too");
                notes.push(Diagnostic::warning(message));
                0
            })
        };
        jobs.units.time_scale = shown_places("times", instance.time_places());
        jobs.units.weight_scale = shown_places("weights", instance.weight_places());
        jobs.units.time_unit = instance.time_unit();
        if instance.rounded().len() > 0 {
            let count = counted(instance.rounded().len(), "job");
            notes.push(Diagnostic::warning(format!("the numbers of {count} are rounded")));
        }
        jobs
    }

    /// Shows times divided by 10^`time_places`, and weights divided by 10^`weight_places`.
    #[must_use]
    pub fn with_places(mut self, time_places: u8, weight_places: u8) -> Self {
        self.units.time_scale = time_places.into();
        self.units.weight_scale = weight_places.into();
        self
    }

    /// Names the unit of the times as they are shown, such as `"s"` or `"days"`.
    #[must_use]
    pub fn with_time_unit(mut self, unit: &'static str) -> Self {
        self.units.time_unit = Some(unit).filter(|unit| !unit.is_empty());
        self
    }

    /// Gives the jobs, in their order, names to show beside their ids. An empty label is none.
    #[must_use]
    pub fn with_labels(mut self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        let labels = labels.into_iter().map(Into::into).chain(std::iter::repeat(String::new()));
        self.origin.labels = labels.take(self.instance().len()).collect();
        self.label_order.take();
        self
    }

    /// Stands for the name of a file, in messages and at the top of the report.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.origin.file = title.into();
        self
    }
}

/// An id for each job, or `None` if the names will do. A name that only one job has is kept.
fn distinct_ids(instance: &Instance) -> Option<Vec<String>> {
    let mut names = HashSet::with_capacity(instance.len());
    let keeps_name = |job| instance.name(job).is_some_and(|name| names.insert(name));
    let keeps_name: Vec<bool> = instance.jobs().map(keeps_name).collect();
    if names.len() == instance.len() {
        return None;
    }
    // Each new id ends with its job's number, so it can only clash with a name.
    let id = |(job, keeps_name): (JobId, bool)| {
        let mut id = instance.name(job).map_or_else(|| job.index().to_string(), str::to_owned);
        while !keeps_name && names.contains(id.as_str()) {
            id = format!("{id}#{}", job.index());
        }
        id
    };
    Some(instance.jobs().zip(keeps_name).map(id).collect())
}
