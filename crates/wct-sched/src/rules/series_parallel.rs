//! Optimal order for a series-parallel graph (Lawler, 1978).
//!
//! Each part of the graph is a set of groups that are optimal when sorted by rank. Parts in parallel
//! just share one set. In series, the groups at the seam that are out of order, the highest ranks
//! of the early part and the lowest of the late one, join into a single group. O(n log n).

use super::groups::{Group, GroupLists};
use super::heaps::{End, Heaps, Set};
use super::recognise::{Compose, compose};
use crate::model::validate;
use crate::{Instance, JobId};

/// `None` if the graph is not series-parallel.
pub(super) fn order(instance: &Instance) -> Option<Vec<JobId>> {
    let mut lawler =
        Lawler { instance, heaps: Heaps::default(), lists: GroupLists::new(instance.len()) };
    if !compose(instance, &mut lawler) {
        return None;
    }
    // The order is optimal for the arcs that recognition kept, so for all if it obeys the rest.
    let order = lawler.lists.order_by_rank(lawler.heaps.into_groups());
    validate(instance, &order).is_ok().then_some(order)
}

struct Lawler<'a> {
    instance: &'a Instance,
    heaps: Heaps,
    lists: GroupLists,
}

impl Compose for Lawler<'_> {
    type Part = Set;

    fn job(&mut self, job: JobId) -> Set {
        self.heaps.single(Group::single(job, self.instance.rank(job)))
    }

    fn parallel(&mut self, a: Set, b: Set) -> Set {
        self.heaps.meld(a, b)
    }

    fn series(&mut self, mut early: Set, mut late: Set) -> Set {
        let Self { heaps, lists, .. } = self;
        let lowest_late = heaps.peek(&mut late, End::Lowest).map(|group| group.rank);
        let is_out_of_order = |group: &Group| Some(group.rank) >= lowest_late;
        let Some(mut seam) = heaps.pop_if(&mut early, End::Highest, is_out_of_order) else {
            // Sorting by rank already puts all of the early part first.
            return heaps.meld(early, late);
        };
        // The seam grows until it ranks above all that is early and below all that is late.
        while let Some(after) = heaps.pop_if(&mut late, End::Lowest, |g| g.rank <= seam.rank) {
            seam = lists.join(seam, after);
            while let Some(before) = heaps.pop_if(&mut early, End::Highest, |g| g.rank >= seam.rank)
            {
                seam = lists.join(before, seam);
            }
        }
        let rest = heaps.meld(early, late);
        let seam = heaps.single(seam);
        heaps.meld(rest, seam)
    }
}
