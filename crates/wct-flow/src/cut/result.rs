//! A maximum closure, and the flow that proves it.

use crate::amount::Amount;
use crate::pseudoflow::Node;
use crate::push_relabel::TwoWay;

/// Flow from a node to one that it needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfer<A> {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) amount: A,
}

/// A maximum closure. Its nodes are closed in the run's space, none if no closure has a positive
/// value, and a forest that does not cross the cut is left there.
pub(crate) struct Cut<A> {
    /// The maximum flow, if it is not the one on that forest.
    pub(super) flow: Option<Vec<Transfer<A>>>,
}

impl<A: Amount> Cut<A> {
    /// Whether the arcs with flow are known to connect all `nodes` of its space.
    pub(crate) fn is_spanned_by_flow(&self, nodes: &[Node<A>]) -> bool {
        let mut unlinked =
            nodes.iter().filter(|node| node.tree_arc.is_root() || node.flow == A::ZERO);
        self.flow.is_none() && unlinked.nth(1).is_none()
    }

    /// The maximum flow that proves the cut, given the `nodes` of its space.
    pub(crate) fn into_flow(self, nodes: &[Node<A>]) -> Vec<Transfer<A>> {
        let on_tree_arc = |(&Node { flow, tree_arc, .. }, node): (&Node<A>, u32)| {
            let parent = (!tree_arc.is_root() && flow != A::ZERO).then_some(tree_arc.parent())?;
            Some(match tree_arc.is_up() {
                true => Transfer { from: node, to: parent, amount: flow },
                false => Transfer { from: parent, to: node, amount: -flow },
            })
        };
        self.flow.unwrap_or_else(|| nodes.iter().zip(0..).filter_map(on_tree_arc).collect())
    }
}

/// The flow of a finished run on `len` nodes.
pub(crate) fn transfers<A: Amount>(run: &TwoWay<A>, len: usize) -> Vec<Transfer<A>> {
    let sent_by = |from| {
        let sent = run.flows(from).filter(|&(_, amount)| amount > A::ZERO);
        sent.map(move |(to, amount)| Transfer { from, to, amount })
    };
    (0..len as u32).flat_map(sent_by).collect()
}
