//! A* over ideals (Hart, Nilsson and Raphael, 1968), guided by the profile.
//!
//! A state is the set of jobs that have run, with the least cost known for them. Each unit of weight
//! that is left costs at least its time in the profile, and at least its time in the envelope of the
//! jobs that are left. Only states whose bound is below the incumbent's cost are kept, and the least
//! bound in the queue is a bound for the piece.
//!
//! Some optimal order of what is left starts with a connected part of its first block (Sidney,
//! 1975), and runs a job without weight only when it is needed. So a *move* is a job with weight in
//! that part, after its ancestors, none of which has weight. Parts of one job run at once. Each
//! state that is expanded costs one decomposition.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashTable;
use wct_graph::{Poset, bits};
use wct_sched::{Budget, Instance, JobId, repair_order};

use super::curve::Profile;
use crate::declined::Declined;
use crate::envelope::{Batch, Envelope, Point};
use crate::ideals::job_hash;
use crate::incumbent::Incumbent;
use crate::piece::job_id;

/// The work of a move, and of reading a level of the profile.
const MOVE_WORK: u64 = 30;
const LEVEL_WORK: u64 = 2;

#[derive(Clone, Copy, Default)]
struct State {
    cost: u128,
    done: Point,
    hash: u64,
    /// The state before it on its cheapest known order.
    parent: u32,
    /// Whether its moves are still to be tried at this cost.
    is_open: bool,
}

impl State {
    fn run(&mut self, instance: &Instance, job: usize) {
        let own = Point::of_job(instance, job);
        self.done = self.done + own;
        self.cost += u128::from(self.done.time) * u128::from(own.weight);
        self.hash ^= job_hash(job_id(job));
    }
}

/// The least bound comes first, and then the newest state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    bound: Reverse<u128>,
    state: u32,
}

/// The states, each found by the set of jobs that it has left.
struct States {
    set_words: usize,
    states: Vec<State>,
    words: Vec<u64>,
    table: HashTable<u32>,
}

impl States {
    fn left(&self, index: u32) -> &[u64] {
        &self.words[index as usize * self.set_words..][..self.set_words]
    }

    fn make_room(&mut self, more: usize) -> Result<(), Declined> {
        u32::try_from(self.states.len() + more).map_err(|_| Declined::TooLarge)?;
        self.states.try_reserve(more)?;
        self.words.try_reserve(more * self.set_words)?;
        Ok(self.table.try_reserve(more, |&other| self.states[other as usize].hash)?)
    }

    /// Records `state` and returns its index, unless its set was already reached as cheaply.
    fn improve(&mut self, state: State, left: &[u64]) -> Option<u32> {
        if let Some(&index) = self.table.find(state.hash, |&other| self.left(other) == left) {
            let known = &mut self.states[index as usize];
            return (state.cost < known.cost).then(|| {
                *known = state;
                index
            });
        }
        let index = self.states.len() as u32;
        self.states.push(state);
        self.words.extend_from_slice(left);
        self.table.insert_unique(state.hash, index, |&other| self.states[other as usize].hash);
        Some(index)
    }

    /// An order of all jobs that starts with the cheapest known order of a state.
    fn order(&self, instance: &Instance, mut index: u32) -> Vec<JobId> {
        let mut backwards = Vec::new();
        while index != 0 {
            let parent = self.states[index as usize].parent;
            // A step is one move, or parts of one job, which come by rank.
            let ran = self.left(parent).iter().zip(self.left(index)).map(|(a, b)| a & !b);
            let mut ran: Vec<JobId> = bits::ones(ran).map(job_id).collect();
            ran.retain(|&job| instance.gain(job) > 0);
            ran.sort_by_key(|&job| instance.rank(job));
            backwards.extend(ran.into_iter().rev());
            index = parent;
        }
        backwards.reverse();
        repair_order(instance, &backwards)
    }
}

pub(crate) struct BestFirst {
    profile: Profile,
    /// The profile, raised to the envelope of the state in hand.
    local_profile: Profile,
    states: States,
    queue: BinaryHeap<Queued>,
    batch: Batch,
    /// That of the state in hand.
    envelope: Envelope,
    weighted: Vec<u64>,
}

impl BestFirst {
    /// The jobs of `instance` must be numbered in topological order.
    pub(crate) fn new(instance: &Instance, profile: Profile) -> Self {
        let set_words = bits::words_for(instance.len());
        let mut states =
            States { set_words, states: Vec::new(), words: Vec::new(), table: HashTable::new() };
        let all = bits::set_of(instance.len(), 0..instance.len());
        states.improve(State { is_open: true, ..State::default() }, &all);
        let has_weight = |&job: &usize| instance.gains()[job] > 0;
        Self {
            queue: BinaryHeap::from([Queued { bound: Reverse(profile.bound()), state: 0 }]),
            local_profile: profile.clone(),
            profile,
            states,
            batch: Batch::new(),
            envelope: Envelope::default(),
            weighted: bits::set_of(instance.len(), (0..instance.len()).filter(has_weight)),
        }
    }

