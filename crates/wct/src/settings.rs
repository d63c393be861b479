//! What a solver has been told, apart from its instance.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use wct_sched::{Engine, Error, Instance, JobId, Schedule};

use crate::Cancel;
use crate::present::is_sequencing;

pub(crate) const DEFAULT_MEMORY_LIMIT: u64 = 2 << 30;
/// The decomposition and the first schedule get this long even if the time limit is shorter.
pub(crate) const GRACE: Duration = Duration::from_millis(30);
/// The search when nothing else limits it: this much work, and more for each job.
const BASE_WORK: u64 = 150_000_000;
const WORK_PER_JOB: u64 = 1500;
/// In a dense graph this many arcs count as a job, up to so many times the jobs that there are.
const ARCS_PER_JOB: usize = 5;
const MOST_DENSITY: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) machines: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) work_limit: Option<u64>,
    pub(crate) gap: f64,
    pub(crate) seed: u64,
    pub(crate) engine: Engine,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) memory_limit: u64,
    pub(crate) kept_machines: Vec<(JobId, usize)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            machines: 1,
            time_limit: None,
            work_limit: None,
            gap: 0.0,
            seed: 0,
            engine: Engine::default(),
            cancel: None,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            kept_machines: Vec::new(),
        }
    }
}

impl Settings {
    /// The number of machines, if all the settings make sense for `instance`.
    pub(crate) fn checked_machines(&self, instance: &Instance) -> Result<NonZeroUsize, Error> {
        let machines = NonZeroUsize::new(self.machines).ok_or(Error::NoMachines)?;
        if self.gap.is_nan() || self.gap < 0.0 {
            return Err(Error::InvalidGap);
        }
        let running = instance.running().len();
        if running > self.machines {
            return Err(Error::TooManyRunning { running, machines: self.machines });
        }
        if instance.has_negative_weights() && !is_sequencing(instance, self.machines) {
            return Err(Error::NegativeWeights);
        }
        Ok(machines)
    }

    /// The work that the search may do.
    pub(crate) fn work(&self, instance: &Instance) -> u64 {
        match (self.work_limit, self.time_limit) {
            (Some(work), _) => work,
            (None, Some(_)) => u64::MAX,
            (None, None) => {
                let (jobs, arcs) = (instance.len(), instance.dag().arc_count());
                let size = (arcs / ARCS_PER_JOB).clamp(jobs, jobs.saturating_mul(MOST_DENSITY));
                BASE_WORK + WORK_PER_JOB * size as u64
            }
        }
    }

    /// The same times, on the machines that are to be kept, as far as those exist.
    pub(crate) fn with_kept_machines(&self, instance: &Instance, schedule: Schedule) -> Schedule {
        if self.machines == 1 || self.kept_machines.is_empty() {
            return schedule;
        }
        let exists = |it: &&(JobId, usize)| it.1 < self.machines.min(u32::MAX as usize);
        let wishes = self.kept_machines.iter().filter(exists).map(|&(job, at)| (job, at as u32));
        schedule.with_machines(instance, &Vec::from_iter(wishes))
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    /// Whether a solve is cancelled or out of time, if its time limit is at least `least`.
    pub(crate) fn is_over(&self, started: Instant, least: Duration) -> bool {
        self.is_cancelled()
            || self.time_limit.is_some_and(|limit| started.elapsed() >= limit.max(least))
    }
}
