//! Runs pseudoflow, with a net under it.
//!
//! Pseudoflow from the forest of the last cut is nearly always the fastest, but it is quadratic
//! where flow has far to go. So its work is counted, and once that passes a multiple of the size of
//! the graph, two rivals start from nothing and the three take turns. The first to finish gives
//! the cut, which has then cost a fixed multiple at most of the best of them alone.
//!
//! - Pseudoflow from a breadth-first tree is quick on thin graphs, and on boards when it is regrown.
//! - Push-relabel is quick on deep graphs, and has the better worst case: O(n²·√m) in place of
//!   O(n²·m). That bound therefore holds for every cut.

use std::cell::OnceCell;

use rayon::prelude::*;

use super::seed::{Roots, Seeded};
use crate::Budget;
use crate::amount::Amount;
use crate::graph::{Graph, Item};
use crate::pseudoflow::{Bucket, NUMBERED, Node, Pseudoflow, RootOrder, Space};
use crate::push_relabel::{Topology, TwoWay};
use crate::tree_arc::TreeArc;
use crate::work::Pause;
use crate::work::parallel::{MIN_PARALLEL_PASS_NODES, PARALLEL_RUN_NODES};

/// On fewer nodes, even quadratic work takes no longer than setting up the rivals a few times.
const MIN_RACE_NODES: usize = 256;
/// Passes in a turn of the seeded run, and of push-relabel, whose work is dearer.
const SEEDED_TURN: u64 = 22;
const PUSH_RELABEL_TURN: u64 = 15;
/// Passes that it takes to set up a rival.
const SET_UP: u64 = 8;

/// A round of the race: the seeded run and the first take turns, and then push-relabel has one.
struct Round {
    turns: u32,
    /// Passes in a turn of the first run.
    warm_turn: u64,
}

impl Round {
    const USUAL: Self = Self { turns: 2, warm_turn: 35 };
    /// On a scattered graph each step of the first run waits for memory, and the seeded run, which
    /// has a numbering of its own, nearly always wins.
    const SCATTERED: Self = Self { turns: 5, warm_turn: 2 };
}

/// What is known of how a graph is best solved. The sides of a cut inherit it.
#[derive(Clone, Copy)]
pub(crate) struct Habits {
    /// Whether the graph is held as its mirror image.
    pub(crate) is_mirrored: bool,
    pub(crate) rivals: Rivals,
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
    /// The work before they start, after the settling. An ordinary first cut takes 5 to 30 passes
    /// in all, or 15 on a scattered graph, and a later one through a giant block up to 100.
    fn head_start<T>(self, graph: Graph<T>) -> u64 {
        match self {
            _ if graph.len() < MIN_RACE_NODES => u64::MAX,
            Self::Barred => u64::MAX,
            Self::Untried if graph.is_scattered() => 10 * graph.pass_work(),
            Self::Untried => 35 * graph.pass_work(),
            Self::Needless => 5 * u64::from(graph.len().ilog2()) * graph.pass_work(),
            Self::Successful => 10 * graph.pass_work(),
        }
    }
}

/// Flow from a node to one that it needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfer<A> {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) amount: A,
}

/// A maximum closure. Unless it is empty, all nodes are numbered in the [`Space`], its own first,
/// and a forest that does not cross the cut is left there.
pub(crate) struct Cut<A> {
    /// 0 if no closure has a positive value.
    pub(crate) size: u32,
    /// The maximum flow, if it is not the one on that forest.
    flow: Option<Vec<Transfer<A>>>,
}

impl<A: Amount> Cut<A> {
    /// Whether the arcs with flow are known to connect all `nodes` of its space.
    pub(crate) fn is_spanned_by_flow(&self, nodes: &[Node<A>]) -> bool {
        let mut unlinked =
            nodes.iter().filter(|node| node.tree_arc.is_root() || node.flow == A::ZERO);
        self.flow.is_none() && unlinked.nth(1).is_none()
    }