    /// No order costs less than this, unless the incumbent does.
    pub(crate) fn bound(&self) -> u128 {
        self.queue.peek().map_or(u128::MAX, |first| first.bound.0)
    }

    /// The memory that it takes, with room for its tables to double.
    pub(crate) fn bytes(&self) -> u64 {
        let states = size_of_val(&self.states.states[..]) + size_of_val(&self.states.words[..]);
        let queue = size_of::<Queued>() * self.queue.len();
        (2 * (states + queue) + 3 * self.states.table.allocation_size()) as u64
    }

    /// Expands a batch of the states of least bound.
    pub(crate) fn step(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        best: &mut Incumbent,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let most_moves = Batch::SIZE * (bits::count(&self.weighted) + 1);
        self.states.make_room(most_moves)?;
        self.queue.try_reserve(most_moves)?;
        let mut taken: Vec<Queued> = Vec::new();
        while taken.len() < Batch::SIZE
            && let Some(queued) = self.queue.pop()
        {
            budget.spend(MOVE_WORK);
            if self.states.states[queued.state as usize].is_open && queued.bound.0 < best.cost {
                taken.push(queued);
            }
        }
        let sets: Vec<_> = taken.iter().map(|queued| self.states.left(queued.state)).collect();
        if let Err(declined) = self.batch.solve(instance, &sets, budget) {
            self.queue.extend(taken);
            return Err(declined);
        }
        let cost_of = |queued: &Queued| self.states.states[queued.state as usize].cost;
        let costs: Vec<u128> = taken.iter().map(cost_of).collect();
        for (slot, queued) in taken.into_iter().enumerate() {
            std::mem::swap(&mut self.envelope, &mut self.batch.envelopes[slot]);
            self.expand(instance, poset, queued, costs[slot], best, budget);
        }
        Ok(())
    }

    /// Tries the moves from a state that was taken at this `cost`, and whose envelope is in hand.
    fn expand(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        queued: Queued,
        cost: u128,
        best: &mut Incumbent,
        budget: &mut Budget,
    ) {
        let Queued { bound: Reverse(bound), state: index } = queued;
        // An earlier state of the batch may have closed it, or found a cheaper way to it. That way
        // is queued with a bound of its own.
        let state = self.states.states[index as usize];
        if !state.is_open || state.cost != cost {
            return;
        }
        self.states.states[index as usize].is_open = false;
        let bound = bound.max(state.cost + self.bound_of_rest(instance, index));
        budget.spend(LEVEL_WORK * self.profile.levels() as u64 + 4 * instance.len() as u64);
        if bound >= best.cost {
            return;
        }
        match self.run_lone_jobs(instance, poset, index) {
            Next::Known => {}
            Next::End(last) => best.offer(instance, self.states.order(instance, last)),
            Next::Part(from, part) => {
                let moves = self.try_moves(instance, poset, from, &part, bound..best.cost);
                budget.spend(MOVE_WORK * moves);
            }
        }
    }

    /// The least that the jobs left by a state cost. Sets `local_profile` from their envelope.
    fn bound_of_rest(&mut self, instance: &Instance, index: u32) -> u128 {
        let done = self.states.states[index as usize].done;
        let mut walk = self.envelope.walk(done);
        let levels = self.profile.levels_reached(done.weight)..self.profile.levels();
        let passed = std::iter::repeat_n(0, levels.start);
        let ahead = levels.map(|level| walk.time_for(self.profile.weight_at(level)).unwrap_or(0));
        self.local_profile.copy_from(&self.profile);
        self.local_profile.raise(passed.chain(ahead));

        // The Sidney bound can be higher, since it counts that a job delivers only at its end.
        let own_cost = |own: Point| u128::from(own.time) * u128::from(own.weight);
        let left = bits::members(self.states.left(index));
        let mut doubled: u128 = left.map(|job| own_cost(Point::of_job(instance, job))).sum();
        let mut start = done.time;
        for block in self.envelope.blocks().iter().map(Point::of_block) {
            doubled += 2 * u128::from(start) * u128::from(block.weight) + own_cost(block);
            start += block.time;
        }
        self.local_profile.cost_after(done.weight).max(doubled.div_ceil(2))
    }

