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
    pub(super) lower_bound: i128,
}

/// Where a block lies in a list of jobs, and its totals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) first: u32,
    pub(crate) end: u32,
    pub(crate) start_time: u64,
    pub(crate) duration: u64,
    pub(crate) weight: i64,
    pub(crate) finished: bool,
}

/// Jobs that some optimal order runs without a break: a block, a chunk, or the best closure.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    jobs: &'a [JobId],
    span: Span,
}

impl Span {
    pub(crate) fn of(self, jobs: &[JobId]) -> Block<'_> {
        Block { jobs: &jobs[self.first as usize..self.end as usize], span: self }
    }
}

impl Decomposition {
    /// The blocks, first to last.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Block<'_>> + DoubleEndedIterator + Clone {
        self.spans.iter().map(|span| span.of(&self.jobs))
    }

    /// The block with this index, counting from 0.
    pub fn block(&self, index: usize) -> Option<Block<'_>> {
        self.spans.get(index).map(|span| span.of(&self.jobs))
    }

    /// The index of the block that holds `job`.
    #[inline]
    pub fn block_of(&self, job: JobId) -> Option<usize> {
        self.block_of.get(job.index()).map(|&block| block as usize)
    }

    /// The [priority](Block::priority) of the block that holds `job`, or 0 for an unknown job.
    pub fn priority(&self, job: JobId) -> f64 {
        self.block_of(job).and_then(|index| self.block(index)).map_or(0.0, |it| it.priority())
    }

    /// How many blocks have a positive weight. They come first.
    pub fn paying_blocks(&self) -> usize {
        self.spans.partition_point(|span| span.weight > 0)
    }

    /// The [paying blocks](Self::paying_blocks), as one. If they are finished, no closed set of jobs
    /// has more weight, and of those that have as much, none takes less time. In a mine it is the
    /// ultimate pit.
    pub fn best_closure(&self) -> Block<'_> {
        let paying = &self.spans[..self.paying_blocks()];
        let last = paying.last().copied().unwrap_or_default();
        let whole = Span {
            end: last.end,
            duration: last.start_time + last.duration,
            weight: paying.iter().map(|span| span.weight).sum(),
            finished: self.is_finished(),
            ..Span::default()
        };
        whole.of(&self.jobs)
    }

    /// The jobs block by block, and in topological order within each. This is the paper's
    /// algorithm (Theorem 2): on one machine, without release dates, it costs at most twice
    /// [`lower_bound`](Self::lower_bound).
    pub fn order(&self) -> &[JobId] {
        &self.jobs
    }

    /// The Sidney bound: no order on one machine costs less. Milestones count as jobs.
    pub fn lower_bound(&self) -> i128 {
        self.lower_bound
    }

    /// False if a budget ran out first. The bound is then weaker but valid, some blocks stand for
    /// several, and the factor of two is not promised.
    pub fn is_finished(&self) -> bool {
        self.spans.iter().all(|span| span.finished)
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
    pub fn weight(&self) -> i64 {
        self.span.weight
    }

    /// Its duration over its weight.
    #[inline]
    pub fn rank(&self) -> Rank {
        Rank::new(self.span.duration, self.span.weight)
    }

    /// Its weight over its duration: what each unit of time that is spent on it delivers. It is
    /// rounded, and infinite if there is weight and no duration. [`rank`](Self::rank) is exact.
    pub fn priority(&self) -> f64 {
        self.rank().priority()
    }

    /// False if a budget ran out before it was shown to be a single block.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.span.finished
    }
}
