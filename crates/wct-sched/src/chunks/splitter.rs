//! Splits a piece into its chunks.
//!
//! Give each job of a block its value at the block's rank. No closed part has a positive value, so
//! a maximum flow absorbs all excess. A closed part ties with the block exactly if no flow enters
//! it, that is, if no residual arc leaves it. So the chunks are the strongly connected components
//! of the residual graph (Picard and Queyranne, 1980).
//!
//! The blocks come from the parametric solver, after a shift that leaves no weight
//! negative. If those weights would overflow, the piece is cut at its own rank instead, by
//! one cold flow for each cut.

use std::ops::Range;

use wct_flow::{BestClosure, Budget, Closure, Engine, Parametric};

use super::cluster::{Cluster, MOST_JOBS, members};
use super::components::strong_components;
use super::piece::{Groups, Piece};
use crate::{Rank, Shift};

/// Memory for splitting one piece after another.
#[derive(Debug, Default)]
pub struct Splitter {
    parametric: Parametric,
    /// The nodes chunk by chunk, and by rising number within each.
    order: Vec<u32>,
    /// Where each node is in `order`.
    places: Vec<u32>,
    /// Where each block starts in `order`, and then its length.
    block_starts: Vec<u32>,
    /// Where each chunk ends in `order`.
    ends: Vec<u32>,
    work: u64,
}

