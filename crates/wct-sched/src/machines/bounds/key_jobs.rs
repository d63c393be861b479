//! The bound of key jobs: a few jobs with much work behind each, which cannot all be early.
//!
//! In any schedule, sort the key jobs by their ends. The i-th ends no sooner than the makespan
//! bound of the first i together. For any weights on them, the least weighted sum of those bounds
//! over all orders is found by a DP on subsets (after Held and Karp, 1962). It is whole where a
//! linear relaxation would finish half of each key job early. O(k · 2^k) for k key jobs, once the
//! 2^k makespans are known. Those are worked out as work allows, one more key job at a time.

use std::cmp::Reverse;

use smallvec::SmallVec;
use wct_graph::{Reachability, bits};

use super::makespan;
use crate::{Budget, Instance, JobId};

/// The most key jobs in a group. Their makespans take half a megabyte.
const MOST_KEYS: usize = 16;
/// The most that the Lagrangian bound uses, since it runs the DP in every step.
const MOST_PRICED_KEYS: usize = 9;

/// A group of key jobs, of which none waits for another.
#[derive(Clone, Debug)]
pub(super) struct KeyJobs {
    /// The most telling first.
    jobs: Vec<JobId>,
    /// Indexed by a set of places in `jobs`, as far as they are known.
    makespans: Vec<u64>,
}

/// The cheapest order of some key jobs.
pub(super) struct Cheapest<Cost> {
    pub(super) cost: Cost,
    /// The start of each in that order, by its place in the group.
    pub(super) starts: SmallVec<[u64; MOST_KEYS]>,
}

impl KeyJobs {
    pub(super) const MOST: usize = MOST_KEYS;

    /// About the most memory that the groups take, with the closure that they are chosen by.
    pub(super) fn bytes(instance: &Instance) -> u64 {
        const BYTES_PER_SET: u64 = 40;
        let len = instance.len() as u64;
        len * len / 8 + (BYTES_PER_SET << instance.len().min(MOST_KEYS))
    }

    /// Two groups without a common job. *Deliverables* have weight, and no weight waits for them.
    /// *Joins* have several predecessors, and weight that waits for them. Each group is chosen by
    /// the work of a job's ancestors × the weight that it holds up. O(n²/64 + pairs in the closure).
    pub(super) fn choose(
        instance: &Instance,
        closure: &Reachability,
        budget: &mut Budget,
    ) -> Vec<Self> {
        let mut work_before = instance.durations().to_vec();
        let mut weight_after = vec![0; instance.len()];
        for job in instance.jobs() {
            let mut pairs = 0;
            for later in closure.reached_from(job) {
                work_before[later.index()] += instance.duration(job);
                weight_after[job.index()] += instance.gain(later);
                pairs += 1;
            }
            if !budget.spend(pairs) {
                return Vec::new();
            }
        }
        let stake = |job: JobId| {
            let weight = instance.gain(job) + weight_after[job.index()];
            u128::from(work_before[job.index()]) * u128::from(weight)
        };
        let mut by_stake: Vec<JobId> = instance.jobs().filter(|&job| stake(job) > 0).collect();
        by_stake.sort_by_key(|&job| Reverse(stake(job)));

        let is_deliverable = |job: &JobId| weight_after[job.index()] == 0;
        let is_join = |job: &JobId| !is_deliverable(job) && instance.predecessors(*job).len() > 1;
        let deliverables =
            Self::of_unrelated(by_stake.iter().copied().filter(is_deliverable), closure);
        let joins = Self::of_unrelated(by_stake.iter().copied().filter(is_join), closure);
        [deliverables, joins].into_iter().filter(|group| group.jobs.len() > 1).collect()
    }

    fn of_unrelated(candidates: impl Iterator<Item = JobId>, closure: &Reachability) -> Self {
        let mut jobs: Vec<JobId> = Vec::new();
        for job in candidates {
            let is_related = |&key: &JobId| closure.reaches(key, job) || closure.reaches(job, key);
            if jobs.len() < MOST_KEYS && !jobs.iter().any(is_related) {
                jobs.push(job);
            }
        }
        Self { jobs, makespans: vec![0] }
    }

