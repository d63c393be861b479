//! Chooses the pair to branch on.
//!
//! "i before j" also puts everything before i ahead of everything after j. Its *regret* is what
//! those pairs lose where they would rather run the other way. A pair with much regret both ways
//! raises the bound on both branches, so the product decides (Achterberg, 2007). The regret is a
//! double sum, taken first over the descendants of j and then over the ancestors of i.

use wct_graph::{Poset, Reachability, bits};
use wct_sched::{Budget, Instance};

use super::relaxation::saving;
use crate::declined::{Declined, spend};

/// Regrets are scaled to this many bits, so that a product of two fits in an `i128`.
const REGRET_BITS: u32 = 62;

/// The free pair with the greatest product of regrets. There must be a free pair.
pub(crate) fn choose_pair(
    instance: &Instance,
    poset: &Poset,
    budget: &mut Budget,
) -> Result<(usize, usize), Declined> {
    // No regret is above P·W. The choice is only a heuristic, so low bits may go.
    let most = u128::from(instance.total_duration()) * u128::from(instance.total_gain());
    let shift = (u128::BITS - most.leading_zeros()).saturating_sub(REGRET_BITS);
    let number = |first, second| poset.pair(first, second).unwrap_or(0) as usize;
    let mut regrets = vec![0_i64; poset.pair_count() as usize];
    let mut terms = vec![0; poset.len()];
    for first in 0..poset.len() {
        for second in poset.partners(first) {
            terms[second] = (saving(instance, second, first).max(0) >> shift) as i64;
        }
        let store = |second, sum| regrets[number(first, second)] = sum;
        sum_over_reach(poset, poset.descendants(), first, &terms, budget, store)?;
    }
    for second in 0..poset.len() {
        for first in poset.partners(second) {
            terms[first] = regrets[number(first, second)];
        }
        let store = |first, sum| regrets[number(first, second)] = sum;
        sum_over_reach(poset, poset.ancestors(), second, &terms, budget, store)?;
    }

    let pairs = (0..poset.len())
        .flat_map(|i| poset.partners(i).filter(move |&j| i < j).map(move |j| (i, j)));
    // One more, so that a regret of 0 on one side does not hide the other.
    let regret = |first, second| i128::from(regrets[number(first, second)]) + 1;
    pairs.max_by_key(|&(i, j)| regret(i, j) * regret(j, i)).ok_or(Declined::TooLarge)
}

/// For each partner of `job`, stores the sum of `terms` over that partner and over the partners of
/// `job` that it reaches.
fn sum_over_reach(
    poset: &Poset,
    reach: &Reachability,
    job: usize,
    terms: &[i64],
    budget: &mut Budget,
    mut store: impl FnMut(usize, i64),
) -> Result<(), Declined> {
    let partners = poset.free(job);
    for partner in bits::members(partners) {
        let mut sum = terms[partner];
        let mut steps = partners.len() as u64;
        bits::common_members(reach.all(partner), partners).for_each(|reached| {
            sum += terms[reached];
            steps += 1;
        });
        store(partner, sum);
        spend(budget, 4 + steps / 4)?;
    }
    Ok(())
}
