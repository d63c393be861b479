//! Shift moves: a job moves later with the jobs that depend on it, or earlier with those it needs.
//!
//! One scan prices every distance. Each job met either joins the moving set, or is passed by it;
//! when a set with the totals P and W moves past job j to the right, the cost falls by
//! w_j·P − p_j·W, which is the interchange of Smith (1956). A scan takes O(reach + their arcs).

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;

use super::stretch::{Placed, Stretch};
use crate::Budget;

/// The directions of a shift. They are constants so that each gets a loop of its own.
const LATER: bool = true;
const EARLIER: bool = false;

/// Temperatures have this many binary places.
const HEAT_PLACES: u32 = 16;
/// A cap on the cost of a typical swap, which leaves room for the factors that noise adds.
const HOTTEST_SWAP: i128 = 1 << 110;

/// A shift that has been priced. The default one leaves the job where it is.
#[derive(Clone, Copy, Default)]
struct Shift {
    saving: i128,
    distance: usize,
}

impl Stretch<'_> {
    /// Makes the best shift of each job, until none of at most `reach` places saves anything among
    /// the jobs that were moved or passed. Returns the saving.
    pub(super) fn descend(&mut self, reach: usize, budget: &mut Budget) -> u128 {
        let mut pending: VecDeque<_> = self.order().collect();
        let mut is_pending = vec![true; pending.len()];
        let mut saved = 0;
        while let Some(job) = pending.pop_front()
            && budget.spend(reach.min(self.line.len()) as u64)
        {
            is_pending[job.index()] = false;
            let place = self.places[job.index()] as usize;
            let later = self.best_shift::<LATER>(place, reach, || 0);
            let earlier = self.best_shift::<EARLIER>(place, reach, || 0);
            let touched = if later.saving >= earlier.saving {
                self.shift::<LATER>(place, later)
            } else {
                self.shift::<EARLIER>(place, earlier)
            };
            saved += later.saving.max(earlier.saving).unsigned_abs();
            for placed in &self.line[touched] {
                if !is_pending[placed.job.index()] {
                    is_pending[placed.job.index()] = true;
                    pending.push_back(placed.job);
                }
            }
        }
        saved
    }

    /// Simulated annealing: each sweep shifts every job to the place that is best after noise is
    /// added. The result may be worse than the start.
    pub(super) fn anneal(
        &mut self,
        reach: usize,
        sweeps: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) {
        let len = self.line.len();
        let hottest = self.draw_temperature(rng);
        for sweeps_left in (1..=sweeps).rev() {
            let heat = hottest / sweeps as i128 * sweeps_left as i128;
            // The number of leading zeros falls off geometrically, like Gumbel noise.
            let mut noise = || (heat * i128::from(rng.u32(..).leading_zeros())) >> HEAT_PLACES;
            // Each direction starts at the end that it moves towards, so no job is met twice.
            for from_front in 0..len {
                let from_back = len - 1 - from_front;
                let later = self.best_shift::<LATER>(from_back, reach, &mut noise);
                self.shift::<LATER>(from_back, later);
                let earlier = self.best_shift::<EARLIER>(from_front, reach, &mut noise);
                self.shift::<EARLIER>(from_front, earlier);
            }
            if !budget.spend((2 * reach * len) as u64) {
                return;
            }
        }
        self.descend(2 * reach, budget);
    }

    /// A first temperature, from a quarter of the cost of a typical swap to eight times that cost.
    fn draw_temperature(&self, rng: &mut Rng) -> i128 {
        let mean = |total: u64| (i128::from(total) << (HEAT_PLACES / 2)) / self.line.len() as i128;
        let duration = mean(self.instance.total_duration());
        let weight = mean(self.instance.total_gain());
        let typical_swap = duration.saturating_mul(weight).min(HOTTEST_SWAP);
        let doublings = rng.u32(..6);
        (typical_swap << doublings) / 4
    }

    /// The shift from `place` that saves most once `noise` is added to each saving.
    #[inline]
    fn best_shift<const IS_LATER: bool>(
        &mut self,
        place: usize,
        reach: usize,
        mut noise: impl FnMut() -> i128,
    ) -> Shift {
        let room = if IS_LATER { self.line.len() - 1 - place } else { place };
        // The totals of the moving set.
        let Placed { mut duration, mut weight, .. } = self.start_moving::<IS_LATER>(place);
        let mut saving = 0;
        let mut best = Shift::default();
        let mut best_score = noise();
        for distance in 1..=reach.min(room) {
            let met = self.line[step::<IS_LATER>(place, distance)];
            if self.joins::<IS_LATER>(met) {
                duration += met.duration;
                weight += met.weight;
                continue;
            }
            let if_met_goes_first = product(met.weight, duration) - product(met.duration, weight);
            saving += if IS_LATER { if_met_goes_first } else { -if_met_goes_first };
            let score = saving + noise();
            if score > best_score {
                best = Shift { saving, distance };
                best_score = score;
            }
        }
        best
    }

    /// Makes a shift that [`best_shift`](Self::best_shift) priced. Returns the places it touched.
    fn shift<const IS_LATER: bool>(&mut self, place: usize, shift: Shift) -> Range<usize> {
        let Shift { saving, distance } = shift;
        if distance == 0 {
            return place..place;
        }
        let at = |distance: usize| step::<IS_LATER>(place, distance);
        let touched = place.min(at(distance))..place.max(at(distance)) + 1;
        let cost_before = if cfg!(debug_assertions) { self.cost(touched.clone()) } else { 0 };

        // The moving set gathers in the buffer, and each job that it passes closes the gap.
        let mover = self.start_moving::<IS_LATER>(place);
        self.buffer.clear();
        self.buffer.push(mover);
        for passed in 1..=distance {
            let met = self.line[at(passed)];
            if self.joins::<IS_LATER>(met) {
                self.buffer.push(met);
            } else {
                self.line[at(passed - self.buffer.len())] = met;
            }
        }
        let gap_start = distance + 1 - self.buffer.len();
        for (&mover, landing) in self.buffer.iter().zip(gap_start..) {
            self.line[at(landing)] = mover;
        }
        self.update_places(touched.clone());
        debug_assert_eq!(cost_before as i128 - saving, self.cost(touched.clone()) as i128);
        touched
    }

    /// Starts a new moving set with the job at `place`.
    #[inline]
    fn start_moving<const IS_LATER: bool>(&mut self, place: usize) -> Placed {
        let mover = self.line[place];
        self.stamp += 1;
        self.marks[mover.job.index()] = self.stamp;
        self.joins::<IS_LATER>(mover);
        mover
    }

    /// Whether `met` must move along. If so, its own neighbours must too.
    #[inline]
    fn joins<const IS_LATER: bool>(&mut self, met: Placed) -> bool {
        let joins = self.marks[met.job.index()] == self.stamp;
        if joins {
            let dag = self.instance.dag();
            let in_the_way =
                if IS_LATER { dag.successors(met.job) } else { dag.predecessors(met.job) };
            for next in in_the_way {
                self.marks[next.index()] = self.stamp;
            }
        }
        joins
    }
}

/// The place that lies `distance` from `place` in the direction of the shift.
#[inline]
fn step<const IS_LATER: bool>(place: usize, distance: usize) -> usize {
    if IS_LATER { place + distance } else { place - distance }
}

/// A duration times a weight. Each is below 2^63, so it fits.
#[inline]
fn product(a: u64, b: u64) -> i128 {
    (u128::from(a) * u128::from(b)).cast_signed()
}
