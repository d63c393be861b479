//! Nodes and their needs as compressed rows, with a spanning forest to start a cut from.

use crate::tree_arc::TreeArc;

/// A graph is judged by this many nodes, and this many arcs of each.
const SAMPLED_NODES: usize = 256;
const SAMPLED_ARCS: usize = 8;

/// How many arcs it takes to cross the numbers of a large graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// A hundred or more, so that few arcs leave a band.
    Deep,
    /// Thousands, so that one stream carries the flow.
    Narrow,
    Other,
}

/// A node. Its arcs end at `end`, and start where those of the node before it end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Item<T> {
    /// What its value is worked out from.
    pub(crate) own: T,
    /// Its number in the whole problem.
    pub(crate) id: u32,
    pub(crate) end: u32,
    /// The nodes are numbered tree by tree, and a parent has a lower number.
    pub(crate) tree_arc: TreeArc,
}

pub(crate) struct Graph<'a, T> {
    pub(crate) items: &'a [Item<T>],
    pub(crate) arcs: &'a [u32],
}

// Derived, these would ask the same of `T`.
impl<T> Copy for Graph<'_, T> {}

impl<T> Clone for Graph<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T> Graph<'a, T> {
    /// `arcs` may go on past the last item's.
    #[inline]
    pub(crate) fn new(items: &'a [Item<T>], arcs: &'a [u32]) -> Self {
        Self { items, arcs: &arcs[..items.last().map_or(0, |last| last.end as usize)] }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    /// About the work of one pass over the nodes and their arcs.
    #[inline]
    pub(crate) fn pass_work(&self) -> u64 {
        (self.items.len() + self.arcs.len() / 4) as u64
    }

    #[inline]
    pub(crate) fn first_arc(&self, node: usize) -> u32 {
        node.checked_sub(1).map_or(0, |before| self.items[before].end)
    }

    #[inline]
    pub(crate) fn needs(&self, node: u32) -> &'a [u32] {
        &self.arcs[self.first_arc(node as usize) as usize..self.items[node as usize].end as usize]
    }

    /// Whether a third of the arcs lead further than the cache reaches, both from their node and
    /// from what the node before it needs. A mine's arcs are long, but run side by side. It is
    /// judged by a sample, in O(1).
    pub(crate) fn is_scattered(&self) -> bool {
        const NEAR: u32 = 16_384;
        let is_far = |&[node, needed]: &[u32; 2]| {
            let mut cached = self.needs(node - 1).iter().take(SAMPLED_ARCS).chain([&node]);
            cached.all(|&other| needed.abs_diff(other) > NEAR)
        };
        self.len() > NEAR as usize
            && 3 * self.sampled_arcs().filter(is_far).count() > self.sampled_arcs().count()
    }

    /// It is judged by how far three arcs in four reach in a sample, in O(1).
    #[inline]
    pub(crate) fn depth(&self) -> Depth {
        const LEAST_NODES: usize = 100_000;
        /// Shorter arcs make a strip, on which bands only delay the rivals.
        const LEAST_REACH: usize = 20;
        if self.len() < LEAST_NODES {
            return Depth::Other;
        }
        let mut lengths = Vec::from_iter(self.sampled_arcs().map(|[a, b]| a.abs_diff(b) as usize));
        lengths.sort_unstable();
        let reach = lengths.get(lengths.len() * 3 / 4).filter(|&&reach| reach >= LEAST_REACH);
        match reach.map(|reach| self.len() / reach) {
            Some(2000..) => Depth::Narrow,
            Some(100..) => Depth::Deep,
            _ => Depth::Other,
        }
    }

    /// Some arcs of nodes that are spread evenly, from the second on, each as `[needing, needed]`.
    pub(crate) fn sampled_arcs(&self) -> impl Iterator<Item = [u32; 2]> {
        let needs =
            |node| self.needs(node).iter().take(SAMPLED_ARCS).map(move |&needed| [node, needed]);
        (1..self.len() as u32).step_by(self.len() / SAMPLED_NODES + 1).flat_map(needs)
    }

    /// Every arc as `[needing, needed]`.
    pub(crate) fn arc_pairs(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        let needs = |node| self.needs(node).iter().map(move |&needed| [node, needed]);
        (0..self.len() as u32).flat_map(needs)
    }

    /// Writes into `degrees` how many nodes need each node. O(n + m).
    pub(crate) fn count_in_degrees(&self, degrees: &mut [u32]) {
        degrees.fill(0);
        for &needed in self.arcs {
            degrees[needed as usize] += 1;
        }
    }

    /// Writes the rows of the graph whose arcs are all turned round: into `arcs` the nodes that
    /// need each node, and over its in-degree in `ends` where its row ends. O(n + m).
    pub(crate) fn transpose(&self, ends: &mut [u32], arcs: &mut [u32]) {
        let mut start = 0;
        for count in &mut *ends {
            start += std::mem::replace(count, start);
        }
        // Each row's start moves on as the row is filled, and comes to rest at its end.
        let mut first_arc = 0;
        for (item, node) in self.items.iter().zip(0..) {
            for &needed in &self.arcs[first_arc..item.end as usize] {
                let place = &mut ends[needed as usize];
                arcs[*place as usize] = node;
                *place += 1;
            }
            first_arc = item.end as usize;
        }
    }
}

/// Makes `items` those of the transposed graph, given the `ends` of its rows.
pub(crate) fn mirror_items<T>(items: &mut [Item<T>], ends: &[u32]) {
    for (item, &end) in items.iter_mut().zip(ends) {
        item.end = end;
        item.tree_arc = item.tree_arc.mirrored();
    }
}
