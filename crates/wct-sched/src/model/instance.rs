//! The problem: jobs with durations, weights, prerequisites and release dates.

use wct_graph::Dag;

use super::names::Names;
use crate::{BuildError, JobId, Rank};

/// Totals and times stay below this, so that a cost or a product of two totals fits in 127 bits.
pub(super) const LIMIT: u64 = 1 << 63;

/// A scheduling problem. One that exists is valid: it has no cycle, its total weight is below
/// 2^63, and so is its total duration plus its latest release date.
///
/// An id that is not of this instance reads as a nameless job of no duration, weight or neighbours.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) dag: Dag,
    pub(crate) durations: Vec<u64>,
    pub(crate) weights: Vec<u64>,
    /// Empty if every job is released at 0.
    pub(crate) releases: Vec<u64>,
    pub(crate) names: Names,
    pub(crate) total_duration: u64,
    pub(crate) total_weight: u64,
    /// No job is released before this.
    pub(crate) now: u64,
    /// The jobs that start at `now`, sorted. Each takes time, is released then, and waits for nothing.
    pub(crate) running: Vec<JobId>,
}

impl Instance {
    /// The number of jobs.
    #[inline]
    pub fn len(&self) -> usize {
        self.dag.len()
    }

    /// Whether there are no jobs.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.dag.is_empty()
    }

    /// Every job, in the order in which they were added.
    #[inline]
    pub fn jobs(
        &self,
    ) -> impl ExactSizeIterator<Item = JobId> + DoubleEndedIterator + Clone + use<> {
        self.dag.nodes()
    }

    /// How long `job` takes.
    #[inline]
    pub fn duration(&self, job: JobId) -> u64 {
        self.durations.get(job.index()).copied().unwrap_or(0)
    }

    /// What each unit of time costs until `job` ends.
    #[inline]
    pub fn weight(&self, job: JobId) -> u64 {
        self.weights.get(job.index()).copied().unwrap_or(0)
    }

    /// The duration of `job` over its weight.
    #[inline]
    pub fn rank(&self, job: JobId) -> Rank {
        Rank::new(self.duration(job), self.weight(job))
    }

    /// The time before which `job` cannot start.
    #[inline]
    pub fn release(&self, job: JobId) -> u64 {
        self.releases.get(job.index()).copied().unwrap_or(0)
    }

    /// The name of `job`, if it has one.
    #[inline]
    pub fn name(&self, job: JobId) -> Option<&str> {
        self.names.get(job)
    }

    /// The jobs that `job` directly waits for, by rising id.
    #[inline]
    pub fn predecessors(&self, job: JobId) -> &[JobId] {
        self.dag.predecessors(job)
    }

    /// The jobs that directly wait for `job`, by rising id.
    #[inline]
    pub fn successors(&self, job: JobId) -> &[JobId] {
        self.dag.successors(job)
    }

    /// Every duration, indexed by job.
    #[inline]
    pub fn durations(&self) -> &[u64] {
        &self.durations
    }

    /// Every weight, indexed by job.
    #[inline]
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// Whether any job is released after time 0.
    #[inline]
    pub fn has_releases(&self) -> bool {
        !self.releases.is_empty()
    }

    /// The latest release date, or [`now`](Self::now) if that is later. O(n).
    pub fn last_release(&self) -> u64 {
        self.releases.iter().copied().fold(self.now, u64::max)
    }

    /// The time from which the jobs are planned: 0, unless [`at`](Self::at) has set it.
    #[inline]
    pub fn now(&self) -> u64 {
        self.now
    }

    /// The jobs that hold a machine at that time, by rising id.
    #[inline]
    pub fn running(&self) -> &[JobId] {
        &self.running
    }

    #[inline]
    pub(crate) fn is_running(&self, job: JobId) -> bool {
        self.running.binary_search(&job).is_ok()
    }

    /// The graph of prerequisites. An arc runs from the earlier job to the later one.
    #[inline]
    pub fn dag(&self) -> &Dag {
        &self.dag
    }

    /// The sum of the durations.
    #[inline]
    pub fn total_duration(&self) -> u64 {
        self.total_duration
    }

    /// The sum of the weights.
    #[inline]
    pub fn total_weight(&self) -> u64 {
        self.total_weight
    }

    /// The instance of only these jobs and the prerequisites between them. Its job `i` is
    /// `jobs[i]`. Linear in these jobs and their prerequisites.
    pub fn subset(&self, jobs: &[JobId]) -> Result<Instance, BuildError> {
        let mut subset = self.bare_subset(jobs)?;
        for (&job, place) in jobs.iter().zip(subset.jobs()) {
            if let Some(name) = self.name(job) {
                subset.names.push(place, name);
            }
        }
        Ok(subset)
    }

    /// Like [`subset`](Self::subset), without names.
    pub(super) fn bare_subset(&self, jobs: &[JobId]) -> Result<Instance, BuildError> {
        let dag = self.dag.induced(jobs).map_err(BuildError::from_dag)?;
        let pick = |all: &[u64]| jobs.iter().map(|job| all[job.index()]).collect::<Vec<u64>>();
        let durations = pick(&self.durations);
        let weights = pick(&self.weights);
        let has_releases = self.has_releases() && jobs.iter().any(|&job| self.release(job) > 0);
        let mut running = Vec::new();
        if !self.running.is_empty() {
            running.extend(dag.nodes().filter(|job| self.is_running(jobs[job.index()])));
        }
        Ok(Instance {
            now: self.now,
            running,
            total_duration: durations.iter().sum(),
            total_weight: weights.iter().sum(),
            releases: if has_releases { pick(&self.releases) } else { Vec::new() },
            names: Names::default(),
            dag,
            durations,
            weights,
        })
    }
}
