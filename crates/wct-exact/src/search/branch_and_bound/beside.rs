//! What branch and bound offers to another method that works beside it, on its cores.

use wct_sched::JobId;

use super::{BranchAndBound, ROOT};
use crate::search::cores::NewCore;
use crate::search::tree::{Node, Shape};

impl BranchAndBound {
    /// The memory of its tree.
    pub(crate) fn bytes(&self) -> u64 {
        self.tree.bytes()
    }

    /// Whether it has anything left to do by itself.
    pub(crate) fn has_leaves(&self) -> bool {
        !self.is_split || self.tree[ROOT].has_leaves()
    }

    /// Whether it may yet find more cores.
    pub(crate) fn has_unrelaxed_leaves(&self) -> bool {
        self.tree.has_leaves_above_choices(ROOT)
    }

    /// The cores that were found since the last call.
    pub(crate) fn take_cores(&mut self) -> Vec<NewCore> {
        std::mem::take(&mut self.cores.new)
    }

    fn core(&self, id: usize) -> Option<&Node> {
        Some(&self.tree[*self.cores.path(id)?.last()?])
    }

    /// What is left to gain on a core: 0 once it is closed.
    pub(crate) fn core_gap(&self, id: usize) -> u128 {
        self.core(id).map_or(0, Node::gap)
    }

    /// Whether a core is still a leaf, whose relaxation this much `work` is expected to pay for.
    pub(crate) fn can_relax_core(&self, id: usize, work: u64) -> bool {
        let shape = self.core(id).map(|node| &node.shape);
        matches!(shape, Some(Shape::Leaf(leaf)) if leaf.expected_work <= work)
    }

    /// The bound that branching alone has reached on a core.
    pub(crate) fn pair_bound_of_core(&self, id: usize) -> u128 {
        let branches = self.core(id).map_or(&[][..], Node::children);
        branches.iter().map(|&branch| self.tree[branch].bound).min().unwrap_or(0)
    }

    /// Takes a `bound` on a core, and an `order` of it that has this `cost`.
    pub(crate) fn improve_core(
        &mut self,
        id: usize,
        bound: u128,
        cost: u128,
        order: impl FnOnce() -> Vec<JobId>,
    ) {
        let Some(path) = self.cores.path(id).cloned() else {
            return;
        };
        let node = &mut self.tree[path[path.len() - 1]];
        node.bound = node.bound.max(bound);
        if cost < node.cost {
            node.cost = cost;
            node.order = order();
        }
        self.update(path);
    }
}
