//! Containers for things that come and go, each known by a small number that is used again.

mod lists;
mod reorder;
mod set;
mod slab;

pub(crate) use lists::{List, Lists};
pub(crate) use reorder::{Arcs, Reorder};
pub(crate) use set::IdSet;
pub(crate) use slab::{Id, NONE, Slab, Table};
