//! Why a job sits where it does, as data.

use std::num::NonZeroUsize;

use wct_sched::{Instance, JobId, Schedule, Slot, repair_order};

use crate::{Solution, SolveError, Solver};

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
    pub fn explain(mut self, job: JobId) -> Result<Explanation, SolveError> {
        self.settings.time_limit = self.settings.time_limit.map(|limit| limit / 2);
        let (instance, settings) = (self.instance, self.settings.clone());
        if job.index() >= instance.len() {
            return Err(SolveError::UnknownJob { job });
        }
        let machines = NonZeroUsize::new(settings.machines).ok_or(SolveError::NoMachines)?;
        let mut solution = self.solve()?;
        let is_needed = reached(instance, job, Instance::predecessors);
        let (needed, rest): (Vec<_>, Vec<_>) =
            solution.order().iter().partition(|j| is_needed[j.index()]);
        let hurried = [needed, rest].concat();

        let mut earliest = Schedule::on_machines(instance, &hurried, machines)?;
        let mut candidates = vec![solution.schedule.clone()];
        if let Some(urgent) = with_urgent(instance, job, &is_needed, machines, earliest.cost()) {
            let solver =
                Solver { instance: &urgent, settings, start: Some(hurried), observer: None };
            let order = repair_order(instance, solver.solve()?.order());
            candidates.push(Schedule::on_machines(instance, &order, machines)?);
        }
        for candidate in candidates {
            if (end(&candidate, job), candidate.cost()) < (end(&earliest, job), earliest.cost()) {
                earliest = candidate;
            }
        }
        if earliest.cost() < solution.cost() {
            solution.schedule = earliest.clone();
        }

        let blocks = solution.decomposition();
        let is_waiting = reached(instance, job, Instance::successors);
        let others = || solution.order().iter().copied().filter(|&other| other != job);
        let in_block = |other: JobId| blocks.block_of(other) == blocks.block_of(job);
        Ok(Explanation {
            slot: solution.schedule.slot(job).ok_or(SolveError::UnknownJob { job })?,
            block: blocks.block_of(job).unwrap_or(0),
            waits_for: others().filter(|other| is_needed[other.index()]).collect(),
            unblocks: others()
                .filter(|&other| is_waiting[other.index()] && in_block(other))
                .collect(),
            earliest,
            solution,
        })
    }
}

fn end(schedule: &Schedule, job: JobId) -> u64 {
    schedule.slot(job).map_or(0, |slot| slot.end())
}

/// Marks `job` and all that it reaches through `next`.
fn reached(instance: &Instance, job: JobId, next: fn(&Instance, JobId) -> &[JobId]) -> Vec<bool> {
    let (mut marks, mut stack) = (vec![false; instance.len()], vec![job]);
    while let Some(job) = stack.pop() {
        if !std::mem::replace(&mut marks[job.index()], true) {
            stack.extend(next(instance, job));
        }
    }
    marks
}

/// The instance whose good schedules end `job` early. On one machine without release dates, all
/// work that the job does not need waits for it. Otherwise a unit of its time outweighs `cost`, as
/// far as the limit on weights allows.
fn with_urgent(
    instance: &Instance,
    job: JobId,
    is_needed: &[bool],
    machines: NonZeroUsize,
    cost: u128,
) -> Option<Instance> {
    let is_plain = machines.get() == 1 && !instance.has_releases();
    let room = i64::MAX.unsigned_abs() - instance.total_weight();
    let extra = if is_plain { 0 } else { cost.min(room.into()) as u64 };
    let mut builder = Instance::builder();
    for other in instance.jobs() {
        builder.unnamed_job(
            instance.duration(other),
            instance.weight(other) + if other == job { extra } else { 0 },
        );
        builder.release(other, instance.release(other));
        if is_plain && !is_needed[other.index()] && instance.duration(other) > 0 {
            builder.before(job, other);
        }
    }
    for (first, second) in instance.dag().arcs() {
        builder.before(first, second);
    }
    builder.build().ok()
}
