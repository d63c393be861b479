//! `cargo xtask bench live`: what a backlog's calls take, and how good its answers are.

mod calls;
mod dispatch;
mod edits;
mod executor;
mod measure;
mod policies;
mod pool;
mod scene;
mod whole;
mod workload;

use anyhow::Result;

use super::Options;
use super::table::{grouped, markdown};
use crate::workspace;

const POOL_JOBS: usize = 100_000;
const BUILD_JOBS: usize = 8_000;
/// A smaller case only counts for the cost of its order, and a larger one only for its times.
const FEWEST_TIMED: usize = 5_000;
const MOST_DISPATCHED: usize = 20_000;

/// The jobs that are alive while memory is measured, and how many pass through.
const ALIVE: u128 = 1000;
const PASSING: [u128; 2] = [100_000, 10_000_000];

pub(super) fn report(options: &Options) -> Result<String> {
    let memory = memory()?;
    let pool = calls::in_a_pool(&pool::generate(POOL_JOBS)?, options.runs)?;
    let [mut edits, mut runs, mut selections] = [const { Vec::new() }; 3];
    let mut costs = dispatch::Costs::default();
    for case in options.cases()? {
        let case = case?;
        if case.instance.len() < MOST_DISPATCHED {
            costs.add(&case)?;
        }
        if case.instance.len() < FEWEST_TIMED {
            continue;
        }
        edits.push(calls::row(&case, options.runs)?);
        runs.push(whole::run_to_the_end(&case, options.runs)?);
        selections.push(whole::selection(&case, options.capacity)?);
    }
    let build = super::case::generated("pipeline", BUILD_JOBS, options.seed)?.instance()?;
    let sections = [
        ("Calls in a pool of small clusters", pool),
        ("An edit in the largest chunk, and a look", markdown(calls::HEADER, &edits)),
        ("Inserting all jobs, and running them on one worker", markdown(whole::RUN_HEADER, &runs)),
        ("The cost of dispatching, over that of `Solver::fast`", costs.table()),
        ("An update for each finished job", dispatch::with_updates("pipeline", &build)?),
        ("Selections", markdown(whole::SELECTION_HEADER, &selections)),
        ("A simulated executor", executor::compare()?),
        ("Memory", memory),
    ];
    Ok(sections.map(|(title, text)| format!("## {title}\n\n{text}")).join("\n"))
}

fn memory() -> Result<String> {
    let mut rows = Vec::new();
    for passing in PASSING {
        let mut probe = workspace::cargo();
        probe.args("run --quiet --release --package xtask --example backlog-memory --".split(' '));
        let bytes = workspace::output(probe.args([ALIVE, passing].map(|count| count.to_string())))?;
        rows.push([passing, ALIVE, bytes.trim().parse()?].map(grouped).to_vec());
    }
    Ok(markdown(&["inserts and finishes", "jobs alive", "peak heap, in bytes"], &rows))
}
