//! Copies one side of a cut into compact arrays, in the order of its new numbers.
//!
//! That drops the arcs across the cut, puts tree neighbours next to each other in memory, and
//! makes the subtree sums for the next cut one backward pass. O(n + m).

use rayon::prelude::*;

use super::problem::Narrow;
use crate::graph::{Graph, Item};
use crate::unchecked::Unchecked;
use crate::work::parallel::{MIN_PARALLEL_PASS_NODES, PARALLEL_RUN_NODES};

/// How many nodes ahead the copy asks for memory.
const LOOKAHEAD: usize = 16;

/// A piece with its new forest.
pub(super) struct Numbered<'a> {
    pub(super) graph: Graph<'a, Narrow>,
    /// Each node's new number.
    pub(super) labels: &'a [u32],
}

impl Numbered<'_> {
    /// Copies the nodes of `side`, whose numbers start at `base`, and returns their number of
    /// arcs. No arc may lead to a later side. `arcs` has room for all arcs of these nodes.
    #[inline]
    pub(super) fn copy_side(
        &self,
        side: &[u32],
        base: u32,
        items: &mut [Item<Narrow>],
        arcs: &mut [u32],
    ) -> usize {
        // The result is the same either way, and one thread is spared the second copy of the arcs.
        if side.len() < MIN_PARALLEL_PASS_NODES || rayon::current_num_threads() == 1 {
            return self.copy_run(side, base, items, arcs);
        }
        // How many arcs a run keeps is not known beforehand, so they are put in place afterwards.
        let copy_run = |(run, items): (&[u32], &mut [Item<Narrow>])| {
            let mut arcs = vec![0; run.iter().map(|&node| self.graph.needs(node).len()).sum()];
            let kept = self.copy_run(run, base, items, &mut arcs);
            arcs.truncate(kept);
            arcs
        };
        let runs =
            side.par_chunks(PARALLEL_RUN_NODES).zip(items.par_chunks_mut(PARALLEL_RUN_NODES));
        let kept: Vec<Vec<u32>> = runs.map(copy_run).collect();
        let (mut rest, mut end) = (arcs, 0);
        let mut places = Vec::with_capacity(kept.len());
        for run in &kept {
            let place;
            (place, rest) = rest.split_at_mut(run.len());
            places.push((end as u32, place));
            end += run.len();
        }
        let runs = places.into_par_iter().zip(kept).zip(items.par_chunks_mut(PARALLEL_RUN_NODES));
        runs.for_each(|(((start, place), kept), items)| {
            place.copy_from_slice(&kept);
            items.iter_mut().for_each(|item| item.end += start);
        });
        end
    }

    #[inline]
    fn copy_run(
        &self,
        run: &[u32],
        base: u32,
        copies: &mut [Item<Narrow>],
        kept: &mut [u32],
    ) -> usize {
        let (items, arcs) = (Unchecked(self.graph.items), Unchecked(self.graph.arcs));
        let labels = Unchecked(self.labels);
        // Negative for a node of an earlier side.
        let number = |node: u32| labels[node].wrapping_sub(base);
        let mut end = 0;
        for (place, (&node, copy)) in run.iter().zip(copies).enumerate() {
            if let Some(&ahead) = run.get(place + LOOKAHEAD) {
                items.prefetch(ahead);
                arcs.prefetch(items[run[place + LOOKAHEAD / 2]].end.wrapping_sub(1));
            }
            let item = items[node];
            for arc in node.checked_sub(1).map_or(0, |before| items[before].end)..item.end {
                // Written first and kept by counting it: a branch here would be a coin toss.
                let needed = number(arcs[arc]);
                kept[end] = needed;
                end += usize::from(needed.cast_signed() >= 0);
            }
            let mut tree_arc = item.tree_arc;
            if !tree_arc.is_root() {
                tree_arc = tree_arc.with_parent(number(tree_arc.parent()));
            }
            *copy = Item { end: end as u32, tree_arc, ..item };
        }
        end
    }
}
