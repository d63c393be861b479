//! Sidney's decomposition: the paper's Theorem 1, and the bound of its Lemmas 1 and 2.
//!
//! Among the closed sets of lowest rank, the largest is the first block; the rest is decomposed in
//! the same way. Some optimal order runs the blocks one after the other. They are the layers of a
//! parametric closure with durations as costs and weights as gains (Lemmas 3 and 4).

mod bound;
mod certificate;
mod parts;
mod workspace;

pub use bound::block_bound;
pub(crate) use bound::own_cost;
pub use workspace::Workspace;

use crate::{Instance, JobId, Rank};

/// The blocks of an instance, in strictly rising rank. Release dates play no part.
///
/// A job with neither duration nor weight is in the first block that its predecessors allow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decomposition {
    jobs: Vec<JobId>,
    spans: Vec<Span>,
    block_of: Vec<u32>,
    lower_bound: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Span {
    first: u32,
    end: u32,
    start_time: u64,
    duration: u64,
    weight: u64,
    finished: bool,
}

/// Jobs that some optimal order runs without a break.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    jobs: &'a [JobId],
    span: &'a Span,
}

/// The Sidney decomposition, with the default engine, on the current rayon pool. A [`Workspace`]
/// offers another engine, a budget, and memory that is used again.
pub fn decompose(instance: &Instance) -> Decomposition {
    let mut workspace = Workspace::new();
    workspace.decompose(instance);
    workspace.into_decomposition()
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

    /// The jobs block by block, and in topological order within each. This is the paper's
    /// algorithm (Theorem 2): on one machine it costs at most twice [`lower_bound`](Self::lower_bound).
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

    fn view<'a>(&'a self, span: &'a Span) -> Block<'a> {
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
