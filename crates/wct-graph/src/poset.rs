//! The partial order of a graph: its closure, its reduction, and its free pairs.
//!
//! Nodes must be numbered in topological order. Then a node's neighbours are met nearest first, and
//! one that is already reached when it is met is implied by a path. So one pass gives both the
//! closure and the reduction (Goralčíková and Koubek, 1979). O(n·m/64).
//!
//! Two nodes are *free* of each other if neither is before the other. Every ordered free pair has a
//! number, found in O(1) by counting bits.

use smallvec::SmallVec;

use crate::bits::{self, BitMatrix, WORD};
use crate::{Dag, NodeId};

/// Few nodes have more nearest neighbours than fit in the space of an empty `Vec`.
type Nearest = SmallVec<[u32; 4]>;

/// For each word of a row: a word in each of three matrices, and a 32-bit number.
const BYTES_PER_WORD: u64 = 3 * 8 + 4;

/// The nodes that each node reaches in one direction.
#[derive(Clone, Debug)]
pub struct Reach {
    all: BitMatrix,
    nearest: Vec<Nearest>,
}

impl Reach {
    /// `nodes` come after all that they reach, and their `neighbours` come nearest first.
    fn new<'a, N: ExactSizeIterator<Item = &'a NodeId>>(
        nodes: impl ExactSizeIterator<Item = NodeId>,
        neighbours: impl Fn(NodeId) -> N,
        spend: &mut impl FnMut(u64) -> bool,
    ) -> Option<Self> {
        let row_words = bits::words_for(nodes.len());
        let mut all = BitMatrix::new(nodes.len())?;
        let mut nearest = vec![Nearest::new(); nodes.len()];
        for node in nodes {
            let nearest = &mut nearest[node.index()];
            let neighbours = neighbours(node);
            let arcs = neighbours.len();
            for next in neighbours {
                if all.extend_through(node.index(), next.index()) {
                    nearest.push(next.get());
                }
            }
            // A pass over four words of a row takes about as long as one arc.
            let passes = 2 + nearest.len();
            if !spend((8 + arcs + passes * row_words / 4) as u64) {
                return None;
            }
        }
        Some(Self { all, nearest })
    }

    /// Everything that `node` reaches, without itself.
    #[inline]
    pub fn all(&self, node: usize) -> &[u64] {
        self.all.row(node)
    }

    /// What `node` reaches by an arc that no path implies.
    #[inline]
    pub fn nearest(&self, node: usize) -> &[u32] {
        &self.nearest[node]
    }
}

/// A partial order on the nodes `0..len`.
#[derive(Clone, Debug)]
pub struct Poset {
    ancestors: Reach,
    descendants: Reach,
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
        let ancestors =
            Reach::new(dag.nodes(), |node| dag.predecessors(node).iter().rev(), &mut spend)?;
        let descendants =
            Reach::new(dag.nodes().rev(), |node| dag.successors(node).iter(), &mut spend)?;

        let mut free = BitMatrix::new(len)?;
        let mut pairs_below = vec![0; len * row_words];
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
        self.ancestors.nearest.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What lies before each node.
    #[inline]
    pub fn ancestors(&self) -> &Reach {
        &self.ancestors
    }

    /// What lies after each node.
    #[inline]
    pub fn descendants(&self) -> &Reach {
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
        let rows = self.descendants.nearest.iter().enumerate();
        rows.flat_map(|(node, row)| row.iter().map(move |&next| (node, next as usize)))
    }
}
