//! Simulated annealing on a list.
//!
//! A move shifts one job, or swaps two, and is priced by timing the list again from there. Timing
//! stops early once the machines are clearly behind, or back where they were. A long list is
//! annealed one window at a time, and what lies beyond the window's horizon is taken to be delayed
//! by the mean delay of the machines. That is only an estimate, so the caller prices the result.

use std::ops::Range;

use fastrand::Rng;

use crate::machines::list::timing::{book, ready_time};
use crate::{Budget, Instance, JobId};

/// Lists up to this long are annealed whole.
const WHOLE: usize = 1200;
/// The length of a window, and of the horizon after it, for a few machines.
const WINDOW: usize = 200;
/// Fewer moves than this for each job are not worth a window.
const FEWEST_MOVES: u64 = 30;
/// What a move costs, about.
const MOVE_WORK: u64 = 150;

/// Anneals `list` from the place `from` on for about `work`, and returns where to go on.
/// `heat` scales the noise, in sixteenths.
pub(super) fn anneal(
    instance: &Instance,
    machines: usize,
    list: &mut [JobId],
    (from, heat, work): (usize, u32, u64),
    rng: &mut Rng,
    budget: &mut Budget,
) -> usize {
    let len = list.len();
    let width = if len <= WHOLE { len } else { WINDOW.max(4 * machines) };
    let windows =
        (work / (FEWEST_MOVES * MOVE_WORK * width as u64)).clamp(1, len.div_ceil(width) as u64);
    let mut places = vec![0; len];
    list.iter().zip(0..).for_each(|(job, place)| places[job.index()] = place);
    let (mut ends, mut free) = (vec![0; len], vec![0; machines]);
    let (mut timed, mut start, mut weight_left) = (0, from, instance.total_weight());
    for _ in 0..windows {
        for &job in &list[timed..start] {
            ends[job.index()] =
                book(&mut free, ready_time(instance, &ends, job), instance.duration(job));
            weight_left -= instance.weight(job);
        }
        let (movable, horizon) = (width.min(len - start), (start + 2 * width).min(len));
        let jobs = &mut list[start..horizon];
        let mut window =
            Window::new(instance, jobs, start, &mut places, &mut ends, &free, weight_left);
        window.anneal(movable, heat, rng, &mut budget.fork(work / windows), work / windows);
        (timed, start) = (start, start + movable);
        if !budget.spend(work / windows) || start == len {
            break;
        }
    }
    start % len
}

struct Window<'a> {
    instance: &'a Instance,
    list: &'a mut [JobId],
    /// Where `list` starts in the whole list, which is what `places` counts in.
    offset: usize,
    places: &'a mut [u32],
    ends: &'a mut [u64],
    total_weight: u64,
    /// The machines' free times before every `stride`-th place, and after the last.
    marks: Vec<u64>,
    /// The weight that has not run at each mark.
    weights_left: Vec<u64>,
    stride: usize,
    /// A trial's free times, its marks, and the ends that it overwrote.
    free: Vec<u64>,
    new_marks: Vec<u64>,
    old_ends: Vec<u64>,
}

impl<'a> Window<'a> {
    fn new(
        instance: &'a Instance,
        list: &'a mut [JobId],
        offset: usize,
        places: &'a mut [u32],
        ends: &'a mut [u64],
        free: &[u64],
        total_weight: u64,
    ) -> Self {
        let (stride, marks, weights_left) = (free.len().max(4), free.to_vec(), Vec::new());
        let (free, new_marks, old_ends) = (free.to_vec(), Vec::new(), Vec::new());
        Self {
            instance,
            list,
            offset,
            places,
            ends,
            total_weight,
            marks,
            weights_left,
            stride,
            free,
            new_marks,
            old_ends,
        }
    }

    /// Sorts the movable jobs by start, which keeps neighbours in time near in the list, and times
    /// all from scratch.
    fn reset(&mut self, movable: usize) {
        for pass in 0..2 {
            let machines = self.free.len();
            self.marks.truncate(machines);
            self.free.copy_from_slice(&self.marks);
            self.weights_left = vec![self.total_weight];
            let mut left = self.total_weight;
            for jobs in self.list.chunks(self.stride) {
                for &job in jobs {
                    let ready = ready_time(self.instance, self.ends, job);
                    self.ends[job.index()] =
                        book(&mut self.free, ready, self.instance.duration(job));
                    left -= self.instance.weight(job);
                }
                self.marks.extend(&self.free);
                self.weights_left.push(left);
            }
            if pass == 0 {
                crate::machines::list::timing::sort_by_start(
                    self.instance,
                    self.ends,
                    &mut self.list[..movable],
                );
            }
        }
        self.update_places(0..movable);
    }

    fn anneal(&mut self, movable: usize, heat: u32, rng: &mut Rng, budget: &mut Budget, work: u64) {
        self.reset(movable);
        let mut rises: Vec<i128> = (0..100)
            .filter_map(|_| self.try_move(movable, None, rng, budget))
            .filter(|&rise| rise > 0)
            .collect();
        rises.sort_unstable();
        let hottest =
            rises.get(rises.len() / 4).map_or(1, |&rise| rise.min(1 << 90)) * i128::from(heat);
        let (mut cost, mut best) = (0, (0, self.list.to_vec()));
        let mut moves = 0;
        while budget.spend(6) {
            let left = i128::from(budget.remaining().saturating_mul(1 << 10) / work.max(1));
            // Twice a geometric draw plus a uniform one: roughly exponential, in quarters.
            let draw = i128::from(4 * rng.u32(..).leading_zeros() + rng.u32(..4));
            let allowed = (hottest * left * draw) >> 16;
            cost += self.try_move(movable, Some(allowed), rng, budget).unwrap_or(0);
            if cost < best.0 {
                best.0 = cost;
                best.1.copy_from_slice(self.list);
            }
            moves += 1;
            if moves % (16 * movable) == 0 {
                cost -= self.cost();
                self.reset(movable);
                cost += self.cost();
            }
        }
        self.list.copy_from_slice(&best.1);
        self.update_places(0..movable);
    }

