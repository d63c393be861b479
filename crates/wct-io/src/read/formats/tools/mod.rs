//! The programs that write DOT. Recognising one settles the direction, so each is known only by
//! marks that no other graph has.

mod bazel;
pub(super) mod cmake;
mod nextflow;
pub(super) mod ninja;
mod snakemake;
mod terraform;
mod tool;

pub(super) use self::tool::Tool;

pub(super) const TOOLS: [Tool; 7] = [
    ninja::TOOL,
    snakemake::TOOL,
    cmake::TOOL,
    bazel::TOOL,
    terraform::TURBOREPO,
    terraform::TOOL,
    nextflow::TOOL,
];
