//! The push-relabel engine: the parametric algorithm of Gallo, Grigoriadis and Tarjan (1989).
//!
//! As the ratio of a cut falls, every value rises. No half of an arc opens and no deficit appears,
//! so a run of push-relabel keeps its preflow and its labels, and all its cuts together cost what
//! one does. The same holds for a run on the mirror image as the ratio rises.
//!
//! So a network has two runs, forward and reverse, which take turns on each cut until one has it.
//! The smaller side starts again on a network of its own. The larger side stays on this one: the
//! run for which its ratio moves the right way keeps what it did, finished or not, and the other
//! goes back to where it was. Work that is thrown away is thus within a constant of work that is
//! kept. Once an eighth of the nodes have left, the side that stays starts again too, since each
//! cut pays for the whole network. O(n³) in all.
//!
//! A piece's values are in units of one over its cost plus its gain, so a preflow is scaled to the
//! new unit and rounded. Arcs have no upper limit, which makes any flow a valid one; the excesses
//! are then worked out exactly. In these units a change of ratio raises every value, which nearly
//! always covers the rounding. Where it does not, that run finds its labels afresh.

use super::divide::{Piece, Step, divide_in_parallel};
use super::layer::{Layer, Proof, Totals};
use super::problem::{Narrow, Problem};
use crate::Budget;
use crate::amount::Amount;
use crate::cut::{Habits, is_mirror_better};
use crate::graph::{Graph, Item};
use crate::push_relabel::{Preflow, Topology};
use crate::tree_arc::NONE;
use crate::work::Pause;

/// Passes over the network in a turn of the run that is expected to finish first, and of the other.
const LONG_TURN: u64 = 96;
const SHORT_TURN: u64 = 8;
/// A side starts again once one in this many nodes of its network have left. Any fixed share keeps
/// the bound, since the sizes of the networks then fall geometrically.
const SHED: usize = 8;

pub(super) fn solve(problem: Problem, budget: &mut Budget) {
    // The positive values add up to at most cost times gain, and rounding adds less than 2^32.
    if problem.totals.product(problem.totals) >> 62 == 0 {
        solve_in::<i64>(problem, budget);
    } else {
        solve_in::<i128>(problem, budget);
    }
}

fn solve_in<A: Amount>(problem: Problem, budget: &mut Budget) {
    let Problem { items, arcs, ledger, totals, order, layers } = problem;
    let graph = Graph::new(items, arcs);
    let topology = Topology::new(graph.len(), graph.arc_pairs());
    let nodes = items.iter().map(|item| Entry { id: item.id, own: ledger.of(item) }).collect();
    let flow = Flow { amounts: vec![A::ZERO; topology.halves.len()], unit: totals };
    let network = Network::new(topology, nodes, flow);
    let members = (0..graph.len() as u32).collect();
    let value = |item: &Item<Narrow>| ledger.of(item).value_in::<A>(totals);
    let favourite = match is_mirror_better(graph, value, Habits::FIRST, order) {
        true => Some(Direction::Reverse),
        false => Some(Direction::Forward),
    };
    let whole = PreflowPiece { start: 0, totals, members, network, favourite, order };
    divide_in_parallel(whole, &mut (), layers, budget);
}

#[derive(Clone, Copy)]
struct Entry {
    id: u32,
    own: Totals,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    /// Pushes excess towards deficits. It goes on from a cut to the late side.
    Forward,
    /// Does so in the mirror image. It goes on to the early side.
    Reverse,
}

impl Direction {
    fn opposite(self) -> Self {
        if self == Self::Forward { Self::Reverse } else { Self::Forward }
    }
}

/// The amount on the arc of each half, in the unit of a piece with these totals.
#[derive(Clone)]
struct Flow<A> {
    amounts: Vec<A>,
    unit: Totals,
}

/// A run, as it is kept between two cuts.
struct Kept<A> {
    flow: Flow<A>,
    labels: Vec<u32>,
}

/// The nodes that a piece had when it last started again, and the two runs on them.
struct Network<A> {
    topology: Topology,
    nodes: Vec<Entry>,
    /// The flow of the last cut. A run that has kept nothing yet starts from it.
    latest: Flow<A>,
    /// Indexed by [`Direction`].
    kept: [Option<Kept<A>>; 2],
}

/// A minimum cut of a whole network, and both runs as it left them.
struct Outcome<A> {
    is_early: Vec<bool>,
    winner: Direction,
    runs: [Option<Kept<A>>; 2],
}

impl<A: Amount> Network<A> {
    fn new(topology: Topology, nodes: Vec<Entry>, latest: Flow<A>) -> Self {
        Self { topology, nodes, latest, kept: [None, None] }
    }

