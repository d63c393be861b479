//! Sets of groups that can be melded, and give up their lowest or their highest rank.
//!
//! Each set is two skew heaps (Sleator and Tarjan, 1986) over the same groups, one for each end. A
//! group taken from one is only marked, and dropped when it comes to the top of the other.
//! O(log n) amortised.

use super::groups::Group;

/// The index of an empty heap.
const EMPTY: u32 = u32::MAX;

/// Which of a set's two heaps is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Lowest,
    Highest,
}

/// A set of groups.
#[derive(Clone, Copy)]
pub(super) struct Set {
    /// Indexed by [`End`].
    roots: [u32; 2],
}

#[derive(Clone, Copy)]
struct Children {
    left: u32,
    right: u32,
}

struct Node {
    group: Group,
    is_taken: bool,
    /// Indexed by [`End`].
    children: [Children; 2],
}

/// The storage of all sets.
#[derive(Default)]
pub(super) struct Heaps {
    nodes: Vec<Node>,
}

impl Heaps {
    /// A new set of one group.
    pub(super) fn single(&mut self, group: Group) -> Set {
        let root = self.nodes.len() as u32;
        let children = [Children { left: EMPTY, right: EMPTY }; 2];
        self.nodes.push(Node { group, is_taken: false, children });
        Set { roots: [root; 2] }
    }

    /// The union of two sets, which must not be used again.
    pub(super) fn meld(&mut self, a: Set, b: Set) -> Set {
        let merge = |end| self.merge(end, a.roots[end as usize], b.roots[end as usize]);
        Set { roots: [End::Lowest, End::Highest].map(merge) }
    }

    /// The group at this end of the set.
    pub(super) fn peek(&mut self, set: &mut Set, end: End) -> Option<Group> {
        let root = &mut set.roots[end as usize];
        loop {
            let top = self.nodes.get(*root as usize)?;
            if !top.is_taken {
                return Some(top.group);
            }
            let Children { left, right } = top.children[end as usize];
            *root = self.merge(end, left, right);
        }
    }

    /// Takes the group at this end if it is `wanted`.
    pub(super) fn pop_if(
        &mut self,
        set: &mut Set,
        end: End,
        wanted: impl Fn(&Group) -> bool,
    ) -> Option<Group> {
        let group = self.peek(set, end).filter(wanted)?;
        self.nodes[set.roots[end as usize] as usize].is_taken = true;
        Some(group)
    }

    /// The groups that are left in any set.
    pub(super) fn into_groups(self) -> Vec<Group> {
        self.nodes.iter().filter(|node| !node.is_taken).map(|node| node.group).collect()
    }

    /// Merges two heaps along their right paths. Each node on the way swaps its children, which
    /// is what keeps those paths short.
    fn merge(&mut self, end: End, mut top: u32, mut other: u32) -> u32 {
        let mut root = EMPTY;
        let mut parent = EMPTY;
        loop {
            if self.goes_below(end, top, other) {
                std::mem::swap(&mut top, &mut other);
            }
            match self.nodes.get_mut(parent as usize) {
                Some(parent) => parent.children[end as usize].left = top,
                None => root = top,
            }
            if other == EMPTY {
                return root;
            }
            parent = top;
            let children = &mut self.nodes[parent as usize].children[end as usize];
            top = std::mem::replace(&mut children.right, children.left);
        }
    }

    /// Whether the heap `a` belongs under the root of `b`. An empty heap is under any other.
    fn goes_below(&self, end: End, a: u32, b: u32) -> bool {
        if a == EMPTY || b == EMPTY {
            return a == EMPTY;
        }
        let rank = |node: u32| self.nodes[node as usize].group.rank;
        match end {
            End::Lowest => rank(a) > rank(b),
            End::Highest => rank(a) <= rank(b),
        }
    }
}
