//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use wct_io::OutputFormat;

use crate::settings::Settings;

const EXAMPLES: &str = "\
Examples:
  wct solve jobs.csv                        the best order, and a lower bound
  wct solve jobs.xlsx --machines 4 --report plan.html
  wct explain jobs.csv launch               why `launch` sits where it does
  wct check jobs.csv my-order.txt           what your own order costs
  ninja -t graph | wct solve - --jobs .ninja_log --weight '*_test=10'
  ninja -t graph | wct solve - --jobs .ninja_log --objective makespan --machines 8

A table has the header id,duration,weight,predecessors, and may have a release column.
Exit status: 0 done, 1 `check` rejects the answer, 2 a question, bad input or usage.";

/// Orders jobs with prerequisites so that the sum of weight × completion time is least.
#[derive(Parser)]
#[command(name = "wct", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find a schedule, and a lower bound on its cost
    #[command(after_help = "Examples:
  wct solve jobs.csv --time-limit 10 --output plan.json
  wct solve jobs.csv --start-from plan.json --done design,review
  wct solve jobs.csv --now 12 --done design --running review=1.5")]
    Solve {
        /// The jobs, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        replan: Replan,
        /// Also write a page with charts that works offline; - is standard output
        #[arg(long, value_name = "FILE.html", help_heading = "Output")]
        report: Option<PathBuf>,
    },
    /// Split the jobs into the blocks that an optimal order runs in turn
    #[command(after_help = "Example:
  wct decompose jobs.csv --certificate --output proof.json && wct check jobs.csv proof.json")]
    Decompose {
        /// The jobs, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        wanted: Wanted,
    },
    /// Verify a schedule, an order or a certificate, and say what `solve` would save
    #[command(after_help = "Examples:
  wct check jobs.csv plan.json --machines 4
  wct check jobs.csv my-order.txt")]
    Check {
        /// The jobs, or - for standard input
        file: PathBuf,
        /// The JSON or CSV of `solve`, a list with one id on each line, or the JSON of `decompose --certificate`
        answer: PathBuf,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        present: Present,
    },
    /// Say why a job sits where it does, and what hurrying it would cost
    #[command(after_help = "Example:\n  wct explain jobs.csv launch")]
    Explain {
        /// The jobs, or - for standard input
        file: PathBuf,
        /// The job's id or label
        job: String,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        replan: Replan,
    },
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  wct completions bash > ~/.local/share/bash-completion/completions/wct"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Wanted {
    /// Add the flows that prove the result (JSON only)
    #[arg(long)]
    pub(crate) certificate: bool,
    /// List the smallest sets of each priority in place of the blocks, which are the largest
    #[arg(long, conflicts_with = "certificate")]
    pub(crate) chunks: bool,
    /// Find only the closed set of most weight, such as a mine's ultimate pit, by one cut
    #[arg(long, conflicts_with = "chunks")]
    pub(crate) best_closure: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct Search {
    /// Identical machines that run jobs at the same time
    #[arg(short, long, value_name = "M", default_value = "1", value_parser = count, allow_negative_numbers = true)]
    pub(crate) machines: usize,
    /// What a plan costs
    #[arg(long, default_value = "weighted")]
    pub(crate) objective: Objective,
    /// Do no search: only the decomposition, exact rules and a greedy order
    #[arg(long)]
    pub(crate) fast: bool,
    /// Search until the proof or this limit, instead of for a fixed amount of work
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) time_limit: Option<Duration>,
    /// Stop early once the cost is within this much of the bound
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_negative_numbers = true)]
    pub(crate) gap: Option<f64>,
    /// The most memory for the search's tables, such as 256M or 4G; what grows in step with the jobs comes on top [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size, allow_hyphen_values = true)]
    pub(crate) memory_limit: Option<u64>,
    /// Seed of the local search
    #[arg(long, value_name = "N", default_value = "0")]
    pub(crate) seed: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Re-planning")]
pub(crate) struct Replan {
    /// Begin from an earlier answer, and keep to it where that costs nothing
    #[arg(long, value_name = "SCHEDULE")]
    pub(crate) start_from: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) present: Present,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Re-planning")]
