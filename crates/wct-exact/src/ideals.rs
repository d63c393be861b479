//! Dynamic programming over ideals.
//!
//! An ideal is a set of jobs that can have run first. All orders of it end at the same time, so
//! only the cheapest matters. Ideals are built up one job at a time, and only two sizes are held at
//! once. A graph in which k jobs are ready together has at least 2^k ideals, which declines a wide
//! graph at once. O(ideals · width · n/64).

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use wct_sched::{Budget, Instance, JobId};

use crate::Declined;
use crate::poset::{contains, ones};

#[derive(Clone, Copy)]
struct State {
    hash: u64,
    time: u64,
    cost: u128,
}

/// The ideals of one size. Each has two bit sets in `words`: its jobs, and those that are ready.
#[derive(Default)]
struct Layer {
    states: Vec<State>,
    words: Vec<u64>,
}

/// An optimal order, if the instance has at most `max_states` ideals. Memory is 8 bytes for each
/// ideal, and 40 + n/4 for each of the two sizes at hand.
pub fn order_by_ideals(
    instance: &Instance,
    max_states: usize,
    budget: &mut Budget,
) -> Result<Vec<JobId>, Declined> {
    let (width, max_states) = (instance.len().div_ceil(64), max_states.min(u32::MAX as usize));
    let mut layer =
        Layer { states: vec![State { hash: 0, time: 0, cost: 0 }], words: vec![0; 2 * width] };
    for job in instance.jobs().filter(|&job| instance.predecessors(job).is_empty()) {
        flip(&mut layer.words[width..], job);
    }
    // For each ideal, the one before it on its cheapest order, and the job between them.
    let mut steps = vec![(0_u32, JobId::default())];
    let (mut next, mut table) = (Layer::default(), HashTable::<u32>::new());
    let mut sets = vec![0; 2 * width];
    for _ in instance.jobs() {
        let (first, first_next) = (steps.len() - layer.states.len(), steps.len());
        for (index, (state, own)) in
            layer.states.iter().zip(layer.words.chunks(2 * width)).enumerate()
        {
            let ready: u32 = own[width..].iter().map(|word| word.count_ones()).sum();
            if ready >= 32 || steps.len().max(1 << ready) > max_states {
                return Err(Declined::TooLarge);
            }
            let mut work = u64::from(ready) * (6 + width as u64 / 2);
            for job in ones(own[width..].iter().copied()).map(|job| JobId::new(job as u32)) {
                let (hash, time) = (state.hash ^ key(job), state.time + instance.duration(job));
                let cost = state.cost + u128::from(time) * u128::from(instance.weight(job));
                let step = ((first + index) as u32, job);
                sets.copy_from_slice(own);
                flip(&mut sets, job);
                let is_same = |&other: &u32| {
                    next.words[other as usize * 2 * width..][..width] == sets[..width]
                };
                match table.entry(hash, is_same, |&other| next.states[other as usize].hash) {
                    Entry::Occupied(entry) => {
                        let other = *entry.get() as usize;
                        if cost < next.states[other].cost {
                            (next.states[other].cost, steps[first_next + other]) = (cost, step);
                        }
                    }
                    Entry::Vacant(entry) => {
                        entry.insert(next.states.len() as u32);
                        work += update_ready(instance, job, &mut sets);
                        next.states.push(State { hash, time, cost });
                        next.words.extend(&sets);
                        steps.push(step);
                    }
                }
            }
            if !budget.spend(work) {
                return Err(Declined::Stopped);
            }
        }
        std::mem::swap(&mut layer, &mut next);
        next.states.clear();
        next.words.clear();
        table.clear();
    }
    let path = std::iter::successors(steps.last(), |step| steps.get(step.0 as usize));
    let mut order: Vec<JobId> = path.take(instance.len()).map(|step| step.1).collect();
    order.reverse();
    Ok(order)
}

/// Brings the ready set up to date after `job` has run. Returns the work.
fn update_ready(instance: &Instance, job: JobId, sets: &mut [u64]) -> u64 {
    let (done, ready) = sets.split_at_mut(sets.len() / 2);
    flip(ready, job);
    let mut work = 0;
    for &next in instance.successors(job) {
        let waits_for = instance.predecessors(next).iter().rev();
        if waits_for.inspect(|_| work += 1).all(|before| contains(done, before.index())) {
            flip(ready, next);
        }
    }
    work / 2
}

fn flip(set: &mut [u64], job: JobId) {
    set[job.index() / 64] ^= 1 << (job.index() % 64);
}

/// Scattered bits for each job. A set's hash is the XOR of its jobs' keys.
fn key(job: JobId) -> u64 {
    let spread = (u64::from(job.get()) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
