//! The chunks as they were last found, by rank and then in a topological order.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Bound;

use smallvec::SmallVec;
use wct_sched::Rank;

use super::journal::Journal;
use crate::graph::Graph;
use crate::store::{Arcs, Id, List, Lists, NONE, Reorder, Slab, Table};

/// A chunk. After an edit it keeps its rank and its place until it is repaired.
#[derive(Clone, Debug, Default)]
pub(crate) struct StoredChunk {
    /// A job that is gone leaves [`NONE`].
    jobs: SmallVec<[Id; 4]>,
    /// How many of `jobs` are still there.
    pub(crate) len: u32,
    /// Whether it is one void job, whose rank is borrowed.
    pub(crate) is_void: bool,
    pub(crate) rank: Rank,
    /// Whether `jobs` may be out of topological order.
    pub(super) is_shuffled: bool,
    /// Whether the forest has a tree that proves it.
    pub(super) has_tree: bool,
    /// Whether it counts among the large ones, as it did when it was listed.
    was_large: bool,
    pub(crate) progress: Progress,
}

/// What the dispatcher knows of a chunk.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    pub(crate) is_begun: bool,
    /// The workers that its jobs have their turns for, or 0.
    pub(crate) workers: u32,
    /// How many jobs have joined or left it since then.
    pub(crate) moves: u32,
}

/// The number of jobs from which a chunk is large. A smaller one is decomposed in a few dozen microseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct MinLarge(pub(super) u32);

impl Default for MinLarge {
    fn default() -> Self {
        Self(128)
    }
}

impl StoredChunk {
    pub(crate) fn jobs(&self) -> impl Iterator<Item = Id> + Clone {
        self.jobs.iter().copied().filter(|&job| job != NONE)
    }

    pub(super) fn is_thinned(&self) -> bool {
        self.jobs.len() > self.len as usize
    }

    /// The jobs of a chunk that has lost none since it was found.
    pub(crate) fn all_jobs(&self) -> &[Id] {
        debug_assert!(!self.is_thinned());
        &self.jobs
    }

