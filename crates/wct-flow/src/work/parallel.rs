//! The sizes from which work goes to the thread pool.
//!
//! Waking a thread takes tens of microseconds, and starting the pool far longer, so small problems
//! stay on the caller's thread. Every threshold is a property of the problem and none of the pool:
//! that is why no answer depends on the number of threads.

/// Jobs or nodes in a linear pass, a sort or a cut. This many take about a millisecond.
pub const MIN_PARALLEL_JOBS: usize = 4096;

/// Work in a round of the solver. This much takes about 7 ms, and easy instances are proven
/// before a round gets it, so they never start the pool.
pub const MIN_PARALLEL_ROUND_WORK: u64 = 1_500_000;

/// Work in one sweep of local search over the intervals of an order: about 2 ms.
pub const MIN_PARALLEL_SWEEP_WORK: u64 = 400_000;

/// Jobs in an order whose intervals are searched side by side. A shorter one has too few intervals.
pub const MIN_PARALLEL_SWEEP_JOBS: usize = 256;

/// Jobs in each of two leaves that branch and bound expands side by side. A leaf has a node for
/// each pair of jobs, so this is [`MIN_PARALLEL_JOBS`] nodes.
pub const MIN_PARALLEL_LEAF_JOBS: usize = 64;

/// Nodes in a pass that does little for each, such as a copy. This many take under a millisecond.
pub(crate) const MIN_PARALLEL_PASS_NODES: usize = 32_768;

/// Such a pass is split into runs of this many nodes, so that a million keep many threads busy.
pub(crate) const PARALLEL_RUN_NODES: usize = 8192;
