//! Some of the jobs of an instance, as an instance of their own.

use crate::{Error, Instance, JobId};

/// An instance made of some jobs of another, with the map back to their ids there.
///
/// ```
/// use wct_sched::{Instance, Subproblem, greedy_order};
///
/// let mut jobs = Instance::builder();
/// let [_, slow, quick] = [(1, 1), (9, 1), (2, 1)].map(|(p, w)| jobs.unnamed_job(p, w));
/// let part = Subproblem::new(&jobs.build()?, &[slow, quick])?;
/// assert_eq!(part.to_original(&greedy_order(part.instance())), [quick, slow]);
/// # Ok::<(), wct_sched::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subproblem {
    instance: Instance,
    original_ids: Vec<JobId>,
}

impl Subproblem {
    /// These jobs of `original`, without their names, and the direct prerequisites between them.
    /// Its job `i` is `jobs[i]`. Linear in these jobs and their prerequisites.
    ///
    /// # Errors
    ///
    /// If a job is unknown or listed twice.
    pub fn new(original: &Instance, jobs: &[JobId]) -> Result<Self, Error> {
        Ok(Self { instance: original.bare_subset(jobs)?, original_ids: jobs.to_vec() })
    }

    /// The subproblem of these of its own jobs. It maps back to the same original.
    ///
    /// # Errors
    ///
    /// If a job is unknown or listed twice.
    pub fn select(&self, jobs: &[JobId]) -> Result<Self, Error> {
        let instance = self.instance.bare_subset(jobs)?;
        Ok(Self { instance, original_ids: self.to_original(jobs) })
    }

    /// The same jobs with these `(before, after)` prerequisites in place of their own. None of
    /// them is running, since it may have gained a predecessor.
    ///
    /// # Errors
    ///
    /// If a job is unknown, or the prerequisites form a cycle.
    pub fn with_arcs(&self, arcs: &[(JobId, JobId)]) -> Result<Self, Error> {
        let dag = wct_graph::Dag::from_arcs(self.instance.len(), arcs);
        let instance = Instance {
            dag: dag.map_err(Error::from_dag)?,
            durations: self.instance.durations.clone(),
            weights: self.instance.weights.clone(),
            releases: self.instance.releases.clone(),
            names: Default::default(),
            running: Vec::new(),
            ..self.instance
        };
        Ok(Self { instance, original_ids: self.original_ids.clone() })
    }

    /// Its jobs, numbered from 0.
    #[inline]
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Each job's id in the original, indexed by job.
    #[inline]
    pub fn original_ids(&self) -> &[JobId] {
        &self.original_ids
    }

    /// These of its jobs under their ids in the original. Unknown ones are left out.
    pub fn to_original(&self, jobs: &[JobId]) -> Vec<JobId> {
        let mut original = Vec::with_capacity(jobs.len());
        original.extend(jobs.iter().filter_map(|job| self.original_ids.get(job.index())));
        original
    }
}
