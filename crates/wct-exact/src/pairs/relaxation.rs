//! The relaxation of Chudak and Hochbaum (1999), as one maximum closure.
//!
//! An order's cost is a constant plus p_i·w_j for each free pair in which i runs before j. The node
//! "i before j" has the value p_j·w_i − p_i·w_j, what it saves over the opposite, and needs
//! "a predecessor of i before j" and "i before a successor of j". An order is a closure with one
//! node of each pair; in any other closure, a pair with both nodes or neither counts as half each
//! way. The bound is the cost with all pairs at half, less half the best closure's value.
//!
//! The relaxation is that of a vertex cover (Correa and Schulz, 2005; Ambühl and Mastrolilli, 2009),
//! and is persistent: every optimal order agrees with the smallest maximum closure.

use bitvec::bitvec;
use wct_flow::{BestClosure, Closure, FlowError};
use wct_graph::{Dag, Poset, bits};
use wct_sched::{Budget, Instance};

use super::slowdown::Slowdown;
use crate::declined::{Declined, spend};

/// About the work of building and solving the closure, for each node and each arc.
const PAIR_WORK: u64 = 20;
const ARC_WORK: u64 = 2;

/// Its bound is at least the Sidney bound. It takes about 150 bytes for each ordered free pair.
pub(crate) struct Relaxation {
    pub(crate) bound: u128,
    closure: BestClosure,
}

impl Relaxation {
    /// The least memory in which it can be solved.
    pub(crate) fn bytes(poset: &Poset) -> u64 {
        Poset::bytes(poset.len()) + Closure::least_bytes(poset.pair_count(), most_arcs(poset))
    }

    /// About the work that solving it takes.
    pub(crate) fn expected_work(instance: &Instance, poset: &Poset) -> u64 {
        Slowdown::of(instance, poset)
            .charge(PAIR_WORK * poset.pair_count() + ARC_WORK * most_arcs(poset))
    }

    /// `poset` must be that of `instance`. Beyond its [least](Self::bytes) memory it takes more
    /// only within `max_bytes`, for the other methods that a slow flow tries.
    pub(crate) fn solve(
        instance: &Instance,
        poset: &Poset,
        max_bytes: u64,
        budget: &mut Budget,
    ) -> Result<Self, Declined> {
        let (nodes, arcs) = (poset.pair_count(), most_arcs(poset));
        let mut problem = Closure::new();
        if nodes.max(arcs) > Dag::MAX_SIZE as u64 || !problem.reserve(nodes as usize, arcs as usize)
        {
            return Err(Declined::TooLarge);
        }
        problem.limit_memory(max_bytes.saturating_sub(Poset::bytes(poset.len())));
        let mut partners = Vec::new();
        // Twice the cost with every free pair at half. It starts from twice the cost of running the
        // jobs by number, and then has each free pair turned round in one of the two copies.
        let mut doubled_cost = 0;
        let mut time = 0;
        for first in 0..poset.len() {
            time += u128::from(instance.durations()[first]);
            doubled_cost += 2 * time * u128::from(instance.gains()[first]);
            partners.clear();
            partners.extend(poset.partners(first));
            // Nodes are added in the order of the pairs' numbers.
            for &second in partners.iter().rev() {
                let saving = saving(instance, first, second);
                problem.add_node(saving, implied(poset, first, second));
                if second < first {
                    doubled_cost = doubled_cost.wrapping_add_signed(-saving);
                }
                let arcs = poset.ancestors().nearest(first).len()
                    + poset.descendants().nearest(second).len();
                spend(budget, 4 + arcs as u64)?;
            }
        }
        let slowdown = Slowdown::of(instance, poset);
        let mut for_flow = budget.fork(slowdown.affordable(budget.remaining()));
        let closure = problem.solve(&mut for_flow);
        budget.spend(slowdown.charge(for_flow.spent()));
        let closure = closure.map_err(|error| match error {
            FlowError::Stopped => Declined::Stopped,
            _ => Declined::TooLarge,
        })?;
        let bound = (doubled_cost - closure.value().unsigned_abs()).div_ceil(2);
        Ok(Self { bound, closure })
    }

