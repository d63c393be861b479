//! Times what a pool does for each small cluster: build the instance, and list its chunks.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;
use wct::{Instance, JobId, chunks};

use super::Options;
use super::table::{geometric_mean, markdown, median, or_dash, time};

/// Each cluster has this many sets of weights. All are mixed, so that no branch is learnt by heart.
const VARIANTS: usize = 64;
/// A weight changes by up to this many percent.
const SPREAD: i64 = 20;

struct Variant {
    cluster: usize,
    jobs: Vec<(u64, i64)>,
    arcs: Vec<(JobId, JobId)>,
}

impl Variant {
    fn new(cluster: usize, instance: &Instance, rng: &mut Rng) -> Self {
        let varied = |&weight: &i64| weight * (100 + rng.i64(-SPREAD..=SPREAD)) / 100;
        let weights = instance.weights().iter().map(varied);
        let jobs = instance.durations().iter().copied().zip(weights).collect();
        Self { cluster, jobs, arcs: instance.dag().arcs().collect() }
    }

    fn seconds(&self) -> Result<f64> {
        let (started, mut builder) = (Instant::now(), Instance::builder());
        self.jobs.iter().for_each(|&(duration, weight)| _ = builder.unnamed_job(duration, weight));
        self.arcs.iter().for_each(|&(before, after)| _ = builder.before(before, after));
        let listed: usize =
            chunks(&builder.build()?).iter().map(|it| black_box(it.jobs()).len()).sum();
        ensure!(listed == self.jobs.len(), "the chunks leave out jobs");
        Ok(started.elapsed().as_secs_f64())
    }
}

pub(super) fn report(options: &Options) -> Result<String> {
    let cases = options.cases()?.collect::<Result<Vec<_>>>()?;
    let (mut rng, mut variants) = (Rng::with_seed(options.seed), Vec::new());
    for (cluster, case) in cases.iter().enumerate() {
        variants.extend((0..VARIANTS).map(|_| Variant::new(cluster, &case.instance, &mut rng)));
    }
    rng.shuffle(&mut variants);
    let mut runs = vec![vec![0.0; options.runs.into()]; cases.len()];
    for run in 0..usize::from(options.runs) {
        for variant in &variants {
            runs[variant.cluster][run] += variant.seconds()? / VARIANTS as f64;
        }
    }
    let times = Vec::from_iter(runs.into_iter().filter_map(median));
    let all = || times.iter().copied();
    let figures = [geometric_mean(all()), median(all()), all().reduce(f64::max)];
    let row = [cases.len().to_string()].into_iter().chain(figures.map(|it| or_dash(it, time)));
    Ok(markdown(&["clusters", "geometric mean", "median", "slowest"], &[row.collect()]))
}
