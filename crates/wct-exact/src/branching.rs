//! Chooses the pair to branch on.
//!
//! "i before j" also puts everything before i ahead of everything after j. Its *regret* is what
//! those pairs lose where they would rather run the other way. A pair with much regret both ways
//! raises the bound on both branches. The sums are taken in two stages, one for each side.

use wct_sched::{Budget, Instance};

use crate::Declined;
use crate::poset::{Poset, Reach, ones};
use crate::relaxation::saving;

/// The free pair with the greatest product of regrets. There must be a free pair.
pub(crate) fn choose_pair(
    instance: &Instance,
    poset: &Poset,
    budget: &mut Budget,
) -> Result<(usize, usize), Declined> {
    // The choice is only a heuristic, so low bits may go to make the sums fit.
    let most = u128::from(instance.total_duration()) * u128::from(instance.total_weight());
    let shift = most.checked_ilog2().unwrap_or(0).saturating_sub(61);
    let number = |first, second| poset.pair(first, second).unwrap_or(0) as usize;
    let mut regrets = vec![0_i64; poset.pairs as usize];
    let mut row = vec![0; poset.len()];
    for first in 0..poset.len() {
        for second in poset.partners(first) {
            row[second] = (saving(instance, second, first).max(0) >> shift) as i64;
        }
        add_up(poset, &poset.after, first, &row, budget, |second, sum| {
            regrets[number(first, second)] = sum
        })?;
    }
    for second in 0..poset.len() {
        poset.partners(second).for_each(|first| row[first] = regrets[number(first, second)]);
        add_up(poset, &poset.before, second, &row, budget, |first, sum| {
            regrets[number(first, second)] = sum
        })?;
    }
    let pairs = (0..poset.len())
        .flat_map(|i| poset.partners(i).filter(move |&j| i < j).map(move |j| (i, j)));
    let regret = |first, second| i128::from(regrets[number(first, second)]) + 1;
    pairs.max_by_key(|&(i, j)| regret(i, j) * regret(j, i)).ok_or(Declined::TooLarge)
}

/// For each partner of `job`, the sum of `row` over that partner and the partners that it reaches.
fn add_up(
    poset: &Poset,
    reach: &Reach,
    job: usize,
    row: &[i64],
    budget: &mut Budget,
    mut store: impl FnMut(usize, i64),
) -> Result<(), Declined> {
    for partner in poset.partners(job) {
        let reached = reach.row(partner).iter().zip(poset.free(job)).map(|(a, b)| a & b);
        let (mut sum, mut terms) = (row[partner], 0);
        ones(reached).for_each(|other| (sum, terms) = (sum + row[other], terms + 1));
        store(partner, sum);
        if !budget.spend(4 + (terms + poset.free(job).len() as u64) / 4) {
            return Err(Declined::Stopped);
        }
    }
    Ok(())
}
