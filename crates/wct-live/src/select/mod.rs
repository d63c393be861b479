//! Selects a closed set that fits a capacity.
//!
//! The best set is NP-hard to find. The leading chunks are best for their own duration, so what
//! matters is the room that they leave before the *critical* chunk, the first that does not fit.
//! Several greedy rules fill it, and a short branch and bound starts from the best of them.

mod filling;
mod problem;
mod search;

use wct_sched::Groups;

use crate::graph::Graph;
use crate::plan::Partition;
use crate::store::{Id, Table};
use filling::Filling;
use problem::Problem;

/// A closed set of jobs that fits a capacity, and how far it can be from the best.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection<K> {
    jobs: Vec<K>,
    duration: u64,
    weight: i64,
    bound: i64,
}

impl<K> Selection<K> {
    /// Its jobs, in a valid order.
    pub fn jobs(&self) -> &[K] {
        &self.jobs
    }

    /// The same, without a copy.
    pub fn into_jobs(self) -> Vec<K> {
        self.jobs
    }

    /// The sum of its durations.
    pub fn duration(&self) -> u64 {
        self.duration
    }

    /// The sum of its weights. It is never negative.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// No closed set that fits has more weight. If it equals [`weight`](Self::weight), this set is
    /// proven best.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// `partition` must be exact.
    pub(crate) fn new(
        graph: &Graph,
        partition: &Partition,
        capacity: u64,
        key: impl Fn(Id) -> K,
    ) -> Self {
        let (problem, jobs) = pose(graph, partition, capacity);
        let piece = &problem.piece;
        let arcs = piece.nodes().flat_map(|node| piece.needs(node).iter().map(move |&n| (n, node)));
        let waiters = Groups::new(piece.len(), arcs);
        let mut best = fill(&problem, &waiters);
        let mut bound = problem.bound(0, capacity);
        if best.total.weight < bound {
            let outcome = search::search(&problem, best.total.weight);
            if let Some(nodes) = outcome.better {
                best = Filling::empty(&problem, &waiters);
                best.take(nodes);
                best.trim();
            }
            if outcome.is_proven {
                bound = best.total.weight;
            }
        }
        let taken = jobs.into_iter().zip(&best.is_taken).filter(|(_, is_taken)| **is_taken);
        let jobs = taken.map(|(job, _)| key(job)).collect();
        Self { jobs, duration: best.total.duration, weight: best.total.weight, bound }
    }
}

/// The problem on the chunks of positive rank, and the job of each of its nodes.
fn pose(graph: &Graph, partition: &Partition, capacity: u64) -> (Problem, Vec<Id>) {
    let mut problem = Problem::new(capacity);
    let mut jobs = Vec::new();
    let mut nodes = Table::default();
    let chunks = partition.iter().map(|chunk| &partition.chunks[chunk]);
    for chunk in chunks.take_while(|chunk| chunk.rank.weight > 0) {
        for &job in chunk.in_order(graph).iter() {
            nodes.set(job, jobs.len() as u32);
            jobs.push(job);
            problem.piece.push(graph.own(job), graph.needs(job).map(|need| nodes[need]));
        }
        problem.end_chunk(chunk.total());
    }
    (problem, jobs)
}

/// The best set that the greedy rules find.
fn fill<'a>(problem: &'a Problem, waiters: &'a Groups) -> Filling<'a> {
    let mut leading = Filling::empty(problem, waiters);
    let Some(critical) = problem.critical_chunk() else {
        leading.take(problem.piece.nodes());
        leading.trim();
        return leading;
    };
    let nodes = problem.nodes_of(critical);
    leading.take(0..nodes.start);

    let mut skipping = leading.clone();
    skipping.take_chunks(critical + 1);
    let mut grown = leading.clone();
    grown.grow_into(nodes.clone());
    let mut peeled = leading.clone();
    peeled.take(nodes);
    peeled.peel();

    let mut best = Filling::empty(problem, waiters);
    for mut filling in [leading, skipping, grown, peeled] {
        filling.trim();
        filling.take_packages();
        if filling.total.weight > best.total.weight {
            best = filling;
        }
    }
    best
}
