//! The blocks of an instance, as they are stored and read.

use crate::{JobId, Rank};

/// The blocks of an instance, in strictly rising rank. Release dates play no part.
///
/// A job with neither duration nor weight is in the first block that its predecessors allow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decomposition {
    pub(super) jobs: Vec<JobId>,
    pub(super) spans: Vec<Span>,
    pub(super) block_of: Vec<u32>,
    pub(super) lower_bound: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) first: u32,
    pub(super) end: u32,
    pub(super) start_time: u64,
    pub(super) duration: u64,
    pub(super) weight: u64,
    pub(super) finished: bool,
}

/// Jobs that some optimal order runs without a break.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    jobs: &'a [JobId],
    span: &'a Span,
}

impl Decomposition {
    /// The blocks, first to last.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Block<'_>> + DoubleEndedIterator + Clone {
        self.spans.iter().map(|span| self.view(span))
    }

    /// The block with this index, counting from 0.
    pub fn block(&self, index: usize) -> Option<Block<'_>> {
        self.spans.get(index).map(|span| self.view(span))
    }

    /// The index of the block that holds `job`.
    #[inline]
    pub fn block_of(&self, job: JobId) -> Option<usize> {
        self.block_of.get(job.index()).map(|&block| block as usize)
    }

    /// The weight over the duration of the block that holds `job`: what each unit of time that is
    /// spent on it delivers. It is infinite if that block has weight and takes no time, and 0
    /// for an unknown job. [`Block::rank`] compares exactly.
    pub fn priority(&self, job: JobId) -> f64 {
        match self.block_of(job).and_then(|index| self.block(index)) {
            Some(block) if block.weight() > 0 => block.weight() as f64 / block.duration() as f64,
            _ => 0.0,
        }
    }

    /// The jobs block by block, and in topological order within each. This is the paper's
    /// algorithm (Theorem 2): on one machine, without release dates, it costs at most twice
    /// [`lower_bound`](Self::lower_bound).
    pub fn order(&self) -> &[JobId] {
        &self.jobs
    }

    /// The Sidney bound: no order on one machine costs less. Milestones count as jobs.
    pub fn lower_bound(&self) -> u128 {
        self.lower_bound
    }

    /// False if a budget ran out first. The bound is then weaker but valid, some blocks stand for
    /// several, and the factor of two is not promised.
    pub fn is_finished(&self) -> bool {
        self.spans.iter().all(|span| span.finished)
    }

    pub(super) fn view<'a>(&'a self, span: &'a Span) -> Block<'a> {
        Block { jobs: &self.jobs[span.first as usize..span.end as usize], span }
    }
}

impl<'a> Block<'a> {
    /// Its jobs, in topological order.
    #[inline]
    pub fn jobs(&self) -> &'a [JobId] {
        self.jobs
    }

    /// The total duration of the blocks before it.
    #[inline]
    pub fn start(&self) -> u64 {
        self.span.start_time
    }

    /// The sum of its durations.
    #[inline]
    pub fn duration(&self) -> u64 {
        self.span.duration
    }

    /// The sum of its weights.
    #[inline]
    pub fn weight(&self) -> u64 {
        self.span.weight
    }

    /// Its duration over its weight.
    #[inline]
    pub fn rank(&self) -> Rank {
        Rank::new(self.span.duration, self.span.weight)
    }

    /// False if a budget ran out before it was shown to be a single block.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.span.finished
    }
}
