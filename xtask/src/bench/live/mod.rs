//! `cargo xtask bench live`: what a backlog's calls take, and how good its answers are.

mod calls;
mod edits;
mod executor;
mod policies;
mod pool;
mod whole;
mod workload;

use std::time::Instant;

use anyhow::Result;
use wct::{Backlog, Instance};

use super::Options;
use super::table::{grouped, markdown};

/// Jobs are known by their number.
type Key = u32;

const POOL_JOBS: usize = 100_000;

/// The jobs that are alive while memory is measured, and how many pass through.
const ALIVE: u128 = 1000;
const PASSING: [u128; 2] = [100_000, 10_000_000];

pub(super) fn report(options: &Options) -> Result<String> {
    let memory = memory()?;
    let pool = calls::in_a_pool(&pool::generate(POOL_JOBS)?, options.runs)?;
    let [mut edits, mut runs, mut selections] = [const { Vec::new() }; 3];
    for case in options.cases()? {
        let case = case?;
        edits.push(calls::row(&case, options.runs)?);
        runs.push(whole::run_to_the_end(&case, options.runs)?);
        selections.push(whole::selection(&case, options.capacity)?);
    }
    let sections = [
        ("Calls in a pool of small clusters", pool),
        ("An edit and a look at the best chunk", markdown(calls::HEADER, &edits)),
        ("Inserting all jobs, and running them on one worker", markdown(whole::RUN_HEADER, &runs)),
        ("Selections", markdown(whole::SELECTION_HEADER, &selections)),
        ("A simulated executor", executor::compare()?),
        ("Memory", memory),
    ];
    Ok(sections.map(|(title, text)| format!("## {title}\n\n{text}")).join("\n"))
}

fn memory() -> Result<String> {
    let mut rows = Vec::new();
    for passing in PASSING {
        let mut probe = crate::cargo();
        probe.args("run --quiet --release --package xtask --example backlog-memory --".split(' '));
        let bytes = crate::output(probe.args([ALIVE, passing].map(|count| count.to_string())))?;
        rows.push([passing, ALIVE, bytes.trim().parse()?].map(grouped).to_vec());
    }
    Ok(markdown(&["inserts and finishes", "jobs alive", "peak heap, in bytes"], &rows))
}

/// A backlog with the jobs of `instance`.
fn load(instance: &Instance) -> Result<Backlog<Key>> {
    let mut backlog = Backlog::new();
    for &job in instance.dag().topological_order() {
        let needs = instance.predecessors(job).iter().map(|need| need.index() as Key);
        let weight = instance.weight(job).try_into()?;
        backlog.insert(job.index() as Key, instance.duration(job), weight, needs)?;
    }
    Ok(backlog)
}

/// The result of `work`, and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    let result = std::hint::black_box(work());
    (result, started.elapsed().as_secs_f64())
}

/// The value that this share of `values` does not exceed, or 0 if there are none.
fn quantile(values: &[f64], share: f64) -> f64 {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let place = (share * values.len() as f64).ceil() as usize;
    values.get(place.saturating_sub(1)).copied().unwrap_or(0.0)
}
