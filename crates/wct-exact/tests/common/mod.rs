//! What the tests of the exact methods share.

use proptest::prelude::*;
use wct_benches::{small, strategy};
use wct_exact::{BranchAndBound, order_by_ideals};
use wct_sched::{Budget, Instance, check_order, order_cost};

/// The optimum by the DP, which is itself tested against brute force.
pub(crate) fn optimum(instance: &Instance) -> u128 {
    let order = order_by_ideals(instance, usize::MAX, &mut Budget::unlimited()).unwrap();
    assert_eq!(check_order(instance, &order), []);
    order_cost(instance, &order)
}

/// Work without weight and milestones that need it, where a proof has to branch.
pub(crate) fn hard(jobs: usize) -> impl Strategy<Value = Instance> {
    (any::<u64>(), 6..=jobs, 6..=jobs).prop_map(|(seed, a, b)| small::hard(seed, a.max(b)))
}

/// Random instances and hard ones.
pub(crate) fn mixed(jobs: usize) -> impl Strategy<Value = Instance> {
    prop_oneof![strategy::instance(jobs), hard(jobs)]
}

/// Starts from a poor order and without the DP, so that the search has to find the optimum as well
/// as prove it.
pub(crate) fn search(instance: &Instance) -> BranchAndBound {
    BranchAndBound::new(instance, instance.dag().topological_order()).unwrap().max_states(0)
}

pub(crate) fn assert_sound(instance: &Instance, search: &BranchAndBound, best: u128) {
    assert_eq!(check_order(instance, search.order()), []);
    assert_eq!(order_cost(instance, search.order()), search.cost());
    assert!(search.lower_bound() <= best);
}

pub(crate) fn assert_proves(instance: &Instance, mut search: BranchAndBound, best: u128) {
    search.run(u64::MAX, &mut Budget::unlimited());
    assert_sound(instance, &search, best);
    assert!(search.is_finished());
    assert_eq!((search.lower_bound(), search.cost()), (best, best));
}
