//! Optimal order for an out-forest (Horn, 1972), and by its mirror image for an in-forest.
//!
//! The group of lowest rank should run as soon as its parent has, so the two merge into one
//! group. If it has no parent, or that has run, it runs now. O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use wct_graph::UnionFind;

use super::groups::{Group, GroupLists};
use super::view::View;
use crate::JobId;

/// Each job of `view` must have at most one predecessor.
pub(super) fn order_forest(view: View) -> Vec<JobId> {
    let jobs = view.instance.jobs();
    let mut lists = GroupLists::new(jobs.len());
    // A group is stored at its first job, until it merges or runs.
    let mut groups: Vec<Option<Group>> =
        jobs.clone().map(|job| Some(Group::single(job, view.rank(job)))).collect();
    let mut merged = UnionFind::new(jobs.len());
    let mut heap: BinaryHeap<_> = jobs.map(|job| Reverse((view.rank(job), job))).collect();
    let mut finished = Vec::new();
    while let Some(Reverse((rank, first))) = heap.pop() {
        // An entry is out of date if its group has since grown, merged or run.
        let Some(group) = groups[first.index()].take_if(|group| group.rank == rank) else {
            continue;
        };
        let parent = view.predecessors(first).first().map(|&parent| merged.leader(parent));
        match parent.and_then(|parent| groups[parent.index()].as_mut()) {
            Some(above) => {
                *above = lists.join(*above, group);
                merged.attach(first, above.first);
                heap.push(Reverse((above.rank, above.first)));
            }
            None => finished.push(group),
        }
    }
    view.restore(lists.order(finished))
}