    /// The same in topological order.
    pub(crate) fn in_order(&self, graph: &Graph) -> Cow<'_, [Id]> {
        let mut jobs = Cow::from(self.all_jobs());
        if self.is_shuffled {
            jobs.to_mut().sort_unstable_by_key(|&job| graph.position(job));
        }
        jobs
    }

    fn note_moves(&mut self, count: usize) {
        (self.len, self.is_shuffled) = (self.jobs.len() as u32, true);
        self.progress.moves = self.progress.moves.saturating_add(count as u32);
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
    pub(super) min_large: MinLarge,
    large_count: usize,
    /// It is told the total of each chunk that enters or leaves the order.
    pub(super) journal: Journal,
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

    #[inline]
    pub(crate) fn is_large(&self, chunk: Id) -> bool {
        self.chunks[chunk].len >= self.min_large.0
    }

    pub(super) fn has_large_chunks(&self) -> bool {
        self.large_count > 0
    }

    /// The chunks of this rank.
    pub(super) fn block(&self, rank: Rank) -> impl Iterator<Item = Id> + Clone {
        self.blocks.get(&rank).into_iter().flat_map(|&block| self.lists.iter(block))
    }

    /// The nearest block that `is_ahead` of `rank` or else behind it, or that of `rank` if it `may_tie`.
    pub(super) fn next_block(
        &self,
        rank: Rank,
        is_ahead: bool,
        may_tie: bool,
    ) -> Option<(Rank, impl Iterator<Item = Id>)> {
        let from = if may_tie { Bound::Included(rank) } else { Bound::Excluded(rank) };
        let (&rank, &block) = match is_ahead {
            true => self.blocks.range((Bound::Unbounded, from)).next_back()?,
            false => self.blocks.range((from, Bound::Unbounded)).next()?,
        };
        Some((rank, self.lists.iter(block)))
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
        let chunk = self.add(jobs.collect());
        self.list(chunk, rank);
        if is_void {
            self.chunks[chunk].is_void = true;
            self.journal.remove(rank);
        }
        chunk
    }

    /// A new chunk, which is not listed yet.
    fn add(&mut self, jobs: SmallVec<[Id; 4]>) -> Id {
        let chunk = self.chunks.insert(StoredChunk {
            len: jobs.len() as u32,
            jobs,
            ..StoredChunk::default()
        });
        for (&job, place) in self.chunks[chunk].jobs.iter().zip(0..) {
            self.seats.set(job, Seat { chunk, place });
        }
        chunk
    }

    /// Puts `chunk` into the order, behind the others of this rank.
    pub(super) fn list(&mut self, chunk: Id, rank: Rank) {
        let is_large = self.is_large(chunk);
        let stored = &mut self.chunks[chunk];
        (stored.rank, stored.is_void, stored.was_large) = (rank, false, is_large);
        self.large_count += usize::from(is_large);
        self.journal.add(rank);
        // After a decomposition of the whole, chunks come by rank, and need no search.
        let last = self.blocks.last_entry().filter(|last| *last.key() == rank);
        let block = match last {
            Some(last) => last.into_mut(),
            None => self.blocks.entry(rank).or_default(),
        };
        self.lists.push(block, chunk);
    }

    /// Takes `chunk` out of the order. It keeps its jobs.
    pub(super) fn unlist(&mut self, chunk: Id) {
        self.journal.remove(self.chunks[chunk].total());
        self.large_count -= usize::from(self.chunks[chunk].was_large);
        if let Entry::Occupied(mut block) = self.blocks.entry(self.chunks[chunk].rank) {
            self.lists.remove(block.get_mut(), chunk);
            if block.get().is_empty() {
                block.remove();
            }
        }
    }

    /// The seats of its jobs are left to the caller.
    pub(super) fn remove(&mut self, chunk: Id) -> StoredChunk {
        self.unlist(chunk);
        self.chunks.remove(chunk)
    }

    /// Moves the jobs of one unlisted chunk into another, and returns them.
    pub(super) fn join(&mut self, into: Id, from: Id) -> SmallVec<[Id; 4]> {
        let moved = self.chunks.remove(from).jobs;
        let stored = &mut self.chunks[into];
        for (&job, place) in moved.iter().zip(stored.len..) {
            self.seats[job] = Seat { chunk: into, place };
        }
        stored.jobs.extend_from_slice(&moved);
        stored.note_moves(moved.len());
        moved
    }

    /// Moves these `jobs` of an unlisted chunk into a new one, which has their part of its tree.
    pub(super) fn carve(&mut self, chunk: Id, jobs: &[Id]) {
        let stored = &mut self.chunks[chunk];
        for &job in jobs {
            let place = self.seats[job].place;
            stored.jobs.swap_remove(place as usize);
            if let Some(&moved) = stored.jobs.get(place as usize) {
                self.seats[moved].place = place;
            }
        }
        stored.note_moves(jobs.len());
        let new = self.add(jobs.into());
        (self.chunks[new].is_shuffled, self.chunks[new].has_tree) = (true, true);
    }

    /// Removes every chunk, which is quicker than one by one. The seats are left to the caller.
    pub(super) fn clear(&mut self) {
        if self.journal.is_open() {
            let chunks = self.blocks.values().flat_map(|&block| self.lists.iter(block));
            chunks.for_each(|chunk| self.journal.remove(self.chunks[chunk].total()));
        }
        self.chunks.clear();
        self.blocks.clear();
        self.large_count = 0;
    }

    /// Takes `job` out of its chunk, and returns how many jobs that has left.
    pub(super) fn unseat(&mut self, job: Id) -> u32 {
        let Seat { chunk, place } = self.seats[job];
        let chunk = &mut self.chunks[chunk];
        chunk.jobs[place as usize] = NONE;
        chunk.len -= 1;
        chunk.has_tree = false;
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
