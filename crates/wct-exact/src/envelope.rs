//! The Sidney envelope of some jobs: the most weight that they can deliver by each time, if jobs
//! could be run in fractions.
//!
//! It is concave and piecewise linear, with one segment for each block of those jobs (Sidney, 1975).
//! No closed set of them lies above it, and the set at the end of each segment is closed.

use rayon::prelude::*;
use wct_flow::{Layer, Parametric};
use wct_graph::bits;
use wct_sched::{Budget, Instance};

use crate::declined::Declined;
use crate::piece::job_id;

const NO_NODE: u32 = u32::MAX;
/// The work of copying a job into the problem, besides one unit for each of its arcs.
const JOB_WORK: u64 = 8;
/// The jobs in all sets of a batch together, from which it goes to the thread pool.
const MIN_PARALLEL_BATCH_JOBS: usize = 1500;

/// A duration and a weight: the totals of a set of jobs, or a point of a curve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) time: u64,
    pub(crate) weight: u64,
}

impl Point {
    pub(crate) fn of_job(instance: &Instance, job: usize) -> Self {
        Self { time: instance.durations()[job], weight: instance.gains()[job] }
    }

    pub(crate) fn of_jobs(instance: &Instance, jobs: impl Iterator<Item = usize>) -> Self {
        jobs.fold(Self::default(), |sum, job| sum + Self::of_job(instance, job))
    }

    pub(crate) fn of_block(block: &Layer) -> Self {
        Self { time: block.cost(), weight: block.gain() }
    }
}

impl std::ops::Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { time: self.time + other.time, weight: self.weight + other.weight }
    }
}

/// The envelope that was last solved, and the memory for the next one.
#[derive(Default)]
pub(crate) struct Envelope {
    problem: Parametric,
    /// The job of each node of the problem.
    jobs: Vec<u32>,
    /// The node of each job while the problem is built, and else `NO_NODE`.
    nodes: Vec<u32>,
}

impl Envelope {
    /// Finds the blocks of these `jobs` and the arcs between them. They must come in topological
    /// order. Only the stop function of `budget` breaks it off.
    pub(crate) fn solve(
        &mut self,
        instance: &Instance,
        jobs: impl Iterator<Item = usize>,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        self.nodes.resize(instance.len(), NO_NODE);
        self.jobs.clear();
        let mut work = 0;
        for job in jobs {
            let own = Point::of_job(instance, job);
            let predecessors = instance.predecessors(job_id(job));
            let nodes = predecessors.iter().map(|before| self.nodes[before.index()]);
            let needs = nodes.filter(|&node| node != NO_NODE);
            self.nodes[job] = self.problem.add_node(own.time, own.weight, needs);
            self.jobs.push(job as u32);
            work += JOB_WORK + predecessors.len() as u64;
        }
        for &job in &self.jobs {
            self.nodes[job as usize] = NO_NODE;
        }
        self.problem.solve(budget.engine(), budget).map_err(|_| Declined::TooLarge)?;
        budget.spend(work);
        if self.blocks().iter().all(Layer::is_finished) { Ok(()) } else { Err(Declined::Stopped) }
    }

    /// The segments, steepest first.
    pub(crate) fn blocks(&self) -> &[Layer] {
        self.problem.layers()
    }

    /// Puts the jobs of one block into `jobs`, rising.
    pub(crate) fn list_jobs(&self, block: &Layer, jobs: &mut Vec<usize>) {
        let nodes = &self.problem.order()[block.range()];
        jobs.clear();
        jobs.extend(nodes.iter().map(|&node| self.jobs[node as usize] as usize));
        jobs.sort_unstable();
    }

    /// Follows the envelope from `start`, the totals of the jobs that run before these.
    pub(crate) fn walk(&self, start: Point) -> Walk<'_> {
        Walk { blocks: self.blocks(), block: 0, start }
    }
}

/// Reads an envelope at rising weights.
pub(crate) struct Walk<'a> {
    blocks: &'a [Layer],
    /// The block that it has come to, and where that starts.
    block: usize,
    start: Point,
}

impl Walk<'_> {
    /// The least time by which `weight` can be done, or `None` if there is not that much. No call
    /// may ask for less than an earlier one.
    #[inline]
    pub(crate) fn time_for(&mut self, weight: u64) -> Option<u64> {
        if weight <= self.start.weight {
            return Some(self.start.time);
        }
        loop {
            let block = Point::of_block(self.blocks.get(self.block)?);
            let missing = weight - self.start.weight;
            if missing <= block.weight {
                let share = u128::from(missing) * u128::from(block.time);
                return Some(self.start.time + share.div_ceil(block.weight.into()) as u64);
            }
            self.start = self.start + block;
            self.block += 1;
        }
    }

    /// The index of the block that the last answer came from.
    pub(crate) fn block(&self) -> usize {
        self.block
    }
}

/// The envelopes of several sets of jobs, worked out side by side. One takes some tens of
/// microseconds, which alone would not be worth waking a thread for.
pub(crate) struct Batch {
    pub(crate) envelopes: Vec<Envelope>,
}

impl Batch {
    /// The most sets in a batch. It is the same on any number of threads.
    pub(crate) const SIZE: usize = 16;

    pub(crate) fn new() -> Self {
        Self { envelopes: std::iter::repeat_with(Envelope::default).take(Self::SIZE).collect() }
    }

    /// Solves the first envelopes for these sets of jobs, whose numbers are in topological order.
    pub(crate) fn solve(
        &mut self,
        instance: &Instance,
        sets: &[&[u64]],
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let parent = &*budget;
        let solve = |(envelope, set): (&mut Envelope, &&[u64])| {
            let mut budget = parent.fork(u64::MAX);
            envelope.solve(instance, bits::members(set), &mut budget).map(|()| budget.spent())
        };
        let work: Result<u64, _> = if sets.len() * instance.len() >= MIN_PARALLEL_BATCH_JOBS {
            self.envelopes.par_iter_mut().zip(sets).map(solve).sum()
        } else {
            self.envelopes.iter_mut().zip(sets).map(solve).sum()
        };
        budget.spend(work?);
        Ok(())
    }
}
