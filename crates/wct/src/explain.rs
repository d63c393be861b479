//! Why a job sits where it does, as data.

use std::time::Instant;

use wct_sched::{Block, Error, Instance, JobId, Schedule, Slot, repair_order};

use crate::present::{copy_since, is_sequencing, remaining_times, timed};
use crate::settings::{GRACE, Settings};
use crate::{Solution, Solver, Wait, Waits};

/// A job's place in a plan, and the price of hurrying it.
#[derive(Clone, Debug)]
pub struct Explanation {
    solution: Solution,
    slot: Slot,
    wait: Wait,
    block: usize,
    waits_for: Vec<JobId>,
    unblocks: Vec<JobId>,
    earliest: Schedule,
}

impl Explanation {
    /// The plan that is explained.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// When and where the job runs in it.
    pub fn slot(&self) -> Slot {
        self.slot
    }

    /// Why it starts no sooner.
    pub fn wait(&self) -> Wait {
        self.wait
    }

    /// The index of the job's block.
    pub fn block(&self) -> usize {
        self.block
    }

    /// That block, unless the solver was stopped before it was known to be one.
    pub fn known_block(&self) -> Option<Block<'_>> {
        self.solution.decomposition().block(self.block).filter(Block::is_finished)
    }

    /// All jobs that it waits for, directly or not, by start time.
    pub fn waits_for(&self) -> &[JobId] {
        &self.waits_for
    }

    /// The jobs of its [known block](Self::known_block) that wait for it, directly or not, by start time.
    pub fn unblocks(&self) -> &[JobId] {
        &self.unblocks
    }

    /// The best schedule found in which the job ends as early as it can. On one machine without
    /// release dates that end is exact; otherwise it is the earliest that was found.
    pub fn earliest(&self) -> &Schedule {
        &self.earliest
    }

    /// When the job ends in [`earliest`](Self::earliest).
    pub fn earliest_end(&self) -> u64 {
        end(&self.earliest, self.slot.job())
    }
}

impl Solver<'_> {
    /// Solves, and explains where `job` went. Hurrying the job is a second search with the same
    /// settings; the two share a time limit.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), and if the job does not exist.
    pub fn explain(mut self, job: JobId) -> Result<Explanation, Error> {
        let (started, settings) = (Instant::now(), self.settings.clone());
        self.settings.time_limit = settings.time_limit.map(|limit| limit / 2);
        let present = self.take_present()?;
        let instance: &Instance = &present;
        let unknown = Error::UnknownJob { job };
        if job.index() >= instance.len() {
            return Err(unknown);
        }
        let mut solution = self.on(instance).solve()?;
        let is_needed = reached(instance, job, Instance::predecessors, |_| true);
        let hurry = Hurry { instance, job, is_needed: &is_needed, settings: &settings, started };
        let earliest = hurry.best(solution.schedule())?;
        // The second search may come upon a better plan, and hurrying must never look like a gain.
        if earliest.cost() < solution.cost() {
            solution.schedule = earliest.clone();
        }

        let blocks = solution.decomposition();
        let block = blocks.block_of(job).unwrap_or(0);
        let listed = |is_listed: &[bool]| {
            let others = solution.order().iter().copied().filter(|&other| other != job);
            Vec::from_iter(others.filter(|other| is_listed[other.index()]))
        };
        let is_in_block = |other| blocks.block_of(other) == Some(block);
        let unblocks = (blocks.block(block).filter(Block::is_finished))
            .map(|_| listed(&reached(instance, job, Instance::successors, is_in_block)));
        Ok(Explanation {
            slot: solution.schedule.slot(job).ok_or(unknown.clone())?,
            wait: Waits::new(instance, &solution.schedule).of(job).ok_or(unknown)?,
            block,
            waits_for: listed(&is_needed),
            unblocks: unblocks.unwrap_or_default(),
            earliest,
            solution,
        })
    }
}

