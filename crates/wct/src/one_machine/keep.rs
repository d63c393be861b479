//! Re-planning keeps the earlier order wherever that costs nothing.

use std::collections::HashSet;

use wct_sched::{Decomposition, Instance, JobId, Schedule, order_cost};

/// Puts `order` back to the `earlier` one: whole if that costs no more, else block by block.
/// `order` must run the blocks in turn.
pub(crate) fn keep_where_free(
    instance: &Instance,
    blocks: &Decomposition,
    earlier: &Schedule,
    order: &mut [JobId],
) {
    if earlier.cost().cast_unsigned() <= order_cost(instance, order) {
        order.copy_from_slice(earlier.order());
        return;
    }
    // The sort is stable, so each block keeps its earlier order.
    let mut old = earlier.order().to_vec();
    old.sort_by_cached_key(|&job| blocks.block_of(job));
    let mut start = 0;
    for block in blocks.blocks() {
        let end = start + block.jobs().len();
        keep_in_block(instance, &old[start..end], &mut order[start..end]);
        start = end;
    }
}

/// Wherever both orders have run the same set of jobs, what lies before and what lies after can be
/// chosen independently. So each stretch between two such places goes back to `old` unless that
/// costs more.
fn keep_in_block(instance: &Instance, old: &[JobId], new: &mut [JobId]) {
    // The jobs that one order has run and the other has not.
    let mut unmatched = HashSet::new();
    let mut start = 0;
    for place in 0..old.len() {
        if old[place] != new[place] {
            for job in [old[place], new[place]] {
                if !unmatched.remove(&job) {
                    unmatched.insert(job);
                }
            }
        }
        if unmatched.is_empty() {
            let (old, new) = (&old[start..=place], &mut new[start..=place]);
            if order_cost(instance, old) <= order_cost(instance, new) {
                new.copy_from_slice(old);
            }
            start = place + 1;
        }
    }
}
