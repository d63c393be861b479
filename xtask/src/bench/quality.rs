//! How good the schedules are, and how soon. Each passes the independent checker first.

use std::collections::HashSet;
use std::fmt;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use wct::{
    Entry, Instance, JobId, Schedule, Solution, Solver, check_schedule, decompose, greedy_order,
    list_schedule,
};

use super::Options;
use super::table::{grouped, grouped_signed, markdown, percent, time};

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let started = Instant::now();
    Ok((work()?, started.elapsed().as_secs_f64()))
}

/// How far a schedule is above `bound`.
fn gap(instance: &Instance, schedule: &Schedule, machines: usize, bound: i128) -> Result<String> {
    let entries: Vec<_> = schedule.slots().iter().map(Entry::from).collect();
    let cost = check_schedule(instance, &entries, machines).map(|checked| checked.cost());
    ensure!(
        cost == Ok(schedule.cost()) && bound <= schedule.cost(),
        "a schedule is invalid, or below the bound"
    );
    Ok(if bound == schedule.cost() {
        "optimal".into()
    } else {
        percent((schedule.cost() - bound) as f64 / bound as f64)
    })
}

/// How long a solver searches.
#[derive(Clone, Copy)]
enum Limit {
    Seconds(f64),
    Work(u64),
}

impl Limit {
    const FAST: Self = Self::Work(0);

    /// That of the full solver.
    fn of(options: &Options) -> Self {
        options.work.map_or(Self::Seconds(options.time_limit), Self::Work)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Seconds(seconds) => write!(f, "{seconds} s"),
            Self::Work(units) => write!(f, "{} units of work", grouped(units.into())),
        }
    }
}

fn solve(instance: &Instance, machines: usize, limit: Limit) -> Result<(Solution, f64)> {
    let solver = Solver::new(instance).machines(machines);
    let solver = match limit {
        Limit::Seconds(seconds) => solver.time_limit(Duration::try_from_secs_f64(seconds)?),
        Limit::Work(units) => solver.work_limit(units),
    };
    timed(|| Ok(solver.solve()?))
}

pub(super) fn orders(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        let greedy = timed(|| Ok(Schedule::from_order(instance, &greedy_order(instance))?))?;
        let paper = timed(|| Ok(Schedule::from_order(instance, decompose(instance).order())?))?;
        let (fast, full) =
            (solve(instance, 1, Limit::FAST)?, solve(instance, 1, Limit::of(options))?);
        let mut row = vec![name.clone(), grouped(instance.len() as u128)];
        for (schedule, seconds) in [
            (&greedy.0, greedy.1),
            (&paper.0, paper.1),
            (fast.0.schedule(), fast.1),
            (full.0.schedule(), full.1),
        ] {
            row.push(format!(
                "{}<br>{}, {}",
                grouped_signed(schedule.cost()),
                gap(instance, schedule, 1, full.0.lower_bound())?,
                time(seconds)
            ));
        }
        rows.push(row);
    }
    let table =
        markdown(&["instance", "jobs", "greedy rule", "paper", "`--fast`", "full solver"], &rows);
    Ok(format!(
        "Cost, gap above the full solver's bound, and time, with a limit of {}:\n\n{table}",
        Limit::of(options)
    ))
}

pub(super) fn machines(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        for machines in [1, 4, 64] {
            let greedy = list_schedule(instance, &greedy_order(instance), machines.try_into()?)?;
            let (fast, full) = (
                solve(instance, machines, Limit::FAST)?,
                solve(instance, machines, Limit::of(options))?,
            );
            let gap = |schedule| gap(instance, schedule, machines, full.0.lower_bound());
            let sizes = [instance.len(), machines].map(|count| grouped(count as u128));
            let results = [
                gap(&greedy)?,
                gap(fast.0.schedule())?,
                time(fast.1),
                gap(full.0.schedule())?,
                time(full.1),
                grouped_signed(full.0.cost()),
            ];
            rows.push([&[name.clone()][..], &sizes, &results].concat());
        }
    }
    let table = markdown(
        &[
            "instance",
            "jobs",
            "machines",
            "greedy rule",
            "`--fast`",
            "its time",
            "full solver",
            "its time",
            "its cost",
        ],
        &rows,
    );
    Ok(format!(
        "Gaps above the full solver's bound, with a limit of {}:\n\n{table}",
        Limit::of(options)
    ))
}

type Weighting = fn(&Instance, JobId) -> i64;

/// The weights that users give to a graph.
const WEIGHTINGS: [(&str, Weighting); 3] = [
    ("as given", Instance::weight),
    ("all 1", |_, _| 1),
    ("deliverables", |instance, job| instance.successors(job).is_empty().into()),
];

