//! Jobs from an instance that was built in code, so that it can use the writers and the report.

use hashbrown::HashSet;
use wct::{Instance, SignedInstance};

use super::derived::rebuilt;
use super::{Jobs, Origin, Units};

impl Jobs {
    /// The jobs of an [`Instance`] or a [`SignedInstance`]. They keep their [`JobId`](wct::JobId)s,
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
        let named = distinct_ids(signed.shifted())
            .and_then(|ids| rebuilt(&signed, |job| &ids[job.index()], 1));
        let origin = Origin { file: "jobs".into(), ..Origin::default() };
        Self::of_file(named.unwrap_or(signed), Units::default(), origin)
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

    /// Stands for the name of a file, in messages and at the top of the report.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.origin.file = title.into();
        self
    }
}

/// An id for each job, or `None` if the names will do. A name that only one job has is kept.
fn distinct_ids(instance: &Instance) -> Option<Vec<String>> {
    let mut names = HashSet::new();
    let keeps_name = |job| instance.name(job).is_some_and(|name| names.insert(name));
    let keeps_name: Vec<bool> = instance.jobs().map(keeps_name).collect();
    if names.len() == instance.len() {
        return None;
    }
    // Each new id ends with its job's number, so it can only clash with a name.
    let id = |(job, keeps_name): (wct::JobId, bool)| {
        let mut id = instance.name(job).map_or_else(|| job.index().to_string(), str::to_owned);
        while !keeps_name && names.contains(id.as_str()) {
            id = format!("{id}#{}", job.index());
        }
        id
    };
    Some(instance.jobs().zip(keeps_name).map(id).collect())
}
