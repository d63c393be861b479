//! Re-planning keeps the earlier order wherever that costs nothing.

use wct_sched::{Decomposition, Instance, JobId, Schedule, order_cost};

/// Puts `order` back to the `earlier` one: whole if that costs no more, else block by block.
pub(crate) fn keep_where_free(
    instance: &Instance,
    blocks: &Decomposition,
    earlier: &Schedule,
    order: &mut [JobId],
) {
    if earlier.cost() <= order_cost(instance, order) {
        return order.copy_from_slice(earlier.order());
    }
    let mut old = earlier.order().to_vec();
    old.sort_by_cached_key(|&job| blocks.block_of(job));
    let mut start = 0;
    for block in blocks.blocks() {
        let range = start..start + block.jobs().len();
        start = range.end;
        keep_in_block(instance, &old[range.clone()], &mut order[range]);
    }
}

/// Wherever both orders have run the same set of jobs, what lies before and what lies after can be
/// chosen independently.
fn keep_in_block(instance: &Instance, old: &[JobId], new: &mut [JobId]) {
    let mut unmatched = std::collections::HashSet::new();
    let mut start = 0;
    for end in 1..=old.len() {
        if old[end - 1] != new[end - 1] {
            for job in [old[end - 1], new[end - 1]] {
                if !unmatched.remove(&job) {
                    unmatched.insert(job);
                }
            }
        }
        if unmatched.is_empty() {
            if order_cost(instance, &old[start..end]) <= order_cost(instance, &new[start..end]) {
                new[start..end].copy_from_slice(&old[start..end]);
            }
            start = end;
        }
    }
}
