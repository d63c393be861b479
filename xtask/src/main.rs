//! Benchmarks and chores: `cargo xtask --help`.

mod bench;
mod cliffs;
mod install;
mod workspace;

use anyhow::Result;
use clap::Parser;
use workspace::{cargo, run};

/// The command's allocator, so that times in this process compare with the command's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Benchmarks and chores of the workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed, memory or quality, and write a Markdown table
    Bench(bench::Options),
    /// List the shapes on which the decomposition's work grows much faster than their size
    Cliffs(cliffs::Options),
    /// Write a generated job table to standard output
    Generate {
        /// A family; add -shuffled for rows in random order
        family: String,
        /// The number of jobs
        jobs: usize,
        /// The seed
        #[arg(default_value_t = 1)]
        seed: u64,
    },
    /// Fuzz the parsers with seeded mutations
    Fuzz {
        /// The number of mutations of each sample
        #[arg(long, default_value_t = 300_000)]
        seeds: u64,
        /// The first seed
        #[arg(long, default_value_t = 0)]
        from: u64,
    },
    /// Install from a path, from git and from the packaged crates, and the Python package from git
    /// and from a wheel, and use the results
    Install,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Cliffs(options) => cliffs::run(&options),
        Task::Generate { family, jobs, seed } => {
            Ok(bench::generated(&family, jobs, seed)?.write_csv(std::io::stdout().lock())?)
        }
        Task::Fuzz { seeds, from } => {
            let settings = [("WCT_FUZZ_SEEDS", seeds), ("WCT_FUZZ_FROM", from)]
                .map(|(name, value)| (name, value.to_string()));
            run(cargo().args(["test", "--package", "wct-io", "--test", "fuzz"]).envs(settings))
        }
        Task::Install => install::run(),
    }
}
