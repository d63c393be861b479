//! A transaction pool: many small clusters, with sizes as durations and fees as weights.

use anyhow::Result;
use fastrand::Rng;
use wct::{Instance, JobId};

/// The size of a cluster is drawn from these.
const CLUSTER_SIZES: [usize; 12] = [1, 1, 1, 1, 1, 1, 2, 2, 3, 5, 10, 25];

/// Each transaction but the first of its cluster spends from one or two earlier ones. Fee rates
/// are spread evenly over two orders of magnitude.
pub(super) fn generate(jobs: usize) -> Result<Instance> {
    let (mut builder, mut rng) = (Instance::builder(), Rng::with_seed(1));
    let mut left = jobs;
    while left > 0 {
        let size = CLUSTER_SIZES[rng.usize(..CLUSTER_SIZES.len())].min(left);
        let mut cluster: Vec<JobId> = Vec::new();
        for _ in 0..size {
            let bytes = rng.u64(100..=1000);
            let fee = bytes as f64 * 100_f64.powf(rng.f64());
            let job = builder.unnamed_job(bytes, fee as u64);
            for _ in 0..rng.u8(1..=2) {
                if let Some(&parent) = rng.choice(&cluster) {
                    builder.before(parent, job);
                }
            }
            cluster.push(job);
        }
        left -= size;
    }
    Ok(builder.build()?)
}
