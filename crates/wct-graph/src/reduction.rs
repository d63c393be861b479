//! The transitive reduction: the fewest arcs with the same reachability.
//!
//! An arc is redundant if its head is also reached through another successor. To keep memory
//! linear, the heads are taken in bands of 256 topological places, and one backward sweep for each
//! band finds which of its nodes every earlier node reaches. O(n·m/64) time, O(n + m) space.

use crate::{Dag, NodeId};

const BAND_WORDS: usize = 4;
const BAND: usize = 64 * BAND_WORDS;

impl Dag {
    /// The same order with every redundant arc removed. O(n·m/64) time and linear space.
    pub fn transitive_reduction(&self) -> Dag {
        let order = self.topological_order();
        let mut places = vec![0; self.len()];
        order.iter().enumerate().for_each(|(place, node)| places[node.index()] = place);
        let mut reached = vec![[0u64; BAND_WORDS]; self.len()];
        let mut kept: Vec<(NodeId, NodeId)> = Vec::new();
        for start in (0..self.len()).step_by(BAND) {
            let end = self.len().min(start + BAND);
            // Only tails of arcs into the band are judged, and paths from them stay at or after them.
            let tails = order[start..end].iter().flat_map(|&head| self.predecessors(head));
            let first = tails.map(|tail| places[tail.index()]).min().unwrap_or(end);
            for place in (first..end).rev() {
                let heads = self.successors(order[place]).iter().map(|head| places[head.index()]);
                let mut row = [0; BAND_WORDS];
                for head in heads.clone().filter(|&head| head < end) {
                    row.iter_mut().zip(reached[head]).for_each(|(mine, theirs)| *mine |= theirs);
                }
                for head in heads.filter(|head| (start..end).contains(head)) {
                    let (word, bit) = (&mut row[(head - start) / 64], 1 << (head % 64));
                    if *word & bit == 0 {
                        kept.push((order[place], order[head]));
                    }
                    *word |= bit;
                }
                reached[place] = row;
            }
        }
        self.with_only(&kept)
    }
}
