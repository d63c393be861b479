//! What branch and bound offers to another method that works beside it, on its cores.

use wct_sched::JobId;

use super::{BranchAndBound, ROOT};
use crate::search::cores::{Cores, NewCore};
use crate::search::tree::{Node, Shape};

impl BranchAndBound {
    /// Hands its cores out, and pauses where it would otherwise end for lack of memory.
    pub(crate) fn handing_out_cores(self) -> Self {
        Self { cores: Some(Cores::default()), ..self }
    }

    /// Allows this much for one step, and this much more for the tree.
    pub(crate) fn set_memory(&mut self, step_bytes: u64, spare_bytes: u64) {
        self.max_bytes = step_bytes;
        self.max_tree_bytes = self.tree.bytes().saturating_add(spare_bytes);
    }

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
        self.cores.as_mut().map(|cores| std::mem::take(&mut cores.new)).unwrap_or_default()
    }

    fn core(&self, id: usize) -> Option<&Node> {
        Some(&self.tree[*self.cores.as_ref()?.path(id)?.last()?])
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
        let Some(path) = self.cores.as_ref().and_then(|cores| cores.path(id)).cloned() else {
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

#[test]
fn a_tree_that_is_short_of_memory_goes_depth_first_and_stays_smaller() {
    let instance = wct_benches::small::hard(16, 56);
    let prove = |spare_bytes: fn(u64) -> u64| {
        let search = BranchAndBound::new(&instance, &wct_sched::greedy_order(&instance));
        let mut search = search.unwrap().max_states(0).handing_out_cores();
        let mut peak = 0;
        for _ in 0..20_000 {
            search.set_memory(u64::MAX, spare_bytes(search.bytes()));
            search.run(10_000, &mut wct_sched::Budget::unlimited());
            peak = peak.max(search.bytes());
        }
        assert_eq!(search.lower_bound(), search.cost());
        (search.cost(), peak)
    };
    let (best, free_peak) = prove(|_| u64::MAX / 2);
    let (cost, cramped_peak) = prove(|bytes| bytes / 4);
    assert_eq!(cost, best);
    assert!(cramped_peak < free_peak, "{cramped_peak} against {free_peak}");
}
