//! The order within a large chunk.
//!
//! It starts from the order that the solver has before any search. On m workers that is worked through
//! about m times as fast, so a job is due at its end in that order, over m. Its *turn* is the latest
//! start that keeps it and all that wait for it on time. For one worker that gives the order itself, and
//! for very many the longest path. O(n log n + m).

use wct_sched::{
    Instance, JobId, greedy_order, lifted, optimal_order, order_cost, reverse_greedy_order,
};

use crate::graph::Graph;
use crate::plan::Partition;
use crate::store::{Id, Table};

/// The turn of a job that has not been given one: it must not hold up those that wait for it.
pub(super) const AT_ONCE: i64 = i64::MIN;

pub(super) fn assign(
    graph: &Graph,
    partition: &Partition,
    chunk: Id,
    workers: u32,
    turns: &mut Table<i64>,
) {
    let jobs = graph.by_arrival(partition.chunks[chunk].jobs());
    let Some(instance) = as_instance(graph, partition, &jobs) else { return };
    let (instance, _) = lifted(&instance);
    let order = optimal_order(&instance).unwrap_or_else(|| best_greedy_order(&instance));
    let mut end = instance.total_duration();
    for &job in order.iter().rev() {
        let waiters = instance.successors(job).iter().map(|waiter| turns[jobs[waiter.index()]]);
        let due = waiters.fold((end / u64::from(workers)).cast_signed(), i64::min);
        turns[jobs[job.index()]] = due - instance.duration(job).cast_signed();
        end -= instance.duration(job);
    }
}

/// The better of the greedy rule from either end. The second breaks its ties by the first.
fn best_greedy_order(instance: &Instance) -> Vec<JobId> {
    let forward = greedy_order(instance);
    let Ok(renumbered) = instance.subset(&forward) else { return forward };
    let backward =
        reverse_greedy_order(&renumbered).iter().map(|job| forward[job.index()]).collect();
    std::cmp::min_by_key(forward, backward, |order| order_cost(instance, order))
}

/// These `jobs` of one chunk. `None` if a negative weight is too large for an instance.
fn as_instance(graph: &Graph, partition: &Partition, jobs: &[Id]) -> Option<Instance> {
    let (mut builder, mut ids) = (Instance::builder(), Table::<JobId>::default());
    for &job in jobs {
        let own = graph.own(job);
        ids.set(partition.seats[job].place, builder.unnamed_job(own.duration, own.weight));
    }
    for &job in jobs {
        let seat = partition.seats[job];
        for need in
            graph.needs(job).map(|need| partition.seats[need]).filter(|it| it.chunk == seat.chunk)
        {
            builder.before(ids[need.place], ids[seat.place]);
        }
    }
    builder.build().ok()
}
