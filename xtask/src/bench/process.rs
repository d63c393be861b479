//! Runs the `wct` command as users do, in a process of its own, and sees what that takes.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::value::RawValue;
use tempfile::TempDir;

use super::case::{Case, Origin};
use crate::workspace;

/// A process is given up after this long.
pub(super) const PATIENCE: Duration = Duration::from_secs(60);
/// How often a process is looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// Builds the command of the checkout at `source` into `target`.
pub(super) fn build(source: &Path, target: &Path) -> Result<PathBuf> {
    let mut cargo = workspace::cargo();
    cargo.current_dir(source).env("CARGO_TARGET_DIR", target);
    workspace::run(cargo.args(["build", "--quiet", "--release", "--package", "wct-cli"]))?;
    Ok(target.join("release/wct"))
}

/// A case as a file, with a folder for what is made of it.
pub(super) struct Input {
    pub(super) table: PathBuf,
    scratch: TempDir,
}

/// One process that ended in time.
pub(super) struct Run {
    /// What it wrote.
    pub(super) json: String,
    pub(super) solve_seconds: f64,
    pub(super) whole_seconds: f64,
    pub(super) peak_bytes: u64,
}

impl Input {
    pub(super) fn new(case: &Case) -> Result<Self> {
        let scratch = tempfile::tempdir()?;
        let table = match &case.origin {
            Origin::File(path) => path.clone(),
            Origin::Generated(table) => {
                let path = scratch.path().join("jobs.csv");
                table.write_csv(File::create(&path)?)?;
                path
            }
        };
        Ok(Self { table, scratch })
    }

    /// Runs `binary` with these arguments on the table. `None` if it is given up.
    pub(super) fn run(&self, binary: &Path, arguments: &[&str]) -> Result<Option<Run>> {
        let [output, log] = ["output.json", "log"].map(|name| self.scratch.path().join(name));
        let mut command = Command::new(binary);
        command.args(arguments).arg(&self.table).args(["--format", "json", "--timings"]);
        command.stdout(File::create(&output)?).stderr(File::create(&log)?);
        let started = Instant::now();
        let mut child = command.spawn()?;
        let mut peak_bytes = 0;
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            if started.elapsed() > PATIENCE {
                child.kill()?;
                child.wait()?;
                return Ok(None);
            }
            peak_bytes = peak_memory(child.id()).unwrap_or(peak_bytes);
            std::thread::sleep(POLL_INTERVAL);
        };
        let whole_seconds = started.elapsed().as_secs_f64();
        let log = fs::read_to_string(log)?;
        ensure!(status.success(), "{command:?} failed: {log}");
        let solve_seconds = member(last_line(&log), "solve_seconds")?;
        Ok(Some(Run {
            json: fs::read_to_string(output)?,
            solve_seconds,
            whole_seconds,
            peak_bytes,
        }))
    }
}

/// The high-water mark of a running process's resident memory, where there is a `/proc`. The
/// figure that `wait4` gives would start from this process's own peak.
fn peak_memory(id: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    let kilobytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(1024 * kilobytes)
}

/// A member of a JSON object, read exactly.
pub(super) fn member<T: std::str::FromStr>(json: &str, key: &str) -> Result<T> {
    let members: HashMap<&str, &RawValue> = serde_json::from_str(json)?;
    members
        .get(key)
        .and_then(|value| value.get().parse().ok())
        .with_context(|| format!("no number `{key}` in the output"))
}

pub(super) fn last_line(text: &str) -> &str {
    text.lines().next_back().unwrap_or_default()
}
