//! A parametric closure problem as the engines take it.

use super::layer::{Layer, Totals};
use crate::pseudoflow::TreeArc;

/// A node of a piece. Its arcs end at `end`, and start where those of the node before it end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Item {
    pub(super) own: Totals,
    pub(super) id: u32,
    pub(super) end: u32,
    pub(super) tree_arc: TreeArc,
}

/// The nodes and their arcs, and the places for the answer.
pub(super) struct Problem<'a> {
    pub(super) items: &'a mut [Item],
    pub(super) arcs: &'a mut [u32],
    pub(super) totals: Totals,
    pub(super) order: &'a mut [u32],
    pub(super) layers: &'a mut Vec<Layer>,
}

/// Makes room for `len` items in all.
pub(super) fn grow<T>(buffer: &mut Vec<T>, len: usize) {
    _ = buffer.try_reserve(len.saturating_sub(buffer.len()));
}
