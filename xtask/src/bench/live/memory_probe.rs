//! Prints the peak heap of a backlog through which jobs pass, for `cargo xtask bench live`.
//!
//! The arguments are the number of jobs that are alive and the number that pass through.

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use wct::Backlog;

/// A new job needs up to two of this many jobs before it.
const REACH: u64 = 50;

fn churn(alive: usize, passing: u64) -> Result<()> {
    let (mut backlog, mut rng) = (Backlog::new(), Rng::with_seed(1));
    for key in 0..passing {
        let needs = [(); 2].map(|()| key.wrapping_sub(rng.u64(1..=REACH)));
        let needs = needs.map(|need| (rng.u8(..3) == 0 && backlog.contains(&need)).then_some(need));
        backlog.insert(key, rng.u64(1..=100), rng.i64(1..=10), needs.into_iter().flatten())?;
        if backlog.len() > alive {
            let next = backlog.start_next().context("no job is ready")?;
            backlog.finish(&next)?;
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [alive, passing] = &arguments[..] else { bail!("usage: backlog-memory ALIVE PASSING") };
    let (alive, passing) = (alive.parse()?, passing.parse()?);
    let mut outcome = Ok(());
    println!("{}", allocation_counter::measure(|| outcome = churn(alive, passing)).bytes_max);
    outcome
}
