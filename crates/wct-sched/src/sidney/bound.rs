//! The lower bound of one block (Lemmas 1 and 2).
//!
//! No closed part of a block has a lower rank than the whole, so weight cannot be delivered faster
//! than at the block's average rate. Spread that evenly, it would cost P·W/2. A job delivers all
//! its weight at its end, not evenly over its run, which adds p·w/2 for each.

use rayon::slice::ParallelSliceMut;
use wct_flow::parallel::MIN_PARALLEL_ITEMS;

use super::decomposition::Decomposition;
use crate::{Instance, JobId, Rank};

/// The Sidney bound of an instance that is known to be a single block, and has no negative
/// weights. O(n).
#[doc(hidden)]
pub fn block_bound(block: &Instance) -> u128 {
    let whole = u128::from(block.total_duration()) * u128::from(block.total_gain());
    (whole + own_cost(block).cast_unsigned()).div_ceil(2)
}

impl Decomposition {
    /// The same blocks with the weights of `instance`, which differ at most by a shift.
    #[doc(hidden)]
    #[must_use]
    pub fn reweighed(mut self, instance: &Instance) -> Self {
        for span in &mut self.spans {
            span.weight = span.of(&self.jobs).jobs().iter().map(|&job| instance.weight(job)).sum();
        }
        self.set_bound(instance);
        self
    }

    /// Each weight counts here at less than twice the total duration, so no sum reaches 2^127.
    pub(super) fn set_bound(&mut self, instance: &Instance) {
        let own = |job| i128::from(instance.duration(job)) * i128::from(instance.weight(job));
        let mut doubled = own_cost(instance);
        for block in self.blocks() {
            let weight = i128::from(block.weight());
            doubled += 2 * weight * i128::from(block.start());
            if block.is_finished() {
                doubled += weight * i128::from(block.duration());
            } else {
                doubled -= block.jobs().iter().map(|&job| own(job)).sum::<i128>();
                doubled += 2 * smith_cost(instance, block.jobs());
            }
        }
        // The blocks count from time 0. A later start costs less if the total weight is negative.
        let gained = i128::from(instance.now()) * i128::from(instance.total_weight().min(0));
        self.lower_bound = ((doubled + 1) >> 1) + gained;
    }
}

/// The sum of duration × weight over the jobs.
pub(crate) fn own_cost(instance: &Instance) -> i128 {
    let pairs = instance.durations().iter().zip(instance.weights());
    pairs.map(|(&duration, &weight)| i128::from(duration) * i128::from(weight)).sum()
}

/// What these jobs would cost from time 0 without prerequisites, by Smith's rule. It bounds any
/// set of jobs, block or not. O(n log n).
fn smith_cost(instance: &Instance, jobs: &[JobId]) -> i128 {
    let mut ranks: Vec<Rank> = jobs.iter().map(|&job| instance.rank(job)).collect();
    if ranks.len() < MIN_PARALLEL_ITEMS {
        ranks.sort_unstable()
    } else {
        ranks.par_sort_unstable()
    }
    let mut time = 0;
    let cost = |rank: &Rank| {
        time += rank.duration;
        i128::from(time) * i128::from(rank.weight)
    };
    ranks.iter().map(cost).sum()
}
