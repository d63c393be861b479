//! A backlog to measure on, and the clock for its calls.

use std::time::Instant;

use anyhow::Result;
use wct::{Backlog, Instance};

/// Jobs are known by their number.
pub(super) type Key = u32;

/// A backlog with the jobs of `instance`.
pub(super) fn load(instance: &Instance) -> Result<Backlog<Key>> {
    let mut backlog = Backlog::new();
    for &job in instance.dag().topological_order() {
        let needs = instance.predecessors(job).iter().map(|need| need.index() as Key);
        let weight = instance.weight(job);
        backlog.insert(job.index() as Key, instance.duration(job), weight, needs)?;
    }
    Ok(backlog)
}

/// The result of `work`, and the seconds that it took.
pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    let result = std::hint::black_box(work());
    (result, started.elapsed().as_secs_f64())
}

/// The value that this share of `values` does not exceed, or 0 if there are none.
pub(super) fn quantile(values: &[f64], share: f64) -> f64 {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let place = (share * values.len() as f64).ceil() as usize;
    values.get(place.saturating_sub(1)).copied().unwrap_or(0.0)
}
