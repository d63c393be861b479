//! The pseudoflow engine: each cut starts from the forest of the one before.
//!
//! No tree crosses a cut, so both sides keep theirs. Each side is copied into compact arrays in the
//! preorder of its trees. That drops the arcs across the cut, puts tree neighbours next to each
//! other in memory, and makes the subtree sums for the next cut one backward pass. The copy goes
//! back and forth between two buffers, in which each piece owns its own range.

use rayon::prelude::*;

use super::divide::{Piece, divide_in_parallel};
use super::layer::{Layer, Totals};
use super::problem::{Item, Problem, grow};
use crate::Budget;
use crate::amount::Amount;
use crate::pseudoflow::{Bucket, Forest, Node, RootOrder, TreeArc};
use crate::work::parallel::MIN_PARALLEL_JOBS;

/// The passes over a large piece are shared out in runs of this many nodes.
const RUN: usize = 2 * MIN_PARALLEL_JOBS;

/// The buffers, kept from one problem to the next.
#[derive(Default)]
pub(super) struct Memory {
    items: Vec<Item>,
    arcs: Vec<u32>,
    labels: Vec<u32>,
    buckets: Vec<Bucket>,
    narrow: Vec<Node<i64>>,
    wide: Vec<Node<i128>>,
}

impl Memory {
    pub(super) fn reserve(&mut self, nodes: usize, arcs: usize) {
        grow(&mut self.items, nodes);
        grow(&mut self.arcs, arcs);
        grow(&mut self.labels, nodes);
        grow(&mut self.buckets, nodes + 3);
        grow(&mut self.narrow, nodes);
        grow(&mut self.wide, nodes);
    }
}

pub(super) fn solve(problem: Problem, memory: &mut Memory, budget: &mut Budget) {
    let Problem { items, arcs, totals, order, layers } = problem;
    let len = items.len();
    let (cost, gain) = (totals.cost as f64, totals.gain as f64);
    let value = |own: Totals| own.gain as f64 * cost - own.cost as f64 * gain;
    let root_order =
        RootOrder::for_graph(items.iter().map(|item| (value(item.own), item.end)), arcs);
    let spare =
        Graph { items: sized(&mut memory.items, len), arcs: sized(&mut memory.arcs, arcs.len()) };
    let (graph, labels) = (Graph { items, arcs }, sized(&mut memory.labels, len));
    let (start, totals, buckets) = (0, totals, &mut memory.buckets);
    // The positive values of a piece add up to at most its cost times its gain.
    if i64::try_from(totals.product(totals)).is_ok() {
        let nodes = sized(&mut memory.narrow, len);
        let whole = ForestPiece { root_order, start, totals, graph, spare, nodes, labels, order };
        divide_in_parallel(whole, buckets, layers, budget);
    } else {
        let nodes = sized(&mut memory.wide, len);
        let whole = ForestPiece { root_order, start, totals, graph, spare, nodes, labels, order };
        divide_in_parallel(whole, buckets, layers, budget);
    }
}

fn sized<T: Clone + Default + Send>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    match len.saturating_sub(buffer.len()) {
        0 => {}
        // Touching new pages is slow enough to share.
        missing @ 500_000.. => buffer.par_extend(rayon::iter::repeat_n(T::default(), missing)),
        _ => buffer.resize(len, T::default()),
    }
    &mut buffer[..len]
}

struct Graph<'a> {
    items: &'a mut [Item],
    arcs: &'a mut [u32],
}

impl Graph<'_> {
    #[inline]
    fn split(self, items: usize, arcs: usize) -> [Self; 2] {
        let (items, arcs) = (self.items.split_at_mut(items), self.arcs.split_at_mut(arcs));
        [Self { items: items.0, arcs: arcs.0 }, Self { items: items.1, arcs: arcs.1 }]
    }
}

struct ForestPiece<'a, A> {
    root_order: RootOrder,
    start: u32,
    totals: Totals,
    graph: Graph<'a>,
    spare: Graph<'a>,
    nodes: &'a mut [Node<A>],
    labels: &'a mut [u32],
    order: &'a mut [u32],
}

impl<A: Amount> Piece for ForestPiece<'_, A> {
    type Scratch = Vec<Bucket>;

    fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn cut(
        mut self,
        buckets: &mut Vec<Bucket>,
        layers: &mut Vec<Layer>,
        budget: &mut Budget,
    ) -> Option<[Self; 2]> {
        let size = if self.len() == 1 { Some(0) } else { self.maximum_closure(buckets, budget) };
        match size {
            Some(size @ 1..) => {
                budget.spend(2 * self.len() as u64);
                Some(self.split(size as usize))
            }
            _ => {
                let (start, totals, len) = (self.start, self.totals, self.len() as u32);
                self.order.iter_mut().zip(&*self.graph.items).for_each(|(id, item)| *id = item.id);
                layers.push(Layer { start, len, totals, finished: size.is_some() });
                None
            }
        }
    }
}