    /// The maximum flow that proves the cut, given the `nodes` of its space.
    pub(crate) fn into_flow(self, nodes: &[Node<A>]) -> Vec<Transfer<A>> {
        let on_tree_arc = |(&Node { flow, tree_arc, .. }, node): (&Node<A>, u32)| {
            let parent = (!tree_arc.is_root() && flow != A::ZERO).then_some(tree_arc.parent())?;
            Some(match tree_arc.is_up() {
                true => Transfer { from: node, to: parent, amount: flow },
                false => Transfer { from: parent, to: node, amount: -flow },
            })
        };
        self.flow.unwrap_or_else(|| nodes.iter().zip(0..).filter_map(on_tree_arc).collect())
    }
}

/// The most memory that the rivals take on a graph of this size, with 128-bit amounts.
pub(crate) fn rival_bytes(nodes: usize, arcs: usize) -> u64 {
    320 * nodes as u64 + 72 * arcs as u64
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
    // Nodes mostly need lower numbers, and in the mirror higher ones. It is best to start where
    // the flow does.
    let first_roots = if habits.is_mirrored { RootOrder::Fifo } else { RootOrder::Lifo };
    let mut warm = Pseudoflow::new(space.reborrow(), graph.arcs, buckets, first_roots);
    let mut outcome = warm.settle(graph.pass_work(), budget);
    if let Err(Pause::SliceOver) = outcome {
        outcome = warm.run(habits.rivals.head_start(graph), budget);
    }
    let winner = match outcome {
        Ok(size) => Winner::Warm { size },
        Err(Pause::Stopped) => return None,
        Err(Pause::SliceOver) => race(graph, &value, &mut warm, budget).ok()?,
    };
    habits.rivals = match (&winner, habits.rivals) {
        (Winner::Warm { .. }, Rivals::Untried) => Rivals::Needless,
        (Winner::Warm { .. }, as_before) => as_before,
        _ => Rivals::Successful,
    };
    match winner {
        Winner::Warm { size } => {
            if size > 0 {
                warm.number_rest();
            }
            Some(Cut { size, flow: None })
        }
        Winner::Seeded { size, copy } => {
            copy.hand_over(space);
            Some(Cut { size, flow: None })
        }
        Winner::PushRelabel { cut, forest } => {
            for (&(node, tree_arc), number) in forest.iter().zip(0..) {
                space.nodes[node as usize].tree_arc = tree_arc;
                space.labels[node as usize] = NUMBERED | number;
                space.order[number as usize] = node;
            }
            Some(cut)
        }
    }
}

#[inline]
fn fill_nodes<T: Sync, A: Amount>(
    graph: Graph<T>,
    value: &(impl Fn(&Item<T>) -> A + Sync),
    nodes: &mut [Node<A>],
) {
    let fill = |first: usize, nodes: &mut [Node<A>]| {
        let mut first_arc = graph.first_arc(first);
        for (node, item) in nodes.iter_mut().zip(&graph.items[first..]) {
            *node = Node::new(value(item), item.tree_arc, first_arc..item.end);
            first_arc = item.end;
        }
    };
    if nodes.len() < MIN_PARALLEL_PASS_NODES {
        return fill(0, nodes);
    }
    let runs = nodes.par_chunks_mut(PARALLEL_RUN_NODES).enumerate();
    runs.for_each(|(run, nodes)| fill(run * PARALLEL_RUN_NODES, nodes));
}

enum Winner<A> {
    Warm { size: u32 },
    Seeded { size: u32, copy: Box<Seeded<A>> },
    PushRelabel { cut: Cut<A>, forest: Vec<(u32, TreeArc)> },
}

