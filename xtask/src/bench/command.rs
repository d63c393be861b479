//! Times `wct decompose` on one thread and on all, in turn with a peer.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use wct::Decomposition;

use super::process::{Input, last_line, member};
use super::table::median;
use super::{Case, Options};
use crate::workspace;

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

/// Fails unless the command, on one thread and on all, and the peer agree with `expected`.
pub(super) fn measure(
    (binary, peer_command): (&Path, Option<&str>),
    case: &Case,
    expected: &Decomposition,
    options: &Options,
) -> Result<Timings> {
    let name = &case.name;
    let input = Input::new(case)?;
    let run = |arguments| input.run(binary, arguments)?.context("the command was given up");
    let [mut one_thread, mut all_threads, mut rest, mut peer] = [const { Vec::new() }; 4];
    let mut peak_bytes = 0;
    for _ in 0..options.runs {
        let one = run(&["decompose", "--threads", "1"])?;
        let all = run(&["decompose"])?;
        ensure!(one.json == all.json, "{name}: the threads change the output");
        let bound: i128 = member(&one.json, "lower_bound")?;
        ensure!(bound == expected.lower_bound(), "{name}: the command disagrees");
        one_thread.push(one.solve_seconds);
        all_threads.push(all.solve_seconds);
        rest.push(one.whole_seconds - one.solve_seconds);
        peak_bytes = peak_bytes.max(one.peak_bytes).max(all.peak_bytes);
        if let Some(program) = peer_command {
            peer.push(time_peer(program, &input.table, expected).context(name.clone())?);
        }
    }
    Ok(Timings {
        one_thread: median(one_thread).unwrap_or(0.0),
        all_threads: median(all_threads).unwrap_or(0.0),
        reading_and_writing: median(rest).unwrap_or(0.0),
        peak_bytes,
        peer: median(peer),
    })
}

fn time_peer(program: &str, table: &Path, expected: &Decomposition) -> Result<f64> {
    let script = format!("{program} \"$1\"");
    let printed = workspace::output(Command::new("sh").args(["-c", &script, "sh"]).arg(table))?;
    let json = last_line(&printed);
    let answer = (member(json, "blocks")?, member(json, "lower_bound")?);
    let agrees = answer == (expected.blocks().len(), expected.lower_bound());
    ensure!(agrees, "the peer disagrees: {json}");
    member(json, "solve_seconds")
}
