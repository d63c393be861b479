//! What to measure, and on which instances.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use wct::Engine;
use wct_benches::{FAMILIES, Group, SHUFFLED};
use wct_io::{Reader, Source};

use super::case::{Case, Origin, generated};
use super::table;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Suite {
    /// Both engines beside Lawler's baseline, and the command beside a peer
    Decomposition,
    /// The default engine on shapes that are meant to hurt
    Shapes,
    /// Building each small table of the corpus, and listing its chunks
    Clusters,
    /// The best closure alone, beside all blocks
    Closure,
    /// The counted work of a decomposition, in maximum flows
    Work,
    /// The greedy rule, the paper's algorithm, --fast and the full solver
    Quality,
    /// The share of the corpus that is proven optimal, under three weightings
    Proofs,
    /// Cost, gap and time on 1, 4 and 64 machines
    Machines,
    /// The gap on 2, 4 and 8 machines, under three weightings, with and without release dates
    Bounds,
    /// A short search from an earlier answer, beside a fresh one
    Replan,
    /// What a simulated runner pays by rank and by priority, on the corpus
    Ranks,
    /// The makespan of the corpus on 2 to 16 machines, beside the critical-path rule
    Makespan,
    /// The corpus as sleeping tasks, on the Python executor and on Dask
    Runners,
    /// The same on Airflow, which is installed for it
    Airflow,
    /// The calls of a backlog beside rebuilding, a simulated executor, selections and memory
    Live,
    /// The Python package on ten jobs, and beside the command
    Python,
}

/// An engine, as the command line names it.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum EngineName {
    Pseudoflow,
    PushRelabel,
}

impl EngineName {
    pub(super) fn flag(self) -> &'static str {
        match self {
            Self::Pseudoflow => "pseudoflow",
            Self::PushRelabel => "push-relabel",
        }
    }
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Pseudoflow => Self::Pseudoflow,
            EngineName::PushRelabel => Self::PushRelabel,
        }
    }
}

#[derive(Args)]
pub(crate) struct Options {
    /// What to measure
    #[arg(default_value = "decomposition")]
    pub(super) suite: Suite,
    /// Families to generate [default: the five main ones; for `shapes`, all]
    #[arg(long, value_delimiter = ',')]
    pub(super) families: Vec<String>,
    /// Numbers of jobs; 0 generates nothing [default: by the suite]
    #[arg(long, value_delimiter = ',')]
    pub(super) sizes: Vec<usize>,
    /// The seed of the generated instances
    #[arg(long, default_value_t = 1)]
    pub(super) seed: u64,
    /// Also measure each CSV table in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) corpus: Vec<PathBuf>,
    /// Also run a peer, on tables of 5,000 jobs or more: a program that takes a table's path and
    /// prints {solve_seconds, blocks, lower_bound} [default: MineFlow, which is downloaded and built]
    #[arg(long, value_name = "COMMAND")]
    pub(super) peer: Option<Option<String>>,
    /// Build this commit, and run its command in turn with this checkout's. For `decomposition`,
    /// `shapes`, `quality` and `machines`
    #[arg(long, value_name = "COMMIT", conflicts_with_all = ["peer", "plot"])]
    pub(super) against: Option<String>,
    /// The engine that both commits use
    #[arg(long, default_value = "pseudoflow", requires = "against")]
    pub(super) engine: EngineName,
    /// How often each measurement is taken, in turn with the others. The median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    pub(super) runs: u8,
    /// Seconds for the full solver
    #[arg(long, default_value_t = 2.0)]
    pub(super) time_limit: f64,
    /// Counted work in place of the seconds, so that every run gives the same gaps. For `quality`,
    /// `proofs`, `machines` and `bounds`
    #[arg(long, value_name = "UNITS", conflicts_with_all = ["time_limit", "against"])]
    pub(super) work: Option<u64>,
    /// For `live`, the duration that a selection may have [default: a quarter of the total]
    #[arg(long)]
    pub(super) capacity: Option<u64>,
    /// Where the table goes [default: in target/bench]
    #[arg(long, value_name = "FILE.md")]
    pub(super) output: Option<PathBuf>,
    /// Draw the decomposition's times against the number of jobs
    #[arg(long, value_name = "FILE.svg")]
    pub(super) plot: Option<PathBuf>,
}

impl Options {
    /// The paths of the corpus.
    pub(super) fn tables(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for dir in &self.corpus {
            let entries =
                fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?;
            let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            paths.sort();
            files.extend(
                paths
                    .into_iter()
                    .filter(|path| path.extension().is_some_and(|extension| extension == "csv")),
            );
        }
        Ok(files)
    }

    /// Each case is made only when its turn comes.
    pub(super) fn cases(&self) -> Result<impl Iterator<Item = Result<Case>>> {
        let named = |wanted: fn(Group) -> bool| {
            FAMILIES
                .iter()
                .filter(move |family| wanted(family.group))
                .map(|family| family.name.to_owned())
        };
        let main = || named(|group| group == Group::Main);
        let families: Vec<String> = match self.suite {
            _ if !self.families.is_empty() => self.families.clone(),
            // The graphs of Potts have too many arcs at this size.
            Suite::Shapes => named(|_| true)
                .filter(|name| !name.starts_with("potts"))
                .chain(
                    named(|group| matches!(group, Group::Main | Group::Cliff))
                        .map(|name| name + SHUFFLED),
                )
                .collect(),
            Suite::Work => vec!["geometric".into(), "lopsided".into()],
            Suite::Closure => vec!["pit".into()],
            _ => main().collect(),
        };
        let sizes = match self.suite {
            _ if !self.sizes.is_empty() => self.sizes.clone(),
            Suite::Decomposition => vec![1000, 10_000, 100_000],
            Suite::Shapes | Suite::Closure => vec![1_000_000],
            Suite::Work => vec![1000, 10_000, 100_000, 1_000_000],
            Suite::Quality | Suite::Machines => vec![1000, 100_000],
            Suite::Bounds => vec![1000],
            Suite::Clusters | Suite::Proofs | Suite::Python => Vec::new(),
            Suite::Ranks | Suite::Makespan | Suite::Runners | Suite::Airflow => Vec::new(),
            Suite::Replan | Suite::Live => vec![100_000],
        };
        let pairs: Vec<_> = sizes
            .iter()
            .filter(|&&size| size > 0)
            .flat_map(|&size| families.iter().map(move |name| (name.clone(), size)))
            .collect();
        let made = pairs.into_iter().map(|(name, size)| {
            let table = generated(&name, size, self.seed)?;
            Ok(Case {
                name,
                group: format!("{} jobs", table::grouped(size as u128)),
                instance: table.instance()?,
                origin: Origin::Generated(table),
            })
        });
        let read = self.tables()?.into_iter().map(|path| {
            let part = |part: Option<&std::ffi::OsStr>| {
                part.unwrap_or_default().to_string_lossy().into_owned()
            };
            let (name, group) =
                (part(path.file_stem()), part(path.parent().and_then(|dir| dir.file_name())));
            let instance =
                Reader::new().read(Source::new(&name, fs::read(&path)?))?.instance().clone();
            Ok(Case { name, group, instance, origin: Origin::File(path) })
        });
        Ok(made.chain(read).inspect(|case: &Result<Case>| {
            case.iter().for_each(|case| eprintln!("{} ({})", case.name, case.group))
        }))
    }
}
