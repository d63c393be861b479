//! The lower bound of one block (Lemmas 1 and 2).
//!
//! No closed part of a block has a lower rank than the whole, so weight cannot be delivered faster
//! than at the block's average rate. Spread that evenly, it would cost P·W/2. A job delivers all
//! its weight at its end, not evenly over its run, which adds p·w/2 for each.

use crate::{Instance, JobId, Rank};

/// Twice the least that a block of these jobs can cost, if it starts at time 0.
pub(crate) fn doubled_bound(jobs: impl Iterator<Item = (u64, u64)>) -> u128 {
    let (mut duration, mut weight, mut own) = (0, 0, 0);
    for (p, w) in jobs {
        (duration, weight) = (duration + p, weight + w);
        own += u128::from(p) * u128::from(w);
    }
    u128::from(duration) * u128::from(weight) + own
}

/// What these jobs would cost from time 0 without prerequisites, by Smith's rule. It bounds any
/// set of jobs, block or not. O(n log n).
pub(crate) fn smith_cost(instance: &Instance, jobs: &[JobId]) -> u128 {
    let mut ranks: Vec<Rank> = jobs.iter().map(|&job| instance.rank(job)).collect();
    ranks.sort_unstable();
    let mut time = 0;
    let cost = |rank: &Rank| {
        time += rank.duration();
        u128::from(time) * u128::from(rank.weight())
    };
    ranks.iter().map(cost).sum()
}
