//! A spanning tree for each chunk, with the sums of each subtree.
//!
//! A subtree's value at the chunk's rank is the flow on the arc above it. So a tree proves that no
//! closed part beats its chunk, as long as no subtree that needs its parent has a negative value, and
//! none that its parent needs has a positive one.

use wct_flow::{Budget, Closure};
use wct_sched::{Groups, Rank};

use crate::graph::Graph;
use crate::plan::partition::Partition;
use crate::store::{Id, IdSet, NONE, Table};

/// What setting up a tree counts as, without a flow and with one. The rest is in step with the chunk, and is
/// paid once.
const SEED_WORK: u64 = 30;
const FLOW_WORK: u64 = 400;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    /// [`NONE`] for a root.
    pub(super) parent: Id,
    /// If not, its parent needs it.
    pub(super) needs_parent: bool,
    /// The number of jobs in its subtree, and their sums.
    pub(super) size: u32,
    pub(super) sum: Rank,
    /// The last search that has climbed past it, and whether it lay in that one's subtree.
    search: u32,
    is_below: bool,
}

/// Only the jobs of a chunk that [has a tree](crate::plan::StoredChunk::has_tree) may be asked about.
#[derive(Clone, Debug, Default)]
pub(super) struct Forest {
    pub(super) nodes: Table<Node>,
    /// The [`level`] of each subtree, apart from the nodes so that a scan is quick.
    pub(super) levels: Table<f32>,
    /// The nodes whose subtrees have changed since the caller last emptied this.
    pub(super) changed: Vec<Id>,
    /// The nodes and arcs that have been looked at.
    pub(super) work: u64,
    /// The number of the last search, and the side that it walked.
    search: u32,
    pub(super) side: IdSet,
}

/// Weight over duration, to within a few roundings. A void sum has none, and gives NaN.
pub(super) fn level(sum: Rank) -> f32 {
    sum.weight as f32 / sum.duration as f32
}

/// `whole` without its `part`.
pub(super) fn without(whole: Rank, part: Rank) -> Rank {
    Rank::new(whole.duration - part.duration, whole.weight - part.weight)
}

impl Forest {
    fn set(&mut self, job: Id, node: Node) {
        self.nodes[job] = node;
        self.levels[job] = level(node.sum);
        self.changed.push(job);
        self.work += 1;
    }

    /// Adds the sums of `part` to `job`, or takes them away. Returns its parent.
    fn mend(&mut self, job: Id, part: Node, is_added: bool) -> Id {
        let node = self.nodes[job];
        let (size, sum) = match is_added {
            true => (node.size + part.size, node.sum + part.sum),
            false => (node.size - part.size, without(node.sum, part.sum)),
        };
        self.set(job, Node { size, sum, ..node });
        node.parent
    }

    fn mend_up_from(&mut self, mut job: Id, part: Node, is_added: bool) {
        while job != NONE {
            job = self.mend(job, part, is_added);
        }
    }

    /// Makes `job` the root of its tree, by turning the arcs above it round.
    pub(super) fn reroot(&mut self, job: Id) {
        let mut root = job;
        while self.nodes[root].parent != NONE {
            root = self.nodes[root].parent;
        }
        let whole = self.nodes[root];
        let (mut current, mut new) = (job, whole);
        while current != NONE {
            let old = self.nodes[current];
            self.set(current, new);
            let (size, sum) = (whole.size - old.size, without(whole.sum, old.sum));
            new = Node { parent: current, needs_parent: !old.needs_parent, size, sum, ..old };
            current = old.parent;
        }
    }

    /// Hangs the tree of `job` under `parent`, which is in another.
    pub(super) fn hang(&mut self, job: Id, parent: Id, needs_parent: bool) {
        self.attach(job, parent, needs_parent);
        self.mend_up_from(parent, self.nodes[job], true);
    }

    fn attach(&mut self, job: Id, parent: Id, needs_parent: bool) {
        self.reroot(job);
        self.set(job, Node { parent, needs_parent, ..self.nodes[job] });
    }

    /// Makes the subtree of `top` a tree of its own.
    pub(super) fn cut(&mut self, top: Id) {
        let part = self.nodes[top];
        self.nodes[top].parent = NONE;
        self.mend_up_from(part.parent, part, false);
    }

    /// Hangs the subtree of `top` from `outer` by its job `inner`, with an arc of the other kind. Only
    /// the sums below the common ancestor change.
    pub(super) fn pivot(&mut self, top: Id, [inner, outer]: [Id; 2]) {
        let part = self.nodes[top];
        let (mut old, mut new) = (part.parent, outer);
        while old != new {
            // The smaller of two subtrees does not hold the other.
            if self.nodes[old].size <= self.nodes[new].size {
                old = self.mend(old, part, false);
            } else {
                new = self.mend(new, part, true);
            }
        }
        self.nodes[top].parent = NONE;
        self.attach(inner, outer, !part.needs_parent);
    }

