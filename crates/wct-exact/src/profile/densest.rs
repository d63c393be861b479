//! The most valuable k vertices of a small graph, where an edge adds its value if both ends are
//! chosen: the densest k-subgraph.
//!
//! Depth-first branch and bound over the vertices in a fixed order. With r still to choose, each
//! candidate is credited with its own value, its edges to the chosen vertices, and half of its r − 1
//! best edges to other candidates. The r best credits bound the gain (Billionnet and Calmels, 1996).
//! The candidates are always a suffix of the order, so those halves come from a table. O(n) a node.

use std::cmp::Reverse;

/// Vertices with values of either sign, and edges whose values are not negative.
pub(super) struct Graph {
    pub(super) vertices: Vec<i64>,
    /// A symmetric matrix with zeros on its diagonal.
    pub(super) edges: Vec<Vec<i64>>,
}

impl Graph {
    /// The value of the vertices `0..count`.
    pub(super) fn value_of_first(&self, count: usize) -> i64 {
        (0..count).map(|v| self.vertices[v] + self.edges[v][..v].iter().sum::<i64>()).sum()
    }

    /// The same graph, with the vertices first that are likeliest to be among the best `count`.
    fn sorted(&self, count: usize) -> Self {
        let len = self.vertices.len();
        let expected = |v: usize| {
            self.vertices[v] + self.edges[v].iter().sum::<i64>() * count as i64 / len as i64
        };
        let mut order: Vec<usize> = (0..len).collect();
        order.sort_by_cached_key(|&v| Reverse(expected(v)));
        let pick = |values: &[i64]| order.iter().map(|&v| values[v]).collect();
        let edges = order.iter().map(|&v| pick(&self.edges[v])).collect();
        Self { vertices: pick(&self.vertices), edges }
    }
}

/// Some vertices are chosen, and the rest will be chosen from `next` on.
#[derive(Clone, Copy)]
struct Frame {
    next: usize,
    value: i64,
}

/// A search that can be resumed.
pub(super) struct Densest {
    graph: Graph,
    count: usize,
    /// At `(first * count + r) * len + v`: the sum of the r best edges from v to `first..len`.
    best_edges: Vec<i64>,
    /// One frame more than there are chosen vertices.
    stack: Vec<Frame>,
    /// For each frame, what each vertex would add to the chosen ones.
    gains: Vec<i64>,
    /// The value of the best choice that is known.
    pub(super) best: i64,
    /// No choice that was passed over has more value. At the end that bounds them all.
    pub(super) upper: i64,
    /// A subtree is passed over if its bound is at most `enough`, or within `tolerance` of `best`.
    enough: i64,
    tolerance: i64,
}

impl Densest {
    /// `count` must be between 1 and the number of vertices.
    pub(super) fn new(graph: &Graph, count: usize, best: i64, enough: i64, tolerance: i64) -> Self {
        let graph = graph.sorted(count);
        let len = graph.vertices.len();
        let mut best_edges = vec![0; len * count * len];
        for (v, edges) in graph.edges.iter().enumerate() {
            let mut falling: Vec<i64> = Vec::with_capacity(len);
            for first in (0..len).rev() {
                falling.insert(falling.partition_point(|&edge| edge > edges[first]), edges[first]);
                let mut sum = 0;
                for (r, edge) in (1..count).zip(&falling) {
                    sum += edge;
                    best_edges[(first * count + r) * len + v] = sum;
                }
            }
        }
        let mut gains = graph.vertices.clone();
        gains.resize(count * len, 0);
        let stack = vec![Frame { next: 0, value: 0 }];
        Self { graph, count, best_edges, stack, gains, best, upper: best, enough, tolerance }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.stack.is_empty()
    }

    /// Searches up to this many nodes. Returns how many candidates it looked at.
    pub(super) fn run(&mut self, nodes: usize) -> u64 {
        let len = self.graph.vertices.len();
        let mut credits = Vec::with_capacity(len);
        let mut looked_at = 0;
        for _ in 0..nodes {
            let Some(Frame { next, value }) = self.stack.pop() else { break };
            let chosen = self.stack.len();
            let missing = self.count - chosen;
            if len - next < missing {
                continue;
            }
            looked_at += (len - next) as u64;
            // Credits are doubled, so that halves are whole.
            let gains = &self.gains[chosen * len..][next..len];
            let edges = &self.best_edges[(next * self.count + missing - 1) * len..][next..len];
            credits.clear();
            credits.extend(gains.iter().zip(edges).map(|(gain, edges)| 2 * gain + edges));
            let bound = value + sum_of_largest(&mut credits, missing).div_euclid(2);
            // With one vertex to choose the bound is reached.
            if missing == 1 {
                self.best = self.best.max(bound);
            }
            if bound <= self.enough.max(self.best + self.tolerance) {
                self.upper = self.upper.max(bound);
                continue;
            }
            self.stack.push(Frame { next: next + 1, value });
            self.stack.push(Frame { next: next + 1, value: value + gains[0] });
            let (gains, deeper) = self.gains[chosen * len..].split_at_mut(len);
            for v in next + 1..len {
                deeper[v] = gains[v] + self.graph.edges[next][v];
            }
        }
        looked_at
    }
}

fn sum_of_largest(values: &mut [i64], count: usize) -> i64 {
    let first = values.len() - count;
    values.select_nth_unstable(first);
    values[first..].iter().sum()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use wct_benches::strategy::config;

    use super::*;

    proptest! {
        #![proptest_config(config(500))]

        #[test]
        fn the_best_choice_lies_between_the_two_results(
            vertices in vec(-20..10_i64, 1..=8),
            values in vec(0..6_i64, 64),
            count in 1..=8_usize,
            tolerance in 0..3_i64,
        ) {
            let len = vertices.len();
            let count = count.min(len);
            let edge = |a: usize, b: usize| if a == b { 0 } else { values[8 * a.min(b) + a.max(b)] };
            let edges = (0..len).map(|a| (0..len).map(|b| edge(a, b)).collect()).collect();
            let graph = Graph { vertices, edges };
            let value = |set: u32| {
                let chosen = |end: usize| (0..end).filter(move |v| set >> v & 1 == 1);
                let gain = |v| graph.vertices[v] + chosen(v).map(|u| edge(u, v)).sum::<i64>();
                chosen(len).map(gain).sum::<i64>()
            };
            let sets = (0..1_u32 << len).filter(|set| set.count_ones() as usize == count);
            let most = sets.map(value).max().unwrap();
            let mut search = Densest::new(&graph, count, graph.value_of_first(count), i64::MIN, tolerance);
            while !search.is_finished() {
                search.run(3);
            }
            prop_assert!(search.best <= most && most <= search.upper);
            prop_assert!(search.upper <= search.best + tolerance);
        }
    }
}
