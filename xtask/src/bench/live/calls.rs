//! Times single calls beside a decomposition of the whole. The chunks are checked afterwards.

use anyhow::{Context, Result, ensure};
use wct::{Backlog, Instance, decompose};

use super::edits::{Editor, Kind};
use super::measure::{Key, load, quantile, timed};
use crate::bench::Case;
use crate::bench::table::{grouped, markdown, ratio, time};

/// Edits of each kind in the pool, and in any other case.
const POOL_ROUNDS: usize = 2000;
const CASE_ROUNDS: usize = 50;

/// Decompositions are timed for at least this long.
const MIN_SECONDS: f64 = 0.02;

pub(super) const HEADER: &[&str] = &[
    "jobs",
    "largest chunk",
    "decomposition",
    "median edit",
    "mean edit",
    "slowest edit",
    "worst edit ÷ decomposition",
];

/// What edits take on one instance.
struct Edits {
    /// The backlog after them.
    backlog: Backlog<Key>,
    /// For each edit, the median over the runs.
    edits: Vec<(Kind, f64)>,
    decomposition: f64,
    /// The most that an edit took, in decompositions of the backlog that it left.
    worst_ratio: f64,
}

impl Edits {
    /// Each run makes the same edits, so a slow edit is told from a slow moment of the machine.
    fn new(instance: &Instance, rounds: usize, is_in_largest: bool, runs: u8) -> Result<Self> {
        let kinds = Kind::ALL.repeat(rounds.min(instance.len() / 2));
        let mut times = vec![Vec::new(); kinds.len()];
        let mut ratios = times.clone();
        let mut decompositions = Vec::new();
        let mut backlog = Backlog::new();
        for _ in 0..runs {
            let at_first = time_decomposition(instance);
            decompositions.push(at_first);
            let mut editor = Editor::new(load(instance)?, is_in_largest);
            for (step, &kind) in kinds.iter().enumerate() {
                let seconds = editor.edit(kind)?;
                // Edits change what a decomposition takes, and the machine's speed drifts.
                let whole = match seconds > at_first {
                    true => time_decomposition(editor.backlog.snapshot()?.instance()),
                    false => at_first,
                };
                times[step].push(seconds);
                ratios[step].push(seconds / whole);
            }
            backlog = editor.backlog;
        }
        check_chunks(&mut backlog)?;
        let median = |values: &Vec<f64>| quantile(values, 0.5);
        Ok(Self {
            backlog,
            edits: kinds.into_iter().zip(times.iter().map(median)).collect(),
            decomposition: median(&decompositions),
            worst_ratio: ratios.iter().map(median).fold(0.0, f64::max),
        })
    }

    fn seconds(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<f64> {
        self.edits.iter().filter(|edit| is_wanted(edit.0)).map(|edit| edit.1).collect()
    }
}

fn time_decomposition(instance: &Instance) -> f64 {
    let mut times = Vec::new();
    while times.iter().sum::<f64>() < MIN_SECONDS {
        times.push(timed(|| decompose(instance)).1);
    }
    quantile(&times, 0.5)
}

fn check_chunks(backlog: &mut Backlog<Key>) -> Result<()> {
    fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        items.sort_unstable();
        items
    }
    let snapshot = backlog.snapshot()?;
    let fresh = wct::chunks(snapshot.instance());
    let key = |job: &wct::JobId| snapshot.keys()[job.index()];
    let fresh = sorted(fresh.iter().map(|chunk| sorted(chunk.jobs().iter().map(key))));
    let live = sorted(backlog.chunks().map(|chunk| sorted(chunk.jobs().copied())));
    ensure!(live == fresh, "the chunks are not those of a fresh decomposition");
    Ok(())
}

pub(super) fn row(case: &Case, runs: u8) -> Result<Vec<String>> {
    let largest = wct::chunks(&case.instance).iter().map(|chunk| chunk.jobs().len()).max();
    let edits = Edits::new(&case.instance, CASE_ROUNDS, true, runs)?;
    let seconds = edits.seconds(|_| true);
    Ok(vec![
        format!("{}, {}", case.name, grouped(case.instance.len() as u128)),
        grouped(largest.unwrap_or(0) as u128),
        time(edits.decomposition),
        time(quantile(&seconds, 0.5)),
        time(seconds.iter().sum::<f64>() / seconds.len().max(1) as f64),
        time(quantile(&seconds, 1.0)),
        ratio(edits.worst_ratio),
    ])
}

/// Tries a job with more weight in the place of `key` and all that wait for it.
fn time_replacement(backlog: &mut Backlog<Key>, key: Key) -> Result<f64> {
    let job = backlog.get(&key).context("a trial has lost a job")?;
    let (duration, weight, needs) =
        (job.duration(), job.weight(), Vec::from_iter(job.needs().copied()));
    let (verdict, seconds) = timed(|| {
        let mut trial = backlog.trial();
        trial.cancel(&key)?;
        trial.insert(key, duration, 2 * weight, needs)?;
        anyhow::Ok(trial.compare())
    });
    verdict.map(|_| seconds)
}

pub(super) fn in_a_pool(pool: &Instance, runs: u8) -> Result<String> {
    let mut edits = Edits::new(pool, POOL_ROUNDS, false, runs)?;
    let with_look = |kind: Kind| {
        (format!("{}, and a look", kind.label()), edits.seconds(|other| other == kind))
    };
    let mut calls = Kind::ALL.map(with_look).to_vec();
    calls.push(("any edit, and a look".into(), edits.seconds(|_| true)));

    let backlog = &mut edits.backlog;
    let replaced =
        Vec::from_iter(backlog.jobs().map(|job| *job.key()).step_by(37).take(POOL_ROUNDS));
    let seconds = replaced.iter().map(|&key| time_replacement(backlog, key));
    calls.push((
        "a trial of one replacement, compared and dropped".into(),
        seconds.collect::<Result<_>>()?,
    ));

    let mut repeat = |label: &str, count: usize, call: &dyn Fn(&mut Backlog<Key>)| {
        calls.push((label.into(), (0..count).map(|_| timed(|| call(backlog)).1).collect()));
    };
    repeat("`select(4_000_000)`", runs.into(), &|backlog| drop(backlog.select(4_000_000)));
    repeat("`snapshot`", runs.into(), &|backlog| drop(backlog.snapshot()));
    repeat("rebuilding: `snapshot` and `decompose`", runs.into(), &|backlog| {
        drop(backlog.snapshot().map(|snapshot| decompose(snapshot.instance())));
    });
    repeat("`start_next` and `finish`", POOL_ROUNDS, &|backlog| {
        drop(backlog.start_next().map(|job| backlog.finish(&job)));
    });

    let row = |(label, seconds): (String, Vec<f64>)| {
        let [median, slow, slowest] = [0.5, 0.99, 1.0].map(|share| quantile(&seconds, share));
        let share = match edits.decomposition / median {
            fraction @ 10.0.. => format!("1/{}", grouped(fraction as u128)),
            fraction => ratio(1.0 / fraction),
        };
        vec![label, time(median), time(slow), time(slowest), share]
    };
    let header = ["call", "median", "99th percentile", "slowest", "median ÷ decomposition"];
    Ok(format!(
        "One decomposition of its {} jobs takes {}.\n\n{}",
        grouped(pool.len() as u128),
        time(edits.decomposition),
        markdown(&header, &Vec::from_iter(calls.into_iter().map(row)))
    ))
}
