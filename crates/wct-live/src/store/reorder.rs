//! Mends a topological order for one arc that runs against it, by a search from both ends (after
//! Haeupler, Kavitha, Mathew, Sen and Tarjan, 2012).
//!
//! Only members between the two ends are in the way. Either all of them that the head leads to
//! move behind the tail, or all that lead to the tail move ahead of the head. The two searches take
//! turns, an arc at a time, so the cost is that of the smaller. Every arc that ran with the order
//! still does afterwards. Arcs that run against it are ignored.

use super::lists::{List, Lists};
use super::set::IdSet;
use super::slab::{Id, NONE};

/// A directed graph on the members of a list. An arc that leaves the list is given as [`NONE`]
/// rather than skipped, so that it takes its turn.
pub(crate) trait Arcs {
    fn successors(&self, id: Id) -> impl Iterator<Item = Id>;
    fn predecessors(&self, id: Id) -> impl Iterator<Item = Id>;
}

/// Memory for the two searches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reorder {
    forward: Tree,
    backward: Tree,
    /// The arcs looked at so far, by all calls.
    pub(crate) work: u64,
}

impl Reorder {
    /// Puts `first` before `second` in `list`.
    ///
    /// # Errors
    ///
    /// A shortest path from `second` to `first`, if there is one. Nothing has moved then.
    pub(crate) fn put_before(
        &mut self,
        lists: &mut Lists,
        list: &mut List,
        arcs: &impl Arcs,
        [first, second]: [Id; 2],
    ) -> Result<(), Vec<Id>> {
        if first == second {
            return Err(vec![first]);
        }
        let (low, high) = (lists.label(second), lists.label(first));
        if high < low {
            return Ok(());
        }
        let finished = {
            let follows = |from, to| (lists.label(from)..=high).contains(&lists.label(to));
            let precedes = |from, to| (low..=lists.label(from)).contains(&lists.label(to));
            let mut forward = Search::new(&mut self.forward, second, |id| arcs.successors(id));
            let mut backward = Search::new(&mut self.backward, first, |id| arcs.predecessors(id));
            loop {
                self.work += 2;
                if !forward.step(follows) {
                    break Side::Forward;
                }
                if forward.tree.newest() == first {
                    return Err(forward.tree.path_to_root().into_iter().rev().collect());
                }
                if !backward.step(precedes) {
                    break Side::Backward;
                }
                if backward.tree.newest() == second {
                    return Err(backward.tree.path_to_root());
                }
            }
        };
        match finished {
            Side::Forward => {
                for &id in self.forward.in_list_order(lists).iter().rev() {
                    lists.remove(list, id);
                    lists.insert_after(list, first, id);
                }
            }
            Side::Backward => {
                for id in self.backward.in_list_order(lists) {
                    lists.remove(list, id);
                    lists.insert_before(list, second, id);
                }
            }
        }
        Ok(())
    }
}

enum Side {
    Forward,
    Backward,
}

/// What a search has reached, in that order.
#[derive(Clone, Debug, Default)]
struct Tree {
    reached: IdSet,
    /// For each of those, the place of the one that it was reached from.
    parents: Vec<u32>,
}

impl Tree {
    fn newest(&self) -> Id {
        self.reached.members().last().copied().unwrap_or(NONE)
    }

    /// From the newest member back to where the search began.
    fn path_to_root(&self) -> Vec<Id> {
        let parent = |&place: &usize| (place > 0).then(|| self.parents[place] as usize);
        let places = std::iter::successors(Some(self.parents.len() - 1), parent);
        places.map(|place| self.reached.members()[place]).collect()
    }

    fn in_list_order(&self, lists: &Lists) -> Vec<Id> {
        let mut members = self.reached.members().to_vec();
        members.sort_unstable_by_key(|&id| lists.label(id));
        members
    }
}

/// A breadth-first search that can pause after any arc.
struct Search<'a, Neighbours, Rest> {
    tree: &'a mut Tree,
    neighbours: Neighbours,
    /// The place in the tree of the member whose arcs are being followed.
    current: usize,
    rest: Rest,
}

impl<'a, Neighbours: Fn(Id) -> Rest, Rest: Iterator<Item = Id>> Search<'a, Neighbours, Rest> {
    fn new(tree: &'a mut Tree, root: Id, neighbours: Neighbours) -> Self {
        tree.reached.clear();
        tree.reached.insert(root);
        tree.parents.clear();
        tree.parents.push(NONE);
        Self { tree, current: 0, rest: neighbours(root), neighbours }
    }

    /// Looks at one arc, and follows it if `is_in_the_way`. Returns false once none is left.
    fn step(&mut self, is_in_the_way: impl Fn(Id, Id) -> bool) -> bool {
        if let Some(to) = self.rest.next() {
            let from = self.tree.reached.members()[self.current];
            if to != NONE && is_in_the_way(from, to) && self.tree.reached.insert(to) {
                self.tree.parents.push(self.current as u32);
            }
            return true;
        }
        self.current += 1;
        let Some(&next) = self.tree.reached.members().get(self.current) else { return false };
        self.rest = (self.neighbours)(next);
        true
    }
}
