//! Sets of groups that can be melded, and give up their lowest or their highest rank.
//!
//! Each set is two skew heaps over the same groups, one for each end. A group taken from one is
//! only marked, and dropped when it comes to the top of the other. O(log n) amortised.

use super::groups::Group;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Lowest,
    Highest,
}

/// The roots of a set's two heaps.
#[derive(Clone, Copy)]
pub(super) struct Set([u32; 2]);

struct Entry {
    group: Group,
    taken: bool,
    children: [[u32; 2]; 2],
}

/// The storage of all sets.
#[derive(Default)]
pub(super) struct Heaps(Vec<Entry>);

impl Heaps {
    pub(super) fn single(&mut self, group: Group) -> Set {
        self.0.push(Entry { group, taken: false, children: [[NONE; 2]; 2] });
        Set([self.0.len() as u32 - 1; 2])
    }

    pub(super) fn meld(&mut self, a: Set, b: Set) -> Set {
        Set([End::Lowest, End::Highest]
            .map(|end| self.merge(end, a.0[end as usize], b.0[end as usize])))
    }

    pub(super) fn peek(&mut self, set: &mut Set, end: End) -> Option<Group> {
        let root = &mut set.0[end as usize];
        loop {
            let entry = self.0.get(*root as usize)?;
            if !entry.taken {
                return Some(entry.group);
            }
            let [left, right] = entry.children[end as usize];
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
        self.0[set.0[end as usize] as usize].taken = true;
        Some(group)
    }

    /// The groups that are left in any set.
    pub(super) fn into_groups(self) -> Vec<Group> {
        self.0.iter().filter(|entry| !entry.taken).map(|entry| entry.group).collect()
    }

    fn merge(&mut self, end: End, mut a: u32, mut b: u32) -> u32 {
        let (mut root, mut parent) = (NONE, NONE);
        loop {
            let done = a == NONE || b == NONE;
            let swap = if done {
                a == NONE
            } else {
                (self.0[a as usize].group.rank > self.0[b as usize].group.rank)
                    == (end == End::Lowest)
            };
            if swap {
                (a, b) = (b, a);
            }
            match self.0.get_mut(parent as usize) {
                Some(parent) => parent.children[end as usize][0] = a,
                None => root = a,
            }
            if done {
                return root;
            }
            let children = &mut self.0[a as usize].children[end as usize];
            (parent, a) = (a, children[1]);
            children[1] = children[0];
        }
    }
}
