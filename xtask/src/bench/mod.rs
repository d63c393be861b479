//! `cargo xtask bench`: runs a suite, and writes its table.

mod against;
mod case;
mod closure;
mod clusters;
mod command;
mod decomposition;
mod live;
mod options;
mod peer;
mod plot;
mod process;
mod python;
mod quality;
mod row;
mod runners;
pub(crate) mod table;
mod work;

use std::fs;

use against::Contest;
use anyhow::{Result, bail};
use case::Case;
pub(crate) use case::generated;
use clap::ValueEnum;
use options::Suite;
pub(crate) use options::{EngineName, Options};

use crate::workspace;

fn measure(options: &Options) -> Result<String> {
    Ok(match options.suite {
        Suite::Python => python::run(options)?,
        Suite::Work => work::in_flows(options)?,
        Suite::Decomposition => decomposition::compare(options)?,
        Suite::Shapes => decomposition::shapes(options)?,
        Suite::Clusters => clusters::report(options)?,
        Suite::Closure => closure::report(options)?,
        Suite::Quality => quality::orders(options)?,
        Suite::Proofs => quality::proofs(options)?,
        Suite::Machines => quality::machines(options)?,
        Suite::Bounds => quality::bounds(options)?,
        Suite::Replan => quality::replan(options)?,
        Suite::Ranks => runners::ranks(options)?,
        Suite::Makespan => runners::makespan(options)?,
        Suite::Runners => runners::in_python(options)?,
        Suite::Airflow => runners::on_airflow(options)?,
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
        .unwrap_or_else(|| workspace::target_dir().join(format!("bench/{name}.md")));
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(&path, &markdown)?;
    println!("\n{markdown}");
    eprintln!("written to {}", path.display());
    Ok(())
}
