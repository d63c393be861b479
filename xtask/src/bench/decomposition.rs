//! Times the decomposition. No time is shown before its result has been checked.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use wct::{
    Budget, Decomposition, Engine, Instance, JobId, Workspace, check_certificate, decompose,
};
use wct_benches::{FAMILIES, Group, RankSearch, lawler};

use super::case::{Case, Origin};
use super::command;
use super::process::{self, PATIENCE};
use super::row::Row;
use super::table::{geometric_mean, grouped, markdown, median, megabytes, or_dash, ratio, time};
use super::{Options, peer, plot};
use crate::workspace;

/// Lawler's baseline is left out above this many jobs, where it takes hours.
const BASELINE_JOBS: usize = 20_000;
/// Below this many jobs, a process would measure little but its own start.
const COMMAND_JOBS: usize = 5000;

/// The decomposition, once the independent checker has accepted its certificate.
fn certified(case: &Case) -> Result<Decomposition> {
    let blocks = decompose(&case.instance);
    let lists: Vec<_> = blocks.blocks().map(|block| block.jobs().to_vec()).collect();
    let bound = check_certificate(&case.instance, &lists, &blocks.certificate(&case.instance));
    ensure!(bound == Ok(blocks.lower_bound()), "{}: the certificate is rejected", case.name);
    Ok(blocks)
}

fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(work))
}

/// Seconds for one decomposition; `None` if it is given up. A quick one is repeated for 10 ms in
/// one workspace.
fn time_engine(
    instance: &Instance,
    engine: Engine,
    expected: &Decomposition,
) -> Result<Option<f64>> {
    on_one_thread(|| {
        let (mut workspace, started) = (Workspace::new().engine(engine), Instant::now());
        let stop = || started.elapsed() > PATIENCE;
        let blocks =
            workspace.decompose_within(instance, &mut Budget::unlimited().with_stop(&stop));
        let first = started.elapsed().as_secs_f64();
        if !blocks.is_finished() {
            return Ok(None);
        }
        ensure!(blocks == expected, "{engine:?} gives other blocks");
        let (repeats, started) = ((0.01 / first) as u32, Instant::now());
        (0..repeats).for_each(|_| _ = std::hint::black_box(workspace.decompose(instance)));
        Ok(Some(if repeats == 0 {
            first
        } else {
            started.elapsed().as_secs_f64() / f64::from(repeats)
        }))
    })?
}

fn time_lawler(case: &Case, search: RankSearch, expected: &Decomposition) -> Result<f64> {
    let (instance, started) = (&case.instance, Instant::now());
    let blocks = lawler(instance, search, &mut Budget::unlimited())?;
    let seconds = started.elapsed().as_secs_f64();
    let is_placed =
        |job: JobId, block| expected.block_of(job) == Some(block) || instance.rank(job).is_void();
    let agrees = blocks
        .iter()
        .enumerate()
        .all(|(block, jobs)| jobs.iter().all(|&job| is_placed(job, block)));
    ensure!(
        agrees && blocks.len() == expected.blocks().len(),
        "{}: Lawler's baseline gives other blocks",
        case.name
    );
    Ok(seconds)
}

fn measure(case: &Case, programs: (&Path, Option<&str>), options: &Options) -> Result<Row> {
    let (instance, expected) = (&case.instance, certified(case)?);
    let [mut pseudoflow, mut push_relabel, mut lawler, mut newton] = [const { Vec::new() }; 4];
    // What takes many seconds is steady enough after one run.
    let is_slow =
        |times: &[f64], run: u8| run > 0 && times.first().is_none_or(|&first| first > 5.0);
    for run in 0..options.runs {
        pseudoflow.extend(time_engine(instance, Engine::Pseudoflow, &expected)?);
        if !is_slow(&push_relabel, run) {
            push_relabel.extend(time_engine(instance, Engine::PushRelabel, &expected)?);
        }
        for (search, times) in
            [(RankSearch::Bisection, &mut lawler), (RankSearch::Newton, &mut newton)]
        {
            if instance.len() <= BASELINE_JOBS && !is_slow(times, run) {
                times.push(time_lawler(case, search, &expected)?);
            }
        }
    }
    let has_process = instance.len() >= COMMAND_JOBS;
    Ok(Row {
        name: case.name.clone(),
        group: case.group.clone(),
        is_generated: matches!(case.origin, Origin::Generated(_)),
        jobs: instance.len(),
        blocks: expected.blocks().len(),
        pseudoflow: median(pseudoflow).unwrap_or(f64::INFINITY),
        push_relabel: median(push_relabel),
        lawler: median(lawler),
        newton: median(newton),
        command: has_process
            .then(|| command::measure(programs, case, &expected, options))
            .transpose()?,
    })
}