    /// Runs the leading parts of the envelope's blocks that leave no choice.
    fn run_lone_jobs(&mut self, instance: &Instance, poset: &Poset, index: u32) -> Next {
        let mut state = State { parent: index, ..self.states.states[index as usize] };
        let mut left = self.states.left(index).to_vec();
        let mut jobs = Vec::new();
        let mut part = None;
        for block in self.envelope.blocks() {
            self.envelope.list_jobs(block, &mut jobs);
            let mut in_block = bits::set_of(instance.len(), jobs.iter().copied());
            for &job in &jobs {
                let is_lone = |related| bits::is_disjoint(related, &in_block);
                if is_lone(poset.ancestors().all(job)) && is_lone(poset.descendants().all(job)) {
                    state.run(instance, job);
                    bits::remove(&mut left, job);
                    bits::remove(&mut in_block, job);
                }
            }
            // What is left without weight either takes no time, or is in the last block.
            let first_weighted = bits::common_members(&in_block, &self.weighted).next();
            if let Some(job) = first_weighted {
                part = Some(connected_part(poset, job, &in_block));
                break;
            }
            for job in bits::members(&in_block) {
                state.run(instance, job);
                bits::remove(&mut left, job);
            }
        }
        let has_run = left != self.states.left(index);
        let from = if has_run { self.states.improve(state, &left) } else { Some(index) };
        match (from, part) {
            (None, _) => Next::Known,
            (Some(from), None) => Next::End(from),
            (Some(from), Some(part)) => Next::Part(from, part),
        }
    }

    /// Queues each move within `part` whose bound, at least the start of `bounds`, is below their
    /// end. Returns how many moves there were.
    fn try_moves(
        &mut self,
        instance: &Instance,
        poset: &Poset,
        from: u32,
        part: &[u64],
        bounds: std::ops::Range<u128>,
    ) -> u64 {
        let mut candidates = part.to_vec();
        bits::intersect(&mut candidates, &self.weighted);
        let mut left = vec![0; part.len()];
        let mut moves = 0;
        for job in bits::members(&candidates) {
            let ancestors = poset.ancestors().all(job);
            if !bits::is_disjoint(ancestors, &candidates) {
                continue;
            }
            moves += 1;
            let mut state = self.states.states[from as usize];
            state.parent = from;
            state.is_open = true;
            left.copy_from_slice(self.states.left(from));
            bits::common_members(ancestors, &left).for_each(|before| state.run(instance, before));
            state.run(instance, job);
            bits::subtract(&mut left, ancestors);
            bits::remove(&mut left, job);
            let rest = self.local_profile.cost_after(state.done.weight);
            let bound = bounds.start.max(state.cost + rest);
            if bound < bounds.end
                && let Some(index) = self.states.improve(state, &left)
            {
                self.queue.push(Queued { bound: Reverse(bound), state: index });
            }
        }
        moves
    }
}

/// Where the parts of one job lead.
enum Next {
    /// To a set that was already reached as cheaply.
    Known,
    /// To this state, in which every job has run.
    End(u32),
    /// To this state, which goes on with this part.
    Part(u32, Vec<u64>),
}

/// The jobs of `block` that are connected to `job` within it.
fn connected_part(poset: &Poset, job: usize, block: &[u64]) -> Vec<u64> {
    let mut unreached = block.to_vec();
    bits::remove(&mut unreached, job);
    let mut stack = vec![job];
    while let Some(job) = stack.pop() {
        for related in [poset.ancestors().all(job), poset.descendants().all(job)] {
            stack.extend(bits::common_members(related, &unreached));
            bits::subtract(&mut unreached, related);
        }
    }
    let mut part = block.to_vec();
    bits::subtract(&mut part, &unreached);
    part
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use wct_benches::small::optimum;
    use wct_benches::strategy::config;
    use wct_sched::check_order;

    use super::*;
    use crate::testing::{exact_profile, mixed, sorted};

    proptest! {
        #![proptest_config(config(1500))]

        #[test]
        fn the_bound_is_true_after_every_step_and_ends_at_the_optimum(
            instance in mixed(11),
            is_guided: bool,
        ) {
            let budget = &mut Budget::unlimited();
            let piece = sorted(&instance);
            let (instance, poset) = (piece.instance(), piece.poset(budget)?);
            let profile = if is_guided { exact_profile(instance) } else { Profile::new(instance) };
            let mut best = Incumbent::new(instance, instance.jobs().collect());
            let mut search = BestFirst::new(instance, profile);
            let optimum = optimum(instance);
            while search.bound() < best.cost {
                prop_assert!(search.bound() <= optimum || best.cost == optimum);
                // A step that is stopped must lose nothing.
                let stopped = &mut Budget::unlimited().with_stop(&|| true);
                if search.step(instance, &poset, &mut best, stopped).is_err() {
                    search.step(instance, &poset, &mut best, budget)?;
                }
            }
            prop_assert_eq!(check_order(instance, &best.order), []);
            prop_assert_eq!(best.cost, optimum);
        }
    }
}
