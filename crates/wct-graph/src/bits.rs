//! Sets of nodes as rows of 64-bit words.
//!
//! The searches unite, intersect and scan such rows in their innermost loops, a word at a time.
//! `bitvec` is measurably slower at that, and serves only where single bits are set and read.

/// The bits in a word.
pub const WORD: usize = 64;

/// The words in a set of the nodes `0..len`.
#[inline]
pub fn words_for(len: usize) -> usize {
    len.div_ceil(WORD)
}

/// The set of these of the nodes `0..len`.
pub fn set_of(len: usize, nodes: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words_for(len)];
    for node in nodes {
        insert(&mut set, node);
    }
    set
}

/// Whether `node` is in `set`.
#[inline]
pub fn contains(set: &[u64], node: usize) -> bool {
    set[node / WORD] >> (node % WORD) & 1 == 1
}

/// Adds `node` to `set`.
#[inline]
pub fn insert(set: &mut [u64], node: usize) {
    set[node / WORD] |= 1 << (node % WORD);
}

/// Takes `node` out of `set`.
#[inline]
pub fn remove(set: &mut [u64], node: usize) {
    set[node / WORD] &= !(1 << (node % WORD));
}

/// Adds the nodes of `other` to `set`.
#[inline]
pub fn unite(set: &mut [u64], other: &[u64]) {
    for (mine, theirs) in set.iter_mut().zip(other) {
        *mine |= theirs;
    }
}

/// Keeps only the nodes of `set` that are in `other`.
#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (mine, theirs) in set.iter_mut().zip(other) {
        *mine &= theirs;
    }
}

/// Takes the nodes of `other` out of `set`.
#[inline]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    for (mine, theirs) in set.iter_mut().zip(other) {
        *mine &= !theirs;
    }
}

/// Whether every node of `set` is in `other`.
#[inline]
pub fn is_subset(set: &[u64], other: &[u64]) -> bool {
    set.iter().zip(other).all(|(mine, theirs)| mine & !theirs == 0)
}

/// Whether no node is in both sets.
#[inline]
pub fn is_disjoint(first: &[u64], second: &[u64]) -> bool {
    first.iter().zip(second).all(|(a, b)| a & b == 0)
}

/// The number of nodes in `set`.
#[inline]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The highest node in `set`.
#[inline]
pub fn last(set: &[u64]) -> Option<usize> {
    let index = set.iter().rposition(|&word| word != 0)?;
    Some(WORD * index + set[index].ilog2() as usize)
}

/// The nodes in `set`, rising.
#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    ones(set.iter().copied())
}

/// The nodes that are in both sets, rising.
#[inline]
pub fn common_members(first: &[u64], second: &[u64]) -> impl Iterator<Item = usize> {
    ones(first.iter().zip(second).map(|(a, b)| a & b))
}

/// The places of the bits that are set in these words, rising.
#[inline]
pub fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            if word == 0 {
                return None;
            }
            let lowest = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(WORD * index + lowest)
        })
    })
}

/// A set of nodes for each node.
#[derive(Clone, Debug)]
pub struct BitMatrix {
    row_words: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    /// `len` empty sets of `len` nodes, or `None` if the n²/8 bytes cannot be had.
    pub fn new(len: usize) -> Option<Self> {
        let row_words = words_for(len);
        let size = row_words.checked_mul(len)?;
        let mut words = Vec::new();
        words.try_reserve_exact(size).ok()?;
        words.resize(size, 0);
        Some(Self { row_words, words })
    }

    /// The set of `node`.
    #[inline]
    pub fn row(&self, node: usize) -> &[u64] {
        &self.words[node * self.row_words..][..self.row_words]
    }

    /// The set of `node`, to change.
    #[inline]
    pub(crate) fn row_mut(&mut self, node: usize) -> &mut [u64] {
        &mut self.words[node * self.row_words..][..self.row_words]
    }

    /// Every row, one after the other.
    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// One step of a transitive closure: `node` reaches `next`, and so all that `next` reaches.
    /// The row of `next` must be complete. False if `node` was known to reach `next` already.
    #[inline]
    pub fn extend_through(&mut self, node: usize, next: usize) -> bool {
        if contains(self.row(node), next) {
            return false;
        }
        let rows = [node, next].map(|row| row * self.row_words..(row + 1) * self.row_words);
        if let Ok([row, beyond]) = self.words.get_disjoint_mut(rows) {
            unite(row, beyond);
            insert(row, next);
        }
        true
    }
}
