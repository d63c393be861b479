//! The nodes by label: how many there are of each, and a queue of the strong roots among them.

use super::trees::Trees;
use crate::tree_arc::NONE;

/// Which of the strong roots with the highest label goes next. It decides speed, never the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RootOrder {
    /// Settles one region before the next. Twice as fast where excess finds a deficit nearby.
    Lifo,
    /// Lets excess gather before it moves on. Faster by far where flow has a long way to go.
    Fifo,
}

/// One label. Its queue is linked through the roots' `next`, since a root has no siblings.
#[derive(Clone, Copy)]
pub(crate) struct Bucket {
    count: u32,
    first: u32,
    last: u32,
}

const EMPTY: Bucket = Bucket { count: 0, first: NONE, last: NONE };

pub(super) struct Buckets<'a> {
    buckets: &'a mut Vec<Bucket>,
    /// No root is queued above this label.
    highest: u32,
    pub(super) root_order: RootOrder,
}

impl<'a> Buckets<'a> {
    /// On the buckets of a run that was left, or on none.
    #[inline]
    pub(super) fn over(buckets: &'a mut Vec<Bucket>) -> Self {
        let highest = buckets.len().saturating_sub(1) as u32;
        if buckets.is_empty() {
            buckets.extend([EMPTY; 4]);
        }
        Self { buckets, highest, root_order: RootOrder::Fifo }
    }

    /// Counts more nodes of `label`.
    #[inline(always)]
    pub(super) fn add(&mut self, label: u32, count: u32) {
        if self.buckets.len() <= label as usize {
            self.buckets.resize(label as usize + 1, EMPTY);
        }
        self.buckets[label as usize].count += count;
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, label: u32, count: u32) {
        self.buckets[label as usize].count -= count;
    }

    pub(super) fn clear_count(&mut self, label: u32) {
        self.buckets[label as usize].count = 0;
    }

    /// Whether no node has the label below this one.
    #[inline(always)]
    pub(super) fn is_above_gap(&self, label: u32) -> bool {
        label > 0 && self.buckets[label as usize - 1].count == 0
    }

    #[inline(always)]
    pub(super) fn enqueue<A>(&mut self, trees: &mut Trees<A>, root: u32, label: u32) {
        let bucket = &mut self.buckets[label as usize];
        if bucket.first == NONE {
            trees[root].next = NONE;
            (bucket.first, bucket.last) = (root, root);
        } else if self.root_order == RootOrder::Lifo {
            trees[root].next = std::mem::replace(&mut bucket.first, root);
        } else {
            trees[root].next = NONE;
            trees[std::mem::replace(&mut bucket.last, root)].next = root;
        }
        self.highest = self.highest.max(label);
    }

    /// Takes in the counts and the queues of another band. Its roots come last.
    pub(super) fn absorb<A>(&mut self, trees: &mut Trees<A>, others: &[Bucket]) {
        for (other, label) in others.iter().zip(0..) {
            self.add(label, other.count);
            let bucket = &mut self.buckets[label as usize];
            if other.first == NONE {
                continue;
            } else if bucket.first == NONE {
                bucket.first = other.first;
            } else {
                trees[bucket.last].next = other.first;
            }
            bucket.last = other.last;
            self.highest = self.highest.max(label);
        }
    }

    /// Takes a strong root of the highest label.
    #[inline(always)]
    pub(super) fn dequeue<A>(&mut self, trees: &Trees<A>) -> Option<u32> {
        loop {
            let bucket = &mut self.buckets[self.highest as usize];
            if bucket.first != NONE {
                let next = trees[bucket.first].next;
                trees.prefetch(next);
                return Some(std::mem::replace(&mut bucket.first, next));
            }
            self.highest = self.highest.checked_sub(1)?;
        }
    }
}
