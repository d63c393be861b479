//! Ways to turn a good one-machine order into a list for several machines.

use crate::machines::list::{delay_list, dispatcher, timing};
use crate::rules::by_longest_path;
use crate::{Budget, Instance, JobId};

/// Of two that give the same cost, the one that is listed first wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strategy {
    /// It brings the guarantee.
    DelayList,
    /// The order itself is the list.
    AsItIs,
    /// List scheduling with the order as the priority.
    Dispatch,
    /// List scheduling by latest start. No job is due before it can end.
    ByFeasibleDueDates,
    /// The same, with due dates that ignore how early a job can end.
    ByDueDates,
    /// The critical-path rule. The order only breaks its ties, and need not be valid.
    CriticalPath,
}

impl Strategy {
    /// The strategies that are always tried.
    pub(super) const PLAIN: [Self; 3] = [Self::DelayList, Self::AsItIs, Self::Dispatch];
    /// The same, and the rule that no answer may lose to. That takes longest, so it is begun first.
    pub(super) const FIRST: [Self; 4] =
        [Self::CriticalPath, Self::DelayList, Self::AsItIs, Self::Dispatch];
    /// Those that favour long paths.
    pub(super) const FOR_LONG_PATHS: [Self; 2] = [Self::ByFeasibleDueDates, Self::ByDueDates];

    /// A valid list from a valid order, or `None` if the budget is stopped on the way.
    pub(super) fn list(
        self,
        instance: &Instance,
        order: &[JobId],
        machines: usize,
        budget: &mut Budget,
    ) -> Option<Vec<JobId>> {
        if budget.is_stopped() {
            return None;
        }
        let priority = match self {
            Self::DelayList => return Some(delay_list::starts(instance, order, machines)),
            Self::AsItIs => return Some(order.to_vec()),
            Self::Dispatch => return Some(dispatcher::starts(instance, order, machines)),
            Self::ByFeasibleDueDates => {
                by_latest_start(instance, order, machines, &timing::earliest_ends(instance))
            }
            Self::ByDueDates => by_latest_start(instance, order, machines, &vec![0; order.len()]),
            Self::CriticalPath => by_longest_path(instance, order.iter().copied()),
        };
        let priority = instance.running_first(priority);
        (!budget.is_stopped()).then(|| dispatcher::starts(instance, &priority, machines))
    }
}

/// The jobs by the latest start that lets them, and all that wait for them, end when due. A job is
/// due when `order` would end it at m times the speed, but not before its time in `earliest_ends`.
fn by_latest_start(
    instance: &Instance,
    order: &[JobId],
    machines: usize,
    earliest_ends: &[u64],
) -> Vec<JobId> {
    let mut latest_starts = vec![0_i64; order.len()];
    let mut end_on_one_machine = instance.total_duration();
    for &job in order.iter().rev() {
        let due = (end_on_one_machine / machines as u64).max(earliest_ends[job.index()]);
        let successors = instance.successors(job).iter().map(|next| latest_starts[next.index()]);
        let latest_end = successors.fold(due.cast_signed(), i64::min);
        latest_starts[job.index()] = latest_end - instance.duration(job).cast_signed();
        end_on_one_machine -= instance.duration(job);
    }
    let mut order = order.to_vec();
    order.sort_by_cached_key(|job| latest_starts[job.index()]);
    order
}