pub(super) fn compare(options: &Options) -> Result<String> {
    let binary = process::build(workspace::root(), &workspace::target_dir())?;
    let peer = options.peer.clone().map(|own| own.map_or_else(peer::build, Ok)).transpose()?;
    let rows = options
        .cases()?
        .map(|case| measure(&case?, (&binary, peer.as_deref()), options))
        .collect::<Result<Vec<_>>>()?;
    if let Some(path) = &options.plot {
        std::fs::write(path, plot::svg(&rows))?;
    }
    let against_lawler = |row: &Row| Some(row.lawler? / row.pseudoflow);
    let speed_up =
        |row: &Row| row.command.as_ref().map(|times| times.one_thread / times.all_threads);
    let against_peer =
        |row: &Row| row.command.as_ref().and_then(|times| Some(times.peer? / times.one_thread));

    let library = rows.iter().map(|row| {
        let times = [Some(row.pseudoflow), row.push_relabel, row.newton, row.lawler]
            .map(|seconds| or_dash(seconds, time));
        let sizes = [row.jobs, row.blocks].map(|count| grouped(count as u128));
        [&[row.name.clone()][..], &sizes, &times, &[or_dash(against_lawler(row), ratio)]].concat()
    });
    let processes = rows.iter().filter_map(|row| {
        let times = row.command.as_ref()?;
        let own = [
            time(times.one_thread),
            time(times.all_threads),
            or_dash(speed_up(row), ratio),
            time(times.reading_and_writing),
        ];
        let rest = [
            megabytes(times.peak_bytes),
            or_dash(times.peer, time),
            or_dash(against_peer(row), ratio),
        ];
        Some([&[row.name.clone(), grouped(row.jobs as u128)][..], &own, &rest].concat())
    });
    let groups = rows.chunk_by(|a, b| a.group == b.group).map(|rows| {
        let mean = |of: &dyn Fn(&Row) -> Option<f64>| {
            or_dash(geometric_mean(rows.iter().filter_map(of)), ratio)
        };
        let typical = or_dash(median(rows.iter().map(|row| row.pseudoflow)), time);
        vec![
            rows[0].group.clone(),
            typical,
            mean(&|row| Some(row.push_relabel? / row.pseudoflow)),
            mean(&|row| Some(row.newton? / row.pseudoflow)),
            mean(&against_lawler),
            mean(&against_peer),
            mean(&speed_up),
        ]
    });
    Ok([
        "The library, on one thread:\n".to_owned(),
        markdown(
            &[
                "instance",
                "jobs",
                "blocks",
                "pseudoflow",
                "push-relabel",
                "Newton",
                "Lawler",
                "Lawler / pseudoflow",
            ],
            &Vec::from_iter(library),
        ),
        format!("`wct decompose`, where all threads are {}:\n", rayon::current_num_threads()),
        markdown(
            &[
                "instance",
                "jobs",
                "one thread",
                "all threads",
                "speed-up",
                "reading and writing",
                "peak memory",
                "peer",
                "peer / one thread",
            ],
            &Vec::from_iter(processes),
        ),
        "The default engine's median time, and geometric means of how much faster it is:\n"
            .to_owned(),
        markdown(
            &[
                "instances",
                "median",
                "than push-relabel",
                "than Newton",
                "than Lawler",
                "than the peer",
                "on all threads",
            ],
            &Vec::from_iter(groups),
        ),
    ]
    .join("\n"))
}

pub(super) fn shapes(options: &Options) -> Result<String> {
    let mut results = Vec::new();
    for case in options.cases()? {
        let case = case?;
        let expected = certified(&case)?;
        let times = (0..options.runs)
            .map(|_| time_engine(&case.instance, Engine::Pseudoflow, &expected))
            .collect::<Result<Vec<_>>>()?;
        let seconds =
            median(times.into_iter().map(|time| time.unwrap_or(f64::INFINITY))).unwrap_or(0.0);
        results.push((
            case.name,
            case.group,
            case.instance.dag().arc_count(),
            expected.blocks().len(),
            seconds,
        ));
    }
    let is_main = |name: &str| {
        FAMILIES.iter().any(|family| family.name == name && family.group == Group::Main)
    };
    let rows = results.iter().map(|(name, group, arcs, blocks, seconds)| {
        let main = results.iter().filter(|other| other.1 == *group && is_main(&other.0));
        let slowest = main.map(|other| other.4).reduce(f64::max);
        vec![
            name.clone(),
            grouped(*arcs as u128),
            grouped(*blocks as u128),
            time(*seconds),
            or_dash(slowest.map(|slowest| seconds / slowest), ratio),
        ]
    });
    Ok(markdown(
        &["shape", "arcs", "blocks", "one thread", "over the slowest main family"],
        &Vec::from_iter(rows),
    ))
}
