//! The pseudoflow engine: each cut starts from the forest of the one before.
//!
//! No tree crosses a cut, so both sides keep theirs. They are copied back and forth between two
//! buffers, in which each piece owns its own range. A piece is held either as it is or as its
//! mirror image, whichever promises the quicker cut.

use rayon::prelude::*;

use super::copy::Numbered;
use super::divide::{Piece, Step, divide_in_parallel};
use super::greedy;
use super::layer::{Layer, Proof, Totals};
use super::number::Numbering;
use super::problem::{Ledger, Narrow, Problem, grow};
use crate::Budget;
use crate::amount::Amount;
use crate::cut::{Cut, Habits, is_mirror_better, is_worth_judging, maximum_closure};
use crate::graph::{Graph, Item, mirror_items};
use crate::pseudoflow::{Bucket, CLOSED, Node, Space};

/// Touching new pages is slow enough to do on all threads from this many items.
const MIN_PARALLEL_RESIZE: usize = 200_000;
/// The work of a cut, however small.
const CUT_OVERHEAD: u64 = 8;

/// The buffers, kept from one problem to the next.
#[derive(Default)]
pub(super) struct Memory {
    items: Vec<Item<Narrow>>,
    arcs: Vec<u32>,
    labels: Vec<u32>,
    scratch: Scratch,
    narrow: Vec<Node<i64>>,
    wide: Vec<Node<i128>>,
}

/// What a thread uses for one piece after another.
#[derive(Default)]
pub(super) struct Scratch {
    buckets: Vec<Bucket>,
    numbering: Numbering,
}

impl Memory {
    pub(super) fn reserve(&mut self, nodes: usize, arcs: usize) {
        grow(&mut self.items, nodes);
        grow(&mut self.arcs, arcs);
        grow(&mut self.labels, nodes);
        grow(&mut self.scratch.buckets, nodes + 4);
        self.scratch.numbering.reserve(nodes);
        grow(&mut self.narrow, nodes);
        grow(&mut self.wide, nodes);
    }
}

pub(super) fn solve(problem: Problem, memory: &mut Memory, budget: &mut Budget) {
    let Memory { items, arcs, labels, scratch, narrow, wide } = memory;
    let len = problem.items.len();
    let spare = Buffer { items: sized(items, len), arcs: sized(arcs, problem.arcs.len()) };
    let labels = sized(labels, len);
    // The positive values of a piece add up to at most its cost times its gain.
    if i64::try_from(problem.totals.product(problem.totals)).is_ok() {
        solve_in(problem, spare, sized(narrow, len), labels, scratch, budget);
    } else {
        solve_in(problem, spare, sized(wide, len), labels, scratch, budget);
    }
}

#[inline]
fn solve_in<'a, A: Amount>(
    problem: Problem<'a>,
    spare: Buffer<'a>,
    nodes: &'a mut [Node<A>],
    labels: &'a mut [u32],
    scratch: &mut Scratch,
    budget: &mut Budget,
) {
    let Problem { items, arcs, ledger, totals, order, layers } = problem;
    let mut whole = ForestPiece {
        start: 0,
        totals,
        ledger,
        habits: Habits::FIRST,
        buffer: Buffer { items, arcs },
        spare,
        space: Space { nodes, labels, order },
    };
    if greedy::is_worth_planting(whole.buffer.graph(), whole.values()) {
        whole.plant(&mut scratch.numbering, budget);
    }
    divide_in_parallel(whole, scratch, layers, budget);
}

fn sized<T: Clone + Default + Send>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    match len.saturating_sub(buffer.len()) {
        0 => {}
        missing @ MIN_PARALLEL_RESIZE.. => {
            buffer.par_extend(rayon::iter::repeat_n(T::default(), missing));
        }
        _ => buffer.resize(len, T::default()),
    }
    &mut buffer[..len]
}

/// Room for a graph.
struct Buffer<'a> {
    items: &'a mut [Item<Narrow>],
    arcs: &'a mut [u32],
}

impl Buffer<'_> {
    #[inline]
    fn graph(&self) -> Graph<'_, Narrow> {
        Graph::new(self.items, self.arcs)
    }

    #[inline]
    fn split(self, items: usize, arcs: usize) -> [Self; 2] {
        let (items, arcs) = (self.items.split_at_mut(items), self.arcs.split_at_mut(arcs));
        [Self { items: items.0, arcs: arcs.0 }, Self { items: items.1, arcs: arcs.1 }]
    }
}

struct ForestPiece<'a, A> {
    /// Its place in the order of the whole. `space.order` is that range of it.
    start: u32,
    totals: Totals,
    ledger: Ledger<'a>,
    /// In a mirror image the arcs run from the needed node, so that a closure is a late side.
    habits: Habits,
    buffer: Buffer<'a>,
    spare: Buffer<'a>,
    space: Space<'a, A>,
}

impl<A: Amount> Piece for ForestPiece<'_, A> {
    type Scratch = Scratch;

    fn len(&self) -> usize {
        self.space.nodes.len()
    }

    #[inline]
    fn cut(
        mut self,
        Scratch { buckets, numbering }: &mut Scratch,
        budget: &mut Budget,
    ) -> Step<Self> {
        if self.totals.is_one_layer(self.len()) {
            return self.into_layer(Proof::OneRatio);
        }
        let Some(cut) = self.maximum_closure(buckets, budget) else {
            return self.into_layer(Proof::Unfinished);
        };
        match self.space.labels.iter().filter(|&&label| label == CLOSED).count() {
            // A closed subset with the layer's ratio has no value to spare, so no flow could cross
            // its border.
            0 if cut.is_spanned_by_flow(self.space.nodes) => self.into_layer(Proof::Indivisible),
            0 => self.into_layer(Proof::OneRatio),
            size => {
                budget.spend(2 * self.len() as u64);
                Step::Sides(self.split(size, numbering))
            }
        }
    }
}