    /// The key jobs for which the makespan of every subset is known.
    pub(super) fn known(&self) -> &[JobId] {
        &self.jobs[..self.makespans.len().ilog2() as usize]
    }

    /// The key jobs that the Lagrangian bound uses, whether they are known yet or not.
    pub(super) fn priced(&self) -> &[JobId] {
        &self.jobs[..self.jobs.len().min(MOST_PRICED_KEYS)]
    }

    /// Works out makespans until there are those of `keys` key jobs or the budget runs out.
    pub(super) fn extend(
        &mut self,
        instance: &Instance,
        machines: usize,
        ends: &[u64],
        keys: usize,
        budget: &mut Budget,
    ) {
        while self.makespans.len() < 1 << keys.min(self.jobs.len()) && budget.spend(1) {
            let set = self.makespans.len();
            let targets: SmallVec<[JobId; MOST_KEYS]> =
                members(set).map(|key| self.jobs[key]).collect();
            let own = makespan::bound(instance, machines, ends, &targets, budget);
            let of_subsets = members(set).map(|key| self.makespans[without(set, key)]);
            self.makespans.push(of_subsets.fold(own, u64::max));
        }
    }

    /// The work of [`cheapest_order`](Self::cheapest_order) for this many key jobs.
    pub(super) fn order_work(&self, keys: usize) -> u64 {
        let keys = keys.min(self.known().len());
        ((keys as u64) << keys) / 3
    }

    /// The order of the first `keys` key jobs in which their starts cost least. `add` adds to a
    /// cost that of a key job's start. One that is not known yet starts at its head, by `ends`.
    pub(super) fn cheapest_order<Cost: Copy + Default + PartialOrd>(
        &self,
        instance: &Instance,
        ends: &[u64],
        keys: usize,
        add: impl Fn(Cost, usize, u64) -> Cost,
    ) -> Cheapest<Cost> {
        let known = keys.min(self.known().len());
        let durations: SmallVec<[u64; MOST_KEYS]> =
            self.jobs.iter().map(|&job| instance.duration(job)).collect();
        let start = |set: usize, last: usize| self.makespans[set] - durations[last];
        // For each set, the least cost of ending it first, and the key job that then ends last.
        let mut costs = vec![Cost::default(); 1 << known];
        let mut lasts = vec![0; 1 << known];
        for set in 1..costs.len() {
            for (tried, last) in members(set).enumerate() {
                let cost = add(costs[without(set, last)], last, start(set, last));
                if tried == 0 || cost < costs[set] {
                    costs[set] = cost;
                    lasts[set] = last;
                }
            }
        }

        let mut set = costs.len() - 1;
        let mut cheapest = Cheapest { cost: costs[set], starts: SmallVec::from_elem(0, known) };
        while set > 0 {
            cheapest.starts[lasts[set]] = start(set, lasts[set]);
            set = without(set, lasts[set]);
        }
        for key in known..keys {
            let head = ends[self.jobs[key].index()] - durations[key];
            cheapest.cost = add(cheapest.cost, key, head);
            cheapest.starts.push(head);
        }
        cheapest
    }

    /// The least that the first key jobs cost with these weights on their starts. Saturating only
    /// lowers it.
    pub(super) fn least_cost(&self, instance: &Instance, ends: &[u64], weights: &[u128]) -> u128 {
        let add = |cost: u128, key: usize, start: u64| {
            cost.saturating_add(weights[key].saturating_mul(start.into()))
        };
        self.cheapest_order(instance, ends, weights.len(), add).cost
    }

    /// A bound on the cost of all jobs: the known key jobs in their cheapest order, and every other
    /// at its time in `ends`.
    pub(super) fn bound(&self, instance: &Instance, ends: &[u64]) -> u128 {
        let weight = |job: JobId| u128::from(instance.gain(job));
        let rest_of_cost = |job: JobId| {
            let is_key = self.known().contains(&job);
            weight(job)
                * u128::from(if is_key { instance.duration(job) } else { ends[job.index()] })
        };
        let weights: Vec<u128> = self.known().iter().copied().map(weight).collect();
        self.least_cost(instance, ends, &weights) + instance.jobs().map(rest_of_cost).sum::<u128>()
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    bits::ones(std::iter::once(set as u64))
}

fn without(set: usize, key: usize) -> usize {
    set & !(1 << key)
}
