//! Dominance: a job goes before one that is no better in any way.
//!
//! Let i and j be free, let every ancestor of i be one of j, and every descendant of j one of i,
//! and let i have the lower rank. In an order "j, M, i", the job i may move to the front and j may
//! move to the back, and one of the two moves saves something whatever the rank of M. So every
//! optimal order has i first. Equal ranks are told apart by one fixed order of the jobs. That is a
//! slight change of their numbers, so some optimal order obeys all these arcs at once.
//!
//! The pair relaxation finds the arcs between unequal ranks too. This rule adds those between equal
//! ones, where a search would otherwise try every order of interchangeable jobs. O(n·m/64), plus
//! the successors of j for each pair that passes the test of ancestors.

use std::cmp::Reverse;

use wct_graph::{Poset, bits};
use wct_sched::{Budget, Instance};

use crate::declined::{Declined, spend};
use crate::piece::job_id;

/// Arcs between free jobs that some optimal order obeys all together.
pub(crate) fn dominance_arcs(
    instance: &Instance,
    poset: &Poset,
    budget: &mut Budget,
) -> Result<Vec<(usize, usize)>, Declined> {
    let (ancestors, descendants) = (poset.ancestors(), poset.descendants());
    // Among equal ranks, a job that could dominate another comes before it.
    let key = |job: usize| {
        let reach = (bits::count(ancestors.all(job)), Reverse(bits::count(descendants.all(job))));
        (instance.rank(job_id(job)), reach, job)
    };
    let keys: Vec<_> = (0..poset.len()).map(key).collect();

    let mut arcs = Vec::new();
    let mut candidates = Vec::new();
    for first in 0..poset.len() {
        // The free jobs that wait for all that `first` waits for.
        candidates.clear();
        candidates.extend_from_slice(poset.free(first));
        for &before in ancestors.nearest(first) {
            bits::intersect(&mut candidates, descendants.all(before as usize));
        }
        let mut work = (2 + ancestors.nearest(first).len()) * candidates.len();
        let waits_for_first = |&after: &u32| bits::contains(descendants.all(first), after as usize);
        for second in bits::members(&candidates) {
            work += 2;
            if descendants.nearest(second).iter().all(waits_for_first) && keys[first] < keys[second]
            {
                arcs.push((first, second));
            }
        }
        spend(budget, work as u64)?;
    }
    Ok(arcs)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;

    use super::*;
    use crate::testing::{mixed, sorted};

    proptest! {
        #![proptest_config(config(3000))]

        #[test]
        fn all_arcs_together_keep_the_optimum(instance in mixed(10)) {
            let budget = &mut Budget::unlimited();
            let piece = sorted(&instance);
            let poset = piece.poset(budget)?;
            let arcs = dominance_arcs(piece.instance(), &poset, budget)?;
            let tighter = piece.with_arcs(poset.arcs().chain(arcs), budget)?;
            prop_assert_eq!(optimum(tighter.instance()), optimum(&instance));
        }
    }

    #[test]
    fn identical_jobs_become_a_chain() {
        let mut builder = Instance::builder();
        (0..5).for_each(|_| _ = builder.unnamed_job(2, 3));
        let piece = sorted(&builder.build().unwrap());
        let budget = &mut Budget::unlimited();
        let poset = piece.poset(budget).unwrap();
        assert_eq!(dominance_arcs(piece.instance(), &poset, budget).unwrap().len(), 10);
    }
}
