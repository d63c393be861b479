//! The chunks of an instance.
//!
//! A *block* is the largest set of its rank. A *chunk* is a smallest one: no proper closed part of
//! it has its rank.

mod cluster;
mod components;
mod piece;
mod splitter;

pub(crate) use self::cluster::{Cluster, MOST_JOBS, members};
pub use self::piece::{Groups, Piece};
pub use self::splitter::Splitter;
use crate::sidney::Span;
use crate::{Block, Decomposition, Instance, JobId, Rank, decompose};

/// The chunks of `instance`. It takes a decomposition, and at most one flow in each block. Up to 64 jobs
/// mostly take neither.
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
    Chunks::of_cluster(instance).unwrap_or_else(|| Chunks::split(instance, &decompose(instance)))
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
        fits.then(|| {
            Self::of_cluster(instance).unwrap_or_else(|| Self::split(instance, decomposition))
        })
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

    fn of_cluster(instance: &Instance) -> Option<Self> {
        let (room, order) = (instance.len().min(MOST_JOBS), instance.dag().topological_order());
        let mut chunks = Self { jobs: Vec::with_capacity(room), spans: Vec::with_capacity(room) };
        let push = |chunk, total| chunks.push(members(chunk).map(|node| order[node]), total);
        Cluster::solve_instance(instance, push).then_some(chunks)
    }

    #[inline]
    fn push(&mut self, jobs: impl Iterator<Item = JobId>, Rank { duration, weight }: Rank) {
        let last = self.spans.last().copied().unwrap_or_default();
        jobs.for_each(|job| self.jobs.push(job));
        let (end, start_time) = (self.jobs.len() as u32, last.start_time + last.duration);
        self.spans.push(Span {
            first: last.end,
            end,
            start_time,
            duration,
            weight,
            finished: true,
        });
    }

    fn split(instance: &Instance, decomposition: &Decomposition) -> Self {
        let mut chunks = Self::default();
        let (mut piece, mut splitter) = (Piece::default(), Splitter::default());
        let mut places = vec![usize::MAX; instance.len()];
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
                let jobs = nodes.iter().map(|&node| block.jobs()[node as usize]);
                chunks.push(jobs, piece.total(nodes.iter().copied()));
            }
        }
        chunks
    }
}
