//! Simulates an executor under each policy. Time is simulated, so the figures are the same on
//! every machine.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::measure::Key;
use super::policies::{Dispatcher, Policy};
use super::scene::Scene;
use super::workload::{WORKERS, Weights, Workload};
use crate::bench::table::{grouped, markdown, percent};

const WORKLOADS: [(&str, Weights, &str); 3] = [
    ("forkjoin", Weights::OnResults, "forks and joins, weight on the result"),
    ("sparse", Weights::OnResults, "sparse, weight on the results"),
    ("sparse", Weights::OnAllJobs, "sparse, weight on all jobs"),
];

/// At one time, they happen in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    End(Key),
    Cancellation(usize),
    Arrival(usize),
}

/// The time from arrival to end, over the jobs with weight in requests that are not cancelled.
struct Waits {
    weighted_mean: f64,
    /// The mean of the longest 1%, whatever their weight.
    slowest: f64,
}

/// When each job ends, unless it is cancelled first.
fn simulate(workload: &Workload, policy: Policy) -> Result<Vec<u64>> {
    let mut events = BTreeSet::new();
    for (index, request) in workload.requests.iter().enumerate() {
        events.insert((request.arrival, Event::Arrival(index)));
        events.extend(request.cancelled_at.map(|time| (time, Event::Cancellation(index))));
    }
    let jobs = &workload.jobs;
    let mut scene = Scene { jobs, now: 0, live: BTreeSet::new(), running: BTreeMap::new() };
    let mut dispatcher = Dispatcher::new(policy);
    let mut ends = vec![0; jobs.len()];
    while let Some((now, event)) = events.pop_first() {
        scene.now = now;
        match event {
            Event::Arrival(request) => {
                for key in workload.requests[request].jobs.clone() {
                    scene.live.insert(key);
                    dispatcher.insert(&scene, key)?;
                }
            }
            Event::Cancellation(request) => {
                for key in workload.requests[request].jobs.clone() {
                    scene.live.remove(&key);
                    if let Some(end) = scene.running.remove(&key) {
                        events.remove(&(end, Event::End(key)));
                    }
                    dispatcher.cancel(key)?;
                }
            }
            Event::End(key) => {
                scene.live.remove(&key);
                scene.running.remove(&key);
                ends[key as usize] = now;
                dispatcher.finish(key)?;
            }
        }
        while scene.running.len() < WORKERS
            && let Some(key) = dispatcher.start_next(&scene)?
        {
            ensure!(scene.live.contains(&key) && scene.can_start(key), "job {key} cannot start");
            let end = now + scene.job(key).duration;
            scene.running.insert(key, end);
            events.insert((end, Event::End(key)));
        }
    }
    ensure!(scene.live.is_empty(), "some jobs never ran");
    Ok(ends)
}

fn waits(workload: &Workload, policy: Policy) -> Result<Waits> {
    let ends = simulate(workload, policy)?;
    let kept = workload.requests.iter().filter(|request| request.cancelled_at.is_none());
    let mut waits = Vec::new();
    let (mut cost, mut weight) = (0.0, 0.0);
    for key in kept.flat_map(|request| request.jobs.clone()) {
        let job = &workload.jobs[key as usize];
        if job.weight > 0 {
            let wait = ends[key as usize] - job.arrival;
            waits.push(wait);
            cost += job.weight as f64 * wait as f64;
            weight += job.weight as f64;
        }
    }
    waits.sort_unstable();
    let slowest = &waits[waits.len() - waits.len().div_ceil(100)..];
    let slowest = slowest.iter().sum::<u64>() as f64 / slowest.len() as f64;
    Ok(Waits { weighted_mean: cost / weight, slowest })
}

pub(super) fn compare() -> Result<String> {
    let mut header = vec!["policy"];
    let mut rows = Policy::ALL.map(|policy| vec![policy.label().to_owned()]).to_vec();
    let mut excesses = vec!["backlog, over the better of the two afresh".to_owned()];
    for (seed, (family, weights, title)) in (1..).zip(WORKLOADS) {
        let workload = Workload::new(family, weights, seed)?;
        let all = Policy::ALL.par_iter().map(|&policy| waits(&workload, policy));
        let all = all.collect::<Result<Vec<_>>>()?;
        for (row, waits) in rows.iter_mut().zip(&all) {
            let [mean, slowest] =
                [waits.weighted_mean, waits.slowest].map(|time| grouped(time.round() as u128));
            row.push(format!("{mean} ({slowest})"));
        }
        let mean = |policy: Policy| all[policy as usize].weighted_mean;
        let afresh = mean(Policy::Afresh).min(mean(Policy::AfreshWithoutRunning));
        excesses.push(percent(mean(Policy::Backlog) / afresh - 1.0));
        header.push(title);
    }
    rows.push(excesses);
    let legend = "The weighted mean time from arrival to end, and the mean of the slowest 1%.";
    Ok(format!("{legend}\n\n{}", markdown(&header, &rows)))
}
