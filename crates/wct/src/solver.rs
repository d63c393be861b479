//! The solver's settings, and the choice of method.

use std::fmt;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use tracing::info_span;
use wct_sched::{Budget, Engine, Instance, JobId, OrderError, Schedule, Workspace, repair_order};

use crate::control::{Observer, Rounds};
use crate::one_machine::Parts;
use crate::{Cancel, Progress, Solution, several_machines};

/// The search when nothing else limits it: this much work, and more for each job.
const BASE_WORK: u64 = 150_000_000;
const WORK_PER_JOB: u64 = 1500;

/// The decomposition and the first schedule get this long even if the time limit is shorter.
const GRACE: Duration = Duration::from_millis(30);

/// Why a solver could not run. A limit or a cancellation is not an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The number of machines is 0.
    #[error("there must be at least one machine")]
    NoMachines,
    /// The gap is negative or not a number.
    #[error("the gap must be a number that is not negative")]
    InvalidGap,
    /// The job to explain is not of this instance.
    #[error("job {job} does not exist")]
    UnknownJob {
        /// The id.
        job: JobId,
    },
    /// The solver's own order failed its final check. This is a bug; please report it.
    #[error("internal error: {0}")]
    Internal(#[from] OrderError),
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) machines: usize,
    pub(crate) time_limit: Option<Duration>,
    work: Option<u64>,
    gap: f64,
    seed: u64,
    engine: Engine,
    cancel: Option<Cancel>,
}

/// Finds a schedule and a lower bound.
///
/// By default it does a fixed amount of search that grows with the instance: about a second at
/// most for a few thousand jobs. It stops sooner when it has a proof.
#[must_use]
pub struct Solver<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) settings: Settings,
    pub(crate) start: Option<Vec<JobId>>,
    pub(crate) observer: Option<Observer<'a>>,
}

impl<'a> Solver<'a> {
    /// A solver for one machine, with the default search.
    pub fn new(instance: &'a Instance) -> Self {
        let engine = Engine::default();
        let settings = Settings {
            machines: 1,
            time_limit: None,
            work: None,
            gap: 0.0,
            seed: 0,
            engine,
            cancel: None,
        };
        Self { instance, settings, start: None, observer: None }
    }

    /// Schedules on this many identical machines.
    pub fn machines(mut self, machines: usize) -> Self {
        self.settings.machines = machines;
        self
    }

    /// Does no search: only the decomposition, the exact rules and a greedy order. The same as a
    /// [`work_limit`](Self::work_limit) of 0.
    pub fn fast(self) -> Self {
        self.work_limit(0)
    }

    /// Searches until the proof or this limit. The first schedule always gets 30 ms, and a limit
    /// may be overrun by one pass over the jobs. If the decomposition is cut short, the factor of two is not promised.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Searches until the proof or about this much counted work, which gives the same answer on
    /// every run. One core does some 200 million units a second. The decomposition is not counted.
    pub fn work_limit(mut self, units: u64) -> Self {
        self.settings.work = Some(units);
        self
    }

    /// Also stops once the cost is within this fraction of the bound: 0.01 is one per cent.
    pub fn gap(mut self, fraction: f64) -> Self {
        self.settings.gap = fraction;
        self
    }

    /// Seeds the local search. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Decomposes with this engine. The answer does not depend on it.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.settings.engine = engine;
        self
    }

    /// Returns the best schedule so far once `cancel` is thrown.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.settings.cancel = Some(cancel.clone());
        self
    }

    /// Calls `observer` on the solving thread once there is a schedule, and after each round of
    /// search: a few times a second.
    pub fn on_progress(mut self, observer: impl FnMut(Progress) + Send + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Begins from an earlier plan, given as its jobs by start time. Jobs may be missing, unknown
    /// or out of order. If it is a valid order, the answer costs no more, and keeps to it wherever
    /// that costs nothing.
    pub fn start_from(mut self, order: impl IntoIterator<Item = JobId>) -> Self {
        self.start = Some(order.into_iter().collect());
        self
    }

    /// Runs the solver.
    ///
    /// # Errors
    ///
    /// If there are no machines, or the gap is negative.
    pub fn solve(mut self) -> Result<Solution, SolveError> {
        let (instance, settings, started) = (self.instance, &self.settings, Instant::now());
        let machines = NonZeroUsize::new(settings.machines).ok_or(SolveError::NoMachines)?;
        if settings.gap.is_nan() || settings.gap < 0.0 {
            return Err(SolveError::InvalidGap);
        }
        let is_over = |least: Duration| {
            settings.cancel.as_ref().is_some_and(Cancel::is_cancelled)
                || settings.time_limit.is_some_and(|limit| started.elapsed() >= limit.max(least))
        };
        let (stop, stop_first_steps) = (|| is_over(Duration::ZERO), || is_over(GRACE));
        let mut grace = Budget::unlimited().with_stop(&stop_first_steps);
        let earlier = self.start.as_ref().map(|start| repair_order(instance, start));

        let decomposition = info_span!("decompose").in_scope(|| {
            let mut workspace = Workspace::new().engine(settings.engine);
            workspace.decompose_within(instance, &mut grace);
            workspace.into_decomposition()
        });
        let is_plain = machines.get() == 1 && !instance.has_releases();
        let warm = earlier.as_deref().filter(|_| is_plain);
        let warm = warm.map(|order| Schedule::from_order(instance, order)).transpose()?;
        let parts = info_span!("order")
            .in_scope(|| Parts::new(instance, &decomposition, warm.as_ref(), &grace));

        let default_work = BASE_WORK + WORK_PER_JOB * instance.len() as u64;
        let work = settings.work.or(settings.time_limit.is_none().then_some(default_work));
        let budget = Budget::unlimited().with_stop(&stop).with_work(work.unwrap_or(u64::MAX));
        let observer = self.observer.as_mut();
        let mut rounds = Rounds { budget, grace, started, gap: settings.gap, observer, size: 0 };
        let _span = info_span!("search").entered();
        let mut search = parts.search(settings.seed);
        let (schedule, lower_bound) = if is_plain {
            while let Some(work) = rounds.next(instance.len(), search.cost(), search.lower_bound())
            {
                search.round(work, &mut rounds.budget);
            }
            let mut order = search.order();
            if let Some(warm) = &warm {
                crate::keep::keep_where_free(instance, &decomposition, warm, &mut order);
            }
            (Schedule::from_order(instance, &order)?, search.lower_bound())
        } else {
            several_machines::solve(
                instance,
                machines,
                &decomposition,
                search,
                earlier,
                settings.seed,
                &mut rounds,
            )?
        };
        debug_assert!(lower_bound <= schedule.cost());
        Ok(Solution { schedule, lower_bound, decomposition })
    }
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}
