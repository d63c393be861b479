//! The solver: its options, and the phases of a solve.

use std::borrow::Cow;
use std::fmt;
use std::time::{Duration, Instant};

use tracing::info_span;
use wct_sched::{
    Budget, Decomposition, Engine, Error, Instance, JobId, Schedule, Workspace, repair_order,
};

use crate::fingerprint::fingerprint;
use crate::machines::{self, Problem};
use crate::one_machine::FirstOrder;
use crate::present::{Rebased, is_sequencing};
use crate::progress::Observers;
use crate::rounds::{Answer, Rounds};
use crate::sequencing::Sequencing;
use crate::settings::{DEFAULT_MEMORY_LIMIT, GRACE, Settings};
use crate::{Cancel, Progress, Solution};

/// Finds a schedule and a lower bound.
///
/// By default it does a fixed amount of search that grows with the instance: about a second, and at
/// most two, for up to 5,000 jobs on two cores. It stops sooner when it has a proof.
#[must_use]
pub struct Solver<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) settings: Settings,
    pub(crate) start: Option<Vec<JobId>>,
    pub(crate) observers: Observers<'a>,
    pub(crate) now: Option<u64>,
    pub(crate) running: Vec<(JobId, u64)>,
}

impl<'a> Solver<'a> {
    /// The [`memory_limit`](Self::memory_limit) unless one is set: 2 GiB.
    pub const DEFAULT_MEMORY_LIMIT: u64 = DEFAULT_MEMORY_LIMIT;

    /// A solver for one machine, with the default search.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            settings: Settings::default(),
            start: None,
            observers: Observers::default(),
            now: None,
            running: Vec::new(),
        }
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
    /// may be overrun by one pass over the jobs. If the first schedule is cut short, no factor of
    /// the optimum is promised, but the bound is still true.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Searches until the proof or about this much counted work, which gives the same answer on
    /// every run. One core does some 120 million units a second. The decomposition is not counted.
    pub fn work_limit(mut self, units: u64) -> Self {
        self.settings.work_limit = Some(units);
        self
    }

    /// Limits the memory of the search, on top of the instance, its decomposition and a few copies
    /// of the schedule. A search that lacks memory goes on with cheaper bounds.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.settings.memory_limit = bytes;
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

    /// Solves every closure with this engine, in the decomposition and in the search. The blocks
    /// and the optimum do not depend on it. The counted work does, and so may an unproven answer.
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
    /// search: about twice a second.
    pub fn on_progress(mut self, observer: impl FnMut(Progress) + Send + 'a) -> Self {
        self.observers.of_progress = Some(Box::new(observer));
        self
    }

    /// Calls `observer` on the solving thread with the first schedule, and with each better one
    /// that a round of search ends with. The solution costs no more than the last of them.
    pub fn on_schedule(mut self, observer: impl FnMut(Progress, &Schedule) + Send + 'a) -> Self {
        self.observers.of_schedules = Some(Box::new(observer));
        self
    }

    /// Starts nothing before `time`. Times, the cost and the bound stay on the instance's clock.
    ///
    /// This and [`running`](Self::running) solve the instance that [`Instance::at`] gives. Use that
    /// one to check the schedule.
    ///
    /// ```
    /// use wct::{Instance, Solver};
    ///
    /// let mut jobs = Instance::builder();
    /// let (backup, hotfix) = (jobs.job("backup", 60, 1), jobs.job("hotfix", 5, 100));
    /// let instance = jobs.build()?;
    ///
    /// let solution = Solver::new(&instance).now(40).running(backup, 20).solve()?;
    /// assert_eq!(solution.order(), [backup, hotfix]);
    /// assert_eq!((solution.cost(), solution.lower_bound()), (6560, 6560));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn now(mut self, time: u64) -> Self {
        self.now = Some(time);
        self
    }

    /// Has `job` keep a machine from [`now`](Self::now) for its `remaining` time. It counts in the
    /// cost. Its predecessors are done, so they must have been left out of the instance.
    pub fn running(mut self, job: JobId, remaining: u64) -> Self {
        self.running.push((job, remaining));
        self
    }

    /// Begins from an earlier plan, given as its jobs by start time. Jobs may be missing, unknown
    /// or out of order. If it is a valid order, the answer costs no more, and keeps to it wherever
    /// that costs nothing.
    pub fn start_from(mut self, order: impl IntoIterator<Item = JobId>) -> Self {
        self.start = Some(order.into_iter().collect());
        self
    }

    /// Puts each of these jobs on that machine, as in an earlier plan, if it exists and is idle at the
    /// job's start. Running jobs choose first, and then the pair that was given first. No time changes.
    pub fn keep_machines(mut self, machines: impl IntoIterator<Item = (JobId, usize)>) -> Self {
        self.settings.kept_machines.extend(machines);
        self
    }

    /// Runs the solver.
    ///
    /// # Errors
    ///
    /// If there are no machines, the gap is negative, a job cannot be running, more are running
    /// than there are machines, or negative weights come with several machines or a release date in
    /// the future.
    pub fn solve(mut self) -> Result<Solution, Error> {
        let started = Instant::now();
        let original = self.take_present()?;
        let settings = &self.settings;
        let rebased = Rebased::new(&original, settings)?;
        let (instance, machines) = (rebased.instance(), rebased.machines);

        let is_over = || settings.is_over(started, Duration::ZERO);
        let is_over_with_grace = || settings.is_over(started, GRACE);
        let unlimited = Budget::unlimited().with_engine(settings.engine);
        let mut grace = unlimited.clone().with_stop(&is_over_with_grace);
        let budget = unlimited.with_stop(&is_over).with_work(settings.work(instance));
        let rounds =
            Rounds { problem: &rebased, settings, budget, started, observers: self.observers };

        let blocks = decompose(instance, &mut grace);
        // The search may see a running job as over, but the solution has the caller's blocks.
        let original_blocks =
            (!rebased.has_same_blocks()).then(|| decompose(&original, &mut grace));
        let problem = Problem { instance, machines, blocks: &blocks, settings };
        let earlier = self.start.map(|start| repair_order(instance, &start));
        let Answer { schedule, lower_bound, stop_reason } =
            search(problem, earlier, rounds, &mut grace)?;
        debug_assert!(lower_bound <= schedule.cost());
        let decomposition = match original_blocks {
            None if original.has_negative_weights() => blocks.reweighed(&original),
            own => own.unwrap_or(blocks),
        };
        let fingerprint = Some(fingerprint(&original));
        Ok(Solution { schedule, lower_bound, decomposition, stop_reason, fingerprint })
    }

    /// The instance at the present that was set, which the solver then forgets.
    pub(crate) fn take_present(&mut self) -> Result<Cow<'a, Instance>, Error> {
        if self.now.is_none() && self.running.is_empty() {
            return Ok(Cow::Borrowed(self.instance));
        }
        let now = self.now.take().unwrap_or(self.instance.now());
        Ok(Cow::Owned(self.instance.at(now, &std::mem::take(&mut self.running))?))
    }

    /// The same solver for another instance.
    pub(crate) fn on(self, instance: &'a Instance) -> Self {
        Self { instance, ..self }
    }
}

