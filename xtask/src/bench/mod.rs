//! `cargo xtask bench`: the instances, and the choice of what to measure on them.

mod against;
mod command;
mod decomposition;
mod live;
mod plot;
mod process;
mod python;
mod quality;
pub(crate) mod table;
mod work;

use std::fs;
use std::path::PathBuf;

use against::Contest;
use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use wct::{Engine, Instance};
use wct_benches::{FAMILIES, Group, SHUFFLED, Table};
use wct_io::{Reader, Source};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Suite {
    /// Both engines beside Lawler's baseline, and the command beside a peer
    Decomposition,
    /// The default engine on shapes that are meant to hurt
    Shapes,
    /// The counted work of a decomposition, in maximum flows
    Work,
    /// The greedy rule, the paper's algorithm, --fast and the full solver
    Quality,
    /// The share of the corpus that is proven optimal, under three weightings
    Proofs,
    /// Cost, gap and time on 1, 4 and 64 machines
    Machines,
    /// A short search from an earlier answer, beside a fresh one
    Replan,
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
    fn flag(self) -> &'static str {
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
    suite: Suite,
    /// Families to generate [default: the five main ones; for `shapes`, all]
    #[arg(long, value_delimiter = ',')]
    families: Vec<String>,
    /// Numbers of jobs; 0 generates nothing [default: by the suite]
    #[arg(long, value_delimiter = ',')]
    sizes: Vec<usize>,
    /// The seed of the generated instances
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Also measure each CSV table in this folder
    #[arg(long, value_name = "DIR")]
    corpus: Vec<PathBuf>,
    /// A program that takes a table's path and prints {solve_seconds, blocks, lower_bound}.
    /// It is run on tables of 5,000 jobs or more
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Build this commit, and run its command in turn with this checkout's. For `decomposition`,
    /// `shapes`, `quality` and `machines`
    #[arg(long, value_name = "COMMIT", conflicts_with_all = ["peer", "plot"])]
    against: Option<String>,
    /// The engine that both commits use
    #[arg(long, default_value = "pseudoflow", requires = "against")]
    engine: EngineName,
    /// How often each measurement is taken, in turn with the others. The median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Seconds for the full solver
    #[arg(long, default_value_t = 2.0)]
    time_limit: f64,
    /// For `live`, the duration that a selection may have [default: a quarter of the total]
    #[arg(long)]
    capacity: Option<u64>,
    /// Where the table goes [default: in target/bench]
    #[arg(long, value_name = "FILE.md")]
    output: Option<PathBuf>,
    /// Draw the decomposition's times against the number of jobs
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

/// An instance to measure on.
struct Case {
    name: String,
    /// Cases of one group are summed up together: the generated ones of one size, or one folder.
    group: String,
    instance: Instance,
    origin: Origin,
}

enum Origin {
    Generated(Table),
    File(PathBuf),
}

pub(crate) fn generated(family: &str, jobs: usize, seed: u64) -> Result<Table> {
    let known = || {
        FAMILIES
            .iter()
            .map(|family| format!("\n  {}: {}", family.name, family.about))
            .collect::<String>()
    };
    wct_benches::generate(family, jobs, seed)
        .with_context(|| format!("there is no family {family}; there are:{}", known()))
}

impl Options {
    /// Each case is made only when its turn comes.
    fn cases(&self) -> Result<impl Iterator<Item = Result<Case>>> {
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
            _ => main().collect(),
        };
        let sizes = match self.suite {
            _ if !self.sizes.is_empty() => self.sizes.clone(),
            Suite::Decomposition => vec![1000, 10_000, 100_000],
            Suite::Shapes => vec![1_000_000],
            Suite::Work => vec![1000, 10_000, 100_000, 1_000_000],
            Suite::Quality | Suite::Machines => vec![1000, 100_000],
            Suite::Proofs | Suite::Python => Vec::new(),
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
        let read = files.into_iter().map(|path| {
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

fn measure(options: &Options) -> Result<String> {
    Ok(match options.suite {
        Suite::Python => python::run(options)?,
        Suite::Work => work::in_flows(options)?,
        Suite::Decomposition => decomposition::compare(options)?,
        Suite::Shapes => decomposition::shapes(options)?,
        Suite::Quality => quality::orders(options)?,
        Suite::Proofs => quality::proofs(options)?,
        Suite::Machines => quality::machines(options)?,
        Suite::Replan => quality::replan(options)?,
        Suite::Live => live::report(options)?,
    })
}

fn measure_against(commit: &str, options: &Options) -> Result<String> {
    match options.suite {
        Suite::Decomposition | Suite::Shapes => Contest::build(commit)?.decomposition(options),
        Suite::Quality => Contest::build(commit)?.quality(&[1], options),
        Suite::Machines => Contest::build(commit)?.quality(&[4, 64], options),
        _ => bail!("--against serves only decomposition, shapes, quality and machines"),
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let markdown = match &options.against {
        Some(commit) => measure_against(commit, options)?,
        None => measure(options)?,
    };
    let name = options
        .suite
        .to_possible_value()
        .map_or(String::new(), |value| value.get_name().to_owned());
    let path = options
        .output
        .clone()
        .unwrap_or_else(|| crate::target_dir().join(format!("bench/{name}.md")));
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(&path, &markdown)?;
    println!("\n{markdown}");
    eprintln!("written to {}", path.display());
    Ok(())
}
