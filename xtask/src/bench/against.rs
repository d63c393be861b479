//! `--against COMMIT`: builds the command of another commit, and runs it in turn with this
//! checkout's. Only the command line is used, which every release keeps.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Options;
use super::process::{self, Input, Run, member};
use super::table::{
    geometric_mean, grouped, markdown, median, megabytes, or_dash, percent, ratio, time,
};
use crate::workspace;

/// The two commands.
pub(super) struct Contest {
    /// The other commit, by its short hash.
    commit: String,
    other: PathBuf,
    ours: PathBuf,
}

/// The runs of one command on one instance.
#[derive(Default)]
struct Runs {
    one_thread: Vec<f64>,
    all_threads: Vec<f64>,
    /// The whole process on all threads.
    whole: Vec<f64>,
    peak_bytes: u64,
}

impl Runs {
    /// Adds a run on one thread and one on all. Returns their bound, unless they are given up.
    fn add(&mut self, binary: &Path, input: &Input, options: &Options) -> Result<Option<i128>> {
        let on_all = ["decompose", "--engine", options.engine.flag()];
        let on_one = [&on_all[..], &["--threads", "1"]].concat();
        let Some(one) = input.run(binary, &on_one)? else { return Ok(None) };
        let Some(all) = input.run(binary, &on_all)? else { return Ok(None) };
        ensure!(one.json == all.json, "the threads change the output");
        self.one_thread.push(one.solve_seconds);
        self.all_threads.push(all.solve_seconds);
        self.whole.push(all.whole_seconds);
        self.peak_bytes = self.peak_bytes.max(one.peak_bytes).max(all.peak_bytes);
        member(&one.json, "lower_bound").map(Some)
    }

    fn medians(&self) -> [Option<f64>; 3] {
        [&self.one_thread, &self.all_threads, &self.whole].map(|it| median(it.iter().copied()))
    }
}

struct Speed {
    name: String,
    group: String,
    other: Runs,
    ours: Runs,
}

impl Speed {
    /// On one thread and on all, over the other's one thread; and that of the whole process.
    fn gains(&self) -> [Option<f64>; 3] {
        let ([one, _, whole], ours) = (self.other.medians(), self.ours.medians());
        std::array::from_fn(|at| Some([one, one, whole][at]? / ours[at]?))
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

    /// The `solve_seconds` of `wct decompose`, and its whole process.
    pub(super) fn decomposition(&self, options: &Options) -> Result<String> {
        let speeds: Vec<Speed> =
            options.cases()?.map(|case| self.speed(case?, options)).collect::<Result<_>>()?;
        let row = |speed: &Speed| {
            let mut row = vec![format!("{}, {}", speed.name, speed.group)];
            for (seconds, gain) in speed.ours.medians().into_iter().zip(speed.gains()) {
                row.extend([or_dash(seconds, time), or_dash(gain, ratio)]);
            }
            row.extend([&speed.ours, &speed.other].map(|runs| megabytes(runs.peak_bytes)));
            row
        };
        let means = |group: &[Speed]| {
            let mean = |at: usize| geometric_mean(group.iter().filter_map(|it| it.gains()[at]));
            let means = (0..3).map(|at| or_dash(mean(at), ratio));
            [group[0].group.clone()].into_iter().chain(means).collect()
        };
        let (commit, threads) =
            (&*self.commit, &*format!("{} threads", rayon::current_num_threads()));
        let (one, whole) = ("one thread", "whole process");
        let header =
            ["instance", one, "gain", threads, "gain", whole, "gain", "peak memory", commit];
        let groups = speeds.chunk_by(|a, b| a.group == b.group);
        Ok(format!(
            "`wct decompose`. The first two gains are over {commit} on one thread:\n\n{}\n{}",
            markdown(&header, &Vec::from_iter(speeds.iter().map(row))),
            markdown(&["geometric mean", one, threads, whole], &Vec::from_iter(groups.map(means))),
        ))
    }

    fn speed(&self, case: super::Case, options: &Options) -> Result<Speed> {
        let input = Input::new(&case)?;
        let (mut other, mut ours) = (Runs::default(), Runs::default());
        for run in 0..options.runs {
            let was_given_up = run > 0 && other.whole.is_empty();
            let theirs =
                if was_given_up { None } else { other.add(&self.other, &input, options)? };
            let bound = ours.add(&self.ours, &input, options)?.context("it was given up")?;
            ensure!(theirs.is_none_or(|it| it == bound), "{}: the commits disagree", case.name);
        }
        Ok(Speed { name: case.name, group: case.group, other, ours })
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