    /// An arc between the subtree of `top` and the rest of its tree that runs the other way than the one
    /// above `top`: its inner end, and its outer. It walks the smaller side from that arc on. If there is
    /// none, [`side`](Self::side) holds all of that side.
    pub(super) fn holder(
        &mut self,
        graph: &Graph,
        partition: &Partition,
        top: Id,
    ) -> Option<[Id; 2]> {
        let (chunk, node) = (partition.chunk_of(top), self.nodes[top]);
        let is_inner = 2 * node.size <= partition.chunks[chunk].len;
        let (start, across) = if is_inner { (top, node.parent) } else { (node.parent, top) };
        self.side.clear();
        self.search = self.search.checked_add(1).unwrap_or_else(|| {
            self.nodes.values_mut().for_each(|node| node.search = 0);
            1
        });
        self.side.insert(start);
        let mut next = 0;
        while let Some(&job) = self.side.members().get(next) {
            next += 1;
            for (other, is_waiter) in graph.neighbours(job) {
                self.work += 1;
                if partition.chunk_of(other) != chunk || [job, other] == [start, across] {
                    continue;
                }
                let may_hold = is_waiter == (node.needs_parent == is_inner);
                if self.nodes[other].parent == job || self.nodes[job].parent == other {
                    self.side.insert(other);
                } else if may_hold && self.is_below(other, top) != is_inner {
                    return Some(if is_inner { [job, other] } else { [other, job] });
                }
            }
        }
        None
    }

    /// Whether `job` is in the subtree of `top`. No node is climbed past twice in one search.
    fn is_below(&mut self, job: Id, top: Id) -> bool {
        let (size, search) = (self.nodes[top].size, self.search);
        let mut end = job;
        while self.nodes[end].search != search && self.nodes[end].size < size {
            end = self.nodes[end].parent;
        }
        let is_below = end == top || self.nodes[end].search == search && self.nodes[end].is_below;
        let mut current = job;
        while current != end {
            let node = &mut self.nodes[current];
            (node.search, node.is_below, current) = (search, is_below, node.parent);
            self.work += 1;
        }
        is_below
    }

    /// Gives a chunk that has lost no job a tree: the arcs of its flow, joined by others. Returns false
    /// if that is no proof, as where the flow goes round a cycle.
    pub(super) fn seed(&mut self, graph: &Graph, partition: &Partition, chunk: Id) -> bool {
        let (jobs, rank) = (partition.chunks[chunk].all_jobs(), partition.chunks[chunk].rank);
        let Some(flow) = flow_arcs(graph, partition, chunk) else { return false };
        self.work += if flow.is_empty() { SEED_WORK } else { FLOW_WORK };
        let ends = flow.iter().flat_map(|&(from, to)| [(from, 2 * to + 1), (to, 2 * from)]);
        let flow = Groups::new(jobs.len(), ends);

        let order = &mut self.side;
        order.clear();
        let mut reach = |order: &mut IdSet, job: Id, parent: Id, needs_parent: bool| {
            if order.insert(job) {
                self.nodes.set(
                    job,
                    Node { parent, needs_parent, size: 1, sum: graph.own(job), ..Node::default() },
                );
            }
        };
        reach(order, jobs[0], NONE, false);
        // An arc without flow is taken only once the flow has led to all that it can.
        let (mut next, mut spare) = (0, Vec::new());
        while order.members().len() < jobs.len() {
            if let Some(&job) = order.members().get(next) {
                next += 1;
                for &end in flow.row(partition.seats[job].place) {
                    reach(order, jobs[end as usize / 2], job, end % 2 == 0);
                }
                let is_new = |&(other, _): &(Id, bool)| {
                    partition.chunk_of(other) == chunk && !order.contains(other)
                };
                spare.extend(
                    graph
                        .neighbours(job)
                        .filter(is_new)
                        .map(|(other, is_waiter)| (other, job, is_waiter)),
                );
            } else if let Some((job, parent, needs_parent)) = spare.pop() {
                reach(order, job, parent, needs_parent);
            } else {
                return false;
            }
        }
        self.side.members().iter().rev().all(|&job| {
            let Node { parent, needs_parent, size, sum, .. } = self.nodes[job];
            self.levels.set(job, level(sum));
            // The root takes up any imbalance, as that of a new job.
            if parent == NONE {
                return true;
            }
            self.nodes[parent].size += size;
            self.nodes[parent].sum = self.nodes[parent].sum + sum;
            if needs_parent { sum.value_at(rank) >= 0 } else { sum.value_at(rank) <= 0 }
        })
    }
}

/// The arcs that carry a chunk's flow, each from the place of a job to that of its need. A chunk that is
/// a tree needs none.
fn flow_arcs(graph: &Graph, partition: &Partition, chunk: Id) -> Option<Vec<(u32, u32)>> {
    let stored = &partition.chunks[chunk];
    let needs = |job: Id| {
        let seats = graph.needs(job).map(|need| partition.seats[need]);
        seats.filter(|seat| seat.chunk == chunk).map(|seat| seat.place)
    };
    if stored.jobs().flat_map(needs).nth(stored.len as usize - 1).is_none() {
        return Some(Vec::new());
    }
    let mut problem = Closure::new();
    for job in stored.jobs() {
        problem.add_node(graph.own(job).value_at(stored.rank), needs(job));
    }
    let best = problem.solve(&mut Budget::unlimited()).ok()?;
    Some(best.flows().map(|(from, to, _)| (from, to)).collect())
}
