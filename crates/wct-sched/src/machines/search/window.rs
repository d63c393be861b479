//! A window of a list, timed so that a move in it can be priced quickly.
//!
//! The machines' free times are kept at *checkpoints*, one every few places. A move is priced by
//! timing the list again from the checkpoint before it. That stops early once the machines are back
//! where they were, or clearly behind. What lies beyond the window is taken to be delayed by the
//! mean delay of the machines, so a price is only an estimate.

use std::ops::Range;

use crate::machines::list::timing::{book, ready_time, sort_by_start};
use crate::{Budget, Instance, JobId};

/// The least distance between checkpoints. With more machines it is their number, so that copying
/// their times costs no more than timing the jobs between.
const SHORTEST_STRIDE: usize = 4;
/// A move is not given up before this many checkpoints after it: a delay may yet be absorbed.
const PATIENCE: usize = 3;

/// A change to a valid list that keeps it valid.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The job at `from` goes to `to`, and those between close the gap.
    Shift { from: usize, to: usize },
    /// The jobs at these places trade them.
    Swap { from: usize, to: usize },
}

impl Move {
    fn places(self) -> Range<usize> {
        let (Self::Shift { from, to } | Self::Swap { from, to }) = self;
        from.min(to)..from.max(to) + 1
    }

    fn inverse(self) -> Self {
        match self {
            Self::Shift { from, to } => Self::Shift { from: to, to: from },
            Self::Swap { .. } => self,
        }
    }

    #[inline]
    fn apply(self, list: &mut [JobId]) {
        match self {
            Self::Swap { from, to } => list.swap(from, to),
            Self::Shift { from, to } if from < to => list[from..=to].rotate_left(1),
            Self::Shift { from, to } => list[to..=from].rotate_right(1),
        }
    }
}

/// What is known of the whole list, which is timed up to the start of the window.
pub(super) struct Timeline {
    /// Each job's place in the whole list.
    places: Vec<u32>,
    ends: Vec<u64>,
    /// The number of jobs before the window, the machines' free times after them, and the weight
    /// of all other jobs.
    timed: usize,
    free: Vec<u64>,
    weight_left: u64,
}

impl Timeline {
    pub(super) fn new(instance: &Instance, list: &[JobId], machines: usize) -> Self {
        let mut places = vec![0; list.len()];
        for (job, place) in list.iter().zip(0..) {
            places[job.index()] = place;
        }
        let ends = vec![0; list.len()];
        Self { places, ends, timed: 0, free: vec![0; machines], weight_left: instance.total_gain() }
    }

    /// Times `list` up to `place`, where the next window starts.
    pub(super) fn advance(&mut self, instance: &Instance, list: &[JobId], place: usize) {
        for &job in &list[self.timed..place] {
            let ready = ready_time(instance, &self.ends, job);
            self.ends[job.index()] = book(&mut self.free, ready, instance.duration(job));
            self.weight_left -= instance.gain(job);
        }
        self.timed = place;
    }
}

/// Some places of a list. The first ones are movable, and the rest only show a move's effects.
pub(super) struct Window<'a> {
    instance: &'a Instance,
    list: &'a mut [JobId],
    movable: usize,
    /// Where `list` starts in the whole list, which is what `places` counts in.
    offset: usize,
    places: &'a mut [u32],
    ends: &'a mut [u64],
    /// The distance between checkpoints.
    stride: usize,
    /// The machines' free times before every `stride`-th place, and after the last.
    checkpoints: Vec<u64>,
    /// The weight that has not run at each checkpoint.
    weights_left: Vec<u64>,
    trial: Trial,
}

/// What pricing a move leaves behind, for keeping or undoing it.
struct Trial {
    free: Vec<u64>,
    /// The checkpoints after the one that it started from.
    new_checkpoints: Vec<u64>,
    /// The ends that it overwrote, by place from that checkpoint.
    old_ends: Vec<u64>,
    /// The arcs into the jobs that it timed.
    arcs: usize,
}

