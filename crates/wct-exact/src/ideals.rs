//! Dynamic programming over ideals (Schrage and Baker, 1978).
//!
//! An ideal is a set of jobs that can have run first. All orders of it end at the same time, so
//! only the cheapest matters. Ideals are built up one job at a time, and only two sizes are held at
//! once. A graph in which k jobs are ready together has at least 2^k ideals, which declines a wide
//! graph at once. O(ideals · width · n/64).

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use wct_graph::bits;
use wct_sched::{Budget, Instance, JobId};

use crate::declined::{Declined, spend};
use crate::piece::job_id;

/// The work of looking an ideal up, besides copying and comparing its words.
const LOOKUP_WORK: u64 = 6;

/// An optimal order, if the instance has at most `max_states` ideals. Memory is 8 bytes for each
/// ideal, and 40 + n/4 for each of the two sizes at hand.
pub fn order_by_ideals(
    instance: &Instance,
    max_states: usize,
    budget: &mut Budget,
) -> Result<Vec<JobId>, Declined> {
    let max_states = max_states.min(u32::MAX as usize);
    let mut current = Level::of_the_empty_ideal(instance);
    let mut next = Builder::new(instance);
    for _ in instance.jobs() {
        let first_number = next.steps.len() - current.states.len();
        for index in 0..current.states.len() {
            let ready = current.ready(index);
            let ready_count = bits::count(ready) as u32;
            let subsets_of_ready = 1_usize.checked_shl(ready_count).unwrap_or(usize::MAX);
            if next.steps.len().max(subsets_of_ready) > max_states {
                return Err(Declined::TooLarge);
            }
            next.make_room(ready_count as usize)?;
            let mut work = u64::from(ready_count) * (LOOKUP_WORK + ready.len() as u64 / 2);
            for job in bits::members(ready).map(job_id) {
                let step = Step { from: (first_number + index) as u32, job };
                work += next.extend(current.states[index], current.sets(index), step);
            }
            spend(budget, work)?;
        }
        next.finish_level(&mut current);
    }
    Ok(next.order_of_the_last_ideal())
}

/// The cheapest known order of an ideal.
#[derive(Clone, Copy, Default)]
struct State {
    hash: u64,
    time: u64,
    cost: u128,
}

/// The end of an ideal's cheapest order.
#[derive(Clone, Copy, Default)]
struct Step {
    /// The number of the ideal without `job`.
    from: u32,
    job: JobId,
}

/// The ideals of one size.
struct Level {
    set_words: usize,
    states: Vec<State>,
    /// Two sets for each ideal: its jobs, and then the jobs that are ready after it.
    words: Vec<u64>,
}

impl Level {
    fn new(instance: &Instance) -> Self {
        Self { set_words: bits::words_for(instance.len()), states: Vec::new(), words: Vec::new() }
    }

    fn of_the_empty_ideal(instance: &Instance) -> Self {
        let mut level = Self::new(instance);
        level.states.push(State::default());
        level.words.resize(2 * level.set_words, 0);
        for job in instance.jobs().filter(|&job| instance.predecessors(job).is_empty()) {
            bits::insert(&mut level.words[level.set_words..], job.index());
        }
        level
    }

    fn sets(&self, index: usize) -> &[u64] {
        &self.words[2 * self.set_words * index..][..2 * self.set_words]
    }

    fn done(&self, index: usize) -> &[u64] {
        &self.sets(index)[..self.set_words]
    }

    fn ready(&self, index: usize) -> &[u64] {
        &self.sets(index)[self.set_words..]
    }
}

/// Collects the ideals of the next size.
struct Builder<'a> {
    instance: &'a Instance,
    level: Level,
    /// The indices in `level`, by hash.
    table: HashTable<u32>,
    /// One for every ideal of every size so far. An ideal's number is its index here.
    steps: Vec<Step>,
    /// The two sets of the ideal in hand.
    sets: Vec<u64>,
}

impl<'a> Builder<'a> {
    fn new(instance: &'a Instance) -> Self {
        let level = Level::new(instance);
        let sets = vec![0; 2 * level.set_words];
        Self { instance, level, table: HashTable::new(), steps: vec![Step::default()], sets }
    }

