//! Collects jobs and prerequisites, and checks them once.

use wct_graph::Dag;

use super::instance::LIMIT;
use super::names::Names;
use crate::{BuildError, Instance, JobId, NamedError};

impl Instance {
    /// Starts an instance with no jobs.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }

    /// The same jobs under other names, indexed by job. Jobs past the end of the list have none.
    #[must_use]
    pub fn with_names(self, names: impl IntoIterator<Item: AsRef<str>>) -> Instance {
        let mut list = Names::default();
        self.jobs().zip(names).for_each(|(job, name)| list.push(job, name.as_ref()));
        Instance { names: list, ..self }
    }

    /// The same instance with these weights, indexed by job. Jobs past the end of the list weigh 0.
    ///
    /// # Errors
    ///
    /// If they add up to 2^63 or more.
    #[doc(hidden)]
    pub fn with_weights(self, mut weights: Vec<u64>) -> Result<Instance, BuildError> {
        weights.resize(self.len(), 0);
        let total_weight = total(&weights).map_err(|job| BuildError::TotalWeight { job })?;
        Ok(Instance { weights, total_weight, ..self })
    }
}

/// Builds an [`Instance`]. Mistakes are reported by [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    durations: Vec<u64>,
    weights: Vec<u64>,
    releases: Vec<(JobId, u64)>,
    arcs: Vec<(JobId, JobId)>,
    names: Names,
}

impl InstanceBuilder {
    /// Adds a job. Its name is only a label: names may repeat, and an empty one is no name.
    #[inline]
    pub fn job(&mut self, name: impl AsRef<str>, duration: u64, weight: u64) -> JobId {
        let job = self.unnamed_job(duration, weight);
        self.names.push(job, name.as_ref());
        job
    }

    /// Adds a job without a name.
    #[inline]
    pub fn unnamed_job(&mut self, duration: u64, weight: u64) -> JobId {
        let job = JobId::new(u32::try_from(self.durations.len()).unwrap_or(u32::MAX));
        self.durations.push(duration);
        self.weights.push(weight);
        job
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    #[inline]
    pub fn before(&mut self, first: JobId, second: JobId) -> &mut Self {
        self.arcs.push((first, second));
        self
    }

    /// `job` cannot start before `time`. A later call for the same job replaces this one.
    pub fn release(&mut self, job: JobId, time: u64) -> &mut Self {
        self.releases.push((job, time));
        self
    }

    /// Makes room for this many more jobs and prerequisites. It is only a hint.
    pub fn reserve(&mut self, jobs: usize, arcs: usize) -> &mut Self {
        _ = self.durations.try_reserve(jobs);
        _ = self.weights.try_reserve(jobs);
        _ = self.arcs.try_reserve(arcs);
        self
    }

    /// Checks the jobs and prerequisites. O(n + m), plus sorting each job's predecessors.
    ///
    /// # Errors
    ///
    /// The first fault, with the ids of its jobs. [`build_named`](Self::build_named) has their names.
    pub fn build(self) -> Result<Instance, BuildError> {
        let Self { durations, weights, releases: dates, arcs, names } = self;
        let dag = Dag::from_arcs(durations.len(), &arcs).map_err(BuildError::from_dag)?;
        let total_duration = total(&durations).map_err(|job| BuildError::TotalDuration { job })?;
        let total_weight = total(&weights).map_err(|job| BuildError::TotalWeight { job })?;
        let releases = releases_by_job(&dates, dag.len(), total_duration)?;
        Ok(Instance {
            dag,
            durations,
            weights,
            releases,
            names,
            total_duration,
            total_weight,
            now: 0,
            running: Vec::new(),
        })
    }

    /// Like [`build`](Self::build), with an error that prints the names of its jobs.
    ///
    /// ```
    /// let mut jobs = wct_sched::Instance::builder();
    /// let (hen, egg) = (jobs.job("hen", 1, 1), jobs.job("egg", 1, 1));
    /// jobs.before(hen, egg).before(egg, hen);
    /// assert_eq!(
    ///     jobs.build_named().unwrap_err().to_string(),
    ///     r#"the prerequisites form a cycle through the jobs "hen" → "egg" → "hen""#
    /// );
    /// ```
    ///
    /// # Errors
    ///
    /// As for `build`.
    pub fn build_named(mut self) -> Result<Instance, NamedError> {
        let names = std::mem::take(&mut self.names);
        match self.build() {
            Ok(instance) => Ok(Instance { names, ..instance }),
            Err(error) => Err(NamedError::new(error, &names)),
        }
    }
}

/// The sum of `values`, or the first job at which it reaches the limit.
fn total(values: &[u64]) -> Result<u64, JobId> {
    let mut sum: u64 = 0;
    for (&value, job) in values.iter().zip(0..) {
        sum = sum.saturating_add(value);
        if sum >= LIMIT {
            return Err(JobId::new(job));
        }
    }
    Ok(sum)
}

/// The release date of each of `len` jobs, or an empty list if all are 0.
fn releases_by_job(
    dates: &[(JobId, u64)],
    len: usize,
    total_duration: u64,
) -> Result<Vec<u64>, BuildError> {
    if dates.is_empty() {
        return Ok(Vec::new());
    }
    let mut releases = vec![0; len];
    for &(job, time) in dates {
        *releases.get_mut(job.index()).ok_or(BuildError::UnknownJob { job })? = time;
    }
    if let Some(late) = releases.iter().position(|&time| time >= LIMIT - total_duration) {
        return Err(BuildError::Release { job: JobId::new(late as u32) });
    }
    let any_is_late = releases.iter().any(|&time| time > 0);
    Ok(if any_is_late { releases } else { Vec::new() })
}
