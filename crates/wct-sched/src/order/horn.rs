//! Optimal order for an out-forest (Horn's rule), and by its mirror image for an in-forest.
//!
//! The group of lowest rank should run as soon as its parent has, so the two merge into one
//! group. If it has no parent, or that has run, it runs now. O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::View;
use super::groups::{Group, Links};
use crate::JobId;

pub(super) fn order_forest(view: View) -> Vec<JobId> {
    let jobs = view.instance.jobs();
    let mut links = Links::new(jobs.len());
    // A group is stored at its first job, until it merges or runs.
    let mut groups: Vec<Option<Group>> =
        jobs.clone().map(|job| Some(Group::single(job, view.rank(job)))).collect();
    let mut leaders: Vec<JobId> = jobs.clone().collect();
    let mut heap: BinaryHeap<_> = jobs.map(|job| Reverse((view.rank(job), job))).collect();
    let mut run = Vec::new();
    while let Some(Reverse((rank, first))) = heap.pop() {
        let Some(group) = groups[first.index()].take_if(|group| group.rank == rank) else {
            continue;
        };
        let parent = view.predecessors(first).first().map(|&parent| leader(&mut leaders, parent));
        match parent.and_then(|parent| groups[parent.index()].as_mut()) {
            Some(above) => {
                *above = links.join(*above, group);
                leaders[first.index()] = above.first;
                heap.push(Reverse((above.rank, above.first)));
            }
            None => run.push(group),
        }
    }
    view.restore(links.order(run))
}

/// The root of `job` in a union-find forest, halving the path on the way.
pub(crate) fn leader(leaders: &mut [JobId], mut job: JobId) -> JobId {
    while leaders[job.index()] != job {
        leaders[job.index()] = leaders[leaders[job.index()].index()];
        job = leaders[job.index()];
    }
    job
}