pub(crate) struct Present {
    /// Leave out these finished jobs, separated by commas
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    pub(crate) done: Vec<String>,
    /// The present on the file's clock. Nothing starts before it [default: 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub(crate) now: Option<String>,
    /// Jobs that keep their machines from now on, each with the time that it has left and perhaps its machine
    #[arg(long, value_name = "ID=REMAINING[@MACHINE],…", allow_hyphen_values = true)]
    pub(crate) running: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Common {
    /// Who the result is for [default: by the extension of --output, else table]
    #[arg(short, long, global = true, help_heading = "Output")]
    pub(crate) format: Option<Format>,
    /// Write the result here, as .json, .csv or text. The file is replaced only once the new one is complete
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Option<PathBuf>,
    /// Show every row of a long table
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) all: bool,
    /// End standard error with the seconds spent reading and solving
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) timings: bool,
    /// Show the time of each phase; twice, also each round of search
    #[arg(short, long, global = true, action = clap::ArgAction::Count, help_heading = "Output")]
    pub(crate) verbose: u8,

    /// Take durations, weights and release dates from this table or log, by id or label. Of several, the last wins
    #[arg(long, global = true, value_name = "TABLE", help_heading = "Input")]
    pub(crate) jobs: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) settings: Settings,
    /// Stop with an error where a warning would be given
    #[arg(long, global = true, help_heading = "Input")]
    pub(crate) strict: bool,

    /// Threads to use; the answer does not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = count, allow_negative_numbers = true, help_heading = "Speed")]
    pub(crate) threads: Option<usize>,
    /// The algorithm that cuts the jobs into blocks
    #[arg(long, global = true, default_value = "pseudoflow", help_heading = "Speed")]
    pub(crate) engine: Engine,
}

impl Common {
    /// The format that was asked for, outright or by the name of the output.
    pub(crate) fn format(&self) -> Option<OutputFormat> {
        self.format.map(Into::into).or_else(|| {
            match &*self.output.as_ref()?.extension()?.to_str()?.to_lowercase() {
                "json" => Some(OutputFormat::Json),
                "csv" => Some(OutputFormat::Csv),
                _ => None,
            }
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Objective {
    /// The sum of weight × end: what matters most is done soonest
    Weighted,
    /// The time at which all is done. Weights play no part
    Makespan,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Table,
    Json,
    Csv,
}

impl From<Format> for OutputFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Table => Self::Table,
            Format::Json => Self::Json,
            Format::Csv => Self::Csv,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Engine {
    Pseudoflow,
    PushRelabel,
}

impl From<Engine> for wct::Engine {
    fn from(engine: Engine) -> Self {
        match engine {
            Engine::Pseudoflow => Self::Pseudoflow,
            Engine::PushRelabel => Self::PushRelabel,
        }
    }
}

/// A count past the largest integer is as good as the largest.
fn count(text: &str) -> Result<usize, &'static str> {
    match text.parse::<usize>() {
        Ok(count @ 1..) => Ok(count),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
        _ => Err("it must be a whole number, at least 1"),
    }
}

fn amount(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| *number >= 0.0)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = amount(text.strip_suffix('s').unwrap_or(text))
        .ok_or("it must be a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Bytes, or with K, M, G or T a power of 1,024 of them. `B` or `iB` may follow.
fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(['K', 'M', 'G', 'T', 'B']).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    let (number, power) = amount(number.trim()).zip(power).ok_or("write it like 256M or 4G")?;
    Ok((number * 1024_f64.powi(power as i32)) as u64)
}

fn percent(text: &str) -> Result<f64, &'static str> {
    amount(text.strip_suffix('%').unwrap_or(text)).ok_or("it must be a percentage, 0 or more")
}

#[test]
fn sizes_are_binary() {
    let sizes = ["0", "4096", "10b", "2k", "256M", "1.5 GiB", "4GB", "1e30T"].map(size);
    assert_eq!(sizes, [0, 4096, 10, 2048, 256 << 20, 3 << 29, 4 << 30, u64::MAX].map(Ok));
    assert!(["", "M", "-1G", "4X", "4GM", "nan"].map(size).iter().all(Result::is_err));
}