fn decompose(instance: &Instance, budget: &mut Budget) -> Decomposition {
    let _span = info_span!("decompose").entered();
    let mut workspace = Workspace::new().engine(budget.engine());
    workspace.decompose_within(instance, budget);
    workspace.into_decomposition()
}

/// Makes the first schedule within `grace`, and has `rounds` improve it.
fn search(
    problem: Problem,
    earlier: Option<Vec<JobId>>,
    rounds: Rounds,
    grace: &mut Budget,
) -> Result<Answer, Error> {
    let Problem { instance, machines, blocks, settings } = problem;
    let is_sequencing = is_sequencing(instance, machines.get());
    // With several machines an earlier plan is a list for them, and no start for one machine.
    let earlier_order = earlier.as_deref().filter(|_| is_sequencing);
    let earlier_plan =
        earlier_order.map(|order| Schedule::from_order(instance, order)).transpose()?;
    let first_order = info_span!("order").in_scope(|| {
        let first = FirstOrder::new(instance, blocks, earlier_plan.as_ref(), grace);
        if is_sequencing { first.or_critical_path(instance, blocks, grace) } else { Ok(first) }
    })?;

    let _span = info_span!("search").entered();
    let search = first_order.search(settings.seed);
    if is_sequencing {
        let search = search.memory_limit(settings.memory_limit);
        rounds.run(Sequencing { instance, blocks, search, earlier: earlier_plan })
    } else {
        rounds.run(machines::Search::new(problem, search, earlier, grace)?)
    }
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}