impl Splitter {
    /// The chunks of the last piece, best first. Each comes after those that it needs.
    pub fn chunks(&self) -> impl Iterator<Item = &[u32]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.order[start as usize..end as usize])
    }

    /// The counted work of the flows for the last piece.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Finds the chunks of any piece.
    pub fn split(&mut self, piece: &Piece) {
        if piece.len() <= MOST_JOBS && self.split_cluster(piece) {
            return;
        }
        self.reset(piece);
        let total = piece.total(piece.nodes());
        if piece.nodes().all(|node| piece.own(node).value_at(total) == 0) {
            self.keep_apart(0..piece.len());
        } else if let Ok(shift) = Shift::of(piece.nodes().map(|node| piece.own(node))) {
            self.split_shifted(piece, shift);
        } else {
            self.cut(piece, 0..piece.len());
        }
    }

    /// Finds the chunks of a piece that is one block.
    pub(crate) fn split_block(&mut self, piece: &Piece) {
        self.reset(piece);
        self.split_ties(piece, 0..piece.len());
    }

    fn split_cluster(&mut self, piece: &Piece) -> bool {
        self.order.clear();
        self.ends.clear();
        self.work = piece.size() as u64;
        let needs = |node| piece.needs(node).iter().fold(0, |set, need| set | 1 << need);
        Cluster::solve(piece.nodes().map(|node| (piece.own(node), needs(node))), |chunk, _| {
            self.order.extend(members(chunk).map(|node| node as u32));
            self.ends.push(self.order.len() as u32);
        })
    }

    fn reset(&mut self, piece: &Piece) {
        self.ends.clear();
        self.work = 0;
        for list in [&mut self.order, &mut self.places] {
            list.clear();
            list.extend(piece.nodes());
        }
    }

    fn split_shifted(&mut self, piece: &Piece, shift: Shift) {
        for node in piece.nodes() {
            let own = piece.own(node);
            let weight = shift.weight(own);
            self.parametric.add_node(own.duration, weight, piece.needs(node).iter().copied());
        }
        let mut budget = Budget::unlimited();
        let outcome = self.parametric.solve(Engine::default(), &mut budget);
        self.work += budget.spent();
        debug_assert_eq!(outcome, Ok(()), "the shifted weights keep within the solver's limits");
        self.sort_by_block(piece);
        for block in 0..self.block_starts.len() - 1 {
            let range = self.block_starts[block] as usize..self.block_starts[block + 1] as usize;
            // The solver's last flow speaks for the block unless a void node has joined it since.
            let layer = self.parametric.layers()[block];
            if layer.is_indivisible() && layer.range().len() == range.len() {
                self.ends.push(range.end as u32);
            } else {
                self.split_ties(piece, range);
            }
        }
    }

    /// Lists the nodes by their layer, by counting. A void node goes to the first layer that it
    /// can, so that nothing depends on where the solver happened to leave it.
    fn sort_by_block(&mut self, piece: &Piece) {
        let (layers, block_of) = (self.parametric.layers(), &mut self.places);
        for (layer, block) in layers.iter().zip(0..) {
            let nodes = &self.parametric.order()[layer.range()];
            nodes.iter().for_each(|&node| block_of[node as usize] = block);
        }
        let starts = &mut self.block_starts;
        starts.clear();
        starts.resize(layers.len() + 1, 0);
        for node in piece.nodes() {
            if piece.own(node).is_void() {
                let earliest = piece.needs(node).iter().map(|&need| block_of[need as usize]).max();
                block_of[node as usize] = earliest.unwrap_or(0);
            }
            starts[block_of[node as usize] as usize] += 1;
        }
        // Each entry becomes the end of its block, and is counted down to its start.
        (1..starts.len()).for_each(|block| starts[block] += starts[block - 1]);
        for node in piece.nodes().rev() {
            let place = &mut starts[self.places[node as usize] as usize];
            *place -= 1;
            self.order[*place as usize] = node;
            self.places[node as usize] = *place;
        }
    }

    /// Splits the block at `range`, without a flow where that is possible.
    fn split_ties(&mut self, piece: &Piece, range: Range<usize>) {
        let nodes = &self.order[range.clone()];
        let total = piece.total(nodes.iter().copied());
        let (mut above, mut below, mut has_void) = (0, 0, false);
        for &node in nodes {
            let value = piece.own(node).value_at(total);
            above += usize::from(value > 0);
            below += usize::from(value < 0);
            has_void |= piece.own(node).is_void();
        }
        // Each of several chunks has jobs on both sides of the rank, or is one job that is on it.
        let has_one_chunk = above + below == nodes.len() && above.min(below) == 1;
        if above == 0 {
            self.keep_apart(range);
        } else if has_one_chunk || (!has_void && is_in_lowest_terms(total)) {
            self.ends.push(range.end as u32);
        } else {
            self.cut(piece, range);
        }
    }

    /// Splits the nodes at `range`, which may be several blocks.
    fn cut(&mut self, piece: &Piece, range: Range<usize>) {
        let mut stack = vec![range];
        while let Some(range) = stack.pop() {
            let best = self.best_closure(piece, range.clone());
            if best.value() > 0 {
                let sides = (0..range.len() as u32).map(|at| (u32::from(!best.contains(at)), at));
                let sides = Groups::new(2, sides);
                let middle = range.start + sides.row(0).len();
                self.rearrange(range.clone(), &sides);
                stack.extend([middle..range.end, range.start..middle]);
                continue;
            }
            let chunks = strong_components(&self.residual_arcs(piece, range.clone(), &best));
            self.rearrange(range.clone(), &chunks);
            let mut end = range.start as u32;
            for chunk in 0..chunks.len() as u32 {
                end += chunks.row(chunk).len() as u32;
                self.ends.push(end);
            }
        }
    }

    /// The best closure of the nodes at `range`, at their own rank.
    fn best_closure(&mut self, piece: &Piece, range: Range<usize>) -> BestClosure {
        let nodes = &self.order[range.clone()];
        let total = piece.total(nodes.iter().copied());
        let mut problem = Closure::new();
        for &node in nodes {
            let needs = self.needs_within(piece, node, range.start);
            problem.add_node(piece.own(node).value_at(total), needs);
        }
        let mut budget = Budget::unlimited();
        let best = problem.solve(&mut budget).expect("the values add up to less than 2^127");
        self.work += budget.spent();
        best
    }

    fn residual_arcs(&self, piece: &Piece, range: Range<usize>, best: &BestClosure) -> Groups {
        let returns: Vec<(u32, u32)> = best.flows().map(|(from, to, _)| (to, from)).collect();
        let needs = self.order[range.clone()].iter().zip(0..).flat_map(|(&node, at)| {
            self.needs_within(piece, node, range.start).map(move |need| (at, need))
        });
        Groups::new(range.len(), needs.chain(returns.iter().copied()))
    }

    /// The places of the needs of `node`, counted from `start`, without those that lie before it.
    fn needs_within(
        &self,
        piece: &Piece,
        node: u32,
        start: usize,
    ) -> impl Iterator<Item = u32> + Clone {
        let place = move |&need: &u32| self.places[need as usize].checked_sub(start as u32);
        piece.needs(node).iter().filter_map(place)
    }

    /// Lists the nodes at `range` group by group. A group holds places within the range.
    fn rearrange(&mut self, range: Range<usize>, groups: &Groups) {
        let nodes = self.order[range.clone()].to_vec();
        let old_places = (0..groups.len() as u32).flat_map(|group| groups.row(group));
        for (node, &old_place) in self.order[range.clone()].iter_mut().zip(old_places) {
            *node = nodes[old_place as usize];
        }
        self.note_places(range);
    }

    fn note_places(&mut self, range: Range<usize>) {
        range.for_each(|place| self.places[self.order[place] as usize] = place as u32);
    }

    /// Makes a chunk of each node at `range`.
    fn keep_apart(&mut self, range: Range<usize>) {
        self.ends.extend(range.map(|place| place as u32 + 1));
    }
}

/// If so, no smaller whole numbers have this ratio, and only void jobs can tie with the block.
fn is_in_lowest_terms(total: Rank) -> bool {
    let (mut divisor, mut remainder) = (total.duration, total.weight.unsigned_abs());
    while remainder > 0 {
        (divisor, remainder) = (remainder, divisor % remainder);
    }
    divisor == 1
}
