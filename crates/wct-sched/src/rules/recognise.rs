//! Recognises a series-parallel graph, after Valdes, Tarjan and Lawler (1982).
//!
//! In such a graph the direct successors of a job all have the same predecessors, and so the same
//! depth. An arc to a deeper job is therefore redundant, and is left out. What remains falls into
//! complete bipartite *junctions*. With those as the nodes and the jobs as the edges, joining edges
//! in series and in parallel must leave a single edge. O(n + m).
//!
//! On other graphs an arc that was left out may have been needed, so the caller checks its result.

use hashbrown::HashMap;

use crate::{Instance, JobId};

/// How to build a value for a graph from the values for its two parts.
pub(super) trait Compose {
    type Part: Copy;
    fn job(&mut self, job: JobId) -> Self::Part;
    fn series(&mut self, early: Self::Part, late: Self::Part) -> Self::Part;
    fn parallel(&mut self, a: Self::Part, b: Self::Part) -> Self::Part;
}

/// Composes all jobs into one part, and says whether the graph allowed it.
pub(super) fn compose<C: Compose>(instance: &Instance, composer: &mut C) -> bool {
    let Some(edges) = edges(instance) else { return false };
    let mut graph = Reduction {
        junctions: vec![Junction::default(); instance.len() + 2],
        by_ends: HashMap::with_capacity(instance.len()),
        parts: instance.jobs().map(|job| composer.job(job)).collect(),
        edges,
    };
    instance.jobs().for_each(|job| graph.insert(job.get(), composer));
    let mut pending: Vec<u32> = (0..instance.len() as u32).collect();
    while let Some(junction) = pending.pop() {
        let Junction { entering, leaving } = graph.junctions[junction as usize];
        if let (Some(early), Some(late)) = (entering.only(), leaving.only()) {
            let joined = graph.join_in_series(early, late, composer);
            pending.extend([joined.from, joined.to]);
        }
    }
    graph.by_ends.len() <= 1
}

/// The junctions at which a job, or a part made of jobs, starts and ends. Junction j is the one
/// whose lowest successor is job j. The two after the jobs are the ends of the whole graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Edge {
    from: u32,
    to: u32,
}

/// The edge of each job, or `None` if some junction is not complete bipartite.
fn edges(instance: &Instance) -> Option<Vec<Edge>> {
    let depths = depths(instance);
    let depth = |job: &&JobId| depths[job.index()];
    let source = instance.len() as u32;
    let mut edges = vec![Edge { from: source, to: source + 1 }; instance.len()];
    // How many jobs start at each junction.
    let mut widths = vec![0; instance.len()];
    for job in instance.jobs() {
        let successors = instance.successors(job).iter();
        let Some(lowest) = successors.clone().min_by_key(depth) else { continue };
        let junction = lowest.get();
        // The first job to end at a junction settles its successors. All others must have the same.
        let is_new = widths[lowest.index()] == 0;
        let expected_start = if is_new { source } else { junction };
        let mut width = 0;
        for direct in successors.filter(|next| depth(next) == depth(&lowest)) {
            if edges[direct.index()].from != expected_start {
                return None;
            }
            edges[direct.index()].from = junction;
            width += 1;
        }
        if !is_new && widths[lowest.index()] != width {
            return None;
        }
        widths[lowest.index()] = width;
        edges[job.index()].to = junction;
    }
    Some(edges)
}

/// The number of arcs on the longest path to each job.
fn depths(instance: &Instance) -> Vec<u32> {
    let mut depths = vec![0; instance.len()];
    for &job in instance.dag().topological_order() {
        let above = instance.predecessors(job).iter().map(|before| depths[before.index()] + 1);
        depths[job.index()] = above.max().unwrap_or(0);
    }
    depths
}

/// A set of edges that is only ever asked for its last member. The XOR of the ids gives that.
#[derive(Clone, Copy, Default)]
struct EdgeSet {
    len: u32,
    xor: u32,
}

impl EdgeSet {
    fn insert(&mut self, edge: u32) {
        self.len += 1;
        self.xor ^= edge;
    }

    fn remove(&mut self, edge: u32) {
        self.len -= 1;
        self.xor ^= edge;
    }

    fn only(self) -> Option<u32> {
        (self.len == 1).then_some(self.xor)
    }
}

#[derive(Clone, Copy, Default)]
struct Junction {
    entering: EdgeSet,
    leaving: EdgeSet,
}

/// The graph of junctions while it shrinks. No two of its edges are parallel.
struct Reduction<Part> {
    /// Indexed by edge, which has the id of one of its jobs.
    edges: Vec<Edge>,
    parts: Vec<Part>,
    junctions: Vec<Junction>,
    /// The edges that are still in the graph.
    by_ends: HashMap<Edge, u32>,
}

impl<Part: Copy> Reduction<Part> {
    /// Adds an edge, or joins it to the one that is parallel to it.
    fn insert(&mut self, id: u32, composer: &mut impl Compose<Part = Part>) {
        let edge = self.edges[id as usize];
        let twin = *self.by_ends.entry(edge).or_insert(id);
        if twin == id {
            self.junctions[edge.from as usize].leaving.insert(id);
            self.junctions[edge.to as usize].entering.insert(id);
        } else {
            let parts = &mut self.parts;
            parts[twin as usize] = composer.parallel(parts[twin as usize], parts[id as usize]);
        }
    }

    fn remove(&mut self, id: u32) -> Edge {
        let edge = self.edges[id as usize];
        self.by_ends.remove(&edge);
        self.junctions[edge.from as usize].leaving.remove(id);
        self.junctions[edge.to as usize].entering.remove(id);
        edge
    }

    /// Replaces the only two edges of a junction by one, under the id of the early one.
    fn join_in_series(
        &mut self,
        early: u32,
        late: u32,
        composer: &mut impl Compose<Part = Part>,
    ) -> Edge {
        let joined = Edge { from: self.remove(early).from, to: self.remove(late).to };
        let parts = &mut self.parts;
        parts[early as usize] = composer.series(parts[early as usize], parts[late as usize]);
        self.edges[early as usize] = joined;
        self.insert(early, composer);
        joined
    }
}
