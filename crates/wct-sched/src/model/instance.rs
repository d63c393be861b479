//! The problem: jobs with durations, weights, prerequisites and release dates.

use std::borrow::Cow;

use wct_graph::Dag;

use super::names::Names;
use super::shift::Shift;
use super::totals::Totals;
use crate::{Error, JobId, Rank};

/// A scheduling problem. One that exists is valid: it has no cycle, its total duration plus its
/// latest release date is below 2^63, and so are its positive and its negative weights in total.
///
/// A weight may be negative, such as that of waste in a mine, if its job takes time. Such jobs can
/// be solved only for one machine that never idles, a cost may be negative, and the factor of two is
/// not promised.
///
/// An id that is not of this instance reads as a nameless job of no duration, weight or neighbours.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) dag: Dag,
    pub(crate) durations: Vec<u64>,
    pub(crate) weights: Vec<i64>,
    /// Empty if every job is released at 0.
    pub(crate) releases: Vec<u64>,
    pub(crate) names: Names,
    pub(crate) total: Rank,
    pub(crate) shift: Shift,
    /// No job is released before this.
    pub(crate) now: u64,
    /// The jobs that start at `now`, sorted. Each takes time, is released then, and waits for nothing.
    pub(crate) running: Vec<JobId>,
    /// If so, every weight is 0.
    pub(crate) is_for_makespan: bool,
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
    pub fn weight(&self, job: JobId) -> i64 {
        self.weights.get(job.index()).copied().unwrap_or(0)
    }

    /// The weight of `job` for a search, whose instance has no negative ones.
    #[doc(hidden)]
    #[inline]
    pub fn gain(&self, job: JobId) -> u64 {
        debug_assert!(!self.has_negative_weights());
        self.weight(job).cast_unsigned()
    }

    /// Every [gain](Self::gain), indexed by job.
    #[doc(hidden)]
    #[inline]
    pub fn gains(&self) -> &[u64] {
        debug_assert!(!self.has_negative_weights());
        bytemuck::cast_slice(&self.weights)
    }

    /// The sum of the [gains](Self::gain).
    #[doc(hidden)]
    #[inline]
    pub fn total_gain(&self) -> u64 {
        debug_assert!(!self.has_negative_weights());
        self.total.weight.cast_unsigned()
    }

    /// Whether any weight is negative.
    #[inline]
    pub fn has_negative_weights(&self) -> bool {
        self.shift != Shift::default()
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
    pub fn weights(&self) -> &[i64] {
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
        self.total.duration
    }

    /// The sum of the weights.
    #[inline]
    pub fn total_weight(&self) -> i64 {
        self.total.weight
    }

    /// The same jobs, where all that counts is when the last one ends. That time is then the cost of a
    /// schedule, and what a bound is on. Every weight becomes 0.
    #[must_use]
    pub fn for_makespan(mut self) -> Self {
        self.weights.fill(0);
        self.total.weight = 0;
        Self { shift: Shift::default(), is_for_makespan: true, ..self }
    }

    /// Whether a schedule costs [the time at which all is done](Self::for_makespan).
    #[inline]
    pub fn is_for_makespan(&self) -> bool {
        self.is_for_makespan
    }

    /// What it costs if the jobs end at these times.
    #[doc(hidden)]
    #[inline]
    pub fn cost(&self, ends: impl Iterator<Item = (JobId, u64)>) -> i128 {
        if self.is_for_makespan {
            return ends.map(|(_, end)| end).fold(0, u64::max).into();
        }
        ends.map(|(job, end)| i128::from(self.weight(job)) * i128::from(end)).sum()
    }

    /// The instance of only these jobs and the prerequisites between them. Its job `i` is
    /// `jobs[i]`. Linear in these jobs and their prerequisites.
    pub fn subset(&self, jobs: &[JobId]) -> Result<Instance, Error> {
        let mut subset = self.bare_subset(jobs)?;
        for (&job, place) in jobs.iter().zip(subset.jobs()) {
            if let Some(name) = self.name(job) {
                subset.names.push(place, name);
            }
        }
        Ok(subset)
    }

    /// Like [`subset`](Self::subset), without names.
    pub(super) fn bare_subset(&self, jobs: &[JobId]) -> Result<Instance, Error> {
        let dag = self.dag.induced(jobs).map_err(Error::from_dag)?;
        let pick = |all: &[u64]| jobs.iter().map(|job| all[job.index()]).collect::<Vec<u64>>();
        let has_releases = self.has_releases() && jobs.iter().any(|&job| self.release(job) > 0);
        let mut running = Vec::new();
        if !self.running.is_empty() {
            running.extend(dag.nodes().filter(|job| self.is_running(jobs[job.index()])));
        }
        let subset = Instance {
            dag,
            durations: pick(&self.durations),
            weights: jobs.iter().map(|job| self.weights[job.index()]).collect(),
            releases: if has_releases { pick(&self.releases) } else { Vec::new() },
            names: Names::default(),
            running,
            ..*self
        };
        subset.added_up()
    }

    /// Checks the durations and weights, and sets what follows from them.
    pub(super) fn added_up(self) -> Result<Self, Error> {
        let ranks = || self.durations.iter().zip(&self.weights).map(|(&p, &w)| Rank::new(p, w));
        let add = |totals: Totals, (job, own)| totals.with(&job, own);
        let totals = self.jobs().zip(ranks()).try_fold(Totals::default(), add)?;
        let shift = if totals.has_penalties() { Shift::of(ranks()) } else { Ok(Shift::default()) };
        let shift = shift.map_err(|job| Error::NegativeTooLarge { job: JobId::new(job as u32) })?;
        Ok(Self { total: totals.sum(), shift, ..self })
    }
}

/// The same jobs with weights that are not negative, for a search, and what that adds to the cost
/// of every order on one machine that never idles.
pub fn lifted(instance: &Instance) -> (Cow<'_, Instance>, u128) {
    if !instance.has_negative_weights() {
        return (Cow::Borrowed(instance), 0);
    }
    let lift = |own| instance.shift.weight(own).cast_signed();
    let mut lifted = instance.clone();
    let (mut end, mut added) = (instance.now, 0);
    for (job, weight) in instance.jobs().zip(&mut lifted.weights) {
        *weight = lift(instance.rank(job));
        end += instance.duration(job);
        added += u128::from(weight.abs_diff(instance.weight(job))) * u128::from(end);
    }
    lifted.total.weight = lift(instance.total);
    lifted.shift = Shift::default();
    (Cow::Owned(lifted), added)
}
