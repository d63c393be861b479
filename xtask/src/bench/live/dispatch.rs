//! What a backlog's order costs on several workers, beside the solver's first schedule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::Result;
use wct::{Instance, JobId, Solver};

use super::measure::{Key, load, timed};
use crate::bench::Case;
use crate::bench::table::{grouped, markdown, ratio, time};

const WORKERS: [usize; 3] = [1, 4, 16];

/// The cost if each free worker takes the next job. `after_each` is told of each job that finishes.
fn simulate(
    instance: &Instance,
    workers: usize,
    mut after_each: impl FnMut(&mut wct::Backlog<Key>, Key),
) -> Result<f64> {
    let (mut backlog, mut running) = (load(instance)?, BinaryHeap::new());
    let (mut now, mut cost) = (0, 0.0);
    loop {
        while running.len() < workers
            && let Some(key) = backlog.start_next()
        {
            running.push(Reverse((now + instance.duration(JobId::new(key)), key)));
        }
        let Some(&Reverse((end, _))) = running.peek() else { return Ok(cost) };
        now = end;
        while let Some(&Reverse((_, key))) = running.peek().filter(|next| next.0.0 == now) {
            running.pop();
            backlog.finish(&key)?;
            cost += now as f64 * instance.weight(JobId::new(key)) as f64;
            after_each(&mut backlog, key);
        }
    }
}

/// The same jobs with a weight of 1 on each, or only on those that nothing waits for.
fn reweighted(instance: &Instance, is_for_all: bool) -> Result<Instance> {
    let mut builder = Instance::builder();
    for job in instance.jobs() {
        let has_weight = is_for_all || instance.successors(job).is_empty();
        builder.unnamed_job(instance.duration(job), u32::from(has_weight));
    }
    for job in instance.jobs() {
        instance.predecessors(job).iter().for_each(|&need| _ = builder.before(need, job));
    }
    Ok(builder.build()?)
}

/// The cost over that of `Solver::fast`, with a name, for both weightings and each number of workers.
#[derive(Default)]
pub(super) struct Costs([Vec<(f64, String)>; WORKERS.len()]);

impl Costs {
    pub(super) fn add(&mut self, case: &Case) -> Result<()> {
        for (is_for_all, weights) in [(true, "all weights 1"), (false, "deliverables")] {
            let instance = reweighted(&case.instance, is_for_all)?;
            for (workers, ratios) in WORKERS.into_iter().zip(&mut self.0) {
                let fast = Solver::new(&instance).machines(workers).fast().solve()?.cost();
                let live = simulate(&instance, workers, |_, _| {})?;
                ratios.push((
                    live.max(1.0) / fast.max(1) as f64,
                    format!("{}, {weights}", case.name),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn table(&self) -> String {
        let row = |(workers, ratios): (usize, &Vec<(f64, String)>)| {
            let mean = ratios.iter().map(|it| it.0.ln()).sum::<f64>() / ratios.len() as f64;
            let (worst, name) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(vec![
                workers.to_string(),
                format!("{:.3}", mean.exp()),
                format!("{worst:.3}"),
                name.clone(),
            ])
        };
        let rows = Vec::from_iter(WORKERS.into_iter().zip(&self.0).filter_map(row));
        markdown(&["workers", "geometric mean", "worst", "worst case"], &rows)
    }
}

/// Runs `instance` on eight workers. After each finish, one later job gets a new estimate.
pub(super) fn with_updates(name: &str, instance: &Instance) -> Result<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let (plain, without) = timed(|| simulate(instance, 8, |_, _| {}));
    let (updated, with) = timed(|| {
        simulate(instance, 8, |backlog, _| {
            let from = rng.u32(..instance.len() as Key);
            let keys = (from..instance.len() as Key).chain(0..from);
            let Some(job) = keys.filter_map(|key| backlog.get(&key)).next() else { return };
            let (key, duration, weight) = (*job.key(), job.duration(), job.weight());
            _ = backlog.update(&key, rng.u64(duration / 2..=2 * duration), weight);
        })
    });
    plain.and(updated)?;
    let jobs = format!("{name}, {}", grouped(instance.len() as u128));
    let row = vec![jobs, time(without), time(with), ratio(with / without)];
    Ok(markdown(&["jobs", "without updates", "with", "ratio"], &[row]))
}