    /// Arcs that every optimal order obeys, less those that others among them imply.
    pub(crate) fn fixed_arcs(
        &self,
        poset: &Poset,
        budget: &mut Budget,
    ) -> Result<Vec<(usize, usize)>, Declined> {
        let mut arcs = Vec::new();
        let mut is_implied = bitvec![0; poset.pair_count() as usize];
        // By falling number, so that a pair is met after all that imply it.
        let mut pair = poset.pair_count() as u32;
        for first in (0..poset.len()).rev() {
            let mut work = 0;
            for second in poset.partners(first) {
                pair -= 1;
                work += 1;
                if !self.closure.contains(pair) {
                    continue;
                }
                if !is_implied[pair as usize] {
                    arcs.push((first, second));
                }
                for other in implied(poset, first, second) {
                    is_implied.set(other as usize, true);
                    work += 1;
                }
            }
            spend(budget, work)?;
        }
        Ok(arcs)
    }
}

/// What "`first` before `second`" saves over the opposite.
pub(super) fn saving(instance: &Instance, first: usize, second: usize) -> i128 {
    let delay = |early: usize, late: usize| {
        i128::from(instance.durations()[early]) * i128::from(instance.gains()[late])
    };
    delay(second, first) - delay(first, second)
}

/// The numbers of the free pairs that "`first` before `second`" directly implies.
fn implied(poset: &Poset, first: usize, second: usize) -> impl Iterator<Item = u32> {
    let predecessors = poset.ancestors().nearest(first).iter();
    let successors = poset.descendants().nearest(second).iter();
    let earlier = predecessors.filter_map(move |&before| poset.pair(before as usize, second));
    let later = successors.filter_map(move |&after| poset.pair(first, after as usize));
    earlier.chain(later)
}

/// At least as many arcs as the closure problem has.
fn most_arcs(poset: &Poset) -> u64 {
    let arcs_at = |job: usize| {
        let neighbours =
            poset.ancestors().nearest(job).len() + poset.descendants().nearest(job).len();
        bits::count(poset.free(job)) as u64 * neighbours as u64
    };
    (0..poset.len()).map(arcs_at).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::{hard, optimum};
    use wct_benches::strategy::{config, instance};
    use wct_sched::decompose;

    use super::*;
    use crate::piece::Piece;
    use crate::testing::{generated, mixed, optimum_by_ideals, sorted};

    fn pair_bound(instance: &Instance) -> u128 {
        let (piece, budget) = (sorted(instance), &mut Budget::unlimited());
        let poset = piece.poset(budget).unwrap();
        Relaxation::solve(piece.instance(), &poset, u64::MAX, budget).unwrap().bound
    }

    #[test]
    fn it_is_exact_in_two_dimensions() {
        let ladder = generated("ladder", 200);
        assert_eq!(pair_bound(&ladder), optimum_by_ideals(&ladder));
    }

    #[test]
    fn the_hard_instances_need_a_branch() {
        let is_short = |instance: &Instance| pair_bound(instance) < optimum_by_ideals(instance);
        let short = (0..400).map(|seed| hard(seed, 14)).filter(is_short).count();
        assert!(short > 20, "only {short} instances would need a branch");
    }

    #[test]
    fn it_can_do_with_its_least_memory() {
        // Only one thread's allocations are counted.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        for family in ["bipartite", "pipeline", "pit", "geometric", "zigzag"] {
            let piece = sorted(&generated(family, 250));
            let least = Relaxation::bytes(&piece.poset(&mut Budget::unlimited()).unwrap());
            let solve = || {
                let budget = &mut Budget::unlimited();
                let poset = piece.poset(budget).unwrap();
                Relaxation::solve(piece.instance(), &poset, least, budget).unwrap();
            };
            let peak = pool.install(|| allocation_counter::measure(solve).bytes_max);
            assert!(peak <= least, "{family}: {peak} bytes of {least}");
        }
    }

    proptest! {
        #![proptest_config(config(2000))]

        #[test]
        fn the_pair_bound_lies_between_the_sidney_bound_and_the_optimum(instance in mixed(14)) {
            let range = decompose(&instance).lower_bound().cast_unsigned()..=optimum_by_ideals(&instance);
            prop_assert!(range.contains(&pair_bound(&instance)));
        }

        #[test]
        fn turning_a_fixed_pair_round_always_costs_more(
            instance in prop_oneof![5 => instance(9), 1 => any::<u64>().prop_map(|seed| hard(seed, 10))],
        ) {
            let budget = &mut Budget::unlimited();
            let piece = Piece::new(&instance, instance.dag().topological_order())?;
            let poset = piece.poset(budget)?;
            let relaxation = Relaxation::solve(piece.instance(), &poset, u64::MAX, budget)?;
            let best = optimum(&instance);
            for (first, second) in relaxation.fixed_arcs(&poset, budget)? {
                let turned = piece.with_arcs(poset.arcs().chain([(second, first)]), budget)?;
                prop_assert!(optimum(turned.instance()) > best);
            }
        }
    }
}
