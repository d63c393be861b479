//! What a step of the flow costs in a relaxation that does not fit in the cache.
//!
//! A unit of work should take about as long wherever it is spent, or a limit on work would say
//! little about time. The closure has a row of nodes for each job, and its arcs lead to the rows of
//! that job's partners. So the nodes that a step may touch next number about the square of the
//! partners of a job: few in a deep graph, and all in a shallow one.

use wct_graph::Poset;
use wct_sched::Instance;

/// The time of a step that finds everything in the cache.
const CACHED: u64 = 100;
/// The flow's passes over all nodes add one for each this many, up to a most.
const PAIRS_PER_RISE: u64 = 12_000;
const MOST_FOR_PASSES: u64 = 70;
/// The nodes near a step add one for each this many, up to a most.
const NEAR_PAIRS_PER_RISE: u64 = 5000;
const MOST_FOR_NEAR_PAIRS: u64 = 300;

#[derive(Clone, Copy)]
pub(super) struct Slowdown {
    /// The time of a step, where one in the cache takes [`CACHED`].
    step_time: u64,
}

impl Slowdown {
    pub(super) fn of(instance: &Instance, poset: &Poset) -> Self {
        let partners = poset.pair_count() / poset.len().max(1) as u64;
        let for_passes = (poset.pair_count() / PAIRS_PER_RISE).min(MOST_FOR_PASSES);
        let for_near_pairs = (partners * partners / NEAR_PAIRS_PER_RISE).min(MOST_FOR_NEAR_PAIRS);
        // Flows of 128 bits take half as much memory again.
        let most_flow = u128::from(instance.total_duration()) * u128::from(instance.total_gain());
        let halves = if most_flow > i64::MAX as u128 { 3 } else { 2 };
        Self { step_time: (CACHED + for_passes + for_near_pairs) * halves / 2 }
    }

    /// The work that this many steps count for.
    pub(super) fn charge(self, steps: u64) -> u64 {
        steps.saturating_mul(self.step_time) / CACHED
    }

    /// The steps that this much work pays for.
    pub(super) fn affordable(self, work: u64) -> u64 {
        work / self.step_time * CACHED
    }
}
