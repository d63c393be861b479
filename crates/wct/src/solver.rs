//! The solver: its options, and the phases of a solve.

use std::fmt;
use std::time::{Duration, Instant};

use tracing::info_span;
use wct_sched::{
    Budget, Decomposition, Engine, Instance, JobId, OrderError, Schedule, Workspace, repair_order,
};

use crate::machines::{self, Problem};
use crate::one_machine::{FirstOrder, keep_where_free};
use crate::progress::Observer;
use crate::rounds::{Answer, Rounds};
use crate::settings::Settings;
use crate::{Cancel, Progress, Solution, SolveError};

/// The decomposition and the first schedule get this long even if the time limit is shorter.
const GRACE: Duration = Duration::from_millis(30);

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
        Self { instance, settings: Settings::default(), start: None, observer: None }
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
    /// every run. One core does some 200 million units a second. The decomposition is not counted.
    pub fn work_limit(mut self, units: u64) -> Self {
        self.settings.work_limit = Some(units);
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
        let started = Instant::now();
        let (instance, settings) = (self.instance, &self.settings);
        let machines = settings.checked_machines()?;
        let is_over = || settings.is_over(started, Duration::ZERO);
        let is_over_with_grace = || settings.is_over(started, GRACE);
        let mut grace = Budget::unlimited().with_stop(&is_over_with_grace);
        let budget = Budget::unlimited().with_stop(&is_over).with_work(settings.work(instance));

        let earlier = self.start.as_ref().map(|start| repair_order(instance, start));
        let decomposition = info_span!("decompose").in_scope(|| {
            let mut workspace = Workspace::new().engine(settings.engine);
            workspace.decompose_within(instance, &mut grace);
            workspace.into_decomposition()
        });
        let observer = self.observer.as_mut();
        let mut rounds = Rounds::new(instance, settings, started, budget, grace, observer);
        let answer = if settings.is_sequencing(instance) {
            sequence(instance, &decomposition, earlier, settings, &mut rounds)?
        } else {
            let problem = Problem { instance, machines, blocks: &decomposition, settings };
            machines::solve(problem, earlier, &mut rounds)?
        };
        debug_assert!(answer.lower_bound <= answer.schedule.cost());
        let stop_reason = rounds.stop_reason(&answer);
        let Answer { schedule, lower_bound } = answer;
        Ok(Solution { schedule, lower_bound, decomposition, stop_reason })
    }
}

/// Solves for one machine without release dates, where a schedule is just an order.
fn sequence(
    instance: &Instance,
    blocks: &Decomposition,
    earlier: Option<Vec<JobId>>,
    settings: &Settings,
    rounds: &mut Rounds,
) -> Result<Answer, OrderError> {
    let earlier = earlier.map(|order| Schedule::from_order(instance, &order)).transpose()?;
    let first_order = info_span!("order")
        .in_scope(|| FirstOrder::new(instance, blocks, earlier.as_ref(), &rounds.grace));

    let _span = info_span!("search").entered();
    let mut search = first_order.search(settings.seed);
    while let Some(work) = rounds.next(search.cost(), search.lower_bound()) {
        search.round(work, &mut rounds.budget);
    }
    let mut order = search.order();
    if let Some(earlier) = &earlier {
        keep_where_free(instance, blocks, earlier, &mut order);
    }
    let schedule = Schedule::from_order(instance, &order)?;
    Ok(Answer { schedule, lower_bound: search.lower_bound() })
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}
