//! The states that the search has been through, to skip those that cannot do better.
//!
//! A state is the jobs that are left, the cost so far, and some times: when each machine is free,
//! and when each job that is left is ready. If an earlier state with the same jobs has times that
//! are at most δ later, it can do whatever the new one can, δ later. So the new one is dominated
//! if it has not saved more than δ × the weight that is left.

use hashbrown::HashMap;

use super::job_set::JobSet;

/// A set keeps this many states, since each new one is compared with all of them.
const MOST_STATES: usize = 128;
/// A set's entry in a table that may be half empty while it is copied, and two allocations.
const BYTES_PER_SET: u64 = 4 * size_of::<(JobSet, States)>() as u64 + 32;

/// The states of one set. They all have as many times.
#[derive(Clone, Debug, Default)]
struct States {
    costs: Vec<u128>,
    times: Vec<u64>,
    /// The state that the next one replaces once there is no room.
    oldest: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Memory {
    by_set: HashMap<JobSet, States>,
    bytes_left: u64,
}

/// A state to look up.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub(super) left: JobSet,
    pub(super) weight_left: u64,
    pub(super) cost: u128,
    pub(super) times: &'a [u64],
}

impl Memory {
    pub(super) fn new(bytes: u64) -> Self {
        Self { by_set: HashMap::new(), bytes_left: bytes }
    }

    /// Whether a remembered state dominates this one. Adds to `work` what finding out took.
    pub(super) fn dominates(&self, state: State, work: &mut u64) -> bool {
        let Some(states) = self.by_set.get(&state.left) else { return false };
        let mut known = states.costs.iter().zip(states.times.chunks_exact(state.times.len()));
        known.any(|(&cost, times)| {
            *work += 1;
            cost <= state.cost && {
                *work += times.len() as u64 / 4;
                let delays =
                    times.iter().zip(state.times).map(|(old, new)| old.saturating_sub(*new));
                let delay = delays.max().unwrap_or(0);
                u128::from(delay) * u128::from(state.weight_left) <= state.cost - cost
            }
        })
    }

    /// Remembers a state that is about to be searched, if there is room. Forgetting is harmless.
    pub(super) fn insert(&mut self, state: State) {
        // Twice its size, since a vector grows by doubling.
        let bytes = 2 * (size_of::<u128>() + size_of_val(state.times)) as u64;
        let has_room = self.bytes_left >= BYTES_PER_SET + bytes;
        if has_room && !self.by_set.contains_key(&state.left) && self.by_set.try_reserve(1).is_ok()
        {
            self.bytes_left -= BYTES_PER_SET;
            self.by_set.insert(state.left, States::default());
        }
        let Some(states) = self.by_set.get_mut(&state.left) else { return };
        let len = states.costs.len();
        if has_room && len < MOST_STATES && states.try_push(state) {
            self.bytes_left -= bytes;
        } else if len > 0 {
            let place = states.oldest;
            states.oldest = (place + 1) % len;
            states.costs[place] = state.cost;
            states.times[place * state.times.len()..][..state.times.len()]
                .copy_from_slice(state.times);
        }
    }
}

impl States {
    /// False if the system has no memory for it.
    fn try_push(&mut self, state: State) -> bool {
        let has_room =
            self.costs.try_reserve(1).is_ok() && self.times.try_reserve(state.times.len()).is_ok();
        if has_room {
            self.costs.push(state.cost);
            self.times.extend_from_slice(state.times);
        }
        has_room
    }
}
