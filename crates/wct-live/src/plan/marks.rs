//! What edits have left for a repair to do.

use super::partition::{Partition, StoredChunk};
use crate::store::{Id, IdSet};

#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    /// Jobs that have no chunk yet.
    pub(super) new_jobs: IdSet,
    /// Chunks that the next repair must decompose.
    pub(super) edited: IdSet,
    /// Chunks that have only lost jobs by finishing. Their rank still serves for dispatching.
    pub(super) thinned: IdSet,
    /// The same, for chunks that are too large to decompose at every edit.
    pub(super) large_thinned: IdSet,
    /// Void jobs whose needs have gone or moved ahead, so that they may belong in an earlier block.
    pub(super) loose: IdSet,
}

impl Marks {
    /// Removes `chunk`, and the marks on it.
    pub(super) fn dissolve(&mut self, partition: &mut Partition, chunk: Id) -> StoredChunk {
        self.edited.remove(chunk);
        self.thinned.remove(chunk);
        self.large_thinned.remove(chunk);
        partition.remove(chunk)
    }

    /// Removes every chunk and every mark, for a decomposition of the whole.
    pub(super) fn dissolve_all(&mut self, partition: &mut Partition) {
        let Self { new_jobs, edited, thinned, large_thinned, loose } = self;
        [new_jobs, edited, thinned, large_thinned, loose].into_iter().for_each(IdSet::clear);
        partition.clear();
    }
}
