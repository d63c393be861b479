//! Collects jobs and prerequisites, and checks them once.

use wct_graph::Dag;

use super::names::Names;
use super::shift::Shift;
use super::totals::LIMIT;
use crate::chunks::MOST_JOBS;
use crate::{Error, Instance, JobId, Rank};

impl Instance {
    /// Starts an instance with no jobs.
    pub fn builder() -> InstanceBuilder {
        // Growing step by step would take a cluster longer than solving it.
        let mut builder = InstanceBuilder::default();
        builder.reserve(MOST_JOBS, 2 * MOST_JOBS);
        builder
    }
}

/// Builds an [`Instance`]. Mistakes are reported by [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    durations: Vec<u64>,
    weights: Vec<i64>,
    releases: Vec<(JobId, u64)>,
    arcs: Vec<(JobId, JobId)>,
    names: Names,
}

impl InstanceBuilder {
    /// Adds a job, with a weight of any integer type. Its name is only a label: names may repeat,
    /// and an empty one is no name.
    #[inline]
    pub fn job(&mut self, name: impl AsRef<str>, duration: u64, weight: impl Into<i128>) -> JobId {
        let job = self.unnamed_job(duration, weight);
        self.names.push(job, name.as_ref());
        job
    }

    /// Adds a job without a name.
    #[inline]
    pub fn unnamed_job(&mut self, duration: u64, weight: impl Into<i128>) -> JobId {
        let job = JobId::new(u32::try_from(self.durations.len()).unwrap_or(u32::MAX));
        self.durations.push(duration);
        // No total has room for the least weight, so one that is out of range is refused.
        self.weights.push(weight.into().try_into().unwrap_or(i64::MIN));
        job
    }

    /// `first` must end before `second` starts. Saying so twice does no harm.
    #[inline]
    pub fn before(&mut self, first: JobId, second: JobId) -> &mut Self {
        self.arcs.push((first, second));
        self
    }

    /// Adds each `(first, second)` as [`before`](Self::before) does, without a copy if it can.
    pub fn arcs(&mut self, mut arcs: Vec<(JobId, JobId)>) -> &mut Self {
        arcs.append(&mut self.arcs);
        self.arcs = arcs;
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
    /// The first fault, with the ids of its jobs.
    pub fn build(self) -> Result<Instance, Error> {
        let Self { durations, weights, releases: dates, arcs, names } = self;
        let instance = Instance {
            dag: Dag::from_arcs(durations.len(), &arcs).map_err(Error::from_dag)?,
            durations,
            weights,
            releases: Vec::new(),
            names,
            total: Rank::default(),
            shift: Shift::default(),
            now: 0,
            running: Vec::new(),
            is_for_makespan: false,
        };
        let instance = instance.added_up()?;
        let releases = releases_by_job(&dates, instance.len(), instance.total_duration())?;
        Ok(Instance { releases, ..instance })
    }
}

/// The release date of each of `len` jobs, or an empty list if all are 0.
fn releases_by_job(
    dates: &[(JobId, u64)],
    len: usize,
    total_duration: u64,
) -> Result<Vec<u64>, Error> {
    if dates.is_empty() {
        return Ok(Vec::new());
    }
    let mut releases = vec![0; len];
    for &(job, time) in dates {
        *releases.get_mut(job.index()).ok_or(Error::UnknownJob { job })? = time;
    }
    if let Some(late) = releases.iter().position(|&time| time >= LIMIT - total_duration) {
        return Err(Error::TotalDuration { job: JobId::new(late as u32) });
    }
    let any_is_late = releases.iter().any(|&time| time > 0);
    Ok(if any_is_late { releases } else { Vec::new() })
}
