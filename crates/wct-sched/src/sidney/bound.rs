//! The lower bound of one block (Lemmas 1 and 2).
//!
//! No closed part of a block has a lower rank than the whole, so weight cannot be delivered faster
//! than at the block's average rate. Spread that evenly, it would cost P·W/2. A job delivers all
//! its weight at its end, not evenly over its run, which adds p·w/2 for each.

use rayon::slice::ParallelSliceMut;
use wct_flow::parallel::MIN_PARALLEL_ITEMS;

use crate::{Instance, JobId, Rank};

/// The Sidney bound of an instance that is known to be a single block. O(n).
#[doc(hidden)]
pub fn block_bound(block: &Instance) -> u128 {
    let whole = u128::from(block.total_duration()) * u128::from(block.total_weight());
    (whole + own_cost(block)).div_ceil(2)
}

/// The sum of duration × weight over the jobs.
pub(crate) fn own_cost(instance: &Instance) -> u128 {
    let pairs = instance.durations().iter().zip(instance.weights());
    pairs.map(|(&duration, &weight)| u128::from(duration) * u128::from(weight)).sum()
}

/// What these jobs would cost from time 0 without prerequisites, by Smith's rule. It bounds any
/// set of jobs, block or not. O(n log n).
pub(super) fn smith_cost(instance: &Instance, jobs: &[JobId]) -> u128 {
    let mut ranks: Vec<Rank> = jobs.iter().map(|&job| instance.rank(job)).collect();
    if ranks.len() < MIN_PARALLEL_ITEMS {
        ranks.sort_unstable()
    } else {
        ranks.par_sort_unstable()
    }
    let mut time = 0;
    let cost = |rank: &Rank| {
        time += rank.duration();
        u128::from(time) * u128::from(rank.weight())
    };
    ranks.iter().map(cost).sum()
}
