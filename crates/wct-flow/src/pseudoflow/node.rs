//! A node of the forest, and the arc to its parent.

/// No node.
pub(crate) const NONE: u32 = u32::MAX;

/// A node's parent, and which of the two needs the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TreeArc(u32);

impl TreeArc {
    /// What a root has. It counts as pointing down: like a subtree that its parent needs, a weak
    /// tree has a sum that is not positive.
    pub(crate) const ROOT: Self = Self(NONE);
    /// Set if the parent needs the child. Node numbers have only 31 bits.
    const DOWN: u32 = 1 << 31;

    /// From a child that needs `parent`.
    #[inline]
    pub(crate) fn up(parent: u32) -> Self {
        Self(parent)
    }

    #[inline]
    pub(crate) fn parent(self) -> u32 {
        self.0 & !Self::DOWN
    }

    #[inline]
    pub(crate) fn is_root(self) -> bool {
        self == Self::ROOT
    }

    /// Whether the child needs the parent, so that its flow is never negative. Otherwise it is
    /// never positive.
    #[inline]
    pub(crate) fn is_up(self) -> bool {
        self.0 & Self::DOWN == 0
    }

    /// The same arc, after its parent was given another number.
    #[inline]
    pub(crate) fn with_parent(self, parent: u32) -> Self {
        Self(self.0 & Self::DOWN | parent)
    }

    /// The same arc as the parent holds it, once it hangs below its former `child`.
    #[inline]
    pub(crate) fn reversed(self, child: u32) -> Self {
        Self(!self.0 & Self::DOWN | child)
    }
}

impl Default for TreeArc {
    fn default() -> Self {
        Self::ROOT
    }
}

/// Half a cache line with 64-bit amounts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node<A> {
    /// The sum of the values in the subtree: a root's excess, or else the flow to the parent.
    pub(crate) flow: A,
    pub(crate) tree_arc: TreeArc,
    /// The first of the ring of children.
    pub(super) child: u32,
    /// The next sibling, or for a strong root the next one in its bucket.
    pub(super) next: u32,
    pub(super) previous: u32,
    /// The node's arcs before this one lead to no lower label.
    pub(super) current_arc: u32,
    /// Where its arcs end, and those of the next node start.
    pub(super) end_arc: u32,
}

impl<A> Node<A> {
    /// A node without children that needs the nodes at `arcs` of the arc list.
    #[inline]
    pub(crate) fn new(value: A, tree_arc: TreeArc, arcs: std::ops::Range<u32>) -> Self {
        Self {
            flow: value,
            tree_arc,
            child: NONE,
            next: NONE,
            previous: NONE,
            current_arc: arcs.start,
            end_arc: arcs.end,
        }
    }
}