    /// Takes up a run at the ratio of `totals`.
    fn resume(&self, direction: Direction, totals: Totals) -> Preflow<'_, A> {
        let kept = self.kept[direction as usize].as_ref();
        let flow = kept.map_or(&self.latest, |kept| &kept.flow);
        let is_mirrored = direction == Direction::Reverse;
        let mut residual = Vec::with_capacity(flow.amounts.len());
        let mut excess = Vec::with_capacity(self.nodes.len());
        for (node, entry) in self.nodes.iter().enumerate() {
            let value: i128 = entry.own.value_in::<A>(totals).into();
            let mut left = if is_mirrored { -value } else { value };
            for half in self.topology.row(node) {
                let amount = rescaled(flow.amounts[half], flow.unit, totals);
                // Flow round a cycle of needs can be of any size, but it cancels in the sum.
                if self.topology.is_forward[half] != is_mirrored {
                    residual.push(A::MAX - amount);
                    left = left.wrapping_sub(amount.into());
                } else {
                    residual.push(amount);
                    left = left.wrapping_add(amount.into());
                }
            }
            excess.push(A::narrow(left));
        }
        let mut run = Preflow::new(&self.topology, residual, excess);
        if let Some(kept) = kept {
            run.keep_labels(&kept.labels);
        }
        run
    }

    fn suspend(&self, run: Preflow<A>, direction: Direction, unit: Totals) -> Kept<A> {
        let mut amounts = run.residual;
        for (left, &is_forward) in amounts.iter_mut().zip(&self.topology.is_forward) {
            if is_forward == (direction == Direction::Forward) {
                *left = A::MAX - *left;
            }
        }
        Kept { flow: Flow { amounts, unit }, labels: run.labels }
    }

    /// Gives the runs turns until one has the cut at the ratio of `totals`.
    fn race(
        &self,
        totals: Totals,
        favourite: Direction,
        budget: &mut Budget,
    ) -> Option<Outcome<A>> {
        let pass = self.topology.pass_work();
        let mut runs = [None, None];
        let mut direction = favourite;
        loop {
            let run = runs[direction as usize].get_or_insert_with(|| {
                budget.spend(2 * pass);
                self.resume(direction, totals)
            });
            let passes = if direction == favourite { LONG_TURN } else { SHORT_TURN };
            match run.run(passes * pass, budget) {
                Err(Pause::Stopped) => return None,
                Err(Pause::SliceOver) => direction = direction.opposite(),
                Ok(()) => break,
            }
        }
        let finished = runs[direction as usize].as_ref()?;
        let is_early = |node| finished.is_cut_off(node) == (direction == Direction::Forward);
        let is_early = (0..self.nodes.len()).map(is_early).collect();
        let runs = [Direction::Forward, Direction::Reverse]
            .map(|each| runs[each as usize].take().map(|run| self.suspend(run, each, totals)));
        Some(Outcome { is_early, winner: direction, runs })
    }

    /// The run that is likely to be quicker: the one in which fewer `members` end up cut off.
    /// Nodes that the latest flow joins tend to go to the side that their total value favours.
    fn favourite(&self, members: &[u32], totals: Totals) -> Direction {
        let mut is_met = vec![false; self.nodes.len()];
        let mut joined = Vec::with_capacity(members.len());
        let mut early = 0;
        for &member in members {
            let first = joined.len();
            let mut meet = |node: u32, joined: &mut Vec<u32>| {
                if !std::mem::replace(&mut is_met[node as usize], true) {
                    joined.push(node);
                }
            };
            meet(member, &mut joined);
            let (mut walked, mut value) = (first, A::ZERO);
            while let Some(&node) = joined.get(walked) {
                walked += 1;
                value += self.nodes[node as usize].own.value_in(totals);
                for half in self.topology.row(node as usize) {
                    if self.latest.amounts[half] != A::ZERO {
                        meet(self.topology.halves[half].head, &mut joined);
                    }
                }
            }
            early += if value > A::ZERO { joined.len() - first } else { 0 };
        }
        if 2 * early > members.len() { Direction::Reverse } else { Direction::Forward }
    }

    /// A network of these nodes alone, with the flow that the last cut left among them.
    fn start_again(&self, members: &[u32]) -> Self {
        let mut numbers = vec![NONE; self.nodes.len()];
        members.iter().zip(0..).for_each(|(&node, number)| numbers[node as usize] = number);
        let (topology, old_places) = self.topology.induced(members, &numbers);
        let nodes = members.iter().map(|&node| self.nodes[node as usize]).collect();
        let amounts = old_places.iter().map(|&half| self.latest.amounts[half as usize]).collect();
        Self::new(topology, nodes, Flow { amounts, unit: self.latest.unit })
    }
}

