//! Runs the `wct` command and a peer as users would, each in a process of its own.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::value::RawValue;
use wct::Decomposition;

use super::table::median;
use super::{Case, Options, Origin};

/// Medians over the runs.
pub(super) struct Timings {
    pub(super) one_thread: f64,
    pub(super) all_threads: f64,
    /// The whole process on one thread, less its `solve_seconds`.
    pub(super) reading_and_writing: f64,
    /// The most in any run.
    pub(super) peak_bytes: u64,
    pub(super) peer: Option<f64>,
}

pub(super) fn build() -> Result<PathBuf> {
    crate::run(crate::cargo().args(["build", "--quiet", "--release", "--package", "wct-cli"]))?;
    Ok(crate::target_dir().join("release/wct"))
}

/// A member of a JSON object, read exactly.
fn member<T: std::str::FromStr>(json: &str, key: &str) -> Result<T> {
    let members: HashMap<&str, &RawValue> = serde_json::from_str(json)?;
    members
        .get(key)
        .and_then(|value| value.get().parse().ok())
        .with_context(|| format!("no number `{key}` in the output"))
}

/// The high-water mark of a process's resident memory, as last seen before it ended; 0 without
/// `/proc`. The figure that `wait4` gives would start from this process's own peak.
fn peak_memory(id: u32) -> u64 {
    let sample = || {
        let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        let kilobytes: u64 =
            status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
        std::thread::sleep(Duration::from_millis(2));
        Some(1024 * kilobytes)
    };
    std::iter::from_fn(sample).last().unwrap_or(0)
}

fn last_line(text: &str) -> &str {
    text.lines().next_back().unwrap_or_default()
}

/// Fails unless the command, on one thread and on all, and the peer agree with `expected`.
pub(super) fn measure(
    binary: &Path,
    case: &Case,
    expected: &Decomposition,
    options: &Options,
) -> Result<Timings> {
    let scratch = tempfile::tempdir()?;
    let path = match &case.origin {
        Origin::File(path) => path.clone(),
        Origin::Generated(table) => {
            table.write_csv(File::create(scratch.path().join("jobs.csv"))?)?;
            scratch.path().join("jobs.csv")
        }
    };
    let (mut solving, mut rest, mut peer, mut peak_bytes) =
        ([Vec::new(), Vec::new()], Vec::new(), Vec::new(), 0);
    for _ in 0..options.runs {
        let outputs = ["one.json", "all.json"].map(|name| scratch.path().join(name));
        for (threads, (output, times)) in
            [&["--threads", "1"][..], &[]].into_iter().zip(outputs.iter().zip(&mut solving))
        {
            let mut command = Command::new(binary);
            command
                .arg("decompose")
                .arg(&path)
                .args(["--format", "json", "--timings"])
                .args(threads);
            command.stdout(File::create(output)?).stderr(Stdio::piped());
            let (started, child) = (Instant::now(), command.spawn()?);
            let id = child.id();
            let watcher = std::thread::spawn(move || peak_memory(id));
            let ended = child.wait_with_output()?;
            let (whole, log) = (started.elapsed().as_secs_f64(), String::from_utf8(ended.stderr)?);
            ensure!(ended.status.success(), "{command:?} failed: {log}");
            times.push(member::<f64>(last_line(&log), "solve_seconds")?);
            rest.extend((!threads.is_empty()).then(|| whole - times[times.len() - 1]));
            peak_bytes = peak_bytes.max(watcher.join().unwrap_or(0));
        }
        let written = fs::read_to_string(&outputs[0])?;
        ensure!(
            written == fs::read_to_string(&outputs[1])?,
            "{}: the threads change the output",
            case.name
        );
        ensure!(
            member::<u128>(&written, "lower_bound")? == expected.lower_bound(),
            "{}: the command disagrees",
            case.name
        );
        if let Some(program) = &options.peer {
            let printed = crate::output(
                Command::new("sh").args(["-c", &format!("{program} \"$1\""), "sh"]).arg(&path),
            )?;
            let answer = (
                member(last_line(&printed), "blocks")?,
                member(last_line(&printed), "lower_bound")?,
            );
            ensure!(
                answer == (expected.blocks().len(), expected.lower_bound()),
                "{}: the peer disagrees: {printed}",
                case.name
            );
            peer.push(member(last_line(&printed), "solve_seconds")?);
        }
    }
    let [one_thread, all_threads] = solving.map(|times| median(times).unwrap_or(0.0));
    Ok(Timings {
        one_thread,
        all_threads,
        reading_and_writing: median(rest).unwrap_or(0.0),
        peak_bytes,
        peer: median(peer),
    })
}
