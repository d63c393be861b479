//! The chunks as they were last found, by rank and then in a topological order.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::SmallVec;
use wct_sched::Rank;

use crate::graph::Graph;
use crate::store::{Arcs, Id, List, Lists, NONE, Reorder, Slab, Table};

/// A chunk. After an edit it keeps its rank and its place until it is repaired.
#[derive(Clone, Debug, Default)]
pub(crate) struct StoredChunk {
    /// In topological order. A job that is gone leaves [`NONE`].
    jobs: SmallVec<[Id; 4]>,
    /// How many of `jobs` are still there.
    pub(crate) len: u32,
    /// Whether it is one void job, whose rank is borrowed.
    pub(crate) is_void: bool,
    pub(crate) rank: Rank,
}

impl StoredChunk {
    pub(crate) fn jobs(&self) -> impl Iterator<Item = Id> + Clone {
        self.jobs.iter().copied().filter(|&job| job != NONE)
    }

    /// The jobs of a chunk that has lost none since it was found.
    pub(crate) fn all_jobs(&self) -> &[Id] {
        debug_assert_eq!(self.jobs.len(), self.len as usize);
        &self.jobs
    }

    /// Its own duration and weight.
    pub(crate) fn total(&self) -> Rank {
        if self.is_void { Rank::default() } else { self.rank }
    }
}

/// Where a job is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seat {
    /// [`NONE`] while the job waits for a chunk.
    pub(crate) chunk: Id,
    /// Its place in the chunk, or in the region that is being decomposed.
    pub(crate) place: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    pub(crate) chunks: Slab<StoredChunk>,
    pub(crate) seats: Table<Seat>,
    /// The chunks of each rank.
    blocks: BTreeMap<Rank, List>,
    lists: Lists,
    reorder: Reorder,
}

impl Partition {
    /// Best first.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = Id> + Clone {
        self.blocks.values().flat_map(|&block| self.lists.iter(block))
    }

    #[inline]
    pub(crate) fn chunk_of(&self, job: Id) -> Id {
        self.seats[job].chunk
    }

    /// The rank of the chunk of `job`, which must have one.
    #[inline]
    pub(crate) fn rank_of(&self, job: Id) -> Rank {
        self.chunks[self.chunk_of(job)].rank
    }

    /// Whether two chunks of one rank are in this order.
    #[inline]
    pub(super) fn is_tie_in_order(&self, [first, second]: [Id; 2]) -> bool {
        self.lists.label(first) < self.lists.label(second)
    }

    /// The work that ordering ties has taken so far.
    pub(super) fn tie_work(&self) -> u64 {
        self.reorder.work
    }

    /// Adds a chunk behind the others of its rank.
    pub(super) fn push(&mut self, jobs: impl Iterator<Item = Id>, rank: Rank, is_void: bool) -> Id {
        let jobs: SmallVec<_> = jobs.collect();
        let chunk = self.chunks.insert(StoredChunk { len: jobs.len() as u32, jobs, rank, is_void });
        for (&job, place) in self.chunks[chunk].jobs.iter().zip(0..) {
            self.seats.set(job, Seat { chunk, place });
        }
        // After a decomposition of the whole, chunks come by rank, and need no search.
        let last = self.blocks.last_entry().filter(|last| *last.key() == rank);
        let block = match last {
            Some(last) => last.into_mut(),
            None => self.blocks.entry(rank).or_default(),
        };
        self.lists.push(block, chunk);
        chunk
    }

    /// The seats of its jobs are left to the caller.
    pub(super) fn remove(&mut self, chunk: Id) -> StoredChunk {
        let gone = self.chunks.remove(chunk);
        if let Entry::Occupied(mut block) = self.blocks.entry(gone.rank) {
            self.lists.remove(block.get_mut(), chunk);
            if block.get().is_empty() {
                block.remove();
            }
        }
        gone
    }

    /// Removes every chunk, which is quicker than one by one. The seats are left to the caller.
    pub(super) fn clear(&mut self) {
        self.chunks.clear();
        self.blocks.clear();
    }

    /// Takes `job` out of its chunk, and returns how many jobs that has left.
    pub(super) fn unseat(&mut self, job: Id) -> u32 {
        let Seat { chunk, place } = self.seats[job];
        let chunk = &mut self.chunks[chunk];
        chunk.jobs[place as usize] = NONE;
        chunk.len -= 1;
        chunk.len
    }

    /// Puts two chunks of one rank in this order.
    ///
    /// # Errors
    ///
    /// The chunks of a path the other way. With an arc from the first to the second, they need
    /// each other and must merge.
    pub(super) fn order_tie(&mut self, graph: &Graph, pair: [Id; 2]) -> Result<(), Vec<Id>> {
        let rank = self.chunks[pair[0]].rank;
        let arcs = BlockArcs { graph, chunks: &self.chunks, seats: &self.seats, rank };
        let block = self.blocks.entry(rank).or_default();
        self.reorder.put_before(&mut self.lists, block, &arcs, pair)
    }
}

/// The arcs among the chunks of one rank.
struct BlockArcs<'a> {
    graph: &'a Graph,
    chunks: &'a Slab<StoredChunk>,
    seats: &'a Table<Seat>,
    rank: Rank,
}

impl BlockArcs<'_> {
    fn chunk_in_block(&self, job: Id) -> Id {
        let chunk = self.seats[job].chunk;
        if chunk != NONE && self.chunks[chunk].rank == self.rank { chunk } else { NONE }
    }
}

impl Arcs for BlockArcs<'_> {
    fn successors(&self, chunk: Id) -> impl Iterator<Item = Id> {
        let waiters = self.chunks[chunk].jobs().flat_map(|job| self.graph.waiters(job));
        waiters.map(|job| self.chunk_in_block(job))
    }

    fn predecessors(&self, chunk: Id) -> impl Iterator<Item = Id> {
        let needs = self.chunks[chunk].jobs().flat_map(|job| self.graph.needs(job));
        needs.map(|job| self.chunk_in_block(job))
    }
}