impl<'a> Window<'a> {
    /// `list` must start where `timeline` has got to.
    pub(super) fn new(
        instance: &'a Instance,
        list: &'a mut [JobId],
        movable: usize,
        timeline: &'a mut Timeline,
    ) -> Self {
        let Timeline { places, ends, timed, free, weight_left } = timeline;
        let mut window = Self {
            instance,
            list,
            movable,
            offset: *timed,
            places,
            ends,
            stride: free.len().max(SHORTEST_STRIDE),
            checkpoints: free.clone(),
            weights_left: vec![*weight_left],
            trial: Trial {
                free: free.clone(),
                new_checkpoints: Vec::new(),
                old_ends: Vec::new(),
                arcs: 0,
            },
        };
        window.tidy();
        window
    }

    pub(super) fn list(&self) -> &[JobId] {
        self.list
    }

    pub(super) fn movable(&self) -> usize {
        self.movable
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    /// Ends the window with its jobs in this order.
    pub(super) fn finish(mut self, list: &[JobId]) {
        self.list.copy_from_slice(list);
        self.update_places(0..self.movable);
    }

    /// Sorts the movable jobs by start, which keeps neighbours in time near in the list.
    pub(super) fn tidy(&mut self) {
        self.time_all();
        sort_by_start(self.instance, self.ends, &mut self.list[..self.movable]);
        self.time_all();
        self.update_places(0..self.movable);
    }

    /// The cost of the window's jobs, and of all later ones as if they ended at its mean end.
    pub(super) fn estimated_cost(&self) -> i128 {
        let cost =
            |&job: &JobId| i128::from(self.instance.gain(job)) * i128::from(self.ends[job.index()]);
        let last = self.weights_left.len() - 1;
        let free_times: i128 = self.checkpoint(last).iter().map(|&time| i128::from(time)).sum();
        let mean_end = free_times / self.machines() as i128;
        self.list.iter().map(cost).sum::<i128>() + mean_end * i128::from(self.weights_left[last])
    }

    /// The places that the job at `place` can take without passing a neighbour in the graph or a
    /// running job.
    #[inline]
    pub(super) fn room(&self, place: usize, budget: &mut Budget) -> Range<usize> {
        let job = self.list[place];
        let after_running = self.instance.running().len().saturating_sub(self.offset);
        if place < after_running {
            return place..place + 1;
        }
        let place_of = |job: &JobId| self.places[job.index()] as usize;
        let (before, after) = (self.instance.predecessors(job), self.instance.successors(job));
        budget.spend((before.len() + after.len()) as u64 / 8);
        let last_predecessor = before.iter().map(place_of).max();
        let first_successor = after.iter().map(place_of).min();
        let start = last_predecessor.map_or(0, |place| (place + 1).saturating_sub(self.offset));
        start.max(after_running)..first_successor.unwrap_or(usize::MAX) - self.offset
    }

    /// Makes a move on trial; [`keep`](Self::keep) or [`undo`](Self::undo) must follow. Returns the
    /// rise in cost, or `i128::MAX` once that looks sure to be above `allowed`.
    #[inline]
    pub(super) fn try_move(&mut self, change: Move, allowed: i128) -> i128 {
        change.apply(self.list);
        let changed = change.places();
        let (stride, machines) = (self.stride, self.machines());
        let first = changed.start / stride;
        let Trial { free, new_checkpoints, old_ends, arcs } = &mut self.trial;
        free.copy_from_slice(&self.checkpoints[first * machines..][..machines]);
        *arcs = 0;
        old_ends.clear();
        new_checkpoints.clear();

        // The rise among the jobs timed so far, and what is expected of the others.
        let (mut rise, mut expected) = (0, 0);
        // No end after this has changed.
        let mut latest_change = 0;
        for (jobs, checkpoint) in self.list[first * stride..].chunks(stride).zip(first + 1..) {
            for &job in jobs {
                let ready = ready_time(self.instance, self.ends, job);
                let end = book(free, ready, self.instance.duration(job));
                let old_end = std::mem::replace(&mut self.ends[job.index()], end);
                old_ends.push(old_end);
                *arcs += self.instance.predecessors(job).len();
                rise +=
                    i128::from(self.instance.gain(job).cast_signed()) * difference(end, old_end);
                latest_change =
                    latest_change.max(if end == old_end { 0 } else { end.max(old_end) });
            }
            new_checkpoints.extend_from_slice(free);
            if checkpoint * stride < changed.end {
                continue;
            }
            let old_free = &self.checkpoints[checkpoint * machines..][..machines];
            let is_as_before = latest_change <= old_free[0] && free == old_free;
            if is_as_before {
                return rise;
            }
            let delay: i128 =
                free.iter().zip(old_free).map(|(&new, &old)| difference(new, old)).sum();
            expected = cost_of_mean_delay(delay, machines, self.weights_left[checkpoint]);
            // Only half of the expected rise is trusted.
            let has_settled = checkpoint * stride >= changed.end + PATIENCE * stride;
            if has_settled && delay >= 0 && rise + expected / 2 > allowed {
                return i128::MAX;
            }
        }
        rise + expected
    }

    /// The work that the last trial took. Booking a job takes longer on more machines.
    #[inline]
    pub(super) fn trial_work(&self) -> u64 {
        (self.trial.old_ends.len() * (3 + self.machines() / 8) / 2 + self.trial.arcs / 4) as u64
    }

    /// Accepts the move that is on trial.
    #[inline]
    pub(super) fn keep(&mut self, change: Move) {
        let changed = change.places();
        let first = changed.start / self.stride;
        let new = &self.trial.new_checkpoints;
        let machines = self.machines();
        self.checkpoints[(first + 1) * machines..][..new.len()].copy_from_slice(new);
        for checkpoint in first..changed.end / self.stride {
            let jobs = &self.list[checkpoint * self.stride..][..self.stride];
            let weight: u64 = jobs.iter().map(|&job| self.instance.gain(job)).sum();
            self.weights_left[checkpoint + 1] = self.weights_left[checkpoint] - weight;
        }
        self.update_places(changed);
    }

    /// Takes back the move that is on trial.
    #[inline]
    pub(super) fn undo(&mut self, change: Move) {
        let first_timed = change.places().start / self.stride * self.stride;
        for (job, &end) in self.list[first_timed..].iter().zip(&self.trial.old_ends) {
            self.ends[job.index()] = end;
        }
        change.inverse().apply(self.list);
    }

    fn machines(&self) -> usize {
        self.trial.free.len()
    }

    fn checkpoint(&self, index: usize) -> &[u64] {
        &self.checkpoints[index * self.machines()..][..self.machines()]
    }

    /// Times every job, and sets all checkpoints after the first.
    fn time_all(&mut self) {
        self.checkpoints.truncate(self.machines());
        self.weights_left.truncate(1);
        let free = &mut self.trial.free;
        free.copy_from_slice(&self.checkpoints);
        let mut weight_left = self.weights_left[0];
        for jobs in self.list.chunks(self.stride) {
            for &job in jobs {
                let ready = ready_time(self.instance, self.ends, job);
                self.ends[job.index()] = book(free, ready, self.instance.duration(job));
                weight_left -= self.instance.gain(job);
            }
            self.checkpoints.extend_from_slice(free);
            self.weights_left.push(weight_left);
        }
    }

    fn update_places(&mut self, range: Range<usize>) {
        for place in range {
            self.places[self.list[place].index()] = (self.offset + place) as u32;
        }
    }
}

/// `new` − `old`. Times are below 2^63, so it is taken in 64 bits.
#[inline]
fn difference(new: u64, old: u64) -> i128 {
    i128::from(new.cast_signed() - old.cast_signed())
}

/// `total_delay` / `machines` × `weight`. The 64-bit division is much the faster.
#[inline]
fn cost_of_mean_delay(total_delay: i128, machines: usize, weight: u64) -> i128 {
    let narrow = i64::try_from(total_delay).ok();
    match narrow.and_then(|delay| delay.checked_mul(weight.cast_signed())) {
        Some(product) => (product / machines as i64).into(),
        None => total_delay / machines as i128 * i128::from(weight),
    }
}
