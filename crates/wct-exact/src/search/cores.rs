//! The cores of a search tree: the nodes above every choice at which the relaxation can do no more.
//! A leaf whose relaxation has long to wait is a core too, but only until that has been solved.
//!
//! Their costs add up to that of the root, so another method may work on them beside the tree, and
//! whatever it finds counts in full.

use super::tree::{Path, Tree};
use crate::piece::Piece;

/// A core, as it is handed out.
pub(crate) struct NewCore {
    pub(crate) id: usize,
    pub(crate) piece: Piece,
}

#[derive(Default)]
pub(super) struct Cores {
    /// The path to each core by its id, while all nodes on that path are open.
    paths: Vec<Option<Path>>,
    /// The ids that still have a path.
    open: Vec<usize>,
    pub(super) new: Vec<NewCore>,
}

impl Cores {
    pub(super) fn add(&mut self, path: &Path, piece: Piece) {
        let id = self.paths.len();
        self.paths.push(Some(path.clone()));
        self.open.push(id);
        self.new.push(NewCore { id, piece });
    }

    pub(super) fn path(&self, id: usize) -> Option<&Path> {
        self.paths.get(id)?.as_ref()
    }

    /// Whether `node` is a core.
    pub(super) fn has(&self, node: usize) -> bool {
        self.open.iter().any(|&id| self.path(id).and_then(|path| path.last()) == Some(&node))
    }

    /// Takes `node` back, if it is a core.
    pub(super) fn remove(&mut self, node: usize) {
        self.forget_if(|path| path.last() == Some(&node));
    }

    /// This must follow every update of the tree, before the index of a closed node is used again.
    pub(super) fn forget_closed(&mut self, tree: &Tree) {
        self.forget_if(|path| !path.iter().all(|&node| tree[node].is_open()));
    }

    fn forget_if(&mut self, is_over: impl Fn(&Path) -> bool) {
        self.open.retain(|&id| self.paths[id].take_if(|path| is_over(path)).is_none());
    }
}
