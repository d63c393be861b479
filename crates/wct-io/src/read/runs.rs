//! Shares the reading of a large table among threads.
//!
//! The work is cut into runs whose size does not depend on the threads, and their results are taken
//! in order. So the jobs, the errors and the questions are those that one thread would find.

use rayon::prelude::*;

/// A run of a table has this many rows. Less work than that stays on the caller's thread.
pub(super) const RUN_ROWS: usize = if cfg!(test) { 3 } else { 1 << 12 };
/// The same for a text.
pub(super) const RUN_BYTES: usize = if cfg!(test) { 7 } else { 1 << 16 };
/// Each thread is this many runs ahead at most, so that their results need little memory.
const RUNS_AHEAD: usize = 4;

/// Does each of `count` runs on the current rayon pool, while the caller's thread takes earlier results.
/// That keeps the large lists on one thread, which an allocator needs to use them again soon.
pub(super) fn in_order<T: Send>(
    count: usize,
    run: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(T),
) {
    if count <= 1 {
        return (0..count).map(run).for_each(take);
    }
    let (batch, mut done) = (RUNS_AHEAD * rayon::current_num_threads(), Vec::new());
    for first in (0..count).step_by(batch) {
        let next = || (first..count.min(first + batch)).into_par_iter().map(&run).collect();
        (_, done) = beside(|| done.into_iter().for_each(&mut take), next);
    }
    done.into_iter().for_each(take);
}

/// Does `own` on the caller's thread, and `other` on the pool.
pub(super) fn beside<A, B: Default + Send>(
    own: impl FnOnce() -> A,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    let mut result = B::default();
    let own = rayon::in_place_scope(|scope| {
        scope.spawn(|_| result = other());
        own()
    });
    (own, result)
}
