//! A first forest for a scattered graph, where each merger of pseudoflow waits for memory.
//!
//! Each node in turn pays its excess into the deepest deficits among the nodes that it needs. Of the
//! two, the one that is used up hangs below the other, so all that is left is at the roots and no
//! path is ever walked. That makes most of the mergers, from memory that is asked for ahead. O(n + m).

use crate::amount::Amount;
use crate::graph::{Graph, Item};
use crate::tree_arc::TreeArc;
use crate::unchecked::Unchecked;

/// How many arcs ahead it asks for memory.
const LOOKAHEAD: usize = 32;
/// A node fills no more deficits than this, since it scans its arcs for each.
const MOST_FILLED: usize = 8;

/// Whether most arcs of a scattered graph lead from an excess to a deficit, as from deliverables to
/// work. Elsewhere the trees stay too small to pay for their copy, and a forest needs no help.
pub(super) fn is_worth_planting<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
) -> bool {
    let value = |node: u32| value(&graph.items[node as usize]);
    let pays = |&[node, needed]: &[u32; 2]| value(node) > A::ZERO && value(needed) < A::ZERO;
    graph.is_scattered()
        && graph.arcs.len() > graph.len()
        && 4 * graph.sampled_arcs().filter(pays).count() > 3 * graph.sampled_arcs().count()
}

/// Sets the tree arcs of `items`, which are all roots. A parent may then have any number.
pub(super) fn plant<T, A: Amount>(
    items: &mut [Item<T>],
    arcs: &[u32],
    value: impl Fn(&Item<T>) -> A,
) {
    let mut excesses = Vec::from_iter(items.iter().map(value));
    let mut excesses = Unchecked(&mut excesses[..]);
    for node in (0..items.len() as u32).rev() {
        let start = node.checked_sub(1).map_or(0, |before| items[before as usize].end) as usize;
        let end = items[node as usize].end as usize;
        for &ahead in &arcs[start.saturating_sub(LOOKAHEAD)..end.saturating_sub(LOOKAHEAD)] {
            excesses.prefetch(ahead);
        }
        for _ in 0..MOST_FILLED {
            if excesses[node] <= A::ZERO {
                break;
            }
            let deepest = arcs[start..end].iter().copied().min_by_key(|&needed| excesses[needed]);
            let Some(needed) = deepest.filter(|&needed| excesses[needed] < A::ZERO) else { break };
            let sum = excesses[node] + excesses[needed];
            let (child, tree_arc) = if sum > A::ZERO {
                (needed, TreeArc::down(node))
            } else {
                (node, TreeArc::up(needed))
            };
            items[child as usize].tree_arc = tree_arc;
            (excesses[child], excesses[tree_arc.parent()]) = (A::ZERO, sum);
        }
    }
}