/// Gives the contenders turns until one is finished. It fails only if the budget runs out.
///
/// How long push-relabel takes hangs on how its ties fall, and the odd run takes a hundred times
/// as long as most. So the race is run in heats of doubling length, and push-relabel starts each
/// afresh on another numbering.
#[cold]
fn race<T: Copy, A: Amount>(
    graph: Graph<T>,
    value: &impl Fn(&Item<T>) -> A,
    warm: &mut Pseudoflow<A>,
    budget: &mut Budget,
) -> Result<Winner<A>, Pause> {
    let pass = graph.pass_work();
    let Round { turns, warm_turn } =
        if graph.is_scattered() { Round::SCATTERED } else { Round::USUAL };
    budget.spend(SET_UP * pass);
    let mut seeded = Box::new(Seeded::new(graph, value, 0));
    for heat in 0..u64::BITS {
        let network = OnceCell::new();
        let mut push_relabel = None;
        for _round in 0..1_u64 << heat {
            for _turn in 0..turns {
                if let Some(size) = finished(seeded.run(SEEDED_TURN, budget))? {
                    return Ok(Winner::Seeded { size, copy: seeded });
                }
                if let Some(roots) = seeded.roots_for_regrowing() {
                    budget.spend(SET_UP * pass);
                    *seeded = seeded.regrown(roots);
                }
                if let Some(size) = finished(warm.run(warm_turn * pass, budget))? {
                    return Ok(Winner::Warm { size });
                }
            }
            let Network { topology, values, original_ids } = network.get_or_init(|| {
                budget.spend(SET_UP * pass);
                // From the last node, and then from those at a half, a third and so on of the way.
                match (graph.len() as u32 - 1).checked_div(heat) {
                    None => Network::new(seeded.graph()),
                    Some(root) => Network::new(Seeded::new(graph, value, root).graph()),
                }
            });
            let two_way = push_relabel.get_or_insert_with(|| TwoWay::new(topology, values.clone()));
            if finished(two_way.run(PUSH_RELABEL_TURN * pass, budget))?.is_some() {
                return Ok(won_by_push_relabel(two_way, original_ids));
            }
        }
    }
    Err(Pause::Stopped)
}

/// What push-relabel runs on.
struct Network<A> {
    topology: Topology,
    values: Vec<A>,
    original_ids: Vec<u32>,
}

impl<A: Amount> Network<A> {
    fn new(renumbered: Graph<A>) -> Self {
        let topology = Topology::new(renumbered.len(), renumbered.arc_pairs(), drop);
        let (values, original_ids) =
            renumbered.items.iter().map(|item| (item.own, item.id)).unzip();
        Self { topology, values, original_ids }
    }
}

/// The result of a turn, if it has one. It fails only if the budget ran out.
fn finished<R>(outcome: Result<R, Pause>) -> Result<Option<R>, Pause> {
    match outcome {
        Err(Pause::SliceOver) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The cut, and for the next cuts a forest, tree by tree, of arcs that carry flow. No flow crosses a
/// minimum cut, so no tree does.
fn won_by_push_relabel<A: Amount>(run: &TwoWay<A>, original_ids: &[u32]) -> Winner<A> {
    let len = original_ids.len();
    let original = |node: u32| original_ids[node as usize];
    let (inside, outside): (Vec<u32>, Vec<u32>) =
        (0..len as u32).partition(|&node| run.contains(node));
    let mut is_met = vec![false; len];
    let mut forest = Vec::with_capacity(len);
    let mut stack = Vec::new();
    for &root in inside.iter().chain(&outside) {
        if !std::mem::replace(&mut is_met[root as usize], true) {
            stack.push((root, TreeArc::ROOT));
        }
        while let Some((node, tree_arc)) = stack.pop() {
            forest.push((original(node), tree_arc));
            for (child, flow) in run.flows(node) {
                if !std::mem::replace(&mut is_met[child as usize], true) {
                    let needs_child = flow > A::ZERO;
                    stack.push((
                        child,
                        if needs_child {
                            TreeArc::down(original(node))
                        } else {
                            TreeArc::up(original(node))
                        },
                    ));
                }
            }
        }
    }
    let size = if run.has_excess() { inside.len() as u32 } else { 0 };
    let mut flow = transfers(run, len);
    for sent in &mut flow {
        (sent.from, sent.to) = (original(sent.from), original(sent.to));
    }
    Winner::PushRelabel { cut: Cut { size, flow: Some(flow) }, forest }
}

/// The flow of a finished run on `len` nodes.
pub(crate) fn transfers<A: Amount>(run: &TwoWay<A>, len: usize) -> Vec<Transfer<A>> {
    let sent_by = |from| {
        let sent = run.flows(from).filter(|&(_, amount)| amount > A::ZERO);
        sent.map(move |(to, amount)| Transfer { from, to, amount })
    };
    (0..len as u32).flat_map(sent_by).collect()
}
