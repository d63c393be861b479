//! The net under pseudoflow.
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

use super::result::{Transfer, transfers};
use super::seed::{Renumbered, Seeded};
use crate::Budget;
use crate::amount::Amount;
use crate::graph::{Graph, Item};
use crate::pseudoflow::{CLOSED, Pseudoflow};
use crate::push_relabel::{Topology, TwoWay};
use crate::tree_arc::TreeArc;
use crate::work::Pause;

/// Passes in a turn of the seeded run, and of push-relabel, whose work is dearer.
const SEEDED_TURN: u64 = 25;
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

/// The most memory that the rivals take on a graph of this size, with 128-bit amounts.
pub(crate) fn rival_bytes(nodes: usize, arcs: usize) -> u64 {
    320 * nodes as u64 + 72 * arcs as u64
}

pub(super) enum Winner<A> {
    Warm,
    Seeded(Box<Seeded<A>>),
    /// The forest has each node with its tree arc and its label.
    PushRelabel {
        flow: Vec<Transfer<A>>,
        forest: Vec<(u32, TreeArc, u32)>,
    },
}

/// Gives the contenders turns until one is finished. It fails only if the budget runs out.
///
/// How long push-relabel takes hangs on how its ties fall, and the odd run takes a hundred times
/// as long as most. So the race is run in heats of doubling length, and push-relabel starts each
/// afresh on another numbering.
#[cold]
pub(super) fn race<T: Copy, A: Amount>(
    graph: Graph<T>,
    value: &impl Fn(&Item<T>) -> A,
    warm: &mut Pseudoflow<A>,
    budget: &mut Budget,
) -> Result<Winner<A>, Pause> {
    let pass = graph.pass_work();
    let Round { turns, warm_turn } =
        if graph.is_scattered() { Round::SCATTERED } else { Round::USUAL };
    budget.spend(SET_UP * pass);
    let seed =
        Renumbered::from_border(graph, value).unwrap_or_else(|| Renumbered::new(graph, value, 0));
    let mut seeded = Box::new(Seeded::new(seed));
    for heat in 0..u64::BITS {
        if heat == 1
            && let Some(run) = from_either_end(graph, value, &seeded, budget)?
        {
            return Ok(Winner::Seeded(run));
        }
        let input = OnceCell::new();
        let mut push_relabel = None;
        for _round in 0..1_u64 << heat {
            for _turn in 0..turns {
                if is_finished(seeded.run(SEEDED_TURN, budget))? {
                    return Ok(Winner::Seeded(seeded));
                }
                if let Some(roots) = seeded.roots_for_regrowing() {
                    budget.spend(SET_UP * pass);
                    *seeded = seeded.regrown(roots);
                }
                if is_finished(warm.run(warm_turn * pass, budget))? {
                    return Ok(Winner::Warm);
                }
            }
            let PushRelabelInput { topology, values, original_ids } = input.get_or_init(|| {
                budget.spend(SET_UP * pass);
                // From the last node, and then from those at a half, a third and so on of the way.
                match (graph.len() as u32 - 1).checked_div(heat) {
                    None => PushRelabelInput::new(seeded.graph()),
                    Some(root) => {
                        PushRelabelInput::new(Renumbered::new(graph, value, root).graph())
                    }
                }
            });
            let two_way = push_relabel.get_or_insert_with(|| TwoWay::new(topology, values.clone()));
            if is_finished(two_way.run(PUSH_RELABEL_TURN * pass, budget))? {
                return Ok(won_by_push_relabel(two_way, original_ids));
            }
        }
    }
    Err(Pause::Stopped)
}

/// On a thin graph whose values slope, a seed is often quick from one end alone. So each end gets
/// one turn. The last node that a seed meets is an end.
fn from_either_end<T: Copy, A: Amount>(
    graph: Graph<T>,
    value: &impl Fn(&Item<T>) -> A,
    seeded: &Seeded<A>,
    budget: &mut Budget,
) -> Result<Option<Box<Seeded<A>>>, Pause> {
    let mut end = seeded.graph().items[graph.len() - 1].id;
    for _end in 0..2 {
        budget.spend(SET_UP * graph.pass_work());
        let mut run = Box::new(Seeded::new(Renumbered::new(graph, value, end)));
        if is_finished(run.run(SEEDED_TURN, budget))? {
            return Ok(Some(run));
        }
        end = run.graph().items[graph.len() - 1].id;
    }
    Ok(None)
}

/// What push-relabel runs on.
struct PushRelabelInput<A> {
    topology: Topology,
    values: Vec<A>,
    original_ids: Vec<u32>,
}

impl<A: Amount> PushRelabelInput<A> {
    fn new(renumbered: Graph<A>) -> Self {
        let topology = Topology::new(renumbered.len(), renumbered.arc_pairs());
        let (values, original_ids) =
            renumbered.items.iter().map(|item| (item.own, item.id)).unzip();
        Self { topology, values, original_ids }
    }
}

/// Whether a turn ended the run. It fails only if the budget ran out.
fn is_finished(outcome: Result<(), Pause>) -> Result<bool, Pause> {
    match outcome {
        Err(Pause::SliceOver) => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

/// The cut, and for the next cuts a forest of arcs that carry flow. No flow crosses a
/// minimum cut, so no tree does.
fn won_by_push_relabel<A: Amount>(run: &TwoWay<A>, original_ids: &[u32]) -> Winner<A> {
    let len = original_ids.len();
    let original = |node: u32| original_ids[node as usize];
    let has_excess = run.has_excess();
    let mut is_met = vec![false; len];
    let mut forest = Vec::with_capacity(len);
    let mut stack = Vec::new();
    for root in 0..len as u32 {
        if !std::mem::replace(&mut is_met[root as usize], true) {
            stack.push((root, TreeArc::ROOT));
        }
        while let Some((node, tree_arc)) = stack.pop() {
            let label = if has_excess && run.contains(node) { CLOSED } else { 0 };
            forest.push((original(node), tree_arc, label));
            for (child, flow) in run.flows(node) {
                if !std::mem::replace(&mut is_met[child as usize], true) {
                    let is_needed = flow > A::ZERO;
                    let to_parent = if is_needed { TreeArc::down } else { TreeArc::up };
                    stack.push((child, to_parent(original(node))));
                }
            }
        }
    }
    let mut flow = transfers(run, len);
    for sent in &mut flow {
        (sent.from, sent.to) = (original(sent.from), original(sent.to));
    }
    Winner::PushRelabel { flow, forest }
}
