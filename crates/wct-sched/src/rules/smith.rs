//! Optimal order for independent jobs and for chains (Smith, 1956; Conway, Maxwell and Miller, 1967).
//!
//! Independent jobs run by rising rank. In a chain, a group whose rank is no higher than that of
//! the group before it should follow that one at once, so the two join. Ranks then rise along each
//! chain, and the groups can be treated as independent. O(n log n).

use super::groups::{Group, GroupLists};
use crate::{Instance, JobId};

/// Each job must have at most one predecessor and one successor.
pub(super) fn order_chains(instance: &Instance) -> Vec<JobId> {
    let mut lists = GroupLists::new(instance.len());
    let mut groups: Vec<Group> = Vec::new();
    for head in instance.jobs().filter(|&job| instance.predecessors(job).is_empty()) {
        let in_other_chains = groups.len();
        let next = |&job: &JobId| instance.successors(job).first().copied();
        for job in std::iter::successors(Some(head), next) {
            let mut group = Group::single(job, instance.rank(job));
            while groups.len() > in_other_chains
                && let Some(before) = groups.pop_if(|before| before.rank >= group.rank)
            {
                group = lists.join(before, group);
            }
            groups.push(group);
        }
    }
    lists.order_by_rank(groups)
}