/// An amount in the unit of a piece with the totals `to`, which is part of one with `from`.
#[inline]
fn rescaled<A: Amount>(amount: A, from: Totals, to: Totals) -> A {
    if amount == A::ZERO {
        return amount;
    }
    let amount = amount.into().unsigned_abs();
    let [old, new] = [from, to].map(|totals| u128::from(totals.cost + totals.gain));
    let scaled = match amount.checked_mul(new) {
        Some(product) => product / old,
        None => amount / old * new + amount % old * new / old,
    };
    A::narrow(scaled as i128)
}

struct PreflowPiece<'a, A> {
    start: u32,
    totals: Totals,
    /// Its nodes in `network`. The others there are in earlier or later pieces.
    members: Vec<u32>,
    network: Network<A>,
    /// Given for the first cut, which has no flow to judge by.
    favourite: Option<Direction>,
    order: &'a mut [u32],
}

impl<A: Amount> Piece for PreflowPiece<'_, A> {
    type Scratch = ();

    fn len(&self) -> usize {
        self.members.len()
    }

    fn cut(self, (): &mut (), budget: &mut Budget) -> Step<Self> {
        if self.totals.is_one_layer(self.len()) {
            return self.into_layer(Proof::OneRatio);
        }
        if !budget.spend(self.network.topology.pass_work()) {
            return self.into_layer(Proof::Unfinished);
        }
        let favourite =
            self.favourite.unwrap_or_else(|| self.network.favourite(&self.members, self.totals));
        let Some(outcome) = self.network.race(self.totals, favourite, budget) else {
            return self.into_layer(Proof::Unfinished);
        };
        // Maximum closures at different ratios are nested, so the cut of the whole network is a
        // cut of this piece too.
        let (early, late): (Vec<u32>, Vec<u32>) =
            self.members.iter().partition(|&&node| outcome.is_early[node as usize]);
        let early_totals: Totals = early.iter().map(|&n| self.network.nodes[n as usize].own).sum();
        if early_totals.value_in::<A>(self.totals) <= A::ZERO {
            return self.into_layer(Proof::OneRatio);
        }
        budget.spend(2 * self.network.topology.pass_work());
        Step::Sides(self.split([early, late], early_totals, outcome))
    }
}

impl<A: Amount> PreflowPiece<'_, A> {
    fn into_layer(self, proof: Proof) -> Step<Self> {
        for (id, &node) in self.order.iter_mut().zip(&self.members) {
            *id = self.network.nodes[node as usize].id;
        }
        let len = self.members.len() as u32;
        Step::Layer(Layer { start: self.start, len, totals: self.totals, proof })
    }

    fn split(self, sides: [Vec<u32>; 2], early_totals: Totals, outcome: Outcome<A>) -> [Self; 2] {
        let Self { start, totals, mut network, order, .. } = self;
        let Outcome { winner, mut runs, .. } = outcome;
        if let Some(finished) = &runs[winner as usize] {
            network.latest = finished.flow.clone();
        }
        let [early, late] = sides;
        let (early_order, late_order) = order.split_at_mut(early.len());
        let late_start = start + early.len() as u32;
        let early = Side { start, totals: early_totals, members: early, order: early_order };
        let late_totals = totals.without(early_totals);
        let late =
            Side { start: late_start, totals: late_totals, members: late, order: late_order };

        let (small, large, goes_on) = match early.members.len() < late.members.len() {
            true => (early, late, Direction::Forward),
            false => (late, early, Direction::Reverse),
        };
        let small = small.start_again(&network);
        if network.nodes.len() - large.members.len() >= network.nodes.len().div_ceil(SHED) {
            return [small, large.start_again(&network)];
        }
        // A run that had no turn stays as it was.
        if let Some(run) = runs[goes_on as usize].take() {
            network.kept[goes_on as usize] = Some(run);
        }
        [small, large.on(network)]
    }
}

/// A side of a cut that has no network yet.
struct Side<'a> {
    start: u32,
    totals: Totals,
    members: Vec<u32>,
    order: &'a mut [u32],
}

impl<'a> Side<'a> {
    fn on<A>(self, network: Network<A>) -> PreflowPiece<'a, A> {
        let Self { start, totals, members, order } = self;
        PreflowPiece { start, totals, members, network, favourite: None, order }
    }

    fn start_again<A: Amount>(mut self, network: &Network<A>) -> PreflowPiece<'a, A> {
        let own = network.start_again(&self.members);
        self.members.iter_mut().zip(0..).for_each(|(node, number)| *node = number);
        self.on(own)
    }
}
