//! The profile of any piece, by one branch and bound for all of its levels.
//!
//! A node of the search puts some jobs in the ideal, with their ancestors, and some out of it, with
//! their descendants. Its bound for a level is the work that is in, plus the envelope of the
//! undecided jobs. The prefixes of that envelope's blocks are ideals, and give the shortest known
//! time for each level. A level is dropped from a subtree once its bound is within a tolerance of
//! that time. A pass over the whole tree proves, for each level, the least bound at which it was
//! dropped. The tolerance halves from pass to pass.
//!
//! Finding one U(k) is NP-hard, a knapsack with precedences. Each node costs one decomposition. The
//! search is depth first, so it needs next to no memory.

use wct_graph::{Poset, bits};
use wct_sched::{Budget, Instance};

use super::curve::Profile;
use crate::declined::Declined;
use crate::envelope::{Batch, Envelope, Point};

/// The work of a node besides its decomposition, and for each level that it looks at.
const NODE_WORK: u64 = 100;
const LEVEL_WORK: u64 = 2;

#[derive(Clone)]
struct Node {
    inside: Vec<u64>,
    undecided: Vec<u64>,
    /// The levels that are not yet dropped, rising.
    levels: Vec<u32>,
}

pub(crate) struct ByJobs {
    /// For each level, the least duration of an ideal that was seen to reach it.
    shortest: Vec<u64>,
    /// For each level, the least bound at which this pass has dropped it.
    dropped_at: Vec<u64>,
    /// The first pass has no limit to it, and so ends at the root.
    tolerance: u64,
    stack: Vec<Node>,
    batch: Batch,
    /// That of the node in hand.
    envelope: Envelope,
    block_jobs: Vec<usize>,
}

impl ByJobs {
    /// The jobs of `instance` must be numbered in topological order.
    pub(crate) fn new(instance: &Instance, profile: &Profile) -> Self {
        let mut search = Self {
            shortest: vec![u64::MAX; profile.levels()],
            dropped_at: vec![u64::MAX; profile.levels()],
            tolerance: u64::MAX,
            stack: vec![root(instance, (0..profile.levels() as u32).collect())],
            batch: Batch::new(),
            envelope: Envelope::default(),
            block_jobs: (0..instance.len()).collect(),
        };
        search.note_prefixes(instance, profile, Point::default());
        search
    }

    /// Works on a batch of nodes. If that ends a pass, it raises `profile` and returns how much more the
    /// bound can rise at most.
    pub(crate) fn step(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        profile: &mut Profile,
        budget: &mut Budget,
    ) -> Result<Option<u128>, Declined> {
        if self.stack.is_empty() {
            return Ok(Some(self.end_pass(instance, profile)));
        }
        let first = self.stack.len().saturating_sub(Batch::SIZE);
        let sets: Vec<_> = self.stack[first..].iter().map(|node| &node.undecided[..]).collect();
        self.batch.solve(instance, &sets, budget)?;
        for (slot, node) in self.stack.split_off(first).into_iter().enumerate() {
            std::mem::swap(&mut self.envelope, &mut self.batch.envelopes[slot]);
            self.expand(instance, poset, profile, node, budget);
        }
        Ok(None)
    }

    /// Drops the levels of a node whose envelope is in hand, and branches if any are left.
    fn expand(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        profile: &Profile,
        mut node: Node,
        budget: &mut Budget,
    ) {
        budget.spend(NODE_WORK + 4 * instance.len() as u64 + LEVEL_WORK * node.levels.len() as u64);
        let inside = Point::of_jobs(instance, bits::members(&node.inside));
        let mut reached = inside;
        self.note_ideal(profile, inside);
        for index in 0..self.envelope.blocks().len() {
            self.envelope.list_jobs(&self.envelope.blocks()[index], &mut self.block_jobs);
            reached = self.note_prefixes(instance, profile, reached);
        }
        if let Some(block) = self.drop_levels(&mut node.levels, inside, profile) {
            let job = self.choose_job(instance, poset, block, budget);
            self.branch(node, job, poset);
        }
    }

    /// Notes the ideals that arise as `block_jobs` are added to one with the totals `reached`.
    /// Returns the totals of the last.
    fn note_prefixes(
        &mut self,
        instance: &Instance,
        profile: &Profile,
        mut reached: Point,
    ) -> Point {
        for index in 0..self.block_jobs.len() {
            let own = Point::of_job(instance, self.block_jobs[index]);
            reached = reached + own;
            if own.weight > 0 {
                self.note_ideal(profile, reached);
            }
        }
        reached
    }

    fn note_ideal(&mut self, profile: &Profile, ideal: Point) {
        let reached = self.shortest[..profile.levels_reached(ideal.weight)].iter_mut().rev();
        for shortest in reached.take_while(|shortest| **shortest > ideal.time) {
            *shortest = ideal.time;
        }
    }

