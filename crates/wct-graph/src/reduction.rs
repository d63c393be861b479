//! The transitive reduction: the fewest arcs with the same reachability (Aho, Garey and Ullman, 1972).
//!
//! An arc is redundant if its head is also reached through another successor. To keep memory
//! linear, the heads are taken in bands of 256 topological places, and one backward sweep for each
//! band finds which of its nodes every earlier node reaches. O(n·m/64) time, O(n + m) space.

use std::ops::Range;

use crate::bits::{self, WORD};
use crate::{Dag, NodeId};

const BAND_WORDS: usize = 4;
const BAND: usize = WORD * BAND_WORDS;

impl Dag {
    /// The same order with every redundant arc removed. O(n·m/64) time and linear space.
    pub fn transitive_reduction(&self) -> Dag {
        let mut places = vec![0; self.len()];
        for (place, node) in self.topological_order().iter().enumerate() {
            places[node.index()] = place;
        }
        let reached = vec![[0; BAND_WORDS]; self.len()];
        let mut sweep = Sweep { dag: self, places, reached, kept: Vec::new() };
        for start in (0..self.len()).step_by(BAND) {
            sweep.keep_arcs_into(start..self.len().min(start + BAND));
        }
        self.with_only(&sweep.kept)
    }
}

struct Sweep<'a> {
    dag: &'a Dag,
    /// Each node's place in the topological order.
    places: Vec<usize>,
    /// For each place, which places of the current band it reaches.
    reached: Vec<[u64; BAND_WORDS]>,
    kept: Vec<(NodeId, NodeId)>,
}

impl Sweep<'_> {
    /// Keeps those arcs into the places of `band` that no path implies.
    fn keep_arcs_into(&mut self, band: Range<usize>) {
        let order = self.dag.topological_order();
        let place_of = |node: &NodeId| self.places[node.index()];
        // Only tails of arcs into the band are judged, and paths from them stay at or after them.
        let tails = order[band.clone()].iter().flat_map(|&head| self.dag.predecessors(head));
        let first_tail = tails.map(place_of).min().unwrap_or(band.end);
        for tail in (first_tail..band.end).rev() {
            let heads = self.dag.successors(order[tail]).iter().map(place_of);
            // First what paths of two or more arcs reach. An arc to anything else is needed.
            let mut reached = [0; BAND_WORDS];
            for head in heads.clone().filter(|&head| head < band.end) {
                bits::unite(&mut reached, &self.reached[head]);
            }
            for head in heads.filter(|head| band.contains(head)) {
                if !bits::contains(&reached, head - band.start) {
                    bits::insert(&mut reached, head - band.start);
                    self.kept.push((order[tail], order[head]));
                }
            }
            self.reached[tail] = reached;
        }
    }
}
