//! Which of the strong roots with the highest label goes next. It decides speed, never the result.

use crate::graph::{Graph, Item};

/// Arcs count as local if on average they span less than this share of the nodes.
const LOCAL_SPAN: f64 = 1.0 / 8.0;
/// Flow counts as local if on average it has to pass fewer arcs than this.
const LOCAL_PATH: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RootOrder {
    /// Settles one region before the next. Twice as fast where excess finds a deficit nearby.
    Lifo,
    /// Lets excess gather before it moves on. Faster where arcs lead anywhere, and by far where
    /// flow has a long way to go.
    Fifo,
}

impl RootOrder {
    /// Judges a graph by its numbering, given each node's rough value. O(n + m).
    pub(crate) fn for_graph<T>(graph: Graph<T>, value: impl Fn(&Item<T>) -> f64) -> Self {
        let Graph { items, arcs } = graph;
        let len = items.len() as f64;
        let mut first_arc = 0;
        let mut total_span = 0;
        let mut supply = 0.0;
        // The sum of the values so far is the flow that has to pass this number, so the sum of
        // those sums is flow times the distance that it travels.
        let mut passing = 0.0_f64;
        let mut haul = 0.0;
        for (item, node) in items.iter().zip(0_u32..) {
            let (value, end) = (value(item), item.end);
            let needs = &arcs[first_arc..end as usize];
            first_arc = end as usize;
            total_span += needs.iter().map(|&needed| u64::from(node.abs_diff(needed))).sum::<u64>();
            supply += value.max(0.0);
            passing += value;
            haul += passing.abs();
        }
        let mean_span = total_span as f64 / arcs.len() as f64;
        let mean_path = haul / supply / mean_span;
        if mean_span < LOCAL_SPAN * len && mean_path < LOCAL_PATH { Self::Lifo } else { Self::Fifo }
    }
}
