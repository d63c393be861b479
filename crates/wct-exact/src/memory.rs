//! The memory that a search may use.
//!
//! The system may grant less than the limit, as under `ulimit -v`. So tables of states grow by
//! `try_reserve`, and a method whose table cannot grow declines. The flow of a relaxation and the
//! nodes of a tree allocate in many places, so they ask for their whole step with [`has_room`].

use std::hint::black_box;

/// What a relaxation may take for each ordered pair of jobs, with all methods of its flow at work.
const MOST_BYTES_PER_PAIR: u64 = 1024;
/// A smaller step is no larger than what the rest of the solver allocates without asking.
const LEAST_BYTES_TO_ASK: u64 = 1 << 20;

/// Whether the system grants `bytes` twice over, since a second step may run at the same time. No
/// page is touched.
pub(crate) fn has_room(bytes: u64) -> bool {
    let both = usize::try_from(bytes.saturating_mul(2)).unwrap_or(usize::MAX);
    // The compiler may drop an allocation that is never used, and assume that it succeeded.
    bytes < LEAST_BYTES_TO_ASK || black_box(&mut Vec::<u8>::new()).try_reserve_exact(both).is_ok()
}

/// The memory for one turn of a [`Prover`](crate::Prover), besides what is linear in its instance.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    /// What a step may take and then give back: a poset, a relaxation, a DP.
    pub step_bytes: u64,
    /// How much more it may keep from turn to turn: search trees and tables of states.
    pub spare_bytes: u64,
}

impl Memory {
    /// About the most that a step on this many jobs takes, however much it is allowed.
    pub fn most_for_step(jobs: usize) -> u64 {
        MOST_BYTES_PER_PAIR.saturating_mul((jobs as u64).pow(2))
    }

    /// What is due to a search that does `work` of a turn's `total_work`. Kept memory grows with
    /// the work that is done, so it is shared out the same way.
    #[must_use]
    pub fn share(self, work: u64, total_work: u64) -> Self {
        let share = u128::from(self.spare_bytes) * u128::from(work.min(total_work));
        Self { spare_bytes: (share / u128::from(total_work.max(1))) as u64, ..self }
    }
}

#[test]
fn a_step_that_no_system_grants_has_no_room() {
    assert_eq!([0, 2 << 20, 1 << 60, u64::MAX].map(has_room), [true, true, false, false]);
}
