//! A transaction pool: split each cluster into chunks by fee rate, and mine the best chunks first.
//!
//! A transaction's size is its duration and its fee is its weight. One workspace serves every
//! cluster, so decomposing allocates nothing after the first.
//!
//! `cargo run --example transaction-pool`

use wct::{Instance, JobId, Workspace};

/// A name, a size, a fee, and the positions in the cluster of the transactions it spends from.
type Transaction = (&'static str, u64, u64, &'static [u32]);

const CLUSTERS: [&[Transaction]; 3] = [
    &[
        ("cheap parent", 400, 400, &[]),
        ("child that pays", 150, 9000, &[0]),
        ("dust", 200, 200, &[0]),
    ],
    &[("payment", 220, 2200, &[])],
    &[
        ("batch", 900, 4500, &[]),
        ("change", 140, 420, &[0]),
        ("top-up", 140, 280, &[]),
        ("sweep", 250, 5000, &[1, 2]),
    ],
];

fn main() -> Result<(), wct::BuildError> {
    let (mut workspace, mut chunks) = (Workspace::new(), Vec::new());
    for cluster in CLUSTERS {
        let mut builder = Instance::builder();
        for &(_, size, fee, parents) in cluster {
            let child = builder.unnamed_job(size, fee);
            for &parent in parents {
                builder.before(JobId::new(parent), child);
            }
        }
        for chunk in workspace.decompose(&builder.build()?).blocks() {
            chunks.push((
                chunk.rank(),
                Vec::from_iter(chunk.jobs().iter().map(|job| cluster[job.index()].0)),
            ));
        }
    }
    // Ranks rise within a cluster, so sorting keeps parents before their children.
    chunks.sort();
    for (rank, names) in chunks {
        println!(
            "{:>5.1} per byte: {}",
            rank.weight() as f64 / rank.duration() as f64,
            names.join(", ")
        );
    }
    Ok(())
}
