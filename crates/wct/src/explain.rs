//! Why a job sits where it does, as data.

use wct_sched::{Error, Instance, JobId, Schedule, Slot, repair_order};

use crate::present::{copy_since, is_sequencing, remaining_times};
use crate::settings::Settings;
use crate::{Solution, Solver};

/// A job's place in a plan, and the price of hurrying it.
#[derive(Clone, Debug)]
pub struct Explanation {
    solution: Solution,
    slot: Slot,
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

    /// The index of the job's block.
    pub fn block(&self) -> usize {
        self.block
    }

    /// All jobs that it waits for, directly or not, by start time.
    pub fn waits_for(&self) -> &[JobId] {
        &self.waits_for
    }

    /// The jobs of its block that wait for it, directly or not, by start time.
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
        self.settings.time_limit = self.settings.time_limit.map(|limit| limit / 2);
        let present = self.take_present()?;
        let instance: &Instance = &present;
        if job.index() >= instance.len() {
            return Err(Error::UnknownJob { job });
        }
        let settings = self.settings.clone();
        let mut solution = self.on(instance).solve()?;
        let is_needed = reached(instance, job, Instance::predecessors);
        let earliest = hurry(instance, settings, job, &is_needed, solution.schedule())?;
        // The second search may come upon a better plan, and hurrying must never look like a gain.
        if earliest.cost() < solution.cost() {
            solution.schedule = earliest.clone();
        }

        let blocks = solution.decomposition();
        let is_waiting = reached(instance, job, Instance::successors);
        let others = || solution.order().iter().copied().filter(|&other| other != job);
        let is_unblocked = |other: &JobId| {
            is_waiting[other.index()] && blocks.block_of(*other) == blocks.block_of(job)
        };
        Ok(Explanation {
            slot: solution.schedule.slot(job).ok_or(Error::UnknownJob { job })?,
            block: blocks.block_of(job).unwrap_or(0),
            waits_for: others().filter(|other| is_needed[other.index()]).collect(),
            unblocks: others().filter(is_unblocked).collect(),
            earliest,
            solution,
        })
    }
}

/// The cheapest schedule found among those that end `job` earliest. The candidates are `plan`
/// with all that the job needs moved to the front, `plan` itself, and the result of a search.
fn hurry(
    instance: &Instance,
    settings: Settings,
    job: JobId,
    is_needed: &[bool],
    plan: &Schedule,
) -> Result<Schedule, Error> {
    let machines = settings.checked_machines(instance)?;
    let mut needed_first = plan.order().to_vec();
    needed_first.sort_by_key(|other| !is_needed[other.index()]);
    let mut best = Schedule::on_machines(instance, &needed_first, machines)?;

    let urgent = if is_sequencing(instance, machines.get()) {
        with_others_waiting(instance, job, is_needed)
    } else {
        with_extra_weight(instance, job, best.cost())
    };
    let mut candidates = vec![plan.clone()];
    if let Some(urgent) = urgent {
        let solver = Solver { settings, ..Solver::new(&urgent) }.start_from(needed_first);
        let order = repair_order(instance, solver.solve()?.order());
        candidates.push(Schedule::on_machines(instance, &order, machines)?);
    }
    for candidate in candidates {
        if (end(&candidate, job), candidate.cost()) < (end(&best, job), best.cost()) {
            best = candidate;
        }
    }
    Ok(best)
}

fn end(schedule: &Schedule, job: JobId) -> u64 {
    schedule.slot(job).map_or(0, |slot| slot.end())
}

/// Marks `job` and all that it reaches through `next`.
fn reached(instance: &Instance, job: JobId, next: fn(&Instance, JobId) -> &[JobId]) -> Vec<bool> {
    let mut is_reached = vec![false; instance.len()];
    let mut stack = vec![job];
    while let Some(job) = stack.pop() {
        if !is_reached[job.index()] {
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
