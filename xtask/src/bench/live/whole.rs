//! A backlog on a whole instance: running it to the end, and selecting from it.

use anyhow::{Result, ensure};
use wct::{Instance, JobId, Schedule, Solver, check_order};

use super::measure::{load, quantile, timed};
use crate::bench::Case;
use crate::bench::table::{grouped, percent, ratio, time};

pub(super) const RUN_HEADER: &[&str] =
    &["jobs", "backlog", "`Solver::fast`", "time ÷ fast", "cost over fast"];

pub(super) const SELECTION_HEADER: &[&str] =
    &["jobs", "capacity", "weight", "bound", "short of the bound", "time"];

fn dispatch_all(instance: &Instance) -> Result<Vec<JobId>> {
    let mut backlog = load(instance)?;
    let mut order = Vec::with_capacity(instance.len());
    while let Some(key) = backlog.start_next() {
        backlog.finish(&key)?;
        order.push(JobId::new(key));
    }
    Ok(order)
}

pub(super) fn run_to_the_end(case: &Case, runs: u8) -> Result<Vec<String>> {
    let instance = &case.instance;
    let [mut live, mut fast] = [const { Vec::new() }; 2];
    let mut excess = 0.0;
    for _ in 0..runs {
        let (order, seconds) = timed(|| dispatch_all(instance));
        live.push(seconds);
        let (solution, seconds) = timed(|| Solver::new(instance).fast().solve());
        fast.push(seconds);
        let order = order?;
        ensure!(check_order(instance, &order).is_empty(), "{}: the order is invalid", case.name);
        excess = Schedule::from_order(instance, &order)?.cost() as f64
            / solution?.cost().max(1) as f64
            - 1.0;
    }
    let [live, fast] = [live, fast].map(|times| quantile(&times, 0.5));
    Ok(vec![case.name.clone(), time(live), time(fast), ratio(live / fast), percent(excess)])
}

pub(super) fn selection(case: &Case, capacity: Option<u64>) -> Result<Vec<String>> {
    let instance = &case.instance;
    let capacity = capacity.unwrap_or(instance.total_duration() / 4);
    let mut backlog = load(instance)?;
    backlog.chunks().next();
    let (selection, seconds) = timed(|| backlog.select_with_bound(capacity));

    let mut is_taken = vec![false; instance.len()];
    let (mut duration, mut weight) = (0, 0);
    for job in selection.jobs().iter().map(|&key| JobId::new(key)) {
        let is_ready = instance.predecessors(job).iter().all(|need| is_taken[need.index()]);
        ensure!(is_ready && !is_taken[job.index()], "{}: the set is not closed", case.name);
        is_taken[job.index()] = true;
        duration += instance.duration(job);
        weight += instance.weight(job);
    }
    ensure!(duration <= capacity, "{}: the set does not fit", case.name);
    let (weight, bound) = (u64::try_from(weight)?, u64::try_from(selection.bound())?);
    let mut row = vec![case.name.clone()];
    row.extend([capacity, weight, bound].map(|number| grouped(number.into())));
    row.extend([percent((bound - weight) as f64 / bound.max(1) as f64), time(seconds)]);
    Ok(row)
}
