//! Which of the strong roots with the highest label goes next. It decides speed, never the result.

/// After this much work for each node, a run that took the newest first takes the oldest.
pub(crate) const PATIENCE: u64 = 96;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    /// Settles one region before the next. Twice as fast where excess finds a deficit nearby.
    Newest,
    /// Lets excess gather before it moves on. Faster where arcs lead anywhere, and by far where
    /// flow has a long way to go.
    Oldest,
}

impl Turn {
    /// Judges a graph by its numbering, given each node's rough value and where its arcs end. The
    /// sum of the values so far is the flow that has to pass a node's number.
    pub(crate) fn for_graph(
        nodes: impl ExactSizeIterator<Item = (f64, u32)>,
        arcs: &[u32],
    ) -> Self {
        let len = nodes.len() as f64;
        let (mut start, mut spans) = (0, 0);
        let (mut passing, mut haul, mut supply) = (0.0_f64, 0.0, 0.0);
        for ((value, end), node) in nodes.zip(0_u32..) {
            let own = &arcs[std::mem::replace(&mut start, end as usize)..end as usize];
            spans += own.iter().map(|&needed| u64::from(node.abs_diff(needed))).sum::<u64>();
            passing += value;
            (haul, supply) = (haul + passing.abs(), supply + value.max(0.0));
        }
        let span = spans as f64 / arcs.len() as f64;
        let arcs_travelled = haul / supply / span;
        if span < len / 8.0 && arcs_travelled < 64.0 { Self::Newest } else { Self::Oldest }
    }
}
