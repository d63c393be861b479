//! Disjoint sets of nodes, with path halving (Tarjan and van Leeuwen, 1984).
//!
//! The caller says which leader survives a union, since the leader often stands for its set in an
//! order. An operation then takes O(log n), amortised.

use crate::NodeId;

/// A partition of the nodes `0..len`. Each set is known by one of its nodes, its leader.
#[derive(Clone, Debug)]
pub struct UnionFind {
    /// A leader is its own parent.
    parents: Vec<NodeId>,
}

impl UnionFind {
    /// Each node in a set of its own.
    pub fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).map(NodeId::new).collect() }
    }

    /// The leader of the set that holds `node`.
    #[inline]
    pub fn leader(&mut self, mut node: NodeId) -> NodeId {
        while self.parents[node.index()] != node {
            let grandparent = self.parents[self.parents[node.index()].index()];
            self.parents[node.index()] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Adds the set that is led by `follower` to the set that holds `node`, whose leader stays.
    #[inline]
    pub fn attach(&mut self, follower: NodeId, node: NodeId) {
        debug_assert_eq!(self.parents[follower.index()], follower, "only a leader is attached");
        self.parents[follower.index()] = node;
    }

    /// Joins the sets that hold these nodes. The lower of their leaders leads.
    #[inline]
    pub fn union(&mut self, first: NodeId, second: NodeId) {
        let (first, second) = (self.leader(first), self.leader(second));
        self.attach(first.max(second), first.min(second));
    }
}
