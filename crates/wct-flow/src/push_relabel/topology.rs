//! The arcs of a residual network, without their capacities. Each arc has two halves, one in the
//! row of either end.

use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub(crate) struct HalfArc {
    pub(crate) head: u32,
    /// Where the other half is.
    pub(crate) twin: u32,
}

pub(crate) struct Topology {
    offsets: Vec<u32>,
    pub(crate) halves: Vec<HalfArc>,
    /// For each half, whether it runs the way of its arc.
    pub(crate) is_forward: Vec<bool>,
}

impl Topology {
    /// The network of `[tail, head]` arcs on `len` nodes. O(n + m).
    pub(crate) fn new(len: usize, arcs: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        let mut offsets = vec![0_u32; len + 1];
        arcs.clone().flatten().for_each(|end| offsets[end as usize + 1] += 1);
        for node in 0..len {
            offsets[node + 1] += offsets[node];
        }
        let mut halves = vec![HalfArc::default(); offsets[len] as usize];
        let mut is_forward = vec![false; halves.len()];
        let mut next_place = offsets.clone();
        arcs.for_each(|[tail, head]| {
            let [forward, backward] = [tail, head].map(|end| {
                next_place[end as usize] += 1;
                next_place[end as usize] - 1
            });
            halves[forward as usize] = HalfArc { head, twin: backward };
            halves[backward as usize] = HalfArc { head: tail, twin: forward };
            is_forward[forward as usize] = true;
        });
        Self { offsets, halves, is_forward }
    }

    /// The number of nodes.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// About the work of one pass over the nodes and their arcs.
    #[inline]
    pub(crate) fn pass_work(&self) -> u64 {
        (self.len() + self.halves.len() / 2) as u64
    }

    /// The halves that leave `node`.
    #[inline]
    pub(crate) fn row(&self, node: usize) -> Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    /// The network on some of the nodes, and for each of its halves where that is here. `numbers`
    /// gives those nodes their places in `nodes`, and all others a higher number. Linear in them
    /// and their arcs.
    pub(crate) fn induced(&self, nodes: &[u32], numbers: &[u32]) -> (Self, Vec<u32>) {
        let mut offsets = Vec::with_capacity(nodes.len() + 1);
        let mut old_places = Vec::new();
        offsets.push(0);
        for &node in nodes {
            let row = self.row(node as usize).map(|half| half as u32);
            let head_of = |half: u32| self.halves[half as usize].head as usize;
            old_places.extend(row.filter(|&half| (numbers[head_of(half)] as usize) < nodes.len()));
            offsets.push(old_places.len() as u32);
        }
        let renumbered = |&old_place: &u32| {
            let HalfArc { head, twin } = self.halves[old_place as usize];
            let head = numbers[head as usize];
            // A row keeps its order, so the twin is found by bisection.
            let (start, end) = (offsets[head as usize], offsets[head as usize + 1]);
            let before =
                old_places[start as usize..end as usize].partition_point(|&old| old < twin);
            HalfArc { head, twin: start + before as u32 }
        };
        let halves = old_places.iter().map(renumbered).collect();
        let is_forward = old_places.iter().map(|&old| self.is_forward[old as usize]).collect();
        (Self { offsets, halves, is_forward }, old_places)
    }
}