/// The same graph, with each job's duration, weight and release date from `numbers`.
fn renumbered(
    instance: &Instance,
    numbers: impl FnMut(JobId) -> (u64, i64, u64),
) -> Result<Instance> {
    let mut builder = Instance::builder();
    for (duration, weight, release) in instance.jobs().map(numbers) {
        let job = builder.unnamed_job(duration, weight);
        builder.release(job, release);
    }
    for (first, second) in instance.dag().arcs() {
        builder.before(first, second);
    }
    Ok(builder.build()?)
}

/// How many instances are proven by default and within the time limit, and what is left of the rest.
pub(super) fn proofs(options: &Options) -> Result<String> {
    let mut distinct = HashSet::new();
    let (mut by_default, mut within_limit) = (0, 0);
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        for (weighting, weight) in WEIGHTINGS {
            let numbers = |job| (instance.duration(job), weight(instance, job), 0);
            let instance = &renumbered(instance, numbers)?;
            let arcs: Vec<_> = instance.dag().arcs().collect();
            if !distinct.insert((instance.durations().to_vec(), instance.weights().to_vec(), arcs))
            {
                continue;
            }
            let result = |(solution, seconds): &(Solution, f64)| -> Result<String> {
                let gap = gap(instance, solution.schedule(), 1, solution.lower_bound())?;
                Ok(format!("{gap}, {}", time(*seconds)))
            };
            let default = timed(|| Ok(Solver::new(instance).solve()?))?;
            let default_result = result(&default)?;
            if default.0.is_optimal() {
                by_default += 1;
                continue;
            }
            let longer = solve(instance, 1, Limit::of(options))?;
            within_limit += usize::from(longer.0.is_optimal());
            let jobs = grouped(instance.len() as u128);
            rows.push(vec![name.clone(), weighting.into(), jobs, default_result, result(&longer)?]);
        }
    }
    let limit = Limit::of(options).to_string();
    let table = markdown(&["instance", "weights", "jobs", "default", &limit], &rows);
    Ok(format!(
        "Of {} instances, the default search proves {by_default}, and {limit} prove {within_limit} more:\n\n{table}",
        distinct.len()
    ))
}

/// The gaps on a few machines, where bounds are weakest. Release dates are drawn from the first half
/// of the time that the machines need.
pub(super) fn bounds(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        for (weighting, weight) in WEIGHTINGS {
            let mut row = vec![name.clone(), weighting.into()];
            for machines in [2, 4, 8] {
                for last_release in [0, instance.total_duration() / (2 * machines as u64)] {
                    let mut rng = fastrand::Rng::with_seed(options.seed);
                    let instance = &renumbered(instance, |job| {
                        (instance.duration(job), weight(instance, job), rng.u64(..=last_release))
                    })?;
                    let (full, _) = solve(instance, machines, Limit::of(options))?;
                    row.push(gap(instance, full.schedule(), machines, full.lower_bound())?);
                }
            }
            rows.push(row);
        }
    }
    let header =
        ["instance", "weights", "2", "2, released", "4", "4, released", "8", "8, released"];
    let table = markdown(&header, &rows);
    Ok(format!(
        "Gaps by the number of machines, with a limit of {}:\n\n{table}",
        Limit::of(options)
    ))
}

/// The same graph, in which ten random jobs have a new duration or weight.
fn changed(instance: &Instance) -> Result<Instance> {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut durations, mut weights) = (instance.durations().to_vec(), instance.weights().to_vec());
    for change in 0..10.min(instance.len()) {
        if change % 2 == 0 {
            let most = durations.iter().copied().fold(0, u64::max);
            durations[rng.usize(..instance.len())] = rng.u64(..=most);
        } else {
            let most = weights.iter().copied().fold(0, i64::max);
            weights[rng.usize(..instance.len())] = rng.i64(0..=most);
        }
    }
    renumbered(instance, |job| (durations[job.index()], weights[job.index()], 0))
}

pub(super) fn replan(options: &Options) -> Result<String> {
    let (mut rows, short) = (Vec::new(), Duration::try_from_secs_f64(options.time_limit / 10.0)?);
    for case in options.cases()? {
        let super::Case { name, instance, .. } = &case?;
        let (earlier, instance) =
            (solve(instance, 1, Limit::Seconds(options.time_limit))?.0, &changed(instance)?);
        let fresh = solve(instance, 1, Limit::Seconds(options.time_limit))?.0;
        let mut row = vec![name.clone(), grouped(instance.len() as u128)];
        for solver in
            [Solver::new(instance).start_from(earlier.order().to_vec()), Solver::new(instance)]
        {
            let quick = solver.time_limit(short).solve()?;
            gap(instance, quick.schedule(), 1, fresh.lower_bound())?;
            row.push(percent(quick.cost() as f64 / fresh.cost().max(1) as f64 - 1.0));
        }
        rows.push(row);
    }
    let table = markdown(&["instance", "jobs", "from the earlier answer", "from scratch"], &rows);
    Ok(format!(
        "After ten jobs change, the cost of a {} search above that of a fresh {} s one:\n\n{table}",
        time(short.as_secs_f64()),
        options.time_limit
    ))
}
