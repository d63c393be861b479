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
pub(super) struct Links(Vec<JobId>);

impl Links {
    pub(super) fn new(len: usize) -> Self {
        Self(vec![JobId::default(); len])
    }

    /// `early`, then `late`. O(1).
    pub(super) fn join(&mut self, early: Group, late: Group) -> Group {
        self.0[early.last.index()] = late.first;
        Group { rank: early.rank.join(late.rank), first: early.first, last: late.last }
    }

    /// The jobs of all these groups, by rising rank of the group.
    pub(super) fn order_by_rank(&self, mut groups: Vec<Group>) -> Vec<JobId> {
        groups.sort_unstable_by_key(|group| (group.rank, group.first));
        self.order(groups)
    }

    pub(super) fn order(&self, groups: Vec<Group>) -> Vec<JobId> {
        let mut order = Vec::with_capacity(self.0.len());
        for group in groups {
            let next = |&job: &JobId| (job != group.last).then(|| self.0[job.index()]);
            order.extend(std::iter::successors(Some(group.first), next));
        }
        order
    }
}