    /// Drops the levels that are within the tolerance. If any are left, returns the block of the
    /// envelope in which they fall furthest short.
    fn drop_levels(
        &mut self,
        levels: &mut Vec<u32>,
        inside: Point,
        profile: &Profile,
    ) -> Option<usize> {
        let mut shortfalls = vec![0_u128; self.envelope.blocks().len()];
        let mut walk = self.envelope.walk(inside);
        levels.retain(|&level| {
            let level = level as usize;
            let Some(bound) = walk.time_for(profile.weight_at(level)) else { return false };
            let shortfall = self.shortest[level].saturating_sub(bound);
            if shortfall <= self.tolerance {
                self.dropped_at[level] = self.dropped_at[level].min(bound);
                return false;
            }
            shortfalls[walk.block()] += u128::from(shortfall - self.tolerance);
            true
        });
        (0..shortfalls.len()).max_by_key(|&block| shortfalls[block]).filter(|_| !levels.is_empty())
    }

    /// The job of a block that changes it most either way: the one with the greatest product of the
    /// work that it brings in and the weight that it takes out.
    fn choose_job(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        block: usize,
        budget: &mut Budget,
    ) -> usize {
        self.envelope.list_jobs(&self.envelope.blocks()[block], &mut self.block_jobs);
        let in_block = bits::set_of(instance.len(), self.block_jobs.iter().copied());
        let mut work = 0;
        let mut sum = |job: usize, related: &[u64], values: &[u64]| {
            let mut sum = values[job];
            work += 2 * related.len() as u64;
            bits::common_members(related, &in_block).for_each(|other| {
                sum += values[other];
                work += 1;
            });
            u128::from(sum)
        };
        let chosen = self.block_jobs.iter().copied().max_by_key(|&job| {
            sum(job, poset.ancestors().all(job), instance.durations())
                * sum(job, poset.descendants().all(job), instance.gains())
        });
        budget.spend(work / 3);
        chosen.unwrap_or(0)
    }

    fn branch(&mut self, mut with: Node, job: usize, poset: &Poset) {
        bits::remove(&mut with.undecided, job);
        let mut without = with.clone();
        bits::subtract(&mut without.undecided, poset.descendants().all(job));
        bits::insert(&mut with.inside, job);
        bits::unite(&mut with.inside, poset.ancestors().all(job));
        bits::subtract(&mut with.undecided, poset.ancestors().all(job));
        self.stack.extend([without, with]);
    }

    /// Raises `profile` by the pass that has ended, and starts the next one.
    fn end_pass(&mut self, instance: &Instance, profile: &mut Profile) -> u128 {
        profile.raise(self.dropped_at.iter().copied());
        let shortfall = |level: usize| self.shortest[level] - profile.times()[level];
        self.tolerance = (0..profile.levels()).map(shortfall).max().unwrap_or(0) / 2;
        let mut levels = Vec::new();
        for level in 0..profile.levels() {
            if shortfall(level) > self.tolerance {
                levels.push(level as u32);
                self.dropped_at[level] = u64::MAX;
            }
        }
        self.stack.push(root(instance, levels));
        profile.shortfall(&self.shortest)
    }
}

fn root(instance: &Instance, levels: Vec<u32>) -> Node {
    let inside = vec![0; bits::words_for(instance.len())];
    let undecided = bits::set_of(instance.len(), 0..instance.len());
    Node { inside, undecided, levels }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;

    use super::*;
    use crate::testing::{least_durations, mixed, sorted};

    proptest! {
        #![proptest_config(config(600))]

        #[test]
        fn every_pass_is_a_bound_and_the_last_is_exact(instance in mixed(9)) {
            let budget = &mut Budget::unlimited();
            let piece = sorted(&instance);
            let (instance, poset) = (piece.instance(), piece.poset(budget)?);
            let mut profile = Profile::new(instance);
            let least = least_durations(instance);
            let exact: Vec<_> =
                (0..profile.levels()).map(|level| least(profile.weight_at(level))).collect();
            let mut search = ByJobs::new(instance, &profile);
            loop {
                // A step that is stopped must lose nothing.
                let stopped = &mut Budget::unlimited().with_stop(&|| true);
                let ended = match search.step(instance, &poset, &mut profile, stopped) {
                    Err(_) => search.step(instance, &poset, &mut profile, budget)?,
                    Ok(ended) => ended,
                };
                if let Some(shortfall) = ended {
                    prop_assert!(profile.times().iter().zip(&exact).all(|(a, b)| a <= b));
                    if shortfall == 0 {
                        break;
                    }
                }
            }
            prop_assert_eq!(profile.times(), exact);
            prop_assert!(profile.bound() <= optimum(instance));
        }
    }
}
