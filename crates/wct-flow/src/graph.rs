//! Nodes and their needs as compressed rows, with a spanning forest to start a cut from.

use crate::tree_arc::TreeArc;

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
        const SAMPLED_NODES: usize = 256;
        const SAMPLED_ARCS: usize = 8;
        const NEAR: u32 = 16_384;
        let some_needs = |node| self.needs(node).iter().copied().take(SAMPLED_ARCS);
        let (mut far, mut all) = (0, 0);
        for node in (1..self.len() as u32).step_by(self.len() / SAMPLED_NODES + 1) {
            for needed in some_needs(node) {
                let mut cached = some_needs(node - 1).chain([node]);
                far += usize::from(cached.all(|other| needed.abs_diff(other) > NEAR));
                all += 1;
            }
        }
        3 * far > all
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
