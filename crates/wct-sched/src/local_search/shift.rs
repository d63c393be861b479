//! Shift moves: a job moves later with the jobs that depend on it, or earlier with those it needs.
//!
//! One scan prices every distance. Each job met either joins the moving set, or is passed by it;
//! when a set with the totals P and W moves past job j to the right, the cost falls by
//! w_j·P − p_j·W.

use std::ops::Range;

use fastrand::Rng;

use super::stretch::{Placed, Stretch};
use crate::Budget;

impl Stretch<'_> {
    /// Makes the best shift of each job, until none of at most `reach` places saves anything among
    /// the jobs that were moved or passed. Returns the saving.
    pub(super) fn descend(&mut self, reach: usize, budget: &mut Budget) -> u128 {
        let mut pending: Vec<_> = self.order().collect();
        let mut is_pending = vec![true; pending.len()];
        let (mut saved, mut done) = (0, 0);
        while let Some(&job) = pending.get(done)
            && budget.spend(reach.min(self.line.len()) as u64)
        {
            done += 1;
            is_pending[job.index()] = false;
            let place = self.places[job.index()] as usize;
            let later = self.best_shift::<true>(place, reach, || 0);
            let earlier = self.best_shift::<false>(place, reach, || 0);
            let range = match later.0.max(earlier.0) {
                ..=0 => continue,
                gain if gain == later.0 => self.shift::<true>(place, later),
                _ => self.shift::<false>(place, earlier),
            };
            saved += later.0.max(earlier.0).unsigned_abs();
            for placed in &self.line[range] {
                if !std::mem::replace(&mut is_pending[placed.job.index()], true) {
                    pending.push(placed.job);
                }
            }
            if done > is_pending.len() {
                pending.drain(..std::mem::take(&mut done));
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
        let mean = |total: u64| (i128::from(total) << 8) / len as i128;
        let typical =
            mean(self.instance.total_duration()).saturating_mul(mean(self.instance.total_weight()));
        // In 2^-16 of a unit of cost, from a quarter of a typical swap to eight of them.
        let hottest = (typical.min(1 << 110) << rng.u32(..6)) / 4;
        for sweep in (1..=sweeps).rev() {
            let heat = hottest / sweeps as i128 * sweep as i128;
            for place in 0..len {
                // The number of leading zeros falls off geometrically, like Gumbel noise.
                let mut noise = || (heat * i128::from(rng.u32(..).leading_zeros())) >> 16;
                let later = self.best_shift::<true>(len - 1 - place, reach, &mut noise);
                self.shift::<true>(len - 1 - place, later);
                let earlier = self.best_shift::<false>(place, reach, &mut noise);
                self.shift::<false>(place, earlier);
            }
            if !budget.spend((2 * reach * len) as u64) {
                return;
            }
        }
        self.descend(2 * reach, budget);
    }

    /// The gain and the distance of the shift from `place` that is best with `noise` added.
    #[inline]
    fn best_shift<const LATER: bool>(
        &mut self,
        place: usize,
        reach: usize,
        mut noise: impl FnMut() -> i128,
    ) -> (i128, usize) {
        let reach = reach.min(if LATER { self.line.len() - 1 - place } else { place });
        let Placed { mut duration, mut weight, .. } = self.start_moving::<LATER>(place);
        let (mut gain, mut best, mut best_score) = (0, (0, 0), noise());
        for distance in 1..=reach {
            let met = self.line[if LATER { place + distance } else { place - distance }];
            if self.joins::<LATER>(met) {
                (duration, weight) = (duration + met.duration, weight + met.weight);
                continue;
            }
            let ahead = (u128::from(met.weight) * u128::from(duration)) as i128
                - (u128::from(met.duration) * u128::from(weight)) as i128;
            gain += if LATER { ahead } else { -ahead };
            let score = gain + noise();
            if score > best_score {
                (best, best_score) = ((gain, distance), score);
            }
        }
        best
    }

    /// Makes a shift that [`best_shift`](Self::best_shift) priced. Returns the places it touched.
    fn shift<const LATER: bool>(
        &mut self,
        place: usize,
        (gain, distance): (i128, usize),
    ) -> Range<usize> {
        if distance == 0 {
            return place..place;
        }
        let range = if LATER { place..place + distance + 1 } else { place - distance..place + 1 };
        let before = if cfg!(debug_assertions) { self.cost(range.clone()) } else { 0 };
        let at = |step: usize| if LATER { place + step } else { place - step };
        let mover = self.start_moving::<LATER>(place);
        self.buffer.clear();
        self.buffer.push(mover);
        for step in 1..=distance {
            let met = self.line[at(step)];
            if self.joins::<LATER>(met) {
                self.buffer.push(met);
            } else {
                self.line[at(step - self.buffer.len())] = met;
            }
        }
        for (&mover, step) in self.buffer.iter().zip(distance + 1 - self.buffer.len()..) {
            self.line[at(step)] = mover;
        }
        self.update_places(range.clone());
        debug_assert_eq!(before as i128 - gain, self.cost(range.clone()) as i128);
        range
    }

    #[inline]
    fn start_moving<const LATER: bool>(&mut self, place: usize) -> Placed {
        let mover = self.line[place];
        self.stamp += 1;
        self.marks[mover.job.index()] = self.stamp;
        self.joins::<LATER>(mover);
        mover
    }

    /// Whether `met` must move along. If so, its own neighbours must too.
    #[inline]
    fn joins<const LATER: bool>(&mut self, met: Placed) -> bool {
        let joins = self.marks[met.job.index()] == self.stamp;
        if joins {
            let dag = self.instance.dag();
            for next in if LATER { dag.successors(met.job) } else { dag.predecessors(met.job) } {
                self.marks[next.index()] = self.stamp;
            }
        }
        joins
    }
}
