//! A set of ids whose order depends only on the calls that made it.

use super::slab::{Id, Table};

/// Adding, removing and asking take O(1), and listing takes the size of the set.
#[derive(Clone, Debug, Default)]
pub(crate) struct IdSet {
    members: Vec<Id>,
    /// One more than the place in `members`, or 0 for an id that is not there.
    places: Table<u32>,
}

impl IdSet {
    /// In the order of arrival, as long as none was removed.
    pub(crate) fn members(&self) -> &[Id] {
        &self.members
    }

    #[inline]
    pub(crate) fn contains(&self, id: Id) -> bool {
        self.places.get(id).is_some_and(|&place| place > 0)
    }

    /// Returns whether `id` is new.
    #[inline]
    pub(crate) fn insert(&mut self, id: Id) -> bool {
        let is_new = !self.contains(id);
        if is_new {
            self.members.push(id);
            self.places.set(id, self.members.len() as u32);
        }
        is_new
    }

    #[inline]
    pub(crate) fn remove(&mut self, id: Id) {
        if !self.members.is_empty() && self.contains(id) {
            let place = std::mem::take(&mut self.places[id]);
            self.members.swap_remove(place as usize - 1);
            if let Some(&moved) = self.members.get(place as usize - 1) {
                self.places[moved] = place;
            }
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Id> {
        let id = self.members.pop()?;
        self.places[id] = 0;
        Some(id)
    }

    pub(crate) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

impl Extend<Id> for IdSet {
    fn extend<I: IntoIterator<Item = Id>>(&mut self, ids: I) {
        for id in ids {
            self.insert(id);
        }
    }
}
