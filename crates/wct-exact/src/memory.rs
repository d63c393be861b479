//! The memory that a search may use.

/// What a relaxation may take for each ordered pair of jobs, with all methods of its flow at work.
const MOST_BYTES_PER_PAIR: u64 = 1024;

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
