//! `cargo xtask cliffs`: hunts for inputs on which the decomposition grows faster than it should.
//!
//! Every shape is crossed with every pattern of values and every order of rows, at two sizes. The
//! work is counted, not timed, so the list is the same on every machine.

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;
use wct::Engine;
use wct_benches::crossing::{Crossing, crossings};
use wct_benches::decomposition_work;

use crate::bench::EngineName;
use crate::bench::table::{grouped, markdown, ratio};

/// The larger size is this many times the smaller.
const SIZE_STEP: usize = 10;
/// Work that grows more than this many times is listed. Linear work grows 10 times.
const MOST_GROWTH: f64 = 20.0;

#[derive(Args)]
pub(crate) struct Options {
    /// The smaller number of jobs; the larger is ten times that
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(100..))]
    jobs: u32,
    /// The engine to try
    #[arg(long, default_value = "pseudoflow")]
    engine: EngineName,
    /// The seed of the random shapes, values and orders
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// The work of one crossing at both sizes.
struct Growth {
    crossing: Crossing,
    small: u64,
    large: u64,
}

impl Growth {
    fn factor(&self) -> f64 {
        self.large as f64 / self.small as f64
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let small_jobs = options.jobs as usize;
    let large_jobs = SIZE_STEP * small_jobs;
    let measure = |crossing: Crossing| {
        let work = |jobs| -> Result<u64> {
            let instance = crossing.table(jobs, options.seed).instance()?;
            Ok(decomposition_work(&instance, Engine::from(options.engine)))
        };
        Ok(Growth { crossing, small: work(small_jobs)?, large: work(large_jobs)? })
    };
    let all: Vec<Growth> =
        Vec::from_iter(crossings()).into_par_iter().map(measure).collect::<Result<_>>()?;

    let per_job = |work: u64, jobs: usize| grouped(u128::from(work / jobs as u64));
    let row = |growth: &Growth| {
        vec![
            growth.crossing.to_string(),
            per_job(growth.small, small_jobs),
            per_job(growth.large, large_jobs),
            ratio(growth.factor()),
        ]
    };
    let [at_small, at_large] =
        [small_jobs, large_jobs].map(|jobs| format!("work a job at {}", grouped(jobs as u128)));
    let header = ["crossing", &at_small, &at_large, "growth"];
    let steep: Vec<_> = all.iter().filter(|each| each.factor() > MOST_GROWTH).map(row).collect();
    let dearest = Vec::from_iter(all.iter().max_by_key(|each| each.large).map(row));
    println!(
        "Of {} crossings, the most work goes to:\n\n{}",
        all.len(),
        markdown(&header, &dearest)
    );
    println!("{} grow more than {MOST_GROWTH} times.", steep.len());
    if !steep.is_empty() {
        println!("\n{}", markdown(&header, &steep));
    }
    Ok(())
}
