//! The chunks of an instance.
//!
//! A *block* is the largest set of its rank. A *chunk* is a smallest one: no proper closed part of
//! it has its rank.

mod components;
mod piece;
mod splitter;

pub use self::piece::{Groups, Piece};
pub use self::splitter::Splitter;
use crate::sidney::Span;
use crate::{Block, Decomposition, Instance, JobId, Rank, decompose};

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
/// assert_eq!(wct_sched::chunks(&instance).len(), 25);
/// # Ok::<(), wct_sched::Error>(())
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

impl Chunks {
    /// Splits the blocks of `decomposition`, which must be that of `instance`. Returns `None` if it
    /// is unfinished or has another number of jobs.
    pub fn of(instance: &Instance, decomposition: &Decomposition) -> Option<Self> {
        let fits = decomposition.is_finished() && decomposition.order().len() == instance.len();
        fits.then(|| Self::split(instance, decomposition))
    }

    /// The chunks, first to last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Block<'_>> + DoubleEndedIterator + Clone {
        self.spans.iter().map(|span| span.of(&self.jobs))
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
        for block in decomposition.blocks() {
            let first = chunks.jobs.len();
            piece.clear();
            for &job in block.jobs() {
                let node_of = |need: &JobId| {
                    let node = places[need.index()].checked_sub(first)?;
                    (node < block.jobs().len()).then_some(node as u32)
                };
                let needs = instance.predecessors(job).iter().filter_map(node_of);
                piece.push(instance.rank(job), needs);
                places[job.index()] = first + piece.len() - 1;
            }
            splitter.split_block(&piece);
            for nodes in splitter.chunks() {
                let first = chunks.jobs.len() as u32;
                chunks.jobs.extend(nodes.iter().map(|&node| block.jobs()[node as usize]));
                let Rank { duration, weight } = piece.total(nodes.iter().copied());
                let end = chunks.jobs.len() as u32;
                chunks.spans.push(Span {
                    first,
                    end,
                    start_time,
                    duration,
                    weight,
                    finished: true,
                });
                start_time += duration;
            }
        }
        chunks
    }
}