/// The search for the cheapest schedule among those that end `job` earliest.
struct Hurry<'a> {
    instance: &'a Instance,
    job: JobId,
    is_needed: &'a [bool],
    /// Their time limit counts from `started`.
    settings: &'a Settings,
    started: Instant,
}

impl Hurry<'_> {
    /// The candidates are `plan`, the same with all that the job needs moved to the front, and the
    /// result of a search if there is time for one.
    fn best(&self, plan: &Schedule) -> Result<Schedule, Error> {
        let Self { instance, job, is_needed, settings, .. } = *self;
        let machines = settings.checked_machines(instance)?;
        let (mut needed_first, others): (Vec<_>, Vec<_>) =
            plan.order().iter().partition(|other| is_needed[other.index()]);
        needed_first.extend(others);
        let moved = timed(instance, &needed_first, machines)?;
        let searched = self.search(needed_first, moved.cost())?;
        let searched = searched.map(|order| timed(instance, &order, machines)).transpose()?;

        let merit = |schedule: &Schedule| (end(schedule, job), schedule.cost());
        let best = [moved].into_iter().chain(searched).min_by_key(merit);
        let better = best.filter(|best| merit(best) < merit(plan));
        Ok(better.map_or_else(|| plan.clone(), |best| settings.with_kept_machines(instance, best)))
    }

    /// Goes on from the order `start`, which has this `cost`.
    fn search(&self, start: Vec<JobId>, cost: i128) -> Result<Option<Vec<JobId>>, Error> {
        let Self { instance, job, is_needed, settings, started } = *self;
        let is_over = || settings.is_over(started, GRACE);
        let urgent = match is_sequencing(instance, settings.machines) {
            _ if is_over() => None,
            true => with_others_waiting(instance, job, is_needed),
            false => with_extra_weight(instance, job, cost),
        };
        let Some(urgent) = urgent.filter(|_| !is_over()) else { return Ok(None) };
        let time_limit = settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        let settings = Settings { time_limit, kept_machines: Vec::new(), ..settings.clone() };
        let solver = Solver { settings, ..Solver::new(&urgent) }.start_from(start);
        Ok(Some(repair_order(instance, solver.solve()?.order())))
    }
}

fn end(schedule: &Schedule, job: JobId) -> u64 {
    schedule.slot(job).map_or(0, |slot| slot.end())
}

/// Marks `job` and all that it reaches through `next`, as far as they are `wanted`.
fn reached(
    instance: &Instance,
    job: JobId,
    next: fn(&Instance, JobId) -> &[JobId],
    wanted: impl Fn(JobId) -> bool,
) -> Vec<bool> {
    let mut is_reached = vec![false; instance.len()];
    let mut stack = vec![job];
    while let Some(job) = stack.pop() {
        if !is_reached[job.index()] && wanted(job) {
            is_reached[job.index()] = true;
            stack.extend(next(instance, job));
        }
    }
    is_reached
}

/// The instance in which all work that `job` does not need waits for it, unless it is running. On
/// one machine that never waits, its orders are those that end the job earliest.
fn with_others_waiting(instance: &Instance, job: JobId, is_needed: &[bool]) -> Option<Instance> {
    let mut builder = copy_since(instance, 0, |job| instance.weight(job));
    for other in instance.jobs().filter(|other| !instance.running().contains(other)) {
        if !is_needed[other.index()] && instance.duration(other) > 0 {
            builder.before(job, other);
        }
    }
    builder.build().ok()?.at(instance.now(), &remaining_times(instance)).ok()
}

/// The instance in which a unit of the time of `job` outweighs `cost`, as far as the limit on
/// weights allows.
fn with_extra_weight(instance: &Instance, job: JobId, cost: i128) -> Option<Instance> {
    let extra = cost.min((i64::MAX - instance.total_weight()).into()) as i64;
    let weight = |other| instance.weight(other) + if other == job { extra } else { 0 };
    copy_since(instance, 0, weight)
        .build()
        .ok()?
        .at(instance.now(), &remaining_times(instance))
        .ok()
}
