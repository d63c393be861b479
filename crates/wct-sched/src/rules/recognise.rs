//! Recognises a series-parallel graph, after Valdes, Tarjan and Lawler.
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

/// Edges into and out of a junction. The ids are XORed together, which names the edge once only
/// one is left.
#[derive(Clone, Copy, Default)]
struct Junction {
    counts: [u32; 2],
    edges: [u32; 2],
}

/// The junctions at which each job starts and ends. Junction j is the one whose lowest successor is
/// job j; the two after the jobs are the start and the end of the whole graph.
fn edges(instance: &Instance) -> Option<Vec<[u32; 2]>> {
    let len = instance.len();
    let mut depths = vec![0_u32; len];
    for &job in instance.dag().topological_order() {
        let above = instance.predecessors(job).iter().map(|before| depths[before.index()] + 1);
        depths[job.index()] = above.max().unwrap_or(0);
    }
    let (start, end) = (len as u32, len as u32 + 1);
    let mut edges = vec![[start, end]; len];
    let mut fans = vec![0; len];
    for job in instance.jobs() {
        let successors = instance.successors(job).iter();
        let Some(lowest) = successors.clone().min_by_key(|next| depths[next.index()]) else {
            continue;
        };
        let direct = successors.filter(|next| depths[next.index()] == depths[lowest.index()]);
        // The first job to end at a junction settles its successors. All others must have the same.
        let (is_new, mut fan) = (fans[lowest.index()] == 0, 0);
        for next in direct {
            let tail = std::mem::replace(&mut edges[next.index()][0], lowest.get());
            if tail != if is_new { start } else { lowest.get() } {
                return None;
            }
            fan += 1;
        }
        if std::mem::replace(&mut fans[lowest.index()], fan) != fan && !is_new {
            return None;
        }
        edges[job.index()][1] = lowest.get();
    }
    Some(edges)
}

/// Composes all jobs into one part, and says whether the graph allowed it.
pub(super) fn compose<C: Compose>(instance: &Instance, composer: &mut C) -> bool {
    let Some(edges) = edges(instance) else { return false };
    let mut graph = Reduction {
        junctions: vec![Junction::default(); instance.len() + 2],
        between: HashMap::with_capacity(instance.len()),
        parts: instance.jobs().map(|job| composer.job(job)).collect(),
        edges,
    };
    instance.jobs().for_each(|job| graph.insert(job.get(), composer));
    let mut pending: Vec<u32> = (0..instance.len() as u32).collect();
    while let Some(junction) = pending.pop() {
        let Junction { counts, edges: [late, early] } = graph.junctions[junction as usize];
        if counts == [1, 1] {
            let ends = [graph.remove(early)[0], graph.remove(late)[1]];
            let parts = &mut graph.parts;
            parts[early as usize] = composer.series(parts[early as usize], parts[late as usize]);
            graph.edges[early as usize] = ends;
            graph.insert(early, composer);
            pending.extend(ends);
        }
    }
    graph.between.len() <= 1
}

struct Reduction<Part> {
    edges: Vec<[u32; 2]>,
    parts: Vec<Part>,
    junctions: Vec<Junction>,
    between: HashMap<[u32; 2], u32>,
}

impl<Part: Copy> Reduction<Part> {
    /// Adds an edge, or joins it to the one that is parallel to it.
    fn insert(&mut self, edge: u32, composer: &mut impl Compose<Part = Part>) {
        let twin = *self.between.entry(self.edges[edge as usize]).or_insert(edge);
        if twin == edge {
            self.count(edge, 1);
        } else {
            let parts = &mut self.parts;
            parts[twin as usize] = composer.parallel(parts[twin as usize], parts[edge as usize]);
        }
    }

    fn remove(&mut self, edge: u32) -> [u32; 2] {
        self.between.remove(&self.edges[edge as usize]);
        self.count(edge, -1);
        self.edges[edge as usize]
    }

    fn count(&mut self, edge: u32, change: i32) {
        for (side, junction) in self.edges[edge as usize].into_iter().enumerate() {
            let junction = &mut self.junctions[junction as usize];
            junction.counts[side] = junction.counts[side].wrapping_add_signed(change);
            junction.edges[side] ^= edge;
        }
    }
}
