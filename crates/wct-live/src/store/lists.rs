//! Linked lists that tell in O(1) which of two members comes first (Bender, Cole, Demaine,
//! Farach-Colton and Zito, 2002).
//!
//! Labels rise along each list, and a new member takes one between its neighbours'. If none is
//! left, the members in the smallest aligned range of labels that is sparse enough are spread out
//! evenly. An insertion takes O(log n), amortised.

use super::slab::{Id, NONE, Table};

/// Labels stay below 2 to this power.
const LABEL_BITS: u32 = 63;

/// The gap that is left at either end of a list, where halving would soon use up the labels.
const END_GAP: u64 = 1 << 32;

/// The ends of one list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List {
    first: Id,
    last: Id,
}

impl Default for List {
    fn default() -> Self {
        Self { first: NONE, last: NONE }
    }
}

impl List {
    pub(crate) fn is_empty(self) -> bool {
        self.first == NONE
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    label: u64,
    previous: Id,
    next: Id,
}

/// The members of any number of lists. An id is in at most one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    nodes: Table<Node>,
}

impl Lists {
    /// It is valid until the next insertion.
    #[inline]
    pub(crate) fn label(&self, id: Id) -> u64 {
        self.nodes[id].label
    }

    pub(crate) fn iter(&self, list: List) -> impl DoubleEndedIterator<Item = Id> + Clone {
        Walk { lists: self, rest: list }
    }

    pub(crate) fn push(&mut self, list: &mut List, id: Id) {
        self.insert_between(list, list.last, id, NONE);
    }

    pub(crate) fn insert_after(&mut self, list: &mut List, anchor: Id, id: Id) {
        self.insert_between(list, anchor, id, self.nodes[anchor].next);
    }

    pub(crate) fn insert_before(&mut self, list: &mut List, anchor: Id, id: Id) {
        self.insert_between(list, self.nodes[anchor].previous, id, anchor);
    }

    pub(crate) fn remove(&mut self, list: &mut List, id: Id) {
        let Node { previous, next, .. } = self.nodes[id];
        self.join(list, previous, next);
    }

    fn join(&mut self, list: &mut List, previous: Id, next: Id) {
        match previous {
            NONE => list.first = next,
            _ => self.nodes[previous].next = next,
        }
        match next {
            NONE => list.last = previous,
            _ => self.nodes[next].previous = previous,
        }
    }

    fn insert_between(&mut self, list: &mut List, previous: Id, id: Id, next: Id) {
        let low = if previous == NONE { 0 } else { self.label(previous) };
        let high = if next == NONE { 1 << LABEL_BITS } else { self.label(next) };
        let half = (high - low) / 2;
        let label = match (previous, next) {
            (NONE, NONE) => half,
            (NONE, _) => high - half.min(END_GAP),
            (_, NONE) => low + half.min(END_GAP),
            _ => low + half,
        };
        self.nodes.set(id, Node { label, previous, next });
        self.join(list, previous, id);
        self.join(list, id, next);
        if half == 0 {
            self.spread_around(id);
        }
    }

    /// Gives new labels to `id`, which shares its own with a neighbour, and to those near it.
    fn spread_around(&mut self, id: Id) {
        let label = self.label(id);
        let mut crowd = List { first: id, last: id };
        let mut count: u64 = 1;
        for bits in 1..=LABEL_BITS {
            let is_inside = |other: Id| other != NONE && self.label(other) >> bits == label >> bits;
            while is_inside(self.nodes[crowd.first].previous) {
                crowd.first = self.nodes[crowd.first].previous;
                count += 1;
            }
            while is_inside(self.nodes[crowd.last].next) {
                crowd.last = self.nodes[crowd.last].next;
                count += 1;
            }
            // There are fewer than 2^31 members, so the whole range is always sparse enough.
            if count * count <= 1 << bits {
                let (start, gap) = (label >> bits << bits, (1 << bits) / count);
                let mut member = crowd.first;
                for place in 0..count {
                    self.nodes[member].label = start + gap / 2 + place * gap;
                    member = self.nodes[member].next;
                }
                return;
            }
        }
    }
}

#[derive(Clone)]
struct Walk<'a> {
    lists: &'a Lists,
    rest: List,
}

impl Iterator for Walk<'_> {
    type Item = Id;

    fn next(&mut self) -> Option<Id> {
        let id = Some(self.rest.first).filter(|&id| id != NONE)?;
        self.rest.first = self.lists.nodes[id].next;
        if id == self.rest.last {
            self.rest = List::default();
        }
        Some(id)
    }
}

impl DoubleEndedIterator for Walk<'_> {
    fn next_back(&mut self) -> Option<Id> {
        let id = Some(self.rest.last).filter(|&id| id != NONE)?;
        self.rest.last = self.lists.nodes[id].previous;
        if id == self.rest.first {
            self.rest = List::default();
        }
        Some(id)
    }
}

#[test]
fn labels_rise_however_crowded_a_spot_gets() {
    let (mut lists, mut list) = (Lists::default(), List::default());
    let mut rng = fastrand::Rng::with_seed(1);
    let mut plain = vec![0];
    lists.push(&mut list, 0);
    for id in 1..3000 {
        let place = (plain.len() / 2 + rng.usize(..2)).min(plain.len() - 1);
        if rng.bool() {
            lists.insert_before(&mut list, plain[place], id);
            plain.insert(place, id);
        } else {
            lists.insert_after(&mut list, plain[place], id);
            plain.insert(place + 1, id);
        }
        assert!(plain.is_sorted_by(|&a, &b| lists.label(a) < lists.label(b)));
    }
    assert!(lists.iter(list).eq(plain.iter().copied()));
    assert!(lists.iter(list).rev().eq(plain.iter().rev().copied()));
}