impl<A: Amount> ForestPiece<'_, A> {
    /// The size of a maximum closure. If it is not empty, all nodes are numbered, its own first.
    #[inline]
    fn maximum_closure(&mut self, buckets: &mut Vec<Bucket>, budget: &mut Budget) -> Option<u32> {
        if !budget.spend(8) {
            return None;
        }
        let (items, totals) = (&*self.graph.items, self.totals);
        let fill = |(run, nodes): (usize, &mut [Node<A>])| {
            let mut start = if run == 0 { 0 } else { items[run * RUN - 1].end };
            for (node, &Item { own, end, tree_arc, .. }) in
                nodes.iter_mut().zip(&items[run * RUN..])
            {
                let value = A::product(own.gain, totals.cost) - A::product(own.cost, totals.gain);
                *node = Node::new(value, tree_arc, std::mem::replace(&mut start, end)..end);
            }
        };
        if items.len() <= 8 * RUN {
            fill((0, self.nodes));
        } else {
            self.nodes.par_chunks_mut(RUN).enumerate().for_each(fill);
        }
        let mut forest = Forest::new(
            self.nodes,
            self.graph.arcs,
            self.labels,
            self.order,
            buckets,
            self.root_order,
        );
        let size = forest.solve(budget)?;
        if size > 0 {
            forest.number_rest();
        }
        Some(size)
    }

    #[inline]
    fn split(mut self, size: usize) -> [Self; 2] {
        let numbered = Numbered { graph: &self.graph, nodes: self.nodes, labels: self.labels };
        let Graph { items, arcs: all_arcs } = &mut self.spare;
        let (order, items) = (self.order.split_at(size), items.split_at_mut(size));
        let (arcs, totals) = numbered.copy_side(order.0, 0, items.0, all_arcs);
        numbered.copy_side(order.1, size as u32, items.1, &mut all_arcs[arcs..]);
        let [early, late] = self.spare.split(size, arcs);
        let [early_spare, late_spare] = self.graph.split(size, arcs);
        let (nodes, labels) = (self.nodes.split_at_mut(size), self.labels.split_at_mut(size));
        let order = self.order.split_at_mut(size);
        [
            Self {
                root_order: self.root_order,
                start: self.start,
                totals,
                graph: early,
                spare: early_spare,
                nodes: nodes.0,
                labels: labels.0,
                order: order.0,
            },
            Self {
                root_order: self.root_order,
                start: self.start + size as u32,
                totals: self.totals.without(totals),
                graph: late,
                spare: late_spare,
                nodes: nodes.1,
                labels: labels.1,
                order: order.1,
            },
        ]
    }
}

/// A piece after its cut, when its labels hold the new numbers.
struct Numbered<'a, A> {
    graph: &'a Graph<'a>,
    nodes: &'a [Node<A>],
    labels: &'a [u32],
}

impl<A: Amount> Numbered<'_, A> {
    /// Copies one side, whose numbers start at `base`. Returns its number of arcs and its totals.
    /// A large side is copied by all threads, in runs whose arcs are then closed up.
    #[inline]
    fn copy_side(
        &self,
        side: &[u32],
        base: u32,
        items: &mut [Item],
        arcs: &mut [u32],
    ) -> (usize, Totals) {
        if side.len() <= 2 * RUN {
            return self.copy(side, base, items, arcs);
        }
        let copy_run = |(run, items): (&[u32], &mut [Item])| {
            let mut arcs = vec![0; run.iter().map(|&node| self.arcs_of(node).len()).sum()];
            let (kept, totals) = self.copy(run, base, items, &mut arcs);
            arcs.truncate(kept);
            (arcs, totals)
        };
        let runs: Vec<_> =
            side.par_chunks(RUN).zip(items.par_chunks_mut(RUN)).map(copy_run).collect();
        let (mut end, mut totals) = (0, Totals::default());
        for ((own_arcs, own_totals), items) in runs.iter().zip(items.chunks_mut(RUN)) {
            items.iter_mut().for_each(|item| item.end += end as u32);
            arcs[end..][..own_arcs.len()].copy_from_slice(own_arcs);
            end += own_arcs.len();
            totals.add(*own_totals);
        }
        (end, totals)
    }

    #[inline]
    fn copy(
        &self,
        run: &[u32],
        base: u32,
        items: &mut [Item],
        arcs: &mut [u32],
    ) -> (usize, Totals) {
        let number = |node: u32| Forest::<A>::number(self.labels[node as usize]);
        let (mut end, mut totals) = (0, Totals::default());
        for (&node, copy) in run.iter().zip(items) {
            for &needed in self.arcs_of(node) {
                // Written first and kept by counting it: a branch here would be a coin toss.
                let needed = number(needed);
                arcs[end] = needed.wrapping_sub(base);
                end += usize::from(needed >= base);
            }
            let (item, tree_arc) =
                (self.graph.items[node as usize], self.nodes[node as usize].tree_arc);
            let tree_arc = if tree_arc == TreeArc::ROOT {
                tree_arc
            } else {
                tree_arc.with_parent(number(tree_arc.parent()) - base)
            };
            *copy = Item { end: end as u32, tree_arc, ..item };
            totals.add(item.own);
        }
        (end, totals)
    }

    #[inline]
    fn arcs_of(&self, node: u32) -> &[u32] {
        let items = &*self.graph.items;
        let start = if node == 0 { 0 } else { items[node as usize - 1].end };
        &self.graph.arcs[start as usize..items[node as usize].end as usize]
    }
}
