//! The anytime search on several machines, or with release dates.
//!
//! Three things run side by side in each round: the one-machine search, whose order and bound both
//! carry over; annealing of the schedule itself; and the Lagrangian bound. A small instance is first
//! searched exhaustively.

use std::num::NonZeroUsize;

use wct_sched::{
    Decomposition, Instance, JobId, MachineBound, MachineSearch, OrderError, Schedule,
};

use crate::control::Rounds;
use crate::one_machine::{SHARED_WORK, Search};

/// Above this many jobs, a better one-machine order gains more than annealing does.
const LONG_LIST: usize = 5000;

pub(crate) fn solve(
    instance: &Instance,
    machines: NonZeroUsize,
    blocks: &Decomposition,
    mut single: Search,
    earlier: Option<Vec<JobId>>,
    seed: u64,
    rounds: &mut Rounds,
) -> Result<(Schedule, u128), OrderError> {
    let order = single.order();
    let mut search =
        MachineSearch::new(instance, earlier.unwrap_or_else(|| order.clone()), machines, seed)?;
    let mut bound = MachineBound::new(instance, machines);
    bound.include_one_machine(single.lower_bound());
    if search.cost() > bound.value() {
        search.convert(&order, &mut rounds.grace)?;
        // Without release dates it seldom adds enough to be worth its time in a run without search.
        if instance.has_releases() || rounds.budget.remaining() > 0 {
            bound.include_busy_times(blocks, &mut rounds.grace);
        }
    }

    let (mut guide, mut stale) = (None, 0);
    while let Some(work) = rounds.next(instance.len(), search.cost(), bound.value()) {
        let mut trial = rounds.budget.fork(work / 2);
        if search.prove(&mut trial) {
            rounds.next(instance.len(), search.cost(), search.cost());
            return Ok((search.schedule(), search.cost()));
        }
        rounds.budget.spend(trial.spent());
        let guide = guide.get_or_insert_with(|| search.schedule());
        let single_work = match single.cost() - single.lower_bound() {
            0 => 0,
            _ if instance.len() > LONG_LIST => work / 2,
            _ => work / 8,
        };
        let bound_work = (work - single_work) >> (1 + stale.min(3));
        let [mut a, mut b, mut c] = [(); 3].map(|()| rounds.budget.fork(u64::MAX));
        let before = (single.cost(), bound.value());
        let mut raise = || bound.run(guide, bound_work, &mut a);
        let mut lower = || search.run(work - single_work - bound_work, &mut b);
        if work < SHARED_WORK {
            (raise(), lower())
        } else {
            rayon::join(raise, lower)
        };
        // A rise of under a hundredth of the gap is not worth half the work.
        let rise = bound.value() - before.1;
        stale = if rise > (search.cost() - bound.value()) / 100 || work < 16 * SHARED_WORK {
            0
        } else {
            stale + 1
        };
        if single_work > 0 {
            let mut budget = c.fork(2 * single_work);
            single.round(single_work, &mut budget);
            c.spend(budget.spent());
            bound.include_one_machine(single.lower_bound());
        }
        if single.cost() < before.0 && !c.is_stopped() {
            search.convert(&single.order(), &mut c)?;
        }
        rounds.budget.spend(a.spent() + b.spent() + c.spent());
    }
    Ok((search.schedule(), bound.value()))
}
