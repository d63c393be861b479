//! The backlog and the chunks. Types are written out, so that a changed signature fails here.

use std::error::Error;

use serde_json::Value;
use wct::{
    Backlog, BacklogError, BacklogJob, Chunk, Chunks, InstanceChunk, JobId, Rank, Selection,
    Snapshot, Solver, chunks, decompose,
};

use crate::common::Folder;
use crate::library::{Outcome, example};

fn launch_plan() -> Result<Backlog<&'static str>, BacklogError<&'static str>> {
    let mut backlog = Backlog::new();
    backlog.insert("prep", 4_u64, 0_i64, None)?;
    backlog.insert("launch", 1, 20, ["prep"])?;
    backlog.insert("polish", 3, 2, Vec::new())?;
    Ok(backlog)
}

#[test]
fn a_backlog_can_cross_threads_and_its_errors_are_errors() {
    fn shared<T: Send + Sync + Clone + Default + Eq + std::fmt::Debug>() {}
    fn error<T: Error + Send + Sync + Clone + Eq + 'static>() {}
    _ = (shared::<Backlog<String>>, shared::<Chunks>, error::<BacklogError<String>>);
}

#[test]
fn edits_and_dispatching() -> Outcome {
    let mut backlog = Backlog::new();
    let [key, first, second] = ["key", "first", "second"].map(String::from);
    backlog.insert(first.clone(), 1, 1, [])?;
    backlog.insert(second.clone(), 1, -1, std::iter::empty())?;
    backlog.insert(key.clone(), 2, 3, vec![first.clone()])?;
    backlog.before(&first, &second)?;
    backlog.update(&key, 2_u64, 9_i64)?;
    let cycle = BacklogError::Cycle { jobs: vec![second.clone(), first.clone()] };
    assert_eq!(backlog.before(&second, &first), Err(cycle));

    let job: BacklogJob<'_, String> = backlog.get(&key).ok_or("no job")?;
    assert_eq!((job.key(), job.duration(), job.weight()), (&key, 2_u64, 9_i64));
    assert_eq!((job.needs().len(), job.waiters().len()), (1, 0));
    assert!(!job.is_ready() && !job.is_started());
    assert_eq!((backlog.len(), backlog.jobs().len(), backlog.is_empty()), (3, 3, false));

    let gone: Vec<String> = backlog.cancel(&second)?;
    assert!(!backlog.contains(&gone[0]));
    let next: Option<String> = backlog.start_next();
    assert_eq!(next.as_ref(), Some(&first));
    backlog.requeue(&first)?;
    backlog.start(&first)?;
    backlog.finish(&first)?;
    backlog.finish(&key)?;
    assert_eq!(backlog.finish(&key), Err(BacklogError::UnknownJob { job: key }));
    Ok(())
}

#[test]
fn chunks_and_selections_of_a_backlog() -> Outcome {
    let mut backlog = launch_plan()?;
    let mut seen: Vec<(Vec<&str>, (u64, i64))> = Vec::new();
    for chunk in backlog.chunks() {
        seen.push((chunk.jobs().copied().collect(), (chunk.duration(), chunk.weight())));
    }
    assert_eq!(seen, [(vec!["prep", "launch"], (5, 20)), (vec!["polish"], (3, 2))]);
    let worst: Chunk<'_, &str> = backlog.chunks().next_back().ok_or("no chunk")?;
    assert_eq!(worst.jobs().len(), 1);
    assert_eq!(backlog.chunk_of(&"prep").map(|chunk| chunk.priority()), Some(4.0_f64));

    let taken: Vec<&str> = backlog.select(7_u64);
    let selection: Selection<&str> = backlog.select_with_bound(7);
    assert_eq!((selection.duration(), selection.weight(), selection.bound()), (5, 20, 20_i64));
    assert_eq!(selection.jobs(), ["prep", "launch"]);
    assert_eq!(selection.into_jobs(), taken);
    Ok(())
}

#[test]
fn a_snapshot_goes_to_the_solver() -> Outcome {
    let snapshot: Snapshot<&str> = launch_plan()?.snapshot()?;
    let launch: JobId = snapshot.job(&"launch").ok_or("no job")?;
    assert_eq!((snapshot.key(launch), snapshot.shift()), (Some(&"launch"), 0_u64));
    assert_eq!(snapshot.keys(), ["prep", "launch", "polish"]);
    assert_eq!(Solver::new(snapshot.instance()).explain(launch)?.solution().cost(), 116);
    Ok(())
}

#[test]
fn chunks_of_an_instance() -> Outcome {
    let (instance, [prep, launch, polish]) = example();
    let all: Chunks = chunks(&instance);
    assert_eq!(Chunks::of(&instance, &decompose(&instance)).as_ref(), Some(&all));
    assert_eq!((all.len(), all.is_empty(), all.order()), (2, false, &[prep, launch, polish][..]));
    let last: InstanceChunk<'_> = all.iter().next_back().ok_or("no chunk")?;
    assert_eq!((last.jobs(), last.block(), last.rank()), (&[polish][..], 1_usize, Rank::new(3, 2)));
    assert_eq!([last.start(), last.duration(), last.weight()], [5_u64, 3, 2]);
    Ok(())
}

#[test]
fn chunks_and_the_present_in_the_command() -> Outcome {
    let table = "id,duration,weight,predecessors\np,2,2,\na,1,1,p\nb,1,1,p\n";
    let folder = Folder::with(&[("jobs.csv", table)]);
    let json = |arguments| serde_json::from_str::<Value>(&folder.run(arguments).1);
    let listed = json("decompose jobs.csv --chunks --format json")?;
    assert_eq!(listed["blocks"].as_array().map(Vec::len), Some(3));
    let plan = json("solve jobs.csv --now 10 --done p --running b=3 --format json")?;
    assert_eq!([&plan["cost"], &plan["lower_bound"]], [27, 27]);
    Ok(())
}
