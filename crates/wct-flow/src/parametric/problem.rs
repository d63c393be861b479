//! A parametric closure problem as the engines take it.

use super::layer::{Layer, Totals};
use crate::graph::Item;

/// A node's cost and gain, if those of all nodes fit. Every cut copies them, and half the size
/// makes that a good deal quicker.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Narrow {
    pub(super) cost: u32,
    pub(super) gain: u32,
}

/// Finds a node's cost and gain.
#[derive(Clone, Copy)]
pub(super) struct Ledger<'a> {
    /// Those of every node by id, or none if they all are [`Narrow`].
    pub(super) wide: &'a [Totals],
}

impl Ledger<'_> {
    #[inline(always)]
    pub(super) fn of(self, item: &Item<Narrow>) -> Totals {
        let narrow = Totals { cost: item.own.cost.into(), gain: item.own.gain.into() };
        if self.wide.is_empty() { narrow } else { self.wide[item.id as usize] }
    }
}

/// The nodes and their arcs, and the places for the answer.
pub(super) struct Problem<'a> {
    pub(super) items: &'a mut [Item<Narrow>],
    pub(super) arcs: &'a mut [u32],
    pub(super) ledger: Ledger<'a>,
    pub(super) totals: Totals,
    pub(super) order: &'a mut [u32],
    pub(super) layers: &'a mut Vec<Layer>,
}

/// Makes room for `len` items in all.
pub(super) fn grow<T>(buffer: &mut Vec<T>, len: usize) {
    _ = buffer.try_reserve(len.saturating_sub(buffer.len()));
}
