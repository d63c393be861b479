//! Whether to solve a problem or its mirror image, in which the arcs are turned round and the
//! values negated. The nodes outside a maximum closure of the one are a maximum closure of the
//! other, so this decides speed and never the result.
//!
//! Pseudoflow scans only strong nodes, and raises those that end in the closure through every
//! label. It is therefore two to five times as fast in the direction in which the closure is small.

use crate::amount::Amount;
use crate::graph::{Graph, Item};

/// On fewer nodes, turning the graph round costs more than it saves.
pub(crate) const MIN_MIRROR_NODES: usize = 512;

/// Turning round costs about three passes, so it takes a clear majority of strong nodes.
const CLEAR_PERCENT: usize = 68;
/// Without a forest, the share of strong nodes says nothing if it is between these.
const UNCLEAR_PERCENT: std::ops::RangeInclusive<usize> = 40..=60;

/// Guesses whether the mirror has the smaller closure. `scratch` has an entry for each node.
/// O(n), or O(n + m) without a forest.
pub(crate) fn is_mirror_better<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
    scratch: &mut [u32],
) -> bool {
    let (mut strong, mut trees) = (0, 0);
    let (mut sum, mut size) = (A::ZERO, 0);
    for item in graph.items.iter().rev() {
        sum += value(item);
        size += 1;
        // In preorder, going backwards, a tree ends at its root.
        if item.tree_arc.is_root() {
            strong += if sum > A::ZERO { size } else { 0 };
            trees += 1;
            (sum, size) = (A::ZERO, 0);
        }
    }
    let percent = (100 * strong as u64 / graph.len() as u64) as usize;
    match trees == graph.len() {
        true if UNCLEAR_PERCENT.contains(&percent) => traps_more_deficit(graph, value, scratch),
        true => percent > *UNCLEAR_PERCENT.end(),
        false => percent >= CLEAR_PERCENT,
    }
}

/// Excess on a node that needs nothing stays there, and so does a deficit on a node that nothing
/// needs. If much more deficit is trapped, the other nodes have excess over and mostly end strong.
fn traps_more_deficit<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
    is_needed: &mut [u32],
) -> bool {
    is_needed.fill(0);
    for &needed in graph.arcs {
        is_needed[needed as usize] = 1;
    }
    let (mut excess, mut deficit) = (A::ZERO, A::ZERO);
    let mut first_arc = 0;
    for (item, &is_needed) in graph.items.iter().zip(&*is_needed) {
        if item.end == first_arc {
            excess += value(item).max(A::ZERO);
        }
        if is_needed == 0 {
            deficit -= value(item).min(A::ZERO);
        }
        first_arc = item.end;
    }
    deficit.into() / 2 > excess.into()
}
