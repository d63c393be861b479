//! A decomposition as it is written: its blocks, or its chunks in their place.

use wct::{Block, Chunks, Decomposition};

pub(super) struct Listing<'a> {
    /// "block" or "chunk".
    pub(super) noun: &'static str,
    pub(super) blocks: &'a Decomposition,
    pub(super) groups: Vec<Block<'a>>,
}

impl<'a> Listing<'a> {
    pub(super) fn of_blocks(blocks: &'a Decomposition) -> Self {
        Self { noun: "block", blocks, groups: blocks.blocks().collect() }
    }

    pub(super) fn of_chunks(blocks: &'a Decomposition, chunks: &'a Chunks) -> Self {
        Self { noun: "chunk", blocks, groups: chunks.iter().collect() }
    }

    /// The block that holds `group`. A chunk has its priority, even without duration or weight.
    pub(super) fn block_of(&self, group: Block<'a>) -> Block<'a> {
        let index = self.blocks.block_of(group.jobs()[0]);
        index.and_then(|index| self.blocks.block(index)).unwrap_or(group)
    }

    /// How many of the groups, from the first, make up the best closure.
    pub(super) fn best_groups(&self) -> usize {
        self.groups.partition_point(|&group| self.block_of(group).weight() > 0)
    }
}
