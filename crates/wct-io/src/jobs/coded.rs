//! Jobs from an instance that was built in code, so that it can use the writers and the report.

use hashbrown::HashSet;
use wct::{Decimal, Instance, KeyedInstance, Keys, Scale, Scaled, Time};

use super::{Jobs, Origin, rounding_note};

impl Jobs {
    /// The jobs of an [`Instance`]. They keep their [`JobId`](wct::JobId)s,
    /// so any result of that instance can be written with them.
    ///
    /// A job's id is its name, or else its number. If that is taken, `#` and its number are added.
    ///
    /// ```
    /// use wct::{Decimal, Instance, Solver};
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
    pub fn new(instance: Instance) -> Self {
        let names = instance.jobs().map(|job| instance.name(job).unwrap_or_default().to_owned());
        let ids = distinct_ids(names.collect());
        let scaled = Scaled { instance, scale: Scale::default(), rounded: Vec::new() };
        Self::of_file(ids, scaled, None, Origin { file: "jobs".into(), ..Origin::default() })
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
        let names = instance.keys().iter().map(name).map(|name| name.as_ref().to_owned());
        let notes = Vec::from_iter(rounding_note(&instance.parts().1));
        let origin = Origin { file: "jobs".into(), notes, ..Origin::default() };
        Self::of_file(distinct_ids(names.collect()), instance.parts().1.clone(), T::UNIT, origin)
    }

    /// Shows times divided by 10^`time_places`, and weights divided by 10^`weight_places`.
    #[must_use]
    pub fn with_places(self, time_places: i32, weight_places: i32) -> Self {
        let [time_places, weight_places] = [time_places, weight_places]
            .map(|places| places.clamp(*Decimal::PLACES.start(), *Decimal::PLACES.end()));
        let scale = Scale { time_places, weight_places };
        self.with_scaled(Scaled { scale, ..self.keyed.parts().1.clone() })
    }

    /// Names the unit of the times as they are shown, such as `"s"` or `"days"`.
    #[must_use]
    pub fn with_time_unit(mut self, unit: &'static str) -> Self {
        self.time_unit = Some(unit).filter(|unit| !unit.is_empty());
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

/// An id for each name, which may be empty. The first job of a name keeps it.
fn distinct_ids(mut names: Vec<String>) -> Keys<String> {
    let mut taken = HashSet::new();
    let keeps_name = names.iter().map(|name| !name.is_empty() && taken.insert(name.as_str()));
    let renamed: Vec<usize> = keeps_name.zip(0..).filter(|it| !it.0).map(|it| it.1).collect();
    // Each new id ends with its job's number, so it can only clash with a name.
    let id = |&job: &usize| {
        let mut id = if names[job].is_empty() { job.to_string() } else { names[job].clone() };
        while taken.contains(id.as_str()) {
            id = format!("{id}#{job}");
        }
        id
    };
    let ids: Vec<String> = renamed.iter().map(id).collect();
    drop(taken);
    renamed.into_iter().zip(ids).for_each(|(job, id)| names[job] = id);
    Keys::distinct(names)
}
