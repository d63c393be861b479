//! The relaxation of Chudak and Hochbaum, as one maximum closure.
//!
//! An order's cost is a constant plus p_i·w_j for each free pair in which i runs before j. The node
//! "i before j" has the value p_j·w_i − p_i·w_j, what it saves over the opposite, and needs
//! "a predecessor of i before j" and "i before a successor of j". An order is a closure with one
//! node of each pair; in any other closure, a pair with both nodes or neither counts as half each
//! way. The bound is the cost with all pairs at half, less half the best closure's value.
//!
//! The relaxation is that of a vertex cover (Correa and Schulz; Ambühl and Mastrolilli), and is
//! persistent: every optimal order agrees with the smallest maximum closure.

use wct_flow::{BestClosure, Closure, FlowError};
use wct_sched::{Budget, Instance};

use crate::Declined;
use crate::poset::Poset;

/// What the closure solver takes for a node, besides 8 bytes for each arc in a growing list.
const PAIR_BYTES: u64 = 128;

/// The bound of Chudak and Hochbaum: no order on one machine costs less. It is at least the Sidney
/// bound. Memory grows with the square of the jobs, about 150 bytes for each ordered pair that the
/// prerequisites leave free; an instance that needs more than `max_bytes` is declined.
pub fn pair_bound(
    instance: &Instance,
    max_bytes: usize,
    budget: &mut Budget,
) -> Result<u128, Declined> {
    if Poset::bytes(instance.len()) > max_bytes as u64 {
        return Err(Declined::TooLarge);
    }
    let sorted = instance.bare_subset(instance.dag().topological_order());
    let sorted = sorted.map_err(|_| Declined::TooLarge)?;
    let poset = Poset::new(&sorted, budget)?;
    if bytes(&poset) > max_bytes as u64 {
        return Err(Declined::TooLarge);
    }
    Ok(Relaxation::solve(&sorted, &poset, budget)?.bound)
}

/// At least as many arcs as the relaxation has.
pub(crate) fn arc_count(poset: &Poset) -> u64 {
    let arcs_at = |job: usize| {
        let partners: u32 = poset.free(job).iter().map(|word| word.count_ones()).sum();
        u64::from(partners)
            * (poset.before.direct[job].len() + poset.after.direct[job].len()) as u64
    };
    (0..poset.len()).map(arcs_at).sum()
}

/// The memory that solving the relaxation takes.
pub(crate) fn bytes(poset: &Poset) -> u64 {
    Poset::bytes(poset.len()) + PAIR_BYTES * poset.pairs + 8 * arc_count(poset)
}

/// What "`first` before `second`" saves over the opposite.
pub(crate) fn saving(instance: &Instance, first: usize, second: usize) -> i128 {
    (delay(instance, second, first)) as i128 - delay(instance, first, second) as i128
}

/// What `first` costs `second` by running before it.
fn delay(instance: &Instance, first: usize, second: usize) -> u128 {
    u128::from(instance.durations()[first]) * u128::from(instance.weights()[second])
}

/// The pairs, with their numbers, that "`first` before `second`" directly implies.
fn implied(poset: &Poset, first: usize, second: usize) -> impl Iterator<Item = u32> {
    let earlier =
        poset.before.direct[first].iter().filter_map(move |&i| poset.pair(i as usize, second));
    let later =
        poset.after.direct[second].iter().filter_map(move |&j| poset.pair(first, j as usize));
    earlier.chain(later)
}

pub(crate) struct Relaxation {
    pub(crate) bound: u128,
    closure: BestClosure,
}

impl Relaxation {
    pub(crate) fn solve(
        instance: &Instance,
        poset: &Poset,
        budget: &mut Budget,
    ) -> Result<Self, Declined> {
        if poset.pairs >> 31 != 0 {
            return Err(Declined::TooLarge);
        }
        // Twice the cost with every pair at half, where pairs that are not free count in full.
        let (mut doubled, mut time) = (0, 0);
        let (mut problem, mut partners) = (Closure::new(), Vec::new());
        for first in 0..poset.len() {
            time += u128::from(instance.durations()[first]);
            doubled += 2 * time * u128::from(instance.weights()[first]);
            partners.clear();
            partners.extend(poset.partners(first));
            for &second in partners.iter().rev() {
                let saving = saving(instance, first, second);
                problem.add_node(saving, implied(poset, first, second));
                if second < first {
                    doubled = doubled.wrapping_add_signed(-saving);
                }
                let arcs = poset.before.direct[first].len() + poset.after.direct[second].len();
                if !budget.spend(4 + arcs as u64) {
                    return Err(Declined::Stopped);
                }
            }
        }
        let closure = problem.solve(budget).map_err(|error| match error {
            FlowError::Stopped => Declined::Stopped,
            _ => Declined::TooLarge,
        })?;
        Ok(Self { bound: (doubled - closure.value().unsigned_abs()).div_ceil(2), closure })
    }

    /// Arcs that every optimal order obeys, less those that others among them imply.
    pub(crate) fn fixed_arcs(
        &self,
        poset: &Poset,
        budget: &mut Budget,
    ) -> Result<Vec<(usize, usize)>, Declined> {
        let (mut arcs, mut is_implied) = (Vec::new(), vec![false; poset.pairs as usize]);
        let mut pair = poset.pairs as u32;
        for first in (0..poset.len()).rev() {
            let mut work = 0;
            for second in poset.partners(first) {
                pair -= 1;
                work += 1;
                if self.closure.contains(pair) {
                    if !is_implied[pair as usize] {
                        arcs.push((first, second));
                    }
                    for other in implied(poset, first, second) {
                        is_implied[other as usize] = true;
                        work += 1;
                    }
                }
            }
            if !budget.spend(work) {
                return Err(Declined::Stopped);
            }
        }
        Ok(arcs)
    }
}

#[cfg(test)]
mod tests {
    use wct_benches::small::{hard, optimum, random};

    use super::*;
    use crate::piece::Piece;

    #[test]
    fn turning_a_fixed_pair_round_always_costs_more() {
        let (budget, mut turned) = (&mut Budget::unlimited(), 0);
        for whole in
            (0..3000).map(|seed| random(seed, 9)).chain((0..500).map(|seed| hard(seed, 10)))
        {
            let instance = whole.bare_subset(whole.dag().topological_order()).unwrap();
            let (poset, best) = (Poset::new(&instance, budget).unwrap(), optimum(&instance));
            let fixed = Relaxation::solve(&instance, &poset, budget)
                .unwrap()
                .fixed_arcs(&poset, budget)
                .unwrap();
            let piece = Piece { names: instance.jobs().collect(), instance };
            for (first, second) in fixed {
                let other = piece.with_arcs(poset.arcs().chain([(second, first)]), budget).unwrap();
                assert!(optimum(&other.instance) > best);
                turned += 1;
            }
        }
        assert!(turned > 5000);
    }
}
