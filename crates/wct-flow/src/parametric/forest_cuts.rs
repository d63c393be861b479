//! The pseudoflow engine: each cut starts from the forest of the one before.
//!
//! No tree crosses a cut, so both sides keep theirs. Each side is copied into compact arrays in the
//! preorder of its trees. That drops the arcs across the cut, puts tree neighbours next to each
//! other in memory, and makes the subtree sums for the next cut one backward pass. The copy goes
//! back and forth between two buffers, in which each piece owns its own range.

use super::{Item, Layer, Parametric, Piece, Totals, divide_shared};
use crate::Budget;
use crate::amount::Amount;
use crate::pseudoflow::{Forest, Level, Link, Node};

/// The buffers, kept from one problem to the next.
#[derive(Default)]
pub(super) struct Memory {
    items: Vec<Item>,
    arcs: Vec<u32>,
    labels: Vec<u32>,
    levels: Vec<Level>,
    narrow: Vec<Node<i64>>,
    wide: Vec<Node<i128>>,
}

pub(super) fn solve(problem: &mut Parametric, budget: &mut Budget) {
    let Parametric { items, arcs, totals, order, layers, memory } = problem;
    let len = items.len();
    let spare = Graph { items: sized(&mut memory.items, len), arcs: sized(&mut memory.arcs, arcs.len()) };
    let (graph, labels) = (Graph { items, arcs }, sized(&mut memory.labels, len));
    let (start, totals, levels) = (0, *totals, &mut memory.levels);
    // The positive values of a piece add up to at most its cost times its gain.
    if i64::try_from(totals.product(totals)).is_ok() {
        let nodes = sized(&mut memory.narrow, len);
        let whole = ForestPiece { start, totals, graph, spare, nodes, labels, order };
        divide_shared(whole, levels, layers, budget);
    } else {
        let nodes = sized(&mut memory.wide, len);
        let whole = ForestPiece { start, totals, graph, spare, nodes, labels, order };
        divide_shared(whole, levels, layers, budget);
    }
}

fn sized<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        *buffer = vec![T::default(); len];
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
    start: u32,
    totals: Totals,
    graph: Graph<'a>,
    spare: Graph<'a>,
    nodes: &'a mut [Node<A>],
    labels: &'a mut [u32],
    order: &'a mut [u32],
}

impl<A: Amount> Piece for ForestPiece<'_, A> {
    type Scratch = Vec<Level>;

    fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn cut(
        mut self,
        levels: &mut Vec<Level>,
        layers: &mut Vec<Layer>,
        budget: &mut Budget,
    ) -> Option<[Self; 2]> {
        let size = if self.len() == 1 { Some(0) } else { self.maximum_closure(levels, budget) };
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
    fn maximum_closure(&mut self, levels: &mut Vec<Level>, budget: &mut Budget) -> Option<u32> {
        if !budget.spend(8) {
            return None;
        }
        let mut start = 0;
        for (node, &Item { own, end, link, .. }) in self.nodes.iter_mut().zip(&*self.graph.items) {
            let value =
                A::product(own.gain, self.totals.cost) - A::product(own.cost, self.totals.gain);
            *node = Node::new(value, link, start, end);
            start = end;
        }
        let t0 = std::time::Instant::now(); let w0 = budget.spent(); let n = self.nodes.len(); //X
        let mut forest = Forest::new(self.nodes, self.graph.arcs, self.labels, self.order, levels);
        let size = forest.solve(budget)?;
        if size > 0 {
            forest.number_rest();
        }
        if n > 30000 && std::env::var("TR").is_ok() { eprintln!("n {n} m {start} early {size} work/n {} levels {} {:?}", (budget.spent()-w0)/n as u64, levels.len(), t0.elapsed()); } //X
        Some(size)
    }

    #[inline]
    fn split(mut self, size: usize) -> [Self; 2] {
        let (arcs, totals) = self.copy(0..size, 0);
        self.copy(size..self.len(), arcs);
        let [early, late] = self.spare.split(size, arcs);
        let [early_spare, late_spare] = self.graph.split(size, arcs);
        let (nodes, labels) = (self.nodes.split_at_mut(size), self.labels.split_at_mut(size));
        let order = self.order.split_at_mut(size);
        [
            Self {
                start: self.start,
                totals,
                graph: early,
                spare: early_spare,
                nodes: nodes.0,
                labels: labels.0,
                order: order.0,
            },
            Self {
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

    /// Copies the nodes with these numbers to the spare buffer, and the arcs among them from
    /// `first_arc` on. Returns the number of arcs and the totals.
    #[inline]
    fn copy(&mut self, side: std::ops::Range<usize>, first_arc: usize) -> (usize, Totals) {
        let (items, arcs, base) = (&*self.graph.items, &*self.graph.arcs, side.start as u32);
        let number = |node: u32| Forest::<A>::number(self.labels[node as usize]);
        let new_arcs = &mut self.spare.arcs[first_arc..];
        let (mut end, mut totals) = (0, Totals::default());
        for (&node, copy) in self.order[side.clone()].iter().zip(&mut self.spare.items[side]) {
            let (item, link) = (items[node as usize], self.nodes[node as usize].link);
            let start = if node == 0 { 0 } else { items[node as usize - 1].end };
            for &needed in &arcs[start as usize..item.end as usize] {
                // Written first and kept by counting it: a branch here would be a coin toss.
                let needed = number(needed);
                new_arcs[end] = needed.wrapping_sub(base);
                end += usize::from(needed >= base);
            }
            let link = if link == Link::ROOT { link } else { link.to(number(link.parent()) - base) };
            *copy = Item { end: end as u32, link, ..item };
            totals.cost += item.own.cost;
            totals.gain += item.own.gain;
        }
        (end, totals)
    }
}
