//! The arc from a node of a spanning forest to its parent.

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

    /// From a child that `parent` needs.
    #[inline]
    pub(crate) fn down(parent: u32) -> Self {
        Self(Self::DOWN | parent)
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

    /// The same arc in the graph whose arcs are all turned round.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        if self.is_root() { self } else { Self(self.0 ^ Self::DOWN) }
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
