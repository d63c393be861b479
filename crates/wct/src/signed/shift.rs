//! Turns the numbers of a shifted instance back into the caller's.

use wct_sched::{Block, Decomposition, Instance, JobId};

/// What was added to the weights of a [`SignedInstance`](crate::SignedInstance) to make them
/// unsigned. It translates the numbers of any result of the shifted instance, such as a
/// [`Progress`](crate::Progress), a [`Score`](crate::Score) or an
/// [`Explanation`](crate::Explanation). The default changes nothing.
///
/// A difference of two costs, and a certificate's flows, need no translation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift {
    /// Each weight has gained this much for each unit of its job's duration.
    pub(super) rate: u64,
    /// Each order's cost has gained this much.
    pub(super) cost_offset: u128,
}

/// Jobs that some optimal order runs without a break, with the caller's weight.
#[derive(Clone, Copy, Debug)]
pub struct SignedBlock<'a> {
    block: Block<'a>,
    weight: i64,
}

/// The leading blocks of positive weight. No closed set of jobs has more weight, and of those that
/// have as much, none takes less time. In a mine it is the ultimate pit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BestClosure<'a> {
    jobs: &'a [JobId],
    blocks: usize,
    duration: u64,
    weight: i64,
}

impl Shift {
    /// `rate` × the total duration must be below 2^63, which keeps the offset below 2^126.
    pub(super) fn new(rate: u64, instance: &Instance) -> Self {
        let square = |duration: &u64| u128::from(*duration).pow(2);
        let squares: u128 = instance.durations().iter().map(square).sum();
        let timed_ends = (square(&instance.total_duration()) + squares) / 2;
        let past = u128::from(instance.now()) * u128::from(instance.total_duration());
        Self { rate, cost_offset: u128::from(rate) * (timed_ends + past) }
    }

    /// The caller's weight of jobs that have this total duration and shifted weight.
    pub fn weight(self, duration: u64, shifted_weight: u64) -> i64 {
        shifted_weight.wrapping_sub(self.rate.wrapping_mul(duration)).cast_signed()
    }

    /// The caller's cost or lower bound.
    pub fn cost(self, shifted_cost: u128) -> i128 {
        shifted_cost.wrapping_sub(self.cost_offset).cast_signed()
    }

    /// The block with the caller's weight.
    pub fn block(self, block: Block<'_>) -> SignedBlock<'_> {
        SignedBlock { block, weight: self.weight(block.duration(), block.weight()) }
    }

    /// The closed set of most weight, if `blocks` are finished.
    pub fn best_closure(self, blocks: &Decomposition) -> BestClosure<'_> {
        let mut best = BestClosure { jobs: &[], blocks: 0, duration: 0, weight: 0 };
        // Weight per unit of time falls from block to block, so the positive ones come first.
        let signed = blocks.blocks().map(|block| self.block(block));
        for block in signed.take_while(|block| block.weight > 0) {
            best.jobs = &blocks.order()[..best.jobs.len() + block.jobs().len()];
            best.blocks += 1;
            best.duration += block.duration();
            best.weight += block.weight;
        }
        best
    }
}

impl<'a> SignedBlock<'a> {
    /// Its jobs, in topological order.
    pub fn jobs(&self) -> &'a [JobId] {
        self.block.jobs()
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.block.duration()
    }

    /// The sum of its weights.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// Its weight per unit of time, rounded. It is infinite if the block has weight and takes no
    /// time.
    pub fn priority(&self) -> f64 {
        if self.weight == 0 { 0.0 } else { self.weight as f64 / self.duration() as f64 }
    }
}

impl<'a> BestClosure<'a> {
    /// Its jobs, block by block.
    pub fn jobs(&self) -> &'a [JobId] {
        self.jobs
    }

    /// How many blocks it holds, from the first.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.duration
    }

    /// The sum of its weights, which is never negative.
    pub fn weight(&self) -> i64 {
        self.weight
    }
}
