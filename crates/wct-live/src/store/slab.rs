//! Values under small numbers.

use std::ops::{Index, IndexMut};

/// The number of a job or a chunk. Once that is gone, the number goes to another.
pub(crate) type Id = u32;

/// No job, no chunk, or no place.
pub(crate) const NONE: u32 = u32::MAX;

/// A value for each id. Only an id that was [`set`](Self::set) may be used as an index.
#[derive(Clone, Debug)]
pub(crate) struct Table<T>(Vec<T>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Default> Table<T> {
    #[inline]
    pub(crate) fn set(&mut self, id: Id, value: T) {
        if id as usize >= self.0.len() {
            self.0.resize_with(id as usize + 1, T::default);
        }
        self[id] = value;
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> Option<&T> {
        self.0.get(id as usize)
    }
}

impl<T> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<Id> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.0[id as usize]
    }
}

impl<T> IndexMut<Id> for Table<T> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.0[id as usize]
    }
}

/// A table that hands out its own ids, the last one freed first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slab<T> {
    values: Table<T>,
    free: Vec<Id>,
}

impl<T: Default> Slab<T> {
    pub(crate) fn len(&self) -> usize {
        self.id_count() - self.free.len()
    }

    /// How many ids have been handed out, whether or not they are free again.
    pub(crate) fn id_count(&self) -> usize {
        self.values.0.len()
    }

    pub(crate) fn insert(&mut self, value: T) -> Id {
        let id = self.free.pop().unwrap_or(self.id_count() as Id);
        self.values.set(id, value);
        id
    }

    pub(crate) fn clear(&mut self) {
        self.values.0.clear();
        self.free.clear();
    }

    pub(crate) fn remove(&mut self, id: Id) -> T {
        self.free.push(id);
        std::mem::take(&mut self.values[id])
    }
}

impl<T> Index<Id> for Slab<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.values[id]
    }
}

impl<T> IndexMut<Id> for Slab<T> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.values[id]
    }
}
