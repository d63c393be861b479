//! Runs pseudoflow from the forest of the last cut, and calls in its rivals if that is slow.

use super::fill::fill_nodes;
use super::race::{Winner, race};
use super::result::Cut;
use crate::Budget;
use crate::amount::Amount;
use crate::graph::{Depth, Graph, Item};
use crate::pseudoflow::{Bands, Bucket, Pseudoflow, RootOrder, Space};
use crate::work::Pause;
use crate::work::parallel::MIN_PARALLEL_PASS_NODES;

/// On fewer nodes, even quadratic work takes no longer than setting up the rivals a few times.
const MIN_RACE_NODES: usize = 256;

/// Passes of head start on a first cut. An ordinary one takes 5 to 30 in all, so it ends unraced.
const FIRST_HEAD_START: u64 = 35;
/// The same on a scattered graph. An ordinary cut there takes 15 with its settling, and each step
/// waits for memory, so a longer wait is dear.
const SCATTERED_HEAD_START: u64 = 10;
/// Passes for each doubling of the nodes, where the rivals were never needed. An ordinary later cut
/// through a giant layer takes up to 100, which this gives to a million nodes.
const HEAD_START_PER_DOUBLING: u64 = 5;
/// Passes where the rivals have won before, and are likely to again: about what it takes to set
/// one up, so that a quick cut is still spared that.
const BEATEN_HEAD_START: u64 = 10;

/// What is known of how a graph is best solved. The sides of a cut inherit it.
#[derive(Clone, Copy)]
pub(crate) struct Habits {
    /// Whether the graph is held as its mirror image.
    pub(crate) is_mirrored: bool,
    pub(crate) rivals: Rivals,
}

impl Habits {
    /// Before the first cut.
    pub(crate) const FIRST: Self = Self { is_mirrored: false, rivals: Rivals::Untried };
}

/// What the rivals have come to in the cuts that made a graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rivals {
    /// There is no memory for them.
    Barred,
    /// This is the first cut.
    Untried,
    /// They have won no cut.
    Needless,
    /// They have won a cut.
    Successful,
}

impl Rivals {
    /// The work before they start, after the settling.
    fn head_start<T>(self, graph: Graph<T>) -> u64 {
        let passes = match self {
            _ if graph.len() < MIN_RACE_NODES => return u64::MAX,
            Self::Barred => return u64::MAX,
            Self::Untried if graph.is_scattered() => SCATTERED_HEAD_START,
            Self::Untried => FIRST_HEAD_START,
            Self::Needless => HEAD_START_PER_DOUBLING * u64::from(graph.len().ilog2()),
            Self::Successful => BEATEN_HEAD_START,
        };
        passes * graph.pass_work()
    }
}

/// A maximum closure of `graph`, starting from its forest. `None` if the budget ran out.
#[inline]
pub(crate) fn maximum_closure<T: Copy + Sync, A: Amount>(
    graph: Graph<T>,
    value: impl Fn(&Item<T>) -> A + Sync,
    mut space: Space<A>,
    buckets: &mut Vec<Bucket>,
    habits: &mut Habits,
    budget: &mut Budget,
) -> Option<Cut<A>> {
    fill_nodes(graph, &value, space.nodes);
    let depth = graph.depth();
    // Nodes mostly need lower numbers, and in the mirror higher ones. It is best to start where the
    // flow does. But through a narrow graph, it is best to clear its way from the other end.
    let is_cleared = depth == Depth::Narrow && habits.rivals != Rivals::Untried;
    let first_roots =
        if habits.is_mirrored != is_cleared { RootOrder::Fifo } else { RootOrder::Lifo };
    let mut warm = if graph.len() < MIN_PARALLEL_PASS_NODES {
        Pseudoflow::new(space.reborrow(), graph.arcs, buckets, first_roots)
    } else {
        let take_turns = depth != Depth::Other && habits.rivals != Rivals::Successful;
        let bands = Bands { graph, first_roots, take_turns, budget: budget.fork(u64::MAX) };
        bands.start(space.reborrow(), buckets)
    };
    let outcome = warm.settle(graph.pass_work(), habits.rivals.head_start(graph), budget);
    let winner = match outcome {
        Ok(()) => Winner::Warm,
        Err(Pause::Stopped) => return None,
        Err(Pause::SliceOver) => race(graph, &value, &mut warm, budget).ok()?,
    };
    habits.rivals = match (&winner, habits.rivals) {
        (Winner::Warm, Rivals::Untried) => Rivals::Needless,
        (Winner::Warm, as_before) => as_before,
        _ => Rivals::Successful,
    };
    match winner {
        Winner::Warm => {}
        Winner::Seeded(run) => run.hand_over(space),
        Winner::PushRelabel { flow, forest } => {
            for (node, tree_arc, label) in forest {
                space.nodes[node as usize].tree_arc = tree_arc;
                space.labels[node as usize] = label;
            }
            return Some(Cut { flow: Some(flow) });
        }
    }
    Some(Cut { flow: None })
}
