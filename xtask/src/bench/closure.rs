//! Times `wct decompose --best-closure` beside all blocks, where some weights are negative.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use wct::Instance;

use super::Options;
use super::case::{Case, Origin};
use super::process::{self, Input, Run};
use super::table::{markdown, median, megabytes, or_dash, time};
use crate::workspace;

/// What is taken off each weight.
const PRICE: i64 = 20;

fn priced(instance: &Instance) -> Result<String> {
    let mut table = String::from("id,duration,weight,predecessors\n");
    for job in instance.jobs() {
        let (duration, weight) = (instance.duration(job), instance.weight(job) - PRICE);
        let needs =
            Vec::from_iter(instance.predecessors(job).iter().map(|it| it.get().to_string()));
        writeln!(table, "{},{duration},{weight},{}", job.get(), needs.join(" "))?;
    }
    Ok(table)
}

fn best_weight(run: &Run) -> Result<Value> {
    Ok(serde_json::from_str::<Value>(&run.json)?["best_closure"]["weight"].take())
}

pub(super) fn report(options: &Options) -> Result<String> {
    let binary = process::build(workspace::root(), &workspace::target_dir())?;
    let (file, mut rows) = (tempfile::NamedTempFile::new()?, Vec::new());
    for case in options.cases()? {
        let case = Case { origin: Origin::File(file.path().into()), ..case? };
        std::fs::write(&file, priced(&case.instance)?)?;
        let input = Input::new(&case)?;
        let run = |arguments| input.run(&binary, arguments)?.context("it was given up");
        let (mut all, mut best) = (Vec::new(), Vec::new());
        for _ in 0..options.runs {
            all.push(run(&["decompose"])?);
            best.push(run(&["decompose", "--best-closure"])?);
        }
        ensure!(best_weight(&all[0])? == best_weight(&best[0])?, "{}: they disagree", case.name);
        for (wanted, runs) in [("all blocks", all), ("the best closure", best)] {
            rows.push(vec![
                format!("{}, {wanted}", case.name),
                or_dash(median(runs.iter().map(|run| run.solve_seconds)), time),
                or_dash(median(runs.iter().map(|run| run.whole_seconds)), time),
                megabytes(runs.iter().map(|run| run.peak_bytes).max().unwrap_or(0)),
            ]);
        }
    }
    Ok(markdown(&["instance", "solving", "whole process", "peak memory"], &rows))
}
