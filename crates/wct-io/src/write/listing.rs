//! A decomposition as it is written: its blocks, or its chunks in their place.

use wct::{BestClosure, Block, Chunks, Decomposition, InstanceChunk, JobId};

use crate::jobs::Units;

pub(super) struct Listing<'a> {
    /// "block" or "chunk".
    pub(super) noun: &'static str,
    pub(super) groups: Vec<Group<'a>>,
    pub(super) lower_bound: u128,
    pub(super) best_closure: BestClosure<'a>,
    /// How many of the groups, from the first, make up the best closure.
    pub(super) best_groups: usize,
}

/// A block or a chunk. Its weight is the user's.
pub(super) struct Group<'a> {
    pub(super) jobs: &'a [JobId],
    pub(super) duration: u64,
    pub(super) weight: i64,
    pub(super) priority: f64,
}

impl<'a> Listing<'a> {
    pub(super) fn of_blocks(units: Units, blocks: &'a Decomposition) -> Self {
        let group = |block: Block<'a>| Group {
            jobs: block.jobs(),
            duration: block.duration(),
            weight: units.shift.block(block).weight(),
            priority: units.priority(block),
        };
        let best_closure = units.shift.best_closure(blocks);
        Self {
            noun: "block",
            groups: blocks.blocks().map(group).collect(),
            lower_bound: blocks.lower_bound(),
            best_closure,
            best_groups: best_closure.blocks(),
        }
    }

    /// A chunk has the priority of its block, even if it has neither duration nor weight.
    pub(super) fn of_chunks(units: Units, blocks: &'a Decomposition, chunks: &'a Chunks) -> Self {
        let group = |chunk: InstanceChunk<'a>| Group {
            jobs: chunk.jobs(),
            duration: chunk.duration(),
            weight: units.shift.weight(chunk.duration(), chunk.weight()),
            priority: blocks.block(chunk.block()).map_or(0.0, |block| units.priority(block)),
        };
        let best_closure = units.shift.best_closure(blocks);
        Self {
            noun: "chunk",
            groups: chunks.iter().map(group).collect(),
            lower_bound: blocks.lower_bound(),
            best_closure,
            best_groups: chunks.iter().filter(|it| it.block() < best_closure.blocks()).count(),
        }
    }
}
