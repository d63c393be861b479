//! The partial order of a graph: what lies before and after each node, and its free pairs.
//!
//! Nodes must be numbered in topological order, which lists their neighbours nearest first.
//!
//! Two nodes are *free* of each other if neither is before the other. Every ordered free pair has a
//! number, found in O(1) by counting bits.

use crate::bits::{self, BitMatrix, WORD};
use crate::{Dag, Reachability};

/// For each word of a row: a word in each of three matrices, and a 32-bit number.
const BYTES_PER_WORD: u64 = 3 * 8 + 4;

/// A partial order on the nodes `0..len`.
#[derive(Clone, Debug)]
pub struct Poset {
    ancestors: Reachability,
    descendants: Reachability,
    /// For each node, the nodes that are free of it.
    free: BitMatrix,
    /// For each word of `free`, how many pairs have a lower number than any in that word.
    pairs_below: Vec<u32>,
    pair_count: u64,
}

impl Poset {
    /// The memory that the matrices of this many nodes take.
    pub fn bytes(len: usize) -> u64 {
        (BYTES_PER_WORD * bits::words_for(len) as u64).saturating_mul(len as u64)
    }

    /// The partial order of `dag`, whose arcs must all run to higher ids. It tells `spend` the work
    /// of each step. `None` if that returns false, or the memory cannot be had.
    pub fn new(dag: &Dag, mut spend: impl FnMut(u64) -> bool) -> Option<Self> {
        debug_assert!(dag.topological_order().is_sorted());
        let len = dag.len();
        let row_words = bits::words_for(len);
        let before = |node| dag.predecessors(node).iter().rev().copied();
        let after = |node| dag.successors(node).iter().copied();
        let ancestors = Reachability::new(dag.nodes(), before, &mut spend)?;
        let descendants = Reachability::new(dag.nodes().rev(), after, &mut spend)?;

        let mut free = BitMatrix::new(len)?;
        let mut pairs_below = Vec::new();
        pairs_below.try_reserve_exact(len * row_words).ok()?;
        pairs_below.resize(len * row_words, 0);
        let mut pair_count = 0;
        for node in 0..len {
            let row = free.row_mut(node);
            let related = ancestors.all(node).iter().zip(descendants.all(node));
            for (word, (above, below)) in row.iter_mut().zip(related) {
                *word = !(above | below);
            }
            bits::remove(row, node);
            let unused_bits = WORD * row_words - len;
            row[row_words - 1] &= u64::MAX >> unused_bits;
            for (word, below) in row.iter().zip(&mut pairs_below[node * row_words..]).rev() {
                *below = pair_count as u32;
                pair_count += u64::from(word.count_ones());
            }
            if !spend(row_words as u64) {
                return None;
            }
        }
        Some(Self { ancestors, descendants, free, pairs_below, pair_count })
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.ancestors.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What lies before each node.
    #[inline]
    pub fn ancestors(&self) -> &Reachability {
        &self.ancestors
    }

    /// What lies after each node.
    #[inline]
    pub fn descendants(&self) -> &Reachability {
        &self.descendants
    }

    /// The set of nodes that are free of `node`.
    #[inline]
    pub fn free(&self, node: usize) -> &[u64] {
        self.free.row(node)
    }

    /// The nodes that are free of `node`, rising.
    #[inline]
    pub fn partners(&self, node: usize) -> impl Iterator<Item = usize> {
        bits::members(self.free(node))
    }

    /// How many ordered pairs are free.
    #[inline]
    pub fn pair_count(&self) -> u64 {
        self.pair_count
    }

    /// The number of the pair "`first` before `second`", if the two are free. Pairs are numbered by
    /// rising first node and falling second, so a pair implies only lower numbers. There must be
    /// fewer than 2^32.
    #[inline]
    pub fn pair(&self, first: usize, second: usize) -> Option<u32> {
        let word = first * bits::words_for(self.len()) + second / WORD;
        let from_second = self.free.words()[word] >> (second % WORD);
        let is_free = from_second & 1 == 1;
        is_free.then(|| self.pairs_below[word] + from_second.count_ones() - 1)
    }

    /// The ends of the stretches of nodes that run strictly one after the other. A stretch ends
    /// where no node so far is free of a later one.
    pub fn series_ends(&self) -> Vec<usize> {
        let mut ends = Vec::new();
        let mut furthest_partner = 0;
        for node in 0..self.len() {
            furthest_partner = furthest_partner.max(bits::last(self.free(node)).unwrap_or(0));
            if furthest_partner <= node {
                ends.push(node + 1);
            }
        }
        ends
    }

    /// The arcs that no path implies, as `(before, after)`.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len()).flat_map(|node| {
            self.descendants.nearest(node).iter().map(move |&next| (node, next as usize))
        })
    }
}
