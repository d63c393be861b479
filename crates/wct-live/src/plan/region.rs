//! Decomposes the marked jobs on their own, and finds the arcs that then run against the order.

use std::cmp::Ordering;

use wct_sched::{Piece, Rank, Splitter};

use super::marks::Marks;
use super::partition::{Partition, Seat};
use super::void;
use crate::graph::Graph;
use crate::store::{Id, NONE};

/// A job of the region.
#[derive(Clone, Copy, Debug)]
struct Member {
    /// Only for sorting.
    position: u64,
    job: Id,
    /// Where its rank is in [`Region::old_ranks`], or [`NONE`] for a new job.
    old_rank: u32,
}

/// One round of a repair, and the memory for it.
#[derive(Debug, Default)]
pub(super) struct Region {
    /// In topological order.
    members: Vec<Member>,
    old_ranks: Vec<Rank>,
    piece: Piece,
    splitter: Splitter,
    /// The chunks that the round has made.
    pub(super) chunks: Vec<Id>,
    /// Arcs from another chunk to one of these, which has a lower rank.
    pub(super) late_needs: Vec<[Id; 2]>,
    /// Arcs from one of these to another chunk, which has a lower rank.
    pub(super) early_waiters: Vec<[Id; 2]>,
    /// Pairs of one rank, with an arc from the first to the second, which is listed before it.
    pub(super) ties: Vec<[Id; 2]>,
}

impl Region {
    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// Its jobs and the arcs among them.
    pub(super) fn size(&self) -> usize {
        self.piece.size()
    }

    /// The counted work of its decomposition.
    pub(super) fn work(&self) -> u64 {
        self.splitter.work()
    }

    /// Takes over the new jobs, and the jobs of the edited chunks.
    pub(super) fn gather(&mut self, graph: &Graph, partition: &mut Partition, marks: &mut Marks) {
        self.members.clear();
        self.old_ranks.clear();
        if marks.edited.members().len() == partition.chunks.len() {
            self.take_all(graph, partition, marks);
        } else {
            self.take_marked(graph, partition, marks);
        }
        self.piece.clear();
        for (&Member { job, .. }, place) in self.members.iter().zip(0..) {
            partition.seats[job] = Seat { chunk: NONE, place };
            let seats = graph.needs(job).map(|need| partition.seats[need]);
            let inside = seats.filter(|seat| seat.chunk == NONE).map(|seat| seat.place);
            self.piece.push(graph.own(job), inside);
        }
    }

    /// Needs no sorting, and no search among the ranks.
    fn take_all(&mut self, graph: &Graph, partition: &mut Partition, marks: &mut Marks) {
        let chunks = 0..partition.chunks.id_count() as Id;
        self.old_ranks.extend(chunks.map(|chunk| partition.chunks[chunk].rank));
        let member = |job| Member { position: 0, job, old_rank: partition.chunk_of(job) };
        self.members.extend(graph.topological_order().map(member));
        marks.dissolve_all(partition);
    }

    fn take_marked(&mut self, graph: &Graph, partition: &mut Partition, marks: &mut Marks) {
        let member = |job, old_rank| Member { position: graph.position(job), job, old_rank };
        self.members.extend(marks.new_jobs.members().iter().map(|&job| member(job, NONE)));
        marks.new_jobs.clear();
        while let Some(chunk) = marks.edited.pop() {
            let old = marks.dissolve(partition, chunk);
            self.members.extend(old.jobs().map(|job| member(job, self.old_ranks.len() as u32)));
            self.old_ranks.push(old.rank);
        }
        self.members.sort_by_key(|member| member.position);
    }

    /// Adds the chunks of the gathered jobs to `partition`.
    pub(super) fn decompose(&mut self, graph: &Graph, partition: &mut Partition) {
        self.splitter.split(&self.piece);
        self.chunks.clear();
        for nodes in self.splitter.chunks() {
            let job_at = |&node: &u32| self.members[node as usize].job;
            let total = self.piece.total(nodes.iter().copied());
            let rank = match nodes {
                [node] if total.is_void() => void::borrowed_rank(graph, partition, job_at(node)),
                _ => total,
            };
            self.chunks.push(partition.push(nodes.iter().map(job_at), rank, total.is_void()));
        }
    }

    /// Lists the arcs that run against the order, and reports each job.
    pub(super) fn check(
        &mut self,
        graph: &Graph,
        partition: &Partition,
        marks: &mut Marks,
        on_move: &mut dyn FnMut(Id),
    ) {
        self.late_needs.clear();
        self.early_waiters.clear();
        self.ties.clear();
        // Arcs within the region run with the order.
        let is_whole = self.len() == graph.len();
        let mut check_arc = |pair @ [first, second]: [Id; 2], conflicts: &mut Vec<_>| {
            if first != second {
                match partition.chunks[first].rank.cmp(&partition.chunks[second].rank) {
                    Ordering::Greater => conflicts.push(pair),
                    Ordering::Equal if !partition.is_tie_in_order(pair) => self.ties.push(pair),
                    _ => {}
                }
            }
        };
        for &Member { job, old_rank, .. } in &self.members {
            let chunk = partition.chunk_of(job);
            let rank = partition.chunks[chunk].rank;
            let old_rank = self.old_ranks.get(old_rank as usize).copied();
            on_move(job);
            if is_whole {
                continue;
            }
            for need in graph.needs(job) {
                check_arc([partition.chunk_of(need), chunk], &mut self.late_needs);
            }
            match old_rank {
                // It has moved away from its waiters, which may be very many.
                Some(old) if rank < old => void::loosen_waiters(graph, partition, marks, job, old),
                _ => graph.waiters(job).for_each(|waiter| {
                    check_arc([chunk, partition.chunk_of(waiter)], &mut self.early_waiters);
                }),
            }
        }
    }
}
