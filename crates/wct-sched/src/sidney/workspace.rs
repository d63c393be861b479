//! Runs the parametric solver on an instance, and turns its layers into blocks.

use wct_flow::parallel::MIN_PARALLEL_ITEMS;
use wct_flow::{Budget, Engine, Parametric};

use super::decomposition::{Decomposition, Span};
use crate::chunks::{Cluster, MOST_JOBS, members};
use crate::{Instance, JobId, Rank};

/// The counted work of each job and each arc of a cluster.
const CLUSTER_WORK: u64 = 4;

/// The Sidney decomposition, with the default engine, on the current rayon pool. A [`Workspace`]
/// offers another engine, a budget, and memory that is used again.
pub fn decompose(instance: &Instance) -> Decomposition {
    let mut workspace = Workspace::new();
    workspace.find(instance, &mut Budget::unlimited());
    workspace.into_decomposition()
}

/// Memory for one decomposition after another. With the default engine, an instance of up to 64
/// jobs allocates nothing after the first use. Nor does one of under 4,096 jobs that is no larger
/// than earlier ones, and neither touches a thread pool.
///
/// ```
/// use wct_sched::{Instance, Workspace};
///
/// let mut workspace = Workspace::new();
/// for fee in [1, 50] {
///     let mut jobs = Instance::builder();
///     let (parent, child) = (jobs.unnamed_job(10, 5), jobs.unnamed_job(10, fee));
///     jobs.before(parent, child);
///     let blocks = workspace.decompose(&jobs.build()?).blocks().len();
///     assert_eq!(blocks, if fee == 1 { 2 } else { 1 });
/// }
/// # Ok::<(), wct_sched::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Workspace {
    engine: Engine,
    problem: Parametric,
    result: Decomposition,
}

impl Workspace {
    /// An empty workspace with the default engine.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this engine from now on.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The Sidney decomposition of `instance`.
    pub fn decompose(&mut self, instance: &Instance) -> &Decomposition {
        self.decompose_within(instance, &mut Budget::unlimited())
    }

    /// The decomposition as far as it gets before the budget's stop function ends it. A limit on
    /// work does not end it, but its work is counted.
    pub fn decompose_within(&mut self, instance: &Instance, budget: &mut Budget) -> &Decomposition {
        // Any cluster may turn out to need the flows.
        self.problem.reserve(MOST_JOBS, MOST_JOBS * MOST_JOBS / 2);
        self.find(instance, budget);
        &self.result
    }

    fn find(&mut self, instance: &Instance, budget: &mut Budget) {
        let result = &mut self.result;
        result.spans.clear();
        result.block_of.clear();
        result.jobs.clear();
        let room =
            if instance.len() < MIN_PARALLEL_ITEMS { instance.len().max(MOST_JOBS) } else { 0 };
        result.spans.reserve(room);
        result.jobs.reserve(room);
        result.block_of.reserve(room);
        result.block_of.resize(instance.len(), 0);
        if !budget.is_stopped() {
            if self.engine == Engine::default() && result.take_cluster(instance) {
                budget.spend(CLUSTER_WORK * (instance.len() + instance.dag().arc_count()) as u64);
            } else {
                self.cut(instance, budget);
            }
        } else if !instance.is_empty() {
            let (duration, weight) = (instance.total_duration(), instance.total_weight());
            let whole = Span { first: 0, end: 0, start_time: 0, duration, weight, finished: false };
            result.spans.push(whole);
        }
        self.result.list_jobs(instance);
        self.result.set_bound(instance);
    }

    /// The last decomposition, without the memory that it was found in.
    pub fn into_decomposition(self) -> Decomposition {
        self.result
    }

    /// Nodes are numbered in topological order, which keeps neighbours close whatever the order
    /// of the rows.
    fn cut(&mut self, instance: &Instance, budget: &mut Budget) {
        let (problem, result) = (&mut self.problem, &mut self.result);
        let order = instance.dag().topological_order();
        let nodes = &mut result.block_of;
        problem.reserve(instance.len(), instance.dag().arc_count());
        for &job in order {
            let needs = instance.predecessors(job).iter().map(|before| nodes[before.index()]);
            let own = instance.rank(job);
            nodes[job.index()] = problem.add_node(own.duration, instance.shift.weight(own), needs);
        }
        let outcome = problem.solve(self.engine, budget);
        debug_assert_eq!(outcome, Ok(()), "an instance keeps within the solver's limits");

        let mut start_time = 0;
        for (layer, block) in problem.layers().iter().zip(0..) {
            for &node in &problem.order()[layer.range()] {
                result.block_of[order[node as usize].index()] = block;
            }
            let (duration, finished) = (layer.cost(), layer.is_finished());
            let added = instance.shift.weight(Rank::new(duration, 0));
            let weight = layer.gain().cast_signed() - added.cast_signed();
            result.spans.push(Span { first: 0, end: 0, start_time, duration, weight, finished });
            start_time += duration;
        }
    }
}

impl Decomposition {
    /// Joins the chunks of each rank, if `instance` can be solved as a cluster.
    fn take_cluster(&mut self, instance: &Instance) -> bool {
        let (order, spans) = (instance.dag().topological_order(), &mut self.spans);
        Cluster::solve_instance(instance, |chunk, total| {
            let last = spans.last().copied().unwrap_or_default();
            if spans.is_empty() || total != Rank::new(last.duration, last.weight) {
                spans.push(Span {
                    start_time: last.start_time + last.duration,
                    finished: true,
                    ..Span::default()
                });
            }
            let block = spans.len() - 1;
            spans[block].duration += total.duration;
            spans[block].weight += total.weight;
            members(chunk).for_each(|node| self.block_of[order[node].index()] = block as u32);
        })
    }

    /// Sorts the jobs by block, by counting, which keeps each block in topological order.
    fn list_jobs(&mut self, instance: &Instance) {
        let order = instance.dag().topological_order();
        for &job in order {
            if instance.rank(job).is_void() {
                let before = instance.predecessors(job).iter();
                let earliest = before.map(|before| self.block_of[before.index()]).max();
                self.block_of[job.index()] = earliest.unwrap_or(0);
            }
            self.spans[self.block_of[job.index()] as usize].end += 1;
        }
        let mut first = 0;
        for span in &mut self.spans {
            (span.first, span.end, first) = (first, first, first + span.end);
        }
        self.jobs.resize(order.len(), JobId::default());
        for &job in order {
            let span = &mut self.spans[self.block_of[job.index()] as usize];
            self.jobs[span.end as usize] = job;
            span.end += 1;
        }
    }
}