    fn cost(&self) -> i128 {
        let own = |&job: &JobId| {
            i128::from(self.instance.weight(job)) * i128::from(self.ends[job.index()])
        };
        let last = &self.marks[self.marks.len() - self.free.len()..];
        let mean = last.iter().map(|&time| i128::from(time)).sum::<i128>() / last.len() as i128;
        self.list.iter().map(own).sum::<i128>()
            + mean * i128::from(self.weights_left[self.weights_left.len() - 1])
    }

    /// Draws a move, and keeps it if it adds at most `allowed`. Returns what it added. Without a
    /// limit the move is only priced.
    fn try_move(
        &mut self,
        movable: usize,
        allowed: Option<i128>,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Option<i128> {
        let from = rng.usize(..movable);
        let reach = self.stride << rng.u32(..5).saturating_sub(1).pow(2).min(7);
        let room = self.room(from);
        let to = rng.usize(
            room.start.max(from.saturating_sub(reach))..room.end.min(from + reach + 1).min(movable),
        );
        if to == from {
            return None;
        }
        let range = from.min(to)..from.max(to) + 1;
        let swap = rng.bool() && self.room(to).contains(&from);
        let apply = |jobs: &mut [JobId], forward: bool| match (swap, forward) {
            (true, _) => jobs.swap(0, jobs.len() - 1),
            (false, true) => jobs.rotate_left(1),
            (false, false) => jobs.rotate_right(1),
        };
        apply(&mut self.list[range.clone()], from < to);
        let first = range.start / self.stride;
        let rise = self.retime(first, range.end, allowed.unwrap_or(i128::MAX));
        budget.spend((self.old_ends.len() * (3 + self.free.len() / 8) / 2) as u64);
        if allowed.is_some_and(|allowed| rise <= allowed) {
            self.marks[(first + 1) * self.free.len()..][..self.new_marks.len()]
                .copy_from_slice(&self.new_marks);
            for mark in first..range.end / self.stride {
                let jobs = &self.list[mark * self.stride..][..self.stride];
                let run: u64 = jobs.iter().map(|&job| self.instance.weight(job)).sum();
                self.weights_left[mark + 1] = self.weights_left[mark] - run;
            }
            self.update_places(range);
            return Some(rise);
        }
        for (job, &end) in self.list[first * self.stride..].iter().zip(&self.old_ends) {
            self.ends[job.index()] = end;
        }
        apply(&mut self.list[range], from > to);
        allowed.is_none().then_some(rise)
    }

    /// The places that the job at `place` can take without passing a neighbour in the graph.
    fn room(&self, place: usize) -> Range<usize> {
        let (job, place_of) = (self.list[place], |job: &JobId| self.places[job.index()] as usize);
        let after =
            self.instance.predecessors(job).iter().map(place_of).max().map_or(0, |place| place + 1);
        let before = self.instance.successors(job).iter().map(place_of).min().unwrap_or(usize::MAX);
        after.saturating_sub(self.offset)..before - self.offset
    }

    /// Times the list again from mark `first`, after a change that ends at place `changed`. Returns
    /// the rise in cost, or `i128::MAX` once it looks sure to be above `allowed`.
    fn retime(&mut self, first: usize, changed: usize, allowed: i128) -> i128 {
        let machines = self.free.len();
        self.free.copy_from_slice(&self.marks[first * machines..][..machines]);
        self.old_ends.clear();
        self.new_marks.clear();
        let (mut rise, mut expected, mut latest_change) = (0, 0, 0);
        for (jobs, mark) in self.list[first * self.stride..].chunks(self.stride).zip(first + 1..) {
            for &job in jobs {
                let end = book(
                    &mut self.free,
                    ready_time(self.instance, self.ends, job),
                    self.instance.duration(job),
                );
                let old = std::mem::replace(&mut self.ends[job.index()], end);
                self.old_ends.push(old);
                rise += i128::from(self.instance.weight(job) as i64)
                    * i128::from(end as i64 - old as i64);
                latest_change = latest_change.max(if end == old { 0 } else { end.max(old) });
            }
            self.new_marks.extend_from_slice(&self.free);
            if mark * self.stride < changed {
                continue;
            }
            let old = &self.marks[mark * machines..][..machines];
            if latest_change <= old[0] && self.free == old {
                return rise;
            }
            let delay: i128 = self
                .free
                .iter()
                .zip(old)
                .map(|(&new, &old)| i128::from(new as i64 - old as i64))
                .sum();
            expected = shared(delay, self.weights_left[mark], machines);
            if mark * self.stride >= changed + 3 * self.stride
                && delay >= 0
                && rise + expected / 2 > allowed
            {
                return i128::MAX;
            }
        }
        rise + expected
    }

    fn update_places(&mut self, range: Range<usize>) {
        for place in range {
            self.places[self.list[place].index()] = (self.offset + place) as u32;
        }
    }
}

/// `delay` × `weight` / `machines`. The 64-bit division is much the faster.
#[inline]
fn shared(delay: i128, weight: u64, machines: usize) -> i128 {
    match i64::try_from(delay).ok().and_then(|delay| delay.checked_mul(weight as i64)) {
        Some(product) => (product / machines as i64).into(),
        None => delay / machines as i128 * i128::from(weight),
    }
}
