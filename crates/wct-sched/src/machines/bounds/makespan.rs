//! How early some jobs can all have ended: a bound on the makespan of them and their ancestors.
//!
//! Each of those jobs has a *head*, before which it cannot start, and a *tail*, the longest path
//! from its end to the end of a target. Take any margins a and b. If all targets end by T, at most
//! a − head of a job runs before a, and at most b − tail after T − b. The rest is its *core*, and
//! the cores must fit between on m machines (energetic reasoning; Baptiste, Le Pape and Nuijten,
//! 1999). So T ≥ a + b + the time that the cores need, provided that there is a core at all.
//!
//! Any margins give a true bound. Each is chosen as the best for the other, in turn.
//! O(n + k log k + their arcs) for k ancestors.

use crate::{Budget, Instance, JobId};

/// The work for each ancestor, which is mostly ten sorts.
const WORK_PER_TASK: u64 = 60;

/// A time before which `targets` cannot all have ended, if no job ends before its time in `ends`.
pub(super) fn bound(
    instance: &Instance,
    machines: usize,
    ends: &[u64],
    targets: &[JobId],
    budget: &mut Budget,
) -> u64 {
    let mut tasks = tasks(instance, ends, targets, budget);
    let mut best =
        tasks.iter().map(|task| task.head + task.duration + task.tail).max().unwrap_or(0);
    if tasks.len() <= machines {
        return best;
    }
    budget.spend(WORK_PER_TASK * tasks.len() as u64);
    // The ascent can get stuck, so it starts once from each end: mirroring swaps the two.
    for _ in 0..2 {
        let front = best_front(&tasks, 0, machines);
        tasks.iter_mut().for_each(Task::mirror);
        let back = best_front(&tasks, front, machines);
        if let Some(needed) = time_for_cores(&tasks, back, front, machines) {
            best = best.max(front + back + needed);
        }
    }
    best
}

/// A job that the targets need. No sum of these times passes a true makespan, so all fit.
#[derive(Clone, Copy)]
struct Task {
    head: u64,
    duration: u64,
    tail: u64,
}

impl Task {
    fn mirror(&mut self) {
        std::mem::swap(&mut self.head, &mut self.tail);
    }

    /// How much of it must run between these margins.
    fn core(&self, front: u64, back: u64) -> u64 {
        let outside = front.saturating_sub(self.head) + back.saturating_sub(self.tail);
        self.duration.saturating_sub(outside)
    }
}

/// The targets and their ancestors.
fn tasks(instance: &Instance, ends: &[u64], targets: &[JobId], budget: &mut Budget) -> Vec<Task> {
    let mut tails: Vec<Option<u64>> = vec![None; instance.len()];
    for target in targets {
        tails[target.index()] = Some(0);
    }
    let mut tasks = Vec::new();
    let mut arcs = 0;
    for &job in instance.dag().topological_order().iter().rev() {
        let Some(tail) = tails[job.index()] else { continue };
        let duration = instance.duration(job);
        for before in instance.predecessors(job) {
            tails[before.index()] = tails[before.index()].max(Some(tail + duration));
        }
        arcs += instance.predecessors(job).len();
        tasks.push(Task { head: ends[job.index()] - duration, duration, tail });
    }
    budget.spend((instance.len() / 2 + arcs) as u64);
    tasks
}

/// The front margin that makes front + (the sum of the cores) / m largest, given the back one.
///
/// As the margin grows, a core shrinks from the job's head until it is gone. The sum falls faster
/// from each head on, so the maximum is at a head.
fn best_front(tasks: &[Task], back: u64, machines: usize) -> u64 {
    let with_cores = || tasks.iter().filter(|task| task.core(0, back) > 0);
    let mut heads: Vec<u64> = with_cores().map(|task| task.head).collect();
    let mut ends: Vec<u64> = with_cores().map(|task| task.head + task.core(0, back)).collect();
    heads.sort_unstable();
    ends.sort_unstable();

    // The cores add up to Σ (end − margin) over later ends, less Σ (head − margin) over later heads.
    let sum = |times: &[u64]| times.iter().copied().map(u128::from).sum::<u128>();
    let (mut later_heads, mut later_ends) = (sum(&heads), sum(&ends));
    let mut gone = 0;
    let (mut best_value, mut best_margin) = (0, 0);
    for (begun, &margin) in heads.iter().enumerate() {
        while ends[gone] <= margin {
            later_ends -= u128::from(ends[gone]);
            gone += 1;
        }
        let shrinking = (begun - gone) as u128;
        let cores = later_ends - later_heads - shrinking * u128::from(margin);
        let value = machines as u128 * u128::from(margin) + cores;
        if value > best_value {
            (best_value, best_margin) = (value, margin);
        }
        later_heads -= u128::from(margin);
    }
    best_margin
}

/// The least time in which the machines can run the cores, or `None` if there are none.
///
/// Besides their sum / m: if k·m + r of them are shared out, with r from 1 to m, the r machines
/// that get most get r·(k + 1) or more (Haouari, Gharbi and Jemmali, 2006). This is tried for the
/// longest cores, in every number, and at best those machines get the shortest of them.
fn time_for_cores(tasks: &[Task], front: u64, back: u64, machines: usize) -> Option<u64> {
    let mut cores: Vec<u64> = tasks.iter().map(|task| task.core(front, back)).collect();
    cores.retain(|&core| core > 0);
    cores.sort_unstable_by(|a, b| b.cmp(a));
    // The sum of the longest 0, 1, 2 and so on.
    let mut sums = vec![0];
    let mut needed = None;
    for (index, core) in cores.iter().enumerate() {
        let count = index + 1;
        sums.push(sums[index] + core);
        let busiest = index % machines + 1;
        let their_cores = busiest * count.div_ceil(machines);
        let their_work = sums[count] - sums[count - their_cores];
        needed = needed.max(Some(their_work.div_ceil(busiest as u64)));
    }
    needed.max(cores.first().map(|_| sums[cores.len()].div_ceil(machines as u64)))
}
