//! `--against COMMIT`: builds the command of another commit, and runs it in turn with this
//! checkout's. Only the command line is used, which every release keeps.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Options;
use super::process::{self, Input, PATIENCE, Run, member};
use super::table::{geometric_mean, grouped, markdown, median, or_dash, percent, ratio, time};
use crate::workspace;

/// The two commands.
pub(super) struct Contest {
    /// The other commit, by its short hash.
    commit: String,
    other: PathBuf,
    ours: PathBuf,
}

/// Medians over the runs on one instance.
struct Speed {
    name: String,
    group: String,
    jobs: usize,
    /// `None` if it was given up.
    other: Option<f64>,
    one_thread: f64,
    all_threads: f64,
    peak_bytes: u64,
}

impl Speed {
    fn gain(&self) -> Option<f64> {
        Some(self.other? / self.one_thread)
    }

    fn gain_of_threads(&self) -> f64 {
        self.one_thread / self.all_threads
    }
}

impl Contest {
    /// The other commit's source and build are kept below the target folder, for the next time.
    pub(super) fn build(revision: &str) -> Result<Self> {
        let git = || {
            let mut git = Command::new("git");
            git.current_dir(workspace::root());
            git
        };
        let named = format!("{revision}^{{commit}}");
        let hash = workspace::output(git().args(["rev-parse", "--verify", "--short", &named]))
            .with_context(|| format!("there is no commit {revision}"))?;
        let commit = hash.trim().to_owned();
        let source = workspace::target_dir().join("against").join(&commit);
        fs::create_dir_all(&source)?;
        let archive = source.join("source.tar");
        workspace::run(git().args(["archive", "--output"]).arg(&archive).arg(&commit))?;
        workspace::run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&source))?;
        Ok(Self {
            commit,
            other: process::build(&source, &source.join("target"))?,
            ours: process::build(workspace::root(), &workspace::target_dir())?,
        })
    }

    /// The `solve_seconds` of `wct decompose`.
    pub(super) fn decomposition(&self, options: &Options) -> Result<String> {
        let speeds: Vec<Speed> =
            options.cases()?.map(|case| self.speed(case?, options)).collect::<Result<_>>()?;
        let row = |speed: &Speed| {
            vec![
                speed.name.clone(),
                grouped(speed.jobs as u128),
                speed.other.map_or(format!("over {} s", PATIENCE.as_secs()), time),
                time(speed.one_thread),
                or_dash(speed.gain(), ratio),
                time(speed.all_threads),
                ratio(speed.gain_of_threads()),
                format!("{} MB", speed.peak_bytes / 1_000_000),
            ]
        };
        let means = |group: &[Speed]| {
            vec![
                group[0].group.clone(),
                or_dash(geometric_mean(group.iter().filter_map(Speed::gain)), ratio),
                or_dash(geometric_mean(group.iter().map(Speed::gain_of_threads)), ratio),
            ]
        };
        let commit = self.commit.as_str();
        let threads = format!("{} threads", rayon::current_num_threads());
        let header =
            ["instance", "jobs", commit, "now", "gain", &threads, "their gain", "peak memory"];
        let groups = speeds.chunk_by(|a, b| a.group == b.group);
        Ok(format!(
            "`wct decompose` on one thread, and then this checkout's on all:\n\n{}\n{}",
            markdown(&header, &Vec::from_iter(speeds.iter().map(row))),
            markdown(&["geometric mean", "gain", &threads], &Vec::from_iter(groups.map(means))),
        ))
    }

    fn speed(&self, case: super::Case, options: &Options) -> Result<Speed> {
        let name = &case.name;
        let input = Input::new(&case)?;
        let on_all = ["decompose", "--engine", options.engine.flag()];
        let on_one = [&on_all[..], &["--threads", "1"]].concat();
        let ours = |arguments| input.run(&self.ours, arguments)?.context("it was given up");
        let [mut other, mut one_thread, mut all_threads] = [const { Vec::new() }; 3];
        let mut peak_bytes = 0;
        for run in 0..options.runs {
            let was_given_up = run > 0 && other.is_empty();
            let theirs = if was_given_up { None } else { input.run(&self.other, &on_one)? };
            let one = ours(&on_one)?;
            let all = ours(&on_all)?;
            ensure!(one.json == all.json, "{name}: the threads change the output");
            if let Some(theirs) = theirs {
                let bound = |run: &Run| member::<u128>(&run.json, "lower_bound");
                ensure!(bound(&theirs)? == bound(&one)?, "{name}: the commits disagree");
                other.push(theirs.solve_seconds);
            }
            one_thread.push(one.solve_seconds);
            all_threads.push(all.solve_seconds);
            peak_bytes = peak_bytes.max(one.peak_bytes).max(all.peak_bytes);
        }
        Ok(Speed {
            jobs: case.instance.len(),
            other: median(other),
            one_thread: median(one_thread).unwrap_or(0.0),
            all_threads: median(all_threads).unwrap_or(0.0),
            peak_bytes,
            name: case.name,
            group: case.group,
        })
    }

    /// The cost, gap and time of `wct solve` on each of these numbers of machines, from one run.
    pub(super) fn quality(&self, machine_counts: &[usize], options: &Options) -> Result<String> {
        let limit = options.time_limit.to_string();
        let mut rows = Vec::new();
        for case in options.cases()? {
            let case = case?;
            let input = Input::new(&case)?;
            for machines in machine_counts.iter().map(usize::to_string) {
                let arguments = ["solve", "--machines", &machines, "--time-limit", &limit];
                let mut row =
                    vec![case.name.clone(), grouped(case.instance.len() as u128), machines.clone()];
                for binary in [&self.other, &self.ours] {
                    row.push(input.run(binary, &arguments)?.map_or(Ok("–".into()), outcome)?);
                }
                rows.push(row);
            }
        }
        let table = markdown(&["instance", "jobs", "machines", &self.commit, "now"], &rows);
        Ok(format!(
            "Cost, gap above its own bound, and time, with a limit of {limit} s:\n\n{table}"
        ))
    }
}

fn outcome(run: Run) -> Result<String> {
    let cost: u128 = member(&run.json, "cost")?;
    let bound: u128 = member(&run.json, "lower_bound")?;
    let gap = match cost.checked_sub(bound).context("a cost is below its bound")? {
        0 => "optimal".into(),
        excess => percent(excess as f64 / bound as f64),
    };
    Ok(format!("{}<br>{gap}, {}", grouped(cost), time(run.solve_seconds)))
}
