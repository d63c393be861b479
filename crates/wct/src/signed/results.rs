//! A solution and a decomposition in the caller's signed numbers.

use wct_sched::{Decomposition, JobId, Slot};

use super::shift::{BestClosure, Shift, SignedBlock};
use crate::solution::Solution;

/// A valid schedule of a [`SignedInstance`](crate::SignedInstance), and a bound on how much better
/// any other could be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignedSolution {
    pub(super) shifted: Solution,
    pub(super) shift: Shift,
}

/// The blocks of a [`SignedInstance`](crate::SignedInstance), by falling weight per unit of time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignedDecomposition {
    pub(super) shifted: Decomposition,
    pub(super) shift: Shift,
}

impl SignedSolution {
    /// The sum of weight × end over all jobs.
    pub fn cost(&self) -> i128 {
        self.shift.cost(self.shifted.cost())
    }

    /// No schedule costs less. With negative weights, that is no schedule without idle time.
    pub fn lower_bound(&self) -> i128 {
        self.shift.cost(self.shifted.lower_bound())
    }

    /// Whether the bound meets the cost, which proves that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.shifted.is_optimal()
    }

    /// How far the cost is above the bound, as a fraction of whichever is nearer to 0. It is
    /// infinite if they differ and 0 lies between them.
    pub fn gap(&self) -> f64 {
        self.shifted.gap()
    }

    /// The jobs by start time.
    pub fn order(&self) -> &[JobId] {
        self.shifted.order()
    }

    /// When and where each job runs, by start time.
    pub fn slots(&self) -> &[Slot] {
        self.shifted.schedule().slots()
    }

    /// The [priority](SignedBlock::priority) of the block that holds `job`, or 0 if none does.
    pub fn priority(&self, job: JobId) -> f64 {
        let blocks = self.shifted.decomposition();
        let block = blocks.block_of(job).and_then(|index| blocks.block(index));
        block.map_or(0.0, |block| self.shift.block(block).priority())
    }

    /// The same solution in the numbers of the shifted instance.
    pub fn shifted(&self) -> &Solution {
        &self.shifted
    }
}

impl SignedDecomposition {
    /// The blocks, first to last.
    pub fn blocks(
        &self,
    ) -> impl ExactSizeIterator<Item = SignedBlock<'_>> + DoubleEndedIterator + Clone {
        self.shifted.blocks().map(|block| self.shift.block(block))
    }

    /// The index of the block that holds `job`.
    pub fn block_of(&self, job: JobId) -> Option<usize> {
        self.shifted.block_of(job)
    }

    /// The Sidney bound: no order on one machine costs less.
    pub fn lower_bound(&self) -> i128 {
        self.shift.cost(self.shifted.lower_bound())
    }

    /// The closed set of most weight.
    pub fn best_closure(&self) -> BestClosure<'_> {
        self.shift.best_closure(&self.shifted)
    }

    /// The same blocks in the numbers of the shifted instance, as a certificate needs them.
    pub fn shifted(&self) -> &Decomposition {
        &self.shifted
    }
}