    fn make_room(&mut self, ideals: usize) -> Result<(), Declined> {
        let Level { states, words, .. } = &mut self.level;
        states.try_reserve(ideals)?;
        words.try_reserve(ideals * self.sets.len())?;
        self.steps.try_reserve(ideals)?;
        Ok(self.table.try_reserve(ideals, |&other| states[other as usize].hash)?)
    }

    /// Records the order that takes `step` from the ideal with this state and these sets. Returns
    /// the work of finding the ready jobs, if the ideal that it reaches is new.
    #[inline]
    fn extend(&mut self, from: State, from_sets: &[u64], step: Step) -> u64 {
        let Self { instance, level, table, steps, sets } = self;
        let time = from.time + instance.duration(step.job);
        let cost = from.cost + u128::from(time) * u128::from(instance.gain(step.job));
        let hash = from.hash ^ job_hash(step.job);
        sets.copy_from_slice(from_sets);
        let (done, ready) = sets.split_at_mut(level.set_words);
        bits::insert(done, step.job.index());

        let is_same = |&other: &u32| level.done(other as usize) == done;
        match table.entry(hash, is_same, |&other| level.states[other as usize].hash) {
            Entry::Occupied(entry) => {
                let index = *entry.get() as usize;
                if cost < level.states[index].cost {
                    level.states[index].cost = cost;
                    let number = steps.len() - level.states.len() + index;
                    steps[number] = step;
                }
                0
            }
            Entry::Vacant(entry) => {
                entry.insert(level.states.len() as u32);
                let work = update_ready(instance, step.job, done, ready);
                level.states.push(State { hash, time, cost });
                level.words.extend_from_slice(sets);
                steps.push(step);
                work
            }
        }
    }

    /// Makes the ideals that were collected the `current` ones, and reuses the memory of those.
    fn finish_level(&mut self, current: &mut Level) {
        std::mem::swap(current, &mut self.level);
        self.level.states.clear();
        self.level.words.clear();
        self.table.clear();
    }

    fn order_of_the_last_ideal(&self) -> Vec<JobId> {
        let backwards =
            std::iter::successors(self.steps.last(), |step| self.steps.get(step.from as usize));
        let mut order: Vec<_> = backwards.take(self.instance.len()).map(|step| step.job).collect();
        order.reverse();
        order
    }
}

/// Brings the ready set up to date after `job` has run. Returns the work.
fn update_ready(instance: &Instance, job: JobId, done: &[u64], ready: &mut [u64]) -> u64 {
    bits::remove(ready, job.index());
    let mut arcs_scanned = 0;
    for &next in instance.successors(job) {
        // The latest predecessor is the likeliest not to be done.
        let is_ready = instance.predecessors(next).iter().rev().all(|before| {
            arcs_scanned += 1;
            bits::contains(done, before.index())
        });
        if is_ready {
            bits::insert(ready, next.index());
        }
    }
    arcs_scanned / 2
}

/// Scattered bits for each job. A set's hash is the XOR of its jobs' (Zobrist, 1970).
pub(crate) fn job_hash(job: JobId) -> u64 {
    let spread = (u64::from(job.get()) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::{config, instance};

    use super::*;
    use crate::testing::{generated, optimum_by_ideals};

    proptest! {
        #![proptest_config(config(2000))]

        #[test]
        fn the_dp_finds_the_optimum(instance in instance(11)) {
            prop_assert_eq!(optimum_by_ideals(&instance), optimum(&instance));
        }
    }

    #[test]
    fn wide_graphs_are_declined_and_long_narrow_ones_are_not() {
        let [wide, narrow] = ["fanin", "ladder"].map(|family| generated(family, 200));
        let budget = &mut Budget::unlimited();
        assert_eq!(order_by_ideals(&wide, usize::MAX, budget), Err(Declined::TooLarge));
        assert_eq!(order_by_ideals(&narrow, 1000, budget), Err(Declined::TooLarge));
        assert_eq!(order_by_ideals(&narrow, 10_000, &mut budget.fork(50)), Err(Declined::Stopped));
        assert!(order_by_ideals(&narrow, 10_000, budget).is_ok());
    }
}
