//! Runs of jobs that are known to belong together, as linked lists. All three exact rules work by
//! joining such groups until their ranks alone give a valid order.

use crate::{JobId, Rank};

/// Jobs that run without a break, from `first` to `last`.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) rank: Rank,
    pub(super) first: JobId,
    last: JobId,
}

impl Group {
    pub(super) fn single(job: JobId, rank: Rank) -> Self {
        Self { rank, first: job, last: job }
    }
}

/// For each job, the next one in its group.
pub(super) struct GroupLists {
    next: Vec<JobId>,
}

impl GroupLists {
    pub(super) fn new(len: usize) -> Self {
        Self { next: vec![JobId::default(); len] }
    }

    /// `early`, then `late`. O(1).
    pub(super) fn join(&mut self, early: Group, late: Group) -> Group {
        self.next[early.last.index()] = late.first;
        Group { rank: early.rank + late.rank, first: early.first, last: late.last }
    }

    /// The jobs of all these groups, by rising rank of the group.
    pub(super) fn order_by_rank(&self, mut groups: Vec<Group>) -> Vec<JobId> {
        groups.sort_unstable_by_key(|group| (group.rank, group.first));
        self.order(groups)
    }

    /// The jobs of all these groups, one group after the other.
    pub(super) fn order(&self, groups: Vec<Group>) -> Vec<JobId> {
        let mut order = Vec::with_capacity(self.next.len());
        for group in groups {
            let next = |&job: &JobId| (job != group.last).then(|| self.next[job.index()]);
            order.extend(std::iter::successors(Some(group.first), next));
        }
        order
    }
}