impl<'a, A: Amount> ForestPiece<'a, A> {
    #[inline]
    fn into_layer(self, proof: Proof) -> Step<Self> {
        for (id, item) in self.space.order.iter_mut().zip(&*self.buffer.items) {
            *id = item.id;
        }
        Step::Layer(Layer { start: self.start, len: self.len() as u32, totals: self.totals, proof })
    }

    /// Each node's value at the piece's own ratio, negated in the mirror.
    #[inline]
    fn values(&self) -> impl Fn(&Item<Narrow>) -> A + Sync + use<'a, A> {
        let (ledger, totals, is_mirrored) = (self.ledger, self.totals, self.habits.is_mirrored);
        move |item| {
            let value: A = ledger.of(item).value_in(totals);
            if is_mirrored { -value } else { value }
        }
    }

    /// A maximum closure. Its nodes are left closed.
    #[inline]
    fn maximum_closure(
        &mut self,
        buckets: &mut Vec<Bucket>,
        budget: &mut Budget,
    ) -> Option<Cut<A>> {
        if !budget.spend(CUT_OVERHEAD) {
            return None;
        }
        if is_worth_judging(self.buffer.graph()) {
            self.choose_direction(budget);
        }
        let (graph, values) = (self.buffer.graph(), self.values());
        let space = self.space.reborrow();
        maximum_closure(graph, values, space, buckets, &mut self.habits, budget)
    }

    /// Turns the piece into its mirror image if that promises the quicker cut.
    fn choose_direction(&mut self, budget: &mut Budget) {
        let (graph, values) = (self.buffer.graph(), self.values());
        let in_degrees = &mut *self.space.labels;
        if !is_mirror_better(graph, values, self.habits, in_degrees) {
            return;
        }
        budget.spend(2 * graph.pass_work());
        let ends = in_degrees;
        graph.transpose(ends, self.spare.arcs);
        std::mem::swap(&mut self.buffer.arcs, &mut self.spare.arcs);
        mirror_items(self.buffer.items, ends);
        self.habits.is_mirrored = !self.habits.is_mirrored;
    }

    /// Starts from a greedy forest, under new numbers that keep each tree together.
    fn plant(&mut self, numbering: &mut Numbering, budget: &mut Budget) {
        let values = self.values();
        greedy::plant(self.buffer.items, self.buffer.arcs, values);
        let Space { labels, order, .. } = &mut self.space;
        numbering.number(
            self.buffer.items.iter().map(|it| it.tree_arc),
            0,
            |_| false,
            labels,
            order,
        );
        Numbered { graph: self.buffer.graph(), labels }.copy_side(
            order,
            0,
            self.spare.items,
            self.spare.arcs,
        );
        std::mem::swap(&mut self.buffer, &mut self.spare);
        budget.spend(4 * self.buffer.graph().pass_work());
    }

    /// The closure of `size` nodes and the rest, as pieces.
    #[inline]
    fn split(self, size: usize, numbering: &mut Numbering) -> [Self; 2] {
        let len = self.len();
        let Self { start, totals, ledger, habits, buffer, spare, space } = self;
        let Space { nodes, labels, order } = space;

        let tree_arcs = buffer.items.iter_mut().zip(&*nodes).map(|(item, node)| {
            item.tree_arc = node.tree_arc;
            node.tree_arc
        });
        numbering.number(tree_arcs, size as u32, |label| label == CLOSED, labels, order);
        let numbered = Numbered { graph: buffer.graph(), labels };
        let (closure, rest) = spare.items.split_at_mut(size);
        let arc_count = numbered.copy_side(&order[..size], 0, closure, spare.arcs);
        numbered.copy_side(&order[size..], size as u32, rest, &mut spare.arcs[arc_count..]);
        let sum = |side: &[Item<Narrow>]| side.iter().map(|item| ledger.of(item)).sum();
        let closure_totals = if 2 * size < len { sum(closure) } else { totals.without(sum(rest)) };

        let [closure_buffer, rest_buffer] = spare.split(size, arc_count);
        let [closure_spare, rest_spare] = buffer.split(size, arc_count);
        let (closure_nodes, rest_nodes) = nodes.split_at_mut(size);
        let (closure_labels, rest_labels) = labels.split_at_mut(size);
        let early_len = if habits.is_mirrored { len - size } else { size };
        let (early_order, late_order) = order.split_at_mut(early_len);
        let mut places = [(start, early_order), (start + early_len as u32, late_order)];
        if habits.is_mirrored {
            places.reverse();
        }
        let [closure_place, rest_place] = places;
        let side = |(start, order), totals, buffer, spare, nodes, labels| {
            let space = Space { nodes, labels, order };
            Self { start, totals, ledger, habits, buffer, spare, space }
        };
        let rest_totals = totals.without(closure_totals);
        [
            side(
                closure_place,
                closure_totals,
                closure_buffer,
                closure_spare,
                closure_nodes,
                closure_labels,
            ),
            side(rest_place, rest_totals, rest_buffer, rest_spare, rest_nodes, rest_labels),
        ]
    }
}
