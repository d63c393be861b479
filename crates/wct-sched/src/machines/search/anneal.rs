//! Simulated annealing on a list (Kirkpatrick, Gelatt and Vecchi, 1983).
//!
//! A move shifts one job, or swaps two, and is kept if the cost rises by less than a random
//! allowance. The allowance shrinks to nothing as the work runs out. A long list is annealed one
//! window at a time. Windows only estimate what a move costs, so the caller prices the result.

use fastrand::Rng;

use super::window::{Move, Timeline, Window};
use crate::{Budget, Instance, JobId};

/// Lists up to this long are annealed whole.
const LONGEST_WHOLE_LIST: usize = 1200;
/// The movable jobs of a window: this many, or this many for each machine if that is more.
const WINDOW_JOBS: usize = 200;
const WINDOW_JOBS_PER_MACHINE: usize = 4;
/// A window is worth annealing with this much work for each job: some 30 moves.
const LEAST_WORK_PER_JOB: u64 = 4500;
/// The work of drawing a move and an allowance.
const DRAWING_WORK: u64 = 6;
/// How far a move may go, in strides of the window. One of these is drawn, so most moves are short.
const REACHES: [usize; 5] = [1, 1, 2, 16, 128];
/// This many moves are priced to see what a rise in cost is like.
const SAMPLED_MOVES: usize = 100;
/// A cap on that rise, which leaves room for the factors of the allowance.
const LARGEST_RISE: i128 = 1 << 90;
/// The temperature falls in this many steps.
const COOLING_STEPS: u64 = 1 << 10;
/// A window is sorted by start again after this many moves for each job.
const MOVES_PER_TIDYING: usize = 16;

/// One run of annealing.
#[derive(Clone, Copy)]
pub(super) struct Annealing<'a> {
    pub(super) instance: &'a Instance,
    pub(super) machines: usize,
    /// The first temperature, in sixteenths of a small rise in cost.
    pub(super) heat: u32,
    pub(super) work: u64,
}

impl Annealing<'_> {
    /// Anneals `list` from the place `start` on, and returns where the next run should start.
    pub(super) fn run(
        self,
        list: &mut [JobId],
        mut start: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> usize {
        let len = list.len();
        let width = if len <= LONGEST_WHOLE_LIST {
            len
        } else {
            WINDOW_JOBS.max(WINDOW_JOBS_PER_MACHINE * self.machines)
        };
        let affordable = self.work / (LEAST_WORK_PER_JOB * width as u64);
        let windows = affordable.clamp(1, len.div_ceil(width) as u64);
        let work = self.work / windows;

        let mut timeline = Timeline::new(self.instance, list, self.machines);
        for _ in 0..windows {
            timeline.advance(self.instance, list, start);
            // As many jobs again follow the movable ones, to show what a move does to later jobs.
            let movable = width.min(len - start);
            let jobs = &mut list[start..len.min(start + 2 * width)];
            let window = Window::new(self.instance, jobs, movable, &mut timeline);
            anneal_window(window, self.heat, work, rng, &mut budget.fork(work));
            start += movable;
            if !budget.spend(work) || start == len {
                break;
            }
        }
        start % len
    }
}

/// Cools `window` over `work`, which is what `budget` allows, and leaves the best order met.
fn anneal_window(mut window: Window, heat: u32, work: u64, rng: &mut Rng, budget: &mut Budget) {
    let first_temperature = small_rise(&mut window, rng, budget) * i128::from(heat);
    // Costs count from that of the first order.
    let mut cost = 0;
    let mut best_cost = 0;
    let mut best_list = window.list().to_vec();
    let mut moves = 0;
    while budget.spend(DRAWING_WORK) {
        let steps_left = budget.remaining().saturating_mul(COOLING_STEPS) / work.max(1);
        let allowed = draw_allowance(first_temperature, steps_left, rng);
        if let Some(change) = draw_move(&window, rng, budget) {
            let rise = window.try_move(change, allowed);
            budget.spend(window.trial_work());
            if rise <= allowed {
                window.keep(change);
                cost += rise;
            } else {
                window.undo(change);
            }
        }
        if cost < best_cost {
            best_cost = cost;
            best_list.copy_from_slice(window.list());
        }
        moves += 1;
        if moves % (MOVES_PER_TIDYING * window.movable()) == 0 {
            cost -= window.estimated_cost();
            window.tidy();
            cost += window.estimated_cost();
        }
    }
    window.finish(&best_list);
}

/// The lower quartile of what random moves add to the cost, among those that add anything.
fn small_rise(window: &mut Window, rng: &mut Rng, budget: &mut Budget) -> i128 {
    let mut rises = Vec::new();
    for _ in 0..SAMPLED_MOVES {
        let Some(change) = draw_move(window, rng, budget) else { continue };
        let rise = window.try_move(change, i128::MAX);
        window.undo(change);
        if rise > 0 {
            rises.push(rise);
        }
        // On many machines a few moves can take all the work of a short run.
        if !budget.spend(window.trial_work()) {
            break;
        }
    }
    rises.sort_unstable();
    rises.get(rises.len() / 4).map_or(1, |&rise| rise.min(LARGEST_RISE))
}

/// The most that the next move may add: the temperature times a roughly exponential draw, which is
/// the rule of Metropolis. It is done in integers, so that every platform draws the same.
#[inline]
fn draw_allowance(first_temperature: i128, steps_left: u64, rng: &mut Rng) -> i128 {
    /// Takes out the sixteenths of the heat, the cooling steps and the quarters of the draw.
    const SCALE_BITS: u32 = 4 + COOLING_STEPS.ilog2() + 2;
    let geometric = rng.u32(..).leading_zeros();
    let quarters = 4 * geometric + rng.u32(..4);
    (first_temperature * i128::from(steps_left) * i128::from(quarters)) >> SCALE_BITS
}

/// A random move that keeps the list valid, or `None` if the job that was drawn stays where it is.
#[inline]
fn draw_move(window: &Window, rng: &mut Rng, budget: &mut Budget) -> Option<Move> {
    let from = rng.usize(..window.movable());
    let reach = window.stride() * REACHES[rng.u32(..REACHES.len() as u32) as usize];
    let room = window.room(from, budget);
    let lowest = room.start.max(from.saturating_sub(reach));
    let past_highest = room.end.min(from + reach + 1).min(window.movable());
    let to = rng.usize(lowest..past_highest);
    if to == from {
        return None;
    }
    let is_swap = rng.bool() && window.room(to, budget).contains(&from);
    Some(if is_swap { Move::Swap { from, to } } else { Move::Shift { from, to } })
}
