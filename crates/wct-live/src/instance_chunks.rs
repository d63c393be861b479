//! The chunks of a plain instance.

use wct_sched::{Decomposition, Instance, JobId, Rank, decompose};

use crate::piece::Piece;
use crate::rank::SignedRank;
use crate::split::Splitter;

/// The chunks of `instance`. It takes a decomposition, and at most one flow in each block.
///
/// ```
/// let mut jobs = wct_sched::Instance::builder();
/// let parent = jobs.unnamed_job(2, 2);
/// for _ in 0..24 {
///     let child = jobs.unnamed_job(1, 1);
///     jobs.before(parent, child);
/// }
/// let instance = jobs.build()?;
/// assert_eq!(wct_sched::decompose(&instance).blocks().len(), 1);
/// assert_eq!(wct_live::chunks(&instance).len(), 25);
/// # Ok::<(), wct_sched::BuildError>(())
/// ```
pub fn chunks(instance: &Instance) -> Chunks {
    Chunks::split(instance, &decompose(instance))
}

/// The chunks of an instance, best first. Each comes after those that it needs.
///
/// A job with neither duration nor weight is a chunk of its own, unless it lies on a path between
/// two jobs of another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chunks {
    jobs: Vec<JobId>,
    spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Span {
    first: u32,
    end: u32,
    block: u32,
    start_time: u64,
    duration: u64,
    weight: u64,
}

/// A smallest set of its rank in an instance: no proper closed part of it ties with it.
#[derive(Clone, Copy, Debug)]
pub struct InstanceChunk<'a> {
    jobs: &'a [JobId],
    span: &'a Span,
}

impl Chunks {
    /// Splits the blocks of `decomposition`, which must be that of `instance`. Returns `None` if it
    /// is unfinished or has another number of jobs.
    pub fn of(instance: &Instance, decomposition: &Decomposition) -> Option<Self> {
        let fits = decomposition.is_finished() && decomposition.order().len() == instance.len();
        fits.then(|| Self::split(instance, decomposition))
    }

    /// The chunks, first to last.
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = InstanceChunk<'_>> + DoubleEndedIterator + Clone {
        let jobs = |span: &Span| &self.jobs[span.first as usize..span.end as usize];
        self.spans.iter().map(move |span| InstanceChunk { jobs: jobs(span), span })
    }

    /// The number of chunks.
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Whether the instance has no jobs.
    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// Every job, chunk by chunk. This is a valid order.
    pub fn order(&self) -> &[JobId] {
        &self.jobs
    }

    fn split(instance: &Instance, decomposition: &Decomposition) -> Self {
        let mut chunks = Self::default();
        let (mut piece, mut splitter) = (Piece::default(), Splitter::default());
        let mut places = vec![usize::MAX; instance.len()];
        let mut start_time = 0;
        for (block, index) in decomposition.blocks().zip(0..) {
            let first = chunks.jobs.len();
            piece.clear();
            for &job in block.jobs() {
                let node_of = |need: &JobId| {
                    let node = places[need.index()].checked_sub(first)?;
                    (node < block.jobs().len()).then_some(node as u32)
                };
                let (duration, weight) = (instance.duration(job), instance.weight(job) as i64);
                let needs = instance.predecessors(job).iter().filter_map(node_of);
                piece.push(SignedRank { duration, weight }, needs);
                places[job.index()] = first + piece.len() - 1;
            }
            splitter.split_block(&piece);
            for nodes in splitter.chunks() {
                let first = chunks.jobs.len() as u32;
                chunks.jobs.extend(nodes.iter().map(|&node| block.jobs()[node as usize]));
                let SignedRank { duration, weight } = piece.total(nodes.iter().copied());
                let (end, weight) = (chunks.jobs.len() as u32, weight as u64);
                chunks.spans.push(Span { first, end, block: index, start_time, duration, weight });
                start_time += duration;
            }
        }
        chunks
    }
}

impl<'a> InstanceChunk<'a> {
    /// Its jobs, in topological order.
    pub fn jobs(&self) -> &'a [JobId] {
        self.jobs
    }

    /// The index of the block that it is part of, counting from 0.
    pub fn block(&self) -> usize {
        self.span.block as usize
    }

    /// The total duration of the chunks before it.
    pub fn start(&self) -> u64 {
        self.span.start_time
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.span.duration
    }

    /// The sum of its weights.
    pub fn weight(&self) -> u64 {
        self.span.weight
    }

    /// Its duration over its weight.
    pub fn rank(&self) -> Rank {
        Rank::new(self.span.duration, self.span.weight)
    }
}
