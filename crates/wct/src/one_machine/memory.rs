//! Divides the limit on memory among the parts.
//!
//! A search needs memory of two kinds. A *step*, such as a relaxation, takes much and gives it back.
//! Trees and tables of states are *kept*. What a part may use depends only on the limit and on the
//! search so far, and never on the number of threads: threads only decide which parts run together.

use wct_exact::Memory;

/// The limit is divided in sixteenths: for a step in each of two lanes of the largest parts, for the
/// steps of all small parts together, and for what is kept.
const SIXTEENTHS_FOR_A_LANE: u64 = 6;
const SIXTEENTHS_FOR_SMALL_PARTS: u64 = 1;
const SIXTEENTHS_KEPT: u64 = 16 - 2 * SIXTEENTHS_FOR_A_LANE - SIXTEENTHS_FOR_SMALL_PARTS;

pub(super) struct MemoryPlan {
    limit: u64,
}

impl MemoryPlan {
    pub(super) fn new(limit: u64) -> Self {
        Self { limit }
    }

    /// The memory for a round, if the parts keep this much already.
    pub(super) fn for_round(&self, kept_bytes: u64) -> Memory {
        Memory {
            step_bytes: self.sixteenths(SIXTEENTHS_FOR_A_LANE),
            spare_bytes: self.sixteenths(SIXTEENTHS_KEPT).saturating_sub(kept_bytes),
        }
    }

    /// Whether steps on parts of this many jobs could take too much if every thread ran one.
    pub(super) fn is_large(&self, jobs: usize) -> bool {
        let threads = rayon::current_num_threads() as u64;
        Memory::most_for_step(jobs) > self.sixteenths(SIXTEENTHS_FOR_SMALL_PARTS) / threads
    }

    /// How many large parts may take a step at once, if none has more than this many jobs.
    pub(super) fn lanes_for(&self, jobs: usize) -> usize {
        let fitting =
            self.sixteenths(2 * SIXTEENTHS_FOR_A_LANE) / Memory::most_for_step(jobs).max(1);
        fitting.min(rayon::current_num_threads() as u64).max(2) as usize
    }

    fn sixteenths(&self, count: u64) -> u64 {
        self.limit / 16 * count
    }
}
