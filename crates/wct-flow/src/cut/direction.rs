//! Whether to solve a problem or its mirror image, in which the arcs are turned round and the
//! values negated. The nodes outside a maximum closure of the one are a maximum closure of the
//! other, so this decides speed and never the result.
//!
//! Pseudoflow scans only strong nodes, and raises those that end in the closure through every
//! label. It is therefore two to five times as fast in the direction in which the closure is small.
//!
//! Excess in a tree that needs no other is *trapped*, and so is a deficit in a tree that no other
//! needs. If more deficit is trapped than excess, the other trees have excess over, and most of
//! them end in the closure. That is a better sign than how many nodes are strong at the start,
//! since the last cut left each of its excesses in some arbitrary tree.
//!
//! On a deep graph there is a better sign still, once a first cut has taken the jobs that little
//! needs: its closures are nearly prefixes of its numbers.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::solve::{Habits, Rivals};
use crate::amount::Amount;
use crate::graph::{Depth, Graph, Item};

/// On fewer nodes, turning the graph round costs more than it saves.
const MIN_MIRROR_NODES: usize = 512;

/// Where the mean tree is larger than this, next to nothing is trapped.
const MOST_NODES_IN_A_TREE: usize = 2000;
/// With a smaller share of strong nodes, the mirror has too many to scan, whatever its closure.
const LEAST_STRONG_SHARE: f64 = 0.4;
/// With this many strong trees for each node there is hardly a forest, and the mirror is better
/// whatever is trapped.
const MOSTLY_STRONG_ROOTS: f64 = 0.6;
/// Turning round costs about three passes, so it takes this many times as much trapped deficit as
/// trapped excess.
const CLEAR_MAJORITY: f64 = 4.0;
/// It also takes this much for the share of the deficit that is trapped, times the odds that a
/// node is strong. The fewer are strong, the more has to be trapped to make the closure large.
const LEAST_EVIDENCE: f64 = 0.006;
/// With fewer nodes for each arc that crosses its end, a prefix is not much like a closure.
const NODES_PER_CROSSING_ARC: usize = 32;

/// Whether the direction can matter enough, and there is something to judge it by. A graph with
/// no more arcs than nodes is close to a forest, which is quickly cut either way. O(n).
pub(crate) fn is_worth_judging<T>(graph: Graph<T>) -> bool {
    let mut roots = graph.items.iter().filter(|item| item.tree_arc.is_root());
    graph.len() >= MIN_MIRROR_NODES
        && graph.arcs.len() > graph.len()
        && roots.nth(graph.len() / MOST_NODES_IN_A_TREE).is_some()
}

/// Guesses whether the mirror has the smaller closure. If so, `in_degrees` is left with how many
/// nodes need each. O(n + m).
pub(crate) fn is_mirror_better<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
    habits: Habits,
    in_degrees: &mut [u32],
) -> bool {
    if habits.rivals != Rivals::Untried
        && graph.depth() != Depth::Other
        && let Some(prefix) = best_prefix(graph, &value, habits.is_mirrored)
    {
        let is_better = (2 * prefix > graph.len()) != habits.is_mirrored;
        if is_better {
            graph.count_in_degrees(in_degrees);
        }
        return is_better;
    }
    let (mut strong_trees, mut strong_nodes) = (0, 0);
    for_each_tree(graph, &value, |nodes, sum| {
        strong_trees += usize::from(sum > A::ZERO);
        strong_nodes += usize::from(sum > A::ZERO) * nodes.len();
    });
    let strong_share = strong_nodes as f64 / graph.len() as f64;
    if strong_share < LEAST_STRONG_SHARE {
        return false;
    }
    graph.count_in_degrees(in_degrees);
    if strong_trees as f64 >= MOSTLY_STRONG_ROOTS * graph.len() as f64 {
        return true;
    }
    let (mut deficit, mut trapped_excess, mut trapped_deficit) = (A::ZERO, A::ZERO, A::ZERO);
    for_each_tree(graph, &value, |nodes, sum| {
        // A tree has one arc fewer than nodes, and any further arc is taken to cross its border.
        let if_only_own = |arcs: u32, amount| {
            select_unpredictable((arcs as usize) < nodes.len(), amount, A::ZERO)
        };
        let arcs_from = graph.first_arc(nodes.end) - graph.first_arc(nodes.start);
        let arcs_to = in_degrees[nodes.clone()].iter().sum();
        deficit -= sum.min(A::ZERO);
        trapped_excess += if_only_own(arcs_from, sum.max(A::ZERO));
        trapped_deficit -= if_only_own(arcs_to, sum.min(A::ZERO));
    });
    let trapped_share = trapped_deficit.to_f64() / deficit.to_f64();
    trapped_deficit.to_f64() > CLEAR_MAJORITY * trapped_excess.to_f64()
        && trapped_share * strong_share > LEAST_EVIDENCE * (1.0 - strong_share)
}

/// The length of the prefix of most value, if few arcs cross its end and most of those lead into it.
/// They need not, since the nodes of a long tree have numbers that say little of their place.
fn best_prefix<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
    is_mirrored: bool,
) -> Option<usize> {
    let (mut sum, mut most, mut prefix) = (A::ZERO, A::ZERO, 0);
    for (item, len) in graph.items.iter().zip(1..) {
        sum += if is_mirrored { -value(item) } else { value(item) };
        if sum > most {
            (most, prefix) = (sum, len);
        }
    }
    let (own, others) = graph.arcs.split_at(graph.first_arc(prefix) as usize);
    let leaving = own.iter().filter(|&&needed| needed as usize >= prefix).count();
    let entering = others.iter().filter(|&&needed| (needed as usize) < prefix).count();
    let is_thin = NODES_PER_CROSSING_ARC * (entering + leaving) < graph.len();
    (prefix > 0 && is_thin && (entering > leaving) != is_mirrored).then_some(prefix)
}

/// Calls `visit` with the nodes of each tree and the sum of their values.
#[inline]
fn for_each_tree<T, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A,
    mut visit: impl FnMut(Range<usize>, A),
) {
    let (mut sum, mut end) = (A::ZERO, graph.len());
    for (node, item) in graph.items.iter().enumerate().rev() {
        sum += value(item);
        // Going backwards, a tree ends at its root.
        if item.tree_arc.is_root() {
            visit(node..end, sum);
            (sum, end) = (A::ZERO, node);
        }
    }
}
