//! The sizes from which work goes to the thread pool.
//!
//! Waking a thread takes tens of microseconds, and starting the pool far longer, so small problems
//! stay on the caller's thread. Every threshold is a property of the problem and none of the pool:
//! that is why no answer depends on the number of threads.

/// Items in a linear pass, a sort or a cut. This many take about a millisecond.
pub const MIN_PARALLEL_ITEMS: usize = 4096;

/// Work in a round of a search. This much takes about 7 ms, and easy problems are solved
/// before a round gets it, so they never start the pool.
pub const MIN_PARALLEL_ROUND_WORK: u64 = 1_500_000;

/// Nodes in a pass that does little for each, such as a copy. This many take under a millisecond.
pub(crate) const MIN_PARALLEL_PASS_NODES: usize = 32_768;

/// Such a pass is split into runs of this many nodes, so that a million keep many threads busy.
pub(crate) const PARALLEL_RUN_NODES: usize = 8192;
